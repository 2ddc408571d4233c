//! Lifts a path that is being drawn onto the low blocks that it crosses.
//!
//! The climb is kept in the path's points, so a block that is put on the path later is not paved over.

use std::ops::Range;

use bevy::prelude::*;

use crate::build::{Bounds, Build};

/// The heights above the line, in metres, of the blocks that are climbed. A path lies on a lower one without help.
const CLIMBED: Range<f32> = 0.3..1.2;
/// The distance between the places at which the line is tested, in metres.
const STEP: f32 = 0.1;

/// Returns the points, with one more at the foot and one at the head of each rise and each drop.
pub fn over_blocks(points: &[Vec3], build: &Build) -> Vec<Vec3> {
    let mut lifted = Vec::from_iter(points.first().copied());
    for leg in points.windows(2) {
        let space = Bounds::spanning(leg[0], leg[1]).grown(CLIMBED.end);
        let chunks = build.chunks_touching(space);
        let loose = chunks.iter().flat_map(|(_, chunk)| chunk.blocks()).filter(|(id, _)| !id.is_laid());
        let solids = loose.filter(|(_, block)| block.is_solid()).map(|(_, block)| block.outer_bounds());
        let near = Vec::from_iter(solids.filter(|block| block.touches(space)));
        let rise = |point: Vec3| {
            let over = near.iter().filter(|block| block.grown(STEP).contains(point.with_y(block.max.y)));
            let highest = over.map(|block| block.max.y - point.y).fold(0.0, f32::max);
            if CLIMBED.contains(&highest) { highest } else { 0.0 }
        };
        let count = (leg[0].distance(leg[1]) / STEP).ceil();
        let places = (1..count as u32).map(|step| leg[0].lerp(leg[1], step as f32 / count));
        let samples = Vec::from_iter(places.map(|point| point + Vec3::Y * rise(point)));
        lifted.extend(
            samples.windows(2).filter(|pair| (pair[1].y - pair[0].y).abs() > CLIMBED.start).flatten(),
        );
        lifted.push(leg[1]);
    }
    lifted
}
