//! Lays the wall that holds back the slope behind a building.

use std::f32::consts::TAU;

use bevy::math::{Isometry3d, Quat, Vec3, Vec3Swizzles};

use super::builder::{Builder, divide};
use super::distance_from;
use super::masonry::fieldstone;
use crate::build::structure::Building;

/// The land is cut level within this many metres of a building. That clears every triangle that reaches a room.
pub const CUTTING: f32 = 1.9;
/// The distance from the building to the wall's face, in metres.
const GAP: f32 = 1.1;
const THICKNESS: f32 = 1.2;
const STONE: f32 = 0.9;
const COURSE: f32 = 0.4;

pub fn lay(builder: &mut Builder) {
    let (structure, site) = (builder.structure, builder.site);
    let Some(building) = structure.building().filter(|_| site.land.is_cut_by(structure)) else { return };
    let neighbours = Vec::from_iter(site.neighbours.iter().map(|other| distance_from(other.structure)));
    for (key, (frame, length)) in (30_000..).zip(bays(building)) {
        builder.at(frame, |builder| {
            let [face, back] = [0.0, THICKNESS + 0.3].map(|out| builder.to_world(Vec3::Z * out));
            let height = (site.land.base_height(back.xz()) - back.y).min(building.height() + 4.0);
            // On a crag the ground may fall away in front of the wall, and then there is nothing to stand it on.
            let has_footing = [-0.5, 0.5].iter().all(|side| builder.drop_at(Vec3::X * side * length) < 0.3);
            if height < 0.25
                || !has_footing
                || neighbours.iter().any(|distance| distance(face.midpoint(back)) < 0.3)
            {
                return;
            }
            // Whole courses make the top of the wall step down with the slope.
            for row in 0..(height / COURSE).round() as i32 {
                let shift = if row % 2 == 0 { 0.12 } else { -0.12 };
                let centre =
                    Vec3::new(shift, (row as f32 + 0.45) * COURSE, THICKNESS / 2.0 + 0.03 * row as f32);
                let size = Vec3::new(length, COURSE + 0.05, THICKNESS);
                builder.stone(fieldstone().tinted(0.4), [key, row], centre, size, Quat::IDENTITY);
            }
        });
    }
}

/// Returns a frame and a length for each stone around the building. Its origin is on the wall's face, with +Z outward.
fn bays(building: Building) -> Vec<(Isometry3d, f32)> {
    match building {
        Building::House(house) => {
            let side = |(frame, length): (Isometry3d, f32)| {
                let stones = divide(-length / 2.0 - GAP, length / 2.0 + GAP + THICKNESS, STONE);
                stones.map(move |(_, from, to)| {
                    (frame * Isometry3d::from_xyz((from + to) / 2.0, 0.0, GAP), to - from)
                })
            };
            (0..4).map(|index| house.side(index)).flat_map(side).collect()
        }
        Building::Tower(tower) => {
            let outer = TAU * (tower.radius + GAP + THICKNESS / 2.0);
            let stone = |(_, from, to): (i32, f32, f32)| {
                (building.face(from / outer, 0.0) * Isometry3d::from_xyz(0.0, 0.0, GAP), to - from)
            };
            divide(0.0, outer, STONE).map(stone).collect()
        }
    }
}
