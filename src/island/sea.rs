//! The sea's level and its swell.

use bevy::math::{Vec2, Vec3, Vec3Swizzles, Vec4, Vec4Swizzles};

pub const LEVEL: f32 = -3.0;

/// Wave vector, angular speed and height of each wave. The shader moves the sea by the same sum.
pub const WAVES: [Vec4; 4] = [
    Vec4::new(0.05, -0.24, 0.9, 0.13),
    Vec4::new(-0.27, -0.31, 1.25, 0.07),
    Vec4::new(0.52, -0.44, 1.6, 0.04),
    Vec4::new(-0.16, 1.05, -2.1, 0.025),
];

/// No wave rises higher above the level.
pub const CREST: f32 = 0.3;

pub fn height(at: Vec2, seconds: f32) -> f32 {
    let swell = WAVES.iter().map(|wave| wave.w * (wave.xy().dot(at) + wave.z * seconds).sin());
    LEVEL + swell.sum::<f32>()
}

pub fn covers(point: Vec3, seconds: f32) -> bool {
    point.y < height(point.xz(), seconds)
}

/// The sea hides its bed from above.
pub fn shows_bed(eye: Vec3) -> bool {
    eye.y < LEVEL + 2.0 * CREST
}
