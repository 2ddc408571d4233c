//! The day and night cycle.

use std::ops::RangeInclusive;
use std::time::Duration;

use serde::{Deserialize, Serialize};

use super::Sun;

/// The sun's elevation in degrees, at midnight and at noon.
const TURNS: [f32; 2] = [-22.0, 62.0];
/// The elevation in degrees at which the sun moves twice as fast as at the horizon. It is slowest at the horizon, so
/// that sunsets last.
const LINGERING: f32 = 10.0;

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Day {
    pub runs: bool,
    /// The length of a whole day, in minutes of real time.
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

    /// The day and its sun after more time has passed.
    pub fn after(mut self, sun: Sun, passed: Duration) -> (Self, Sun) {
        // Convert the elevation to a logarithmic scale, on which the sun moves at a constant speed.
        let even = |elevation: f32| (elevation.abs() / LINGERING).ln_1p().copysign(elevation);
        let days = passed.as_secs_f64() / 60.0 / f64::from(self.minutes);
        // A sun that was set beyond noon or midnight needs part of the first day to come back.
        let share = (days.fract() + f64::from(days >= 1.0)) as f32;
        let (mut height, [midnight, noon]) = (even(sun.elevation), TURNS.map(even));
        let mut left = 2.0 * (noon - midnight) * share;
        while left > 0.0 {
            self.is_morning = height < noon && (self.is_morning || height <= midnight);
            let start = height;
            height = if self.is_morning { (start + left).min(noon) } else { (start - left).max(midnight) };
            left = if height == noon || height == midnight { left - (height - start).abs() } else { 0.0 };
        }
        let elevation = (height.abs().exp_m1() * LINGERING).copysign(height).clamp(-90.0, 90.0);
        (self, Sun { elevation, azimuth: (sun.azimuth + 360.0 * share + 180.0).rem_euclid(360.0) - 180.0 })
    }
}
