//! The sea's level and its swell.

use bevy::math::{Vec2, Vec4, Vec4Swizzles};

pub(super) const LEVEL: f32 = -3.0;
/// The height of the open sea's floor.
pub(super) const FLOOR: f32 = LEVEL - 12.0;

/// The wave vector, angular speed and height of each wave. The shader moves the sea by the same sum.
pub const WAVES: [Vec4; 4] = [
    Vec4::new(0.05, -0.24, 0.9, 0.13),
    Vec4::new(-0.27, -0.31, 1.25, 0.07),
    Vec4::new(0.52, -0.44, 1.6, 0.04),
    Vec4::new(-0.16, 1.05, -2.1, 0.025),
];

/// No wave rises higher than this above the level.
pub const CREST: f32 = 0.3;

/// How far the waves lift the surface above the level.
pub(super) fn swell(at: Vec2, seconds: f32) -> f32 {
    WAVES.iter().map(|wave| wave.w * (wave.xy().dot(at) + wave.z * seconds).sin()).sum()
}
