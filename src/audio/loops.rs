//! Keeps the music and the island's sounds playing, each as loud as it should be.

use std::time::Duration;

use bevy::prelude::*;
use bevy::time::common_conditions::on_real_timer;
use bevy_kira_audio::prelude::{
    AudioChannel, AudioControl, AudioInstance, AudioSource, AudioTween, Decibels, PlaybackState,
};

use super::synth::AudioBuffer;
use super::{Ambience, Music, ambience, decibels, device, music};
use crate::build::Build;
use crate::build::land::{self, Land};
use crate::common::noise::{around, ramp};
use crate::game::frame::Step;
use crate::physics;
use crate::platform::{Task, progress};
use crate::player::settings::Settings;
use crate::scene::{Eye, SceneSettings, Season};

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
    /// Holds the music first, and then the ambient loops in the order of the fields of [`Mix`].
    Ready(Vec<Loop>),
}

struct Loop {
    source: Handle<AudioSource>,
    instance: Option<Handle<AudioInstance>>,
}

impl Loop {
    /// Sets the loop's volume, or starts the loop again if it is not playing, since a full mixer drops sounds silently.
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
    *loops = match std::mem::take(&mut *loops) {
        Loops::Unrecorded => Loops::Recording(Task::spawn_aside(|| {
            let recipes: [fn() -> AudioBuffer; 7] = [
                music::compose,
                ambience::wind,
                ambience::muffled_wind,
                ambience::surf,
                ambience::birds,
                ambience::crickets,
                ambience::brook,
            ];
            recipes.iter().inspect(|_| progress::give_way()).map(|recipe| recipe().into_source()).collect()
        })),
        Loops::Recording(task) if task.is_finished() => Loops::Ready(
            task.wait()
                .into_iter()
                .map(|source| Loop { source: sources.add(source), instance: None })
                .collect(),
        ),
        unchanged => unchanged,
    };
}

fn balance(
    settings: Res<Settings>,
    eye: Res<Eye>,
    scene: Res<SceneSettings>,
    build: Res<Build>,
    music_channel: Res<AudioChannel<Music>>,
    ambience_channel: Res<AudioChannel<Ambience>>,
    mut loops: ResMut<Loops>,
    mut instances: ResMut<Assets<AudioInstance>>,
) {
    let Loops::Ready(loops) = &mut *loops else { return };
    let Some((music, others)) = loops.split_first_mut() else { return };
    music.play(&*music_channel, settings.volumes.music, &mut instances);
    let Mix { wind, muffled_wind, surf, birds, crickets, brook } = Mix::at(eye.position, &scene, &build);
    let outdoors = settings.volumes.ambience * f32::from(scene.is_island());
    for (sound, level) in others.iter_mut().zip([wind, muffled_wind, surf, birds, crickets, brook]) {
        sound.play(&*ambience_channel, outdoors * level, &mut instances);
    }
}

/// The volume of each ambient loop, from 0 to 1.
pub(super) struct Mix {
    pub wind: f32,
    pub muffled_wind: f32,
    pub surf: f32,
    pub birds: f32,
    pub crickets: f32,
    pub brook: f32,
}

impl Mix {
    pub fn at(position: Vec3, scene: &SceneSettings, build: &Build) -> Self {
        let land = build.land();
        let indoors =
            if position.y < land.sea_level() - land::CREST { 1.0 } else { shelter(position, build) };
        let (outside, near_land) = (1.0 - 0.55 * indoors, ramp(70.0, 15.0, position.y));
        let is_winter = scene.season == Season::Winter;
        Self {
            wind: 1.0 - 0.85 * indoors,
            muffled_wind: 0.8 * indoors.sqrt(),
            surf: nearness_to_shore(position, land) * outside,
            birds: (1.0 - scene.dusk()) * outside * near_land * if is_winter { 0.3 } else { 1.0 },
            crickets: scene.dusk() * outside * near_land * f32::from(!is_winter),
            brook: nearness_to_streams(position, build) * outside,
        }
    }
}

/// Returns how enclosed a position is: 0 under the open sky, and 1 with a roof and walls all round.
fn shelter(position: Vec3, build: &Build) -> f32 {
    let is_closed = |toward: Vec3| {
        let hit = Dir3::new(toward)
            .ok()
            .and_then(|toward| physics::cast(build, Ray3d::new(position, toward), 16.0));
        hit.is_some_and(|hit| hit.block.is_some())
    };
    if !is_closed(Vec3::Y) {
        return 0.0;
    }
    let walls = (0..5).filter(|&side| is_closed(around(side as f32 / 5.0 + 0.03).with_y(0.15))).count();
    0.25 + 0.15 * walls as f32
}

/// Returns 1 beside a fall and about half of that beside a stream, falling to 0 far from both.
fn nearness_to_streams(position: Vec3, build: &Build) -> f32 {
    let heard = |source: Vec3, level: f32| level * ramp(45.0, 0.0, source.distance(position)).powi(3);
    let streams = build.waterways().filter(|waterway| !waterway.is_pond);
    let levels = streams.flat_map(|stream| {
        let falls = stream.falls.iter().map(|(foot, _)| heard(*foot, 1.0));
        stream.course.iter().step_by(4).map(|&point| heard(point, 0.55)).chain(falls)
    });
    levels.fold(0.0, f32::max)
}

/// Returns 1 at the water's edge, falling to 0.35 far from it.
pub(super) fn nearness_to_shore(position: Vec3, land: &Land) -> f32 {
    let is_wet = |at: Vec2| land.height(at) < land.sea_level();
    let crosses_shore = |radius: &f32| {
        (0..12).any(|step| {
            is_wet(position.xz() + Vec2::from_angle(step as f32 * 0.524) * *radius) != is_wet(position.xz())
        })
    };
    let across = (1..=12).map(|ring| ring as f32 * 4.0).find(crosses_shore).unwrap_or(60.0);
    0.35 + 0.65 * ramp(55.0, 5.0, across.hypot(position.y - land.sea_level()))
}
