//! Finds the faces of blocks that can be seen from outside, by looking at them from all round.

use std::f32::consts::TAU;

use bevy::prelude::*;

use super::view::{Axes, Target, View};
use crate::build::Bounds;
use crate::build::land::Land;

/// The distance between two rays, in metres.
const SPACING: f32 = 0.33;

/// The part of one block's surface that faces roughly one way.
pub struct Facet {
    pub target: usize,
    /// The points at which rays met it. Their number says how much of it shows.
    pub points: Vec<Vec3>,
    pub centre: Vec3,
    pub normal: Vec3,
}

impl Facet {
    pub fn weight(&self) -> f32 {
        self.points.len() as f32
    }
}

/// Returns the directions to look from: overhead, and in turn from above and from a little below.
fn directions() -> impl Iterator<Item = Vec3> {
    let around = (0..8_u8).map(|step| {
        // The offset keeps the rays from running along the walls of a square build.
        let level = Vec2::from_angle(f32::from(step) / 8.0 * TAU + 0.3);
        Vec3::new(level.x, if step % 2 == 0 { 0.7 } else { -0.1 }, level.y).normalize()
    });
    around.chain([Vec3::Y])
}

pub fn find(targets: &[Target], land: &Land) -> Vec<Facet> {
    let is_buried = |point: Vec3| land.is_island() && point.y < land.height(point.xz()) - 0.2;
    let mut samples = Vec::new();
    for axes in directions().map(Axes::facing) {
        let Some(bounds) = Bounds::enclosing(targets.iter().map(|target| axes.bounds_of(target))) else {
            break;
        };
        let bounds = bounds.grown(0.05);
        let view = View { axes, bounds, rays: (bounds.size().xy() / SPACING).ceil().as_uvec2() };
        for (ray, hit) in
            view.look(targets).iter().enumerate().filter_map(|(ray, hit)| Some((ray, hit.as_ref()?)))
        {
            let (point, normal) = (view.point(ray, hit.z), targets[hit.target].normal(hit));
            if normal != Vec3::ZERO && !is_buried(point) {
                let side = ((normal * 2.5).round().as_ivec3() + 3).dot(IVec3::new(1, 8, 64));
                samples.push((hit.target << 9 | side as usize, point, normal));
            }
        }
    }
    samples.sort_by_key(|(key, ..)| *key);
    let facet = |samples: &[(usize, Vec3, Vec3)]| {
        let points = Vec::from_iter(samples.iter().map(|sample| sample.1));
        Facet {
            target: samples[0].0 >> 9,
            centre: points.iter().sum::<Vec3>() / points.len() as f32,
            normal: samples.iter().map(|sample| sample.2).sum::<Vec3>().normalize_or(Vec3::Y),
            points,
        }
    };
    samples.chunk_by(|a, b| a.0 == b.0).map(facet).collect()
}
