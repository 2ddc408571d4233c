//! The island as a Rapier shape.

use std::sync::LazyLock;

use bevy::math::{IVec2, Vec3};
use rapier3d::parry::shape::{HeightFieldFlags, SharedShape};
use rapier3d::parry::utils::Array2;

use crate::island::{self, HALF, SIZE};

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
