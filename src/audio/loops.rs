//! Keeps the music and the island's sounds playing, each as loud as it should be.

use std::time::Duration;

use bevy::prelude::*;
use bevy::tasks::{IoTaskPool, Task, block_on};
use bevy::time::common_conditions::on_real_timer;
use bevy_kira_audio::prelude::{
    AudioChannel, AudioControl, AudioInstance, AudioSource, AudioTween, Decibels, PlaybackState,
};

use super::synth::AudioBuffer;
use super::{Ambience, Music, ambience, decibels, device, music};
use crate::build::Build;
use crate::frame::Step;
use crate::island::{self, sea};
use crate::noise::{around, ramp};
use crate::physics;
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
    Recording(Task<Vec<AudioSource>>),
    /// The music, and then the others in the order of [`Mix`].
    Ready(Vec<Loop>),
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
            let recipes: [fn() -> AudioBuffer; 6] = [
                music::compose,
                ambience::wind,
                ambience::muffled_wind,
                ambience::surf,
                ambience::birds,
                ambience::crickets,
            ];
            recipes.map(|recipe| recipe().into_source()).into()
        })),
        Loops::Recording(task) if task.is_finished() => Loops::Ready(
            block_on(task)
                .into_iter()
                .map(|source| Loop { source: sources.add(source), instance: None })
                .collect(),
        ),
        _ => return,
    };
}

fn balance(
    (settings, eye, scene, build): (Res<Settings>, Res<Eye>, Res<SceneSettings>, Res<Build>),
    (music_channel, ambience_channel): (Res<AudioChannel<Music>>, Res<AudioChannel<Ambience>>),
    (mut loops, mut instances): (ResMut<Loops>, ResMut<Assets<AudioInstance>>),
) {
    let Loops::Ready(loops) = &mut *loops else { return };
    let Some((music, others)) = loops.split_first_mut() else { return };
    music.play(&*music_channel, settings.volumes.music, &mut instances);
    let Mix { wind, muffled_wind, surf, birds, crickets } = Mix::at(eye.position, &scene, &build);
    let outdoors = settings.volumes.ambience * f32::from(scene.is_island());
    for (sound, level) in others.iter_mut().zip([wind, muffled_wind, surf, birds, crickets]) {
        sound.play(&*ambience_channel, outdoors * level, &mut instances);
    }
}

/// Each from 0 to 1.
pub(super) struct Mix {
    pub wind: f32,
    pub muffled_wind: f32,
    pub surf: f32,
    pub birds: f32,
    pub crickets: f32,
}

impl Mix {
    pub fn at(position: Vec3, scene: &SceneSettings, build: &Build) -> Self {
        let indoors =
            if position.y < sea::LEVEL - sea::CREST { 1.0 } else { shelter(position, scene, build) };
        let (outside, near_land) = (1.0 - 0.55 * indoors, ramp(70.0, 15.0, position.y));
        Self {
            wind: 1.0 - 0.85 * indoors,
            muffled_wind: 0.8 * indoors.sqrt(),
            surf: nearness_to_shore(position) * outside,
            birds: (1.0 - scene.dusk()) * outside * near_land,
            crickets: scene.dusk() * outside * near_land,
        }
    }
}

/// 0 under the open sky, and 1 with a roof and walls all round.
fn shelter(position: Vec3, scene: &SceneSettings, build: &Build) -> f32 {
    let is_closed = |toward: Vec3| {
        let hit = Dir3::new(toward)
            .ok()
            .and_then(|toward| physics::cast(build, scene.scenery, Ray3d::new(position, toward), 16.0));
        hit.is_some_and(|hit| hit.block.is_some())
    };
    if !is_closed(Vec3::Y) {
        return 0.0;
    }
    let walls = (0..5).filter(|&side| is_closed(around(side as f32 / 5.0 + 0.03).with_y(0.15))).count();
    0.25 + 0.15 * walls as f32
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
