//! Sound through `bevy_kira_audio`. Every sample is computed by this module when the game starts.

mod ambience;
pub mod cues;
mod device;
mod effects;
mod loops;
mod music;
mod synth;
#[cfg(test)]
mod tests;
mod voices;

use bevy::prelude::*;
use bevy_kira_audio::prelude::{AudioApp, AudioPlugin, Decibels};

pub fn plugin(app: &mut App) {
    app.add_plugins(AudioPlugin)
        .add_audio_channel::<Music>()
        .add_audio_channel::<Ambience>()
        .add_audio_channel::<Effects>()
        .add_plugins((device::plugin, loops::plugin, cues::plugin, voices::plugin));
}

#[derive(Resource)]
struct Music;

#[derive(Resource)]
struct Ambience;

#[derive(Resource)]
struct Effects;

/// Converts a slider's value to decibels. The value is squared, which is close to how loudness is heard.
///
/// A sound's own volume replaces its channel's, so callers pass the product of the two.
fn decibels(volume: f32) -> Decibels {
    Decibels((40.0 * volume.log10()).max(Decibels::SILENCE.0))
}
