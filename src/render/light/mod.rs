//! Where light gets to in the build, worked out on the CPU as plain data.
//!
//! The air near blocks has a probe every half metre, in [`Brick`](brick::Brick)s of 8 m. Light is passed from probe
//! to probe, and a block cuts the links that it crosses, however thin or turned it is. A brick whose light has
//! changed wakes its neighbours, so the work ends where the change fades out.

mod blocks;
mod brick;
mod caster;
mod field;
mod lamp_map;
mod layout;
mod probe;
mod solver;
mod source;
mod sweep;
#[cfg(test)]
mod tests;
mod texel;
mod tree;
mod walls;

use bevy::math::Vec3;

pub use caster::{Caster, Crossing, SHAPE_ROWS, SHAPE_TABLE_ROWS, shape_table};
pub use lamp_map::{LAMP_MAP_SIDE, LAMP_MAPS, LampMap};
pub use layout::{MAX_BRICKS, PAGES};
pub use solver::{Changes, Input, Solver};
pub use source::Light;
pub use texel::TEXEL_SIDE;
pub use tree::{MAX_TREE_ROWS, Row};

/// Metres between probes.
pub const SPACING: f32 = 0.5;
/// Probes along each side of a brick.
pub const SIDE: usize = 16;

/// The light that comes from outside, as linear colours.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Sky {
    pub to_sun: Vec3,
    pub sun: Vec3,
    /// The ambient light on an open surface that faces up. `around` is that on one that faces sideways.
    pub above: Vec3,
    pub around: Vec3,
}
