//! The frame rate of play, and the work of its frames. Frames behind the menu are left out, since most draw nothing.

use bevy::prelude::*;

use crate::game::frame::Step;
use crate::game::modes::Focus;
use crate::render::{Counts, Shot};

/// The figures are the means over at least this many seconds.
const PERIOD: f32 = 0.5;
/// A frame's time and counts are known only after this many more have begun.
const FRAMES_IN_FLIGHT: u32 = 3;

pub fn plugin(app: &mut App) {
    app.init_resource::<FrameRate>().add_systems(Update, measure.in_set(Step::Input));
}

#[derive(Resource, Default)]
pub struct FrameRate {
    /// The frames a second and the mean frame's counts, or `None` until the player has played.
    pub latest: Option<(f32, Counts)>,
    /// How many frames of play there have been in a row.
    run: u32,
    /// The seconds and the counts of each frame since `latest` was set.
    frames: Vec<(f32, Counts)>,
}

impl FrameRate {
    /// Whether the time of the last frame was that of ordinary play.
    pub fn is_playing(&self) -> bool {
        self.run > FRAMES_IN_FLIGHT
    }

    fn add(&mut self, is_play: bool, seconds: f32, counts: Counts) {
        self.run = if is_play { self.run.saturating_add(1) } else { 0 };
        if !self.is_playing() {
            return;
        }
        self.frames.push((seconds, counts));
        let (total, frames) = (self.frames.iter().map(|frame| frame.0).sum::<f32>(), self.frames.len());
        if total >= PERIOD {
            self.latest =
                Some((frames as f32 / total, Counts::mean(self.frames.drain(..).map(|frame| frame.1))));
        }
    }
}

fn measure(
    time: Res<Time<Real>>,
    focus: Res<State<Focus>>,
    shot: Res<Shot>,
    counts: Res<Counts>,
    mut rate: ResMut<FrameRate>,
) {
    rate.add(*focus == Focus::Playing && shot.is_drawn && !shot.is_photo, time.delta_secs(), *counts);
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_pause_leaves_the_frame_rate_of_play() {
        let mut rate = FrameRate::default();
        for (is_play, seconds, frames) in
            [(true, 0.04, 50), (false, 0.001, 900), (false, 0.3, 20), (true, 0.3, 2)]
        {
            let counts = Counts { draws: if is_play { 70 } else { 0 }, ..default() };
            (0..frames).for_each(|_| rate.add(is_play, seconds, counts));
            let (fps, counts) = rate.latest.unwrap();
            assert_eq!((fps.round(), counts.draws), (25.0, 70));
        }
    }
}
