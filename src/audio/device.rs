//! Detects whether a sound device is playing. Without one, queued sounds would pile up in the channels.

use std::time::Duration;

use bevy::prelude::*;
use bevy_kira_audio::prelude::{AudioChannel, AudioControl, AudioInstance, AudioSource, PlaybackState};

use super::Ambience;
use super::synth::AudioBuffer;
use crate::game::frame::Step;
use crate::game::notice::Notice;

/// A device that plays nothing for this long counts as lost.
const LOST_AFTER: Duration = Duration::from_secs(5);

pub fn plugin(app: &mut App) {
    app.init_resource::<Device>().add_systems(Update, watch.in_set(Step::Present));
}

/// The state of the sound device. A silent loop always plays, and the device works while that loop's position advances.
#[derive(Resource, Default)]
pub struct Device {
    probe: Option<Handle<AudioInstance>>,
    position: f64,
    /// How long the position has not advanced, or `None` if it never has.
    still_for: Option<Duration>,
}

impl Device {
    fn is_working(&self) -> bool {
        self.still_for.is_some_and(|still| still < LOST_AFTER)
    }

    /// Returns whether the device has just been lost.
    pub(super) fn observe(&mut self, position: f64, passed: Duration) -> bool {
        let was_working = self.is_working();
        self.still_for = match std::mem::replace(&mut self.position, position) == position {
            true => self.still_for.map(|still| still + passed),
            false => Some(Duration::ZERO),
        };
        was_working && !self.is_working()
    }
}

pub fn is_working(device: Res<Device>) -> bool {
    device.is_working()
}

fn watch(
    channel: Res<AudioChannel<Ambience>>,
    time: Res<Time>,
    mut device: ResMut<Device>,
    mut sources: ResMut<Assets<AudioSource>>,
    mut notices: MessageWriter<Notice>,
) {
    let state = device.probe.as_ref().map_or(PlaybackState::Stopped, |probe| channel.state(probe));
    if state == PlaybackState::Stopped {
        device.probe =
            Some(channel.play(sources.add(AudioBuffer::silent(1.0).into_source())).looped().handle());
    } else if state.position().is_some_and(|position| device.observe(position, time.delta())) {
        notices
            .write(Notice::problem("The sound device has stopped. If it stays silent, start the game again"));
    }
}
