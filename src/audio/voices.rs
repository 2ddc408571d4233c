//! Hands each voice to the mixer.

use bevy::platform::collections::HashMap;
use bevy::prelude::*;
use bevy_kira_audio::prelude::{AudioChannel, AudioControl, AudioSource};

use super::cues::Voice;
use super::effects::Effect;
use super::{Effects, decibels, device};
use crate::game::frame::Step;
use crate::player::settings::Settings;

pub fn plugin(app: &mut App) {
    app.add_systems(Update, play.in_set(Step::Show).run_if(device::is_working));
}

fn play(
    mut voices: MessageReader<Voice>,
    settings: Res<Settings>,
    channel: Res<AudioChannel<Effects>>,
    mut sources: ResMut<Assets<AudioSource>>,
    mut recorded: Local<HashMap<Effect, Handle<AudioSource>>>,
) {
    for &Voice { effect, volume, panning, pitch } in voices.read() {
        let source = recorded.entry(effect).or_insert_with(|| sources.add(effect.record().into_source()));
        channel
            .play(source.clone())
            .with_volume(decibels(settings.volumes.effects * volume))
            .with_panning(panning)
            .with_playback_rate(pitch.into());
    }
}
