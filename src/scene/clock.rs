//! The level's own clock, which drives the waves, trees, animals and motors.

use std::time::Duration;

use bevy::prelude::*;

/// The clock starts again after this many seconds. An `f32` of more hours would move the waves in visible steps.
const PERIOD: f64 = 36_000.0;

#[derive(Resource, Clone, Copy, Debug, Default, PartialEq)]
pub struct Clock {
    /// This is an `f64` because after a few hours an `f32` would round each short frame's time by a tenth or more.
    seconds: f64,
    pub frozen: bool,
}

impl Clock {
    pub const fn running_from(seconds: f32) -> Self {
        Self { seconds: seconds as f64, frozen: false }
    }

    pub const fn frozen_at(seconds: f32) -> Self {
        Self { seconds: seconds as f64, frozen: true }
    }

    pub fn seconds(&self) -> f32 {
        self.seconds as f32
    }

    pub fn set(&mut self, seconds: f32) {
        self.seconds = seconds.into();
    }

    pub fn advance(&mut self, passed: Duration) {
        self.seconds = (self.seconds + passed.as_secs_f64()) % PERIOD;
    }
}
