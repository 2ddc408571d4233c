//! Turns a wheel's or a trackpad's scrolling into whole notches.

use std::time::Duration;

use bevy::input::mouse::{MouseScrollUnit, MouseWheel};
use bevy::input::touch::TouchPhase;
use bevy::prelude::*;

/// How far a trackpad scrolls for one notch, in logical pixels.
const PIXELS_PER_NOTCH: f32 = 40.0;
/// A trackpad gives no more than one notch in this time, so that a flick is a step or two and not a spin.
const SHORTEST_STEP: Duration = Duration::from_millis(150);
/// Scrolling that starts this soon after the fingers were lifted is the system's momentum.
const MOMENTUM_FOLLOWS: Duration = Duration::from_millis(80);

/// Whether each notch of the wheel is reported twice, as its press and its release.
#[derive(Resource, Default)]
pub struct DoubledWheel(pub bool);

#[derive(Clone, Copy, Default)]
enum Swipe {
    #[default]
    Touching,
    /// The fingers were lifted at this time and in this frame.
    Lifted(Duration, u32),
    Coasting,
}

#[derive(Default)]
pub struct Wheel {
    /// Scrolling that does not yet add up to a notch.
    rest: f32,
    /// The notch whose second report is still to come.
    echo: Option<Vec2>,
    swipe: Swipe,
    next_step: Duration,
}

impl Wheel {
    /// Whether the player made this report, and not the system, which repeats notches and lets a swipe coast on.
    pub fn is_by_hand(&mut self, report: &MouseWheel, is_doubled: bool, now: Duration, frame: u32) -> bool {
        let turn = Vec2::new(report.x, report.y);
        let is_echo = self.echo.take() == Some(turn);
        self.echo = (is_doubled && !is_echo).then_some(turn);
        if report.unit == MouseScrollUnit::Line {
            return !is_echo;
        }
        let was_coasting = matches!(self.swipe, Swipe::Coasting);
        self.swipe = match (report.phase, self.swipe) {
            (TouchPhase::Started, Swipe::Lifted(time, then))
                if now - time < MOMENTUM_FOLLOWS || frame.wrapping_sub(then) <= 1 =>
            {
                Swipe::Coasting
            }
            (TouchPhase::Moved, Swipe::Coasting) => Swipe::Coasting,
            (TouchPhase::Ended, Swipe::Touching) => Swipe::Lifted(now, frame),
            _ => Swipe::Touching,
        };
        let is_momentum =
            matches!(self.swipe, Swipe::Coasting) || (was_coasting && report.phase != TouchPhase::Started);
        !is_momentum
    }

    /// Adds a turn, and returns the notches away from the player that it completes. Pixels must be logical ones.
    pub fn notches(&mut self, turn: f32, unit: MouseScrollUnit, now: Duration) -> i32 {
        let total = match unit {
            MouseScrollUnit::Line => (self.rest + turn).clamp(-20.0, 20.0),
            MouseScrollUnit::Pixel if now < self.next_step => return 0,
            MouseScrollUnit::Pixel => (self.rest + turn / PIXELS_PER_NOTCH).clamp(-1.0, 1.0),
        };
        self.rest = if total.is_finite() { total.fract() } else { 0.0 };
        if total.abs() >= 1.0 {
            self.next_step = now + SHORTEST_STEP;
        }
        total as i32
    }
}
