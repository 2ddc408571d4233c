//! Keeps the music, the wind and the surf playing, each as loud as it should be.

use std::time::Duration;

use bevy::prelude::*;
use bevy::tasks::{IoTaskPool, Task, block_on};
use bevy::time::common_conditions::on_real_timer;
use bevy_kira_audio::prelude::{
    AudioChannel, AudioControl, AudioInstance, AudioSource, AudioTween, Decibels, PlaybackState,
};

use super::synth::AudioBuffer;
use super::{Ambience, Music, ambience, decibels, device, music};
use crate::frame::Step;
use crate::island::{self, sea};
use crate::noise::ramp;
use crate::scene::{Eye, SceneSettings};
use crate::settings::Settings;

const BALANCE_EVERY: Duration = Duration::from_millis(200);

pub fn plugin(app: &mut App) {
    app.init_resource::<Loops>().add_systems(
        Update,
        (record, balance.run_if(on_real_timer(BALANCE_EVERY))).in_set(Step::Show).run_if(device::is_working),
    );
}

#[derive(Resource, Default)]
enum Loops {
    #[default]
    Unrecorded,
    Recording(Task<[AudioSource; 3]>),
    /// Music, wind and surf.
    Ready([Loop; 3]),
}

struct Loop {
    source: Handle<AudioSource>,
    instance: Option<Handle<AudioInstance>>,
}

impl Loop {
    /// A full mixer drops a sound without a word, so one that is not playing is started again.
    fn play(&mut self, channel: &impl AudioControl, volume: f32, instances: &mut Assets<AudioInstance>) {
        let playing =
            self.instance.as_ref().filter(|instance| channel.state(instance) != PlaybackState::Stopped);
        let Some(playing) = playing else {
            let started = channel.play(self.source.clone()).looped().with_volume(Decibels::SILENCE).handle();
            return self.instance = Some(started);
        };
        if let Some(mut instance) = instances.get_mut(playing) {
            instance.set_decibels(decibels(volume), AudioTween::linear(2 * BALANCE_EVERY));
        }
    }
}

fn record(mut loops: ResMut<Loops>, mut sources: ResMut<Assets<AudioSource>>) {
    *loops = match &mut *loops {
        Loops::Unrecorded => Loops::Recording(IoTaskPool::get().spawn(async {
            [music::compose(), ambience::wind(), ambience::surf()].map(AudioBuffer::into_source)
        })),
        Loops::Recording(task) if task.is_finished() => {
            Loops::Ready(block_on(task).map(|source| Loop { source: sources.add(source), instance: None }))
        }
        _ => return,
    };
}

fn balance(
    (settings, eye, scene): (Res<Settings>, Res<Eye>, Res<SceneSettings>),
    (music_channel, ambience_channel): (Res<AudioChannel<Music>>, Res<AudioChannel<Ambience>>),
    (mut loops, mut instances): (ResMut<Loops>, ResMut<Assets<AudioInstance>>),
) {
    let Loops::Ready([music, wind, surf]) = &mut *loops else { return };
    let outdoors = settings.volumes.ambience * f32::from(scene.is_island());
    music.play(&*music_channel, settings.volumes.music, &mut instances);
    wind.play(&*ambience_channel, outdoors, &mut instances);
    surf.play(&*ambience_channel, outdoors * nearness_to_shore(eye.position), &mut instances);
}

/// 1 at the water's edge, and a little even far from it.
pub(super) fn nearness_to_shore(position: Vec3) -> f32 {
    let is_wet = |at: Vec2| island::height(at) < sea::LEVEL;
    let crosses_shore = |radius: &f32| {
        (0..12).any(|step| {
            is_wet(position.xz() + Vec2::from_angle(step as f32 * 0.524) * *radius) != is_wet(position.xz())
        })
    };
    let across = (1..=12).map(|ring| ring as f32 * 4.0).find(crosses_shore).unwrap_or(60.0);
    0.35 + 0.65 * ramp(55.0, 5.0, across.hypot(position.y - sea::LEVEL))
}
