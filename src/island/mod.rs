//! The shape of the land and the sea, as plain data for drawing, aiming and physics.

pub mod flora;
pub mod groves;
mod relief;
pub mod sea;
pub mod species;

use std::ops::Range;
use std::sync::LazyLock;

use bevy::math::{FloatExt, IVec2, Vec2, Vec3};

pub use relief::is_near_stack;

use crate::noise::{Noise, ramp};

/// Metres along each side of the square that has the island in it, centred on the origin.
pub const SIZE: f32 = 2.0 * HALF as f32;
pub const HALF: i32 = 176;
/// The level building ground reaches this far from the origin along X and Z.
pub const GROUND: f32 = 33.0;
/// The height of the open sea's floor.
pub const SEABED: f32 = sea::LEVEL - 12.0;

const SIDE: i32 = 2 * HALF + 1;

/// One for each whole metre, in rows of rising Z.
static HEIGHTS: LazyLock<Vec<f32>> = LazyLock::new(|| {
    let point = |index| (IVec2::new(index % SIDE, index / SIDE) - HALF).as_vec2();
    let heights = |indices: Range<i32>| Vec::from_iter(indices.map(|index| relief::height(point(index))));
    // The start waits for this.
    std::thread::scope(|scope| {
        let north = scope.spawn(|| heights(0..SIDE * HALF));
        let south = heights(SIDE * HALF..SIDE * SIDE);
        [north.join().expect("a height cannot fail"), south].concat()
    })
});

/// The height at a whole metre. Outside the square it is the seabed.
pub fn node_height(node: IVec2) -> f32 {
    let at = node.clamp(IVec2::splat(-HALF), IVec2::splat(HALF)) + HALF;
    HEIGHTS[(at.y * SIDE + at.x) as usize]
}

pub fn node_normal(node: IVec2) -> Vec3 {
    let rise = |step: IVec2| node_height(node + step) - node_height(node - step);
    Vec3::new(-rise(IVec2::X), 2.0, -rise(IVec2::Y)).normalize()
}

/// The height at (x, z) on the triangles that are drawn and collided with.
pub fn height(at: Vec2) -> f32 {
    let at = at.clamp(Vec2::splat(-SIZE), Vec2::splat(SIZE));
    let (node, part) = (at.floor().as_ivec2(), at - at.floor());
    let (along_x, along_z) = (node_height(node + IVec2::X), node_height(node + IVec2::Y));
    let (corner, part) = match part.x + part.y <= 1.0 {
        true => (node_height(node), part),
        false => (node_height(node + 1), 1.0 - Vec2::new(part.y, part.x)),
    };
    corner.lerp(along_x, part.x) + (along_z - corner) * part.y
}

pub fn normal(at: Vec2) -> Vec3 {
    node_normal(at.round().as_ivec2())
}

/// Metres from the edge of the building ground, and 0 on it.
pub fn distance_from_ground(at: Vec2) -> f32 {
    (at.abs() - GROUND).max(Vec2::ZERO).length()
}

/// From 0 on bare rock to 1 in a meadow.
pub fn turf_at(at: Vec2) -> f32 {
    if distance_from_ground(at) == 0.0 {
        return 1.0;
    }
    let over_sea = height(at) - sea::LEVEL;
    let patches = Noise::new(80).rough(at / 15.0, 3);
    let wild =
        ramp(-0.42, 0.2, patches + 0.04 - 0.3 * ramp(0.6, 0.0, (distance_from_ground(at) / 6.0 - 0.6).abs()))
            * ramp(1.6, 3.1, over_sea + patches)
            * ramp(44.0, 18.0, over_sea + 12.0 * patches);
    wild.max(ramp(2.5, 0.0, distance_from_ground(at)))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_building_ground_is_level_and_the_edge_is_open_sea() {
        for x in -32..=32 {
            assert!((-32..=32).all(|z| node_height(IVec2::new(x, z)) == 0.0));
        }
        for along in -HALF..=HALF {
            let edges = [IVec2::new(along, HALF), IVec2::new(HALF, along)];
            assert!(edges.iter().all(|&node| node_height(node) == SEABED && node_height(-node) == SEABED));
        }
    }
}
