//! The ways in which mice and the systems behind them differ.

use std::time::Duration;

use bevy::prelude::*;

/// A report must be at least this large on both axes to be suspected of being an absolute position.
const LEAST_POSITION: f32 = 50.0;
/// No hand moves a mouse this far in one report, so it is a position in units finer than pixels.
const FINE_POSITION: f32 = 4000.0;
/// Such positions run to 65,535 across a screen of about this many pixels.
const PIXELS_PER_FINE_UNIT: f32 = 2560.0 / 65_535.0;
/// The longest step between two positions that counts as movement, in pixels. A longer one is a pen put down elsewhere.
const LONGEST_STEP: f32 = 300.0;
const DOUBLE_CLICK: Duration = Duration::from_millis(500);
/// On a slow machine the second click is read this many frames after the first, however long that is.
const DOUBLE_CLICK_FRAMES: u32 = 3;

/// Corrects mouse reports from virtual machines, remote desktops and tablets, which send
/// positions as if they were motion.
#[derive(Default)]
pub struct MotionFilter {
    last: Vec2,
    /// Whether the last report jumped to a large value, where a real mouse would have sped up gradually.
    was_sudden: bool,
    /// Pixels for each unit, while the reports are positions.
    position_scale: Option<f32>,
}

impl MotionFilter {
    /// How far the pointer has really moved.
    pub fn read(&mut self, report: Vec2) -> Vec2 {
        let last = std::mem::replace(&mut self.last, report);
        let (step, is_far) = (report - last, report.min_element() >= LEAST_POSITION);
        let is_leap = |scale: f32| step.length() * scale > LONGEST_STEP;
        let was_sudden =
            std::mem::replace(&mut self.was_sudden, is_far && report.length() > 8.0 * last.length());
        self.position_scale = match self.position_scale {
            _ if report.min_element() < 0.0 => None,
            _ if is_far && report.max_element() > FINE_POSITION => Some(PIXELS_PER_FINE_UNIT),
            Some(_) if report.length() < LEAST_POSITION && step.length() > LEAST_POSITION => None,
            // XTest reports each move twice, which says nothing either way.
            None if was_sudden && step == Vec2::ZERO => {
                self.was_sudden = true;
                None
            }
            None if was_sudden && step.length() < 0.1 * report.length() => Some(1.0),
            known => known,
        };
        match self.position_scale {
            None => report,
            Some(scale) if is_leap(scale) => Vec2::ZERO,
            Some(scale) => step * scale,
        }
    }
}

/// A click on the interface, whose second half must not reach the world if the interface goes away.
pub struct InterfaceClick {
    pub button: MouseButton,
    pub time: Duration,
    pub frame: u32,
}

impl InterfaceClick {
    pub fn is_doubled_by(&self, second: &Self) -> bool {
        self.button == second.button
            && (second.time - self.time < DOUBLE_CLICK || second.frame - self.frame <= DOUBLE_CLICK_FRAMES)
    }
}
