//! The island as a Rapier shape.

use std::sync::LazyLock;

use bevy::math::{IVec2, Vec3};
use rapier3d::parry::shape::{HeightFieldFlags, SharedShape};
use rapier3d::parry::utils::Array2;

use rapier3d::prelude::{ColliderBuilder, Pose};

use crate::build::Block;
use crate::island::{self, HALF, SIZE};
use crate::stage::Scenery;

pub static LAND: LazyLock<SharedShape> = LazyLock::new(|| {
    let side = 2 * HALF as usize + 1;
    // Rows run along Z, and the data goes column by column.
    let node = |index: usize| IVec2::new((index / side) as i32, (index % side) as i32) - HALF;
    let heights = (0..side * side).map(|index| island::node_height(node(index))).collect();
    SharedShape::heightfield_with_flags(
        Array2::new(side, side, heights),
        Vec3::new(SIZE, 1.0, SIZE),
        HeightFieldFlags::FIX_INTERNAL_EDGES,
    )
});

/// The land over a seabed without end. The studio has an unseen floor at `studio_floor` instead.
pub fn colliders(scenery: Scenery, studio_floor: f32) -> impl Iterator<Item = ColliderBuilder> {
    let is_island = scenery == Scenery::Island;
    let top = if is_island { island::SEABED } else { studio_floor };
    let floor = ColliderBuilder::cuboid(Block::FARTHEST, 50.0, Block::FARTHEST).position(Pose::translation(
        0.0,
        top - 50.0,
        0.0,
    ));
    is_island
        .then(|| ColliderBuilder::new(LAND.clone()))
        .into_iter()
        .chain([floor])
        .map(|ground| ground.friction(0.8))
}
