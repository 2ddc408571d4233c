//! A block's place, size and paint as the shaders take them.

use super::class::finish_of;
use crate::build::Block;
use crate::render::paint;
use bevy::prelude::*;
use bytemuck::Pod;
use bytemuck::Zeroable;

/// One block of a batch. `bindings.wgsl` has the same struct.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub struct Instance {
    pub(super) rotation: [f32; 4],
    pub position: Vec3,
    pub(super) paint: u32,
    pub(super) scale: Vec3,
    /// The time at which the block comes to rest, or 0 if it is not dropping.
    pub arrival: f32,
}

impl Instance {
    /// Pads a batch. It has no size, so it draws nothing.
    pub(super) const UNUSED: Self =
        Self { rotation: [0.0; 4], position: Vec3::ZERO, paint: 0, scale: Vec3::ZERO, arrival: 0.0 };
}

/// Returns a scale that does not mirror the block. Every shape is symmetric in x, so flipping x draws the same solid.
pub fn unmirrored_scale(block: &Block) -> Vec3 {
    if block.is_mirrored() { block.scale * Vec3::new(-1.0, 1.0, 1.0) } else { block.scale }
}

pub fn block_paint(block: &Block) -> u32 {
    let finish = finish_of(block);
    let cell = (block.position * 4.0).as_ivec3().as_uvec3();
    let mixed = cell.wrapping_mul(UVec3::new(0x8da6_b343, 0xd816_3841, 0xcb1a_b31f));
    let variation = (mixed.x ^ mixed.y ^ mixed.z).wrapping_mul(0x9e37_79b1) >> 29;
    // The variation's three bits go in the top bit and in the lowest bits of red and blue, where they do not show.
    paint(block.shown_color(), finish) & !0x1_0001
        | variation >> 2 << 31
        | (variation & 2) << 15
        | variation & 1
}
