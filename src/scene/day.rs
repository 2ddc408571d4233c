//! A day that runs.

use std::ops::RangeInclusive;

use serde::{Deserialize, Serialize};

use super::Sun;

/// Degrees of elevation, at midnight and at noon.
const TURNS: [f32; 2] = [-22.0, 62.0];
/// Degrees. The sun is slowest at the horizon, where it is loveliest, and twice as fast this far from it.
const LINGERING: f32 = 10.0;

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Day {
    pub runs: bool,
    /// From one noon to the next.
    pub minutes: f32,
    pub is_morning: bool,
}

impl Default for Day {
    fn default() -> Self {
        Self { runs: false, minutes: 12.0, is_morning: false }
    }
}

impl Day {
    pub const MINUTES: RangeInclusive<f32> = 1.0..=120.0;

    pub fn advance(&mut self, sun: &mut Sun, seconds: f32) {
        // On this scale the sun's height changes evenly.
        let even = |elevation: f32| (elevation.abs() / LINGERING).ln_1p().copysign(elevation);
        let (share, [midnight, noon]) = (seconds / 60.0 / self.minutes, TURNS.map(even));
        let height = even(sun.elevation);
        self.is_morning = height < noon && (self.is_morning || height <= midnight);
        let height = height + 2.0 * (noon - midnight) * if self.is_morning { share } else { -share };
        sun.elevation = (height.abs().exp_m1() * LINGERING).copysign(height).clamp(-90.0, 90.0);
        sun.azimuth = (sun.azimuth + 360.0 * share + 180.0).rem_euclid(360.0) - 180.0;
    }
}
