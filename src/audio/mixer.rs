//! Plays the loops and the cues. With no sound card, none of this runs.

use std::time::Duration;

use bevy::platform::collections::HashMap;
use bevy::prelude::*;
use bevy::tasks::{IoTaskPool, Task, block_on};
use bevy::time::common_conditions::on_real_timer;
use kira::sound::static_sound::{StaticSoundData, StaticSoundHandle};
use kira::{AudioManager, AudioManagerSettings, Decibels, DefaultBackend, Tween};

use super::effects::Effect;
use super::synth::Tape;
use super::{ambience, music};
use crate::frame::Step;
use crate::island::{self, sea};
use crate::noise::ramp;
use crate::notice::Cue;
use crate::settings::Settings;
use crate::stage::{Eye, Stage};

const BALANCE_EVERY: Duration = Duration::from_millis(200);

pub fn plugin(app: &mut App) {
    let Ok(manager) = AudioManager::<DefaultBackend>::new(AudioManagerSettings::default()) else { return };
    let recording = IoTaskPool::get()
        .spawn(async { [music::compose(), ambience::wind(), ambience::surf()].map(Tape::into_sound) });
    let effects = Effect::all().map(|effect| (effect, effect.record().into_sound())).collect();
    app.insert_non_send(Mixer { manager, effects, recording: Some(recording), loops: Vec::new() })
        .add_systems(Update, (play_cues, balance.run_if(on_real_timer(BALANCE_EVERY))).in_set(Step::Show));
}

struct Mixer {
    manager: AudioManager,
    effects: HashMap<Effect, StaticSoundData>,
    recording: Option<Task<[StaticSoundData; 3]>>,
    /// Music, wind and surf.
    loops: Vec<StaticSoundHandle>,
}

/// Sliders are squared, which is close to how loudness is heard.
fn decibels(volume: f32) -> Decibels {
    Decibels((40.0 * volume.log10()).max(Decibels::SILENCE.0))
}

fn play_cues(mut cues: MessageReader<Cue>, settings: Res<Settings>, mut mixer: NonSendMut<Mixer>) {
    for cue in cues.read() {
        let (effect, strength) = match cue {
            Cue::Placed(blocks) => {
                (blocks.first().map_or(Effect::Tick, |block| Effect::Knock(block.material.family())), 1.0)
            }
            Cue::Dropped(family) => (Effect::Knock(*family), 0.8),
            Cue::Impact(family, loudness) => (Effect::Knock(*family), *loudness),
            Cue::Deleted(_) => (Effect::Puff, 1.0),
            Cue::Grabbed => (Effect::Grab, 0.8),
            Cue::Tick => (Effect::Tick, 1.0),
            Cue::Finished(_) => (Effect::Fanfare, 1.0),
            Cue::Shutter => (Effect::Shutter, 1.0),
        };
        // A slightly different pitch each time keeps a long wall from sounding like a machine.
        let sound = mixer.effects[&effect].volume(decibels(settings.volumes.effects * strength));
        // This fails only when too many sounds are playing to hear one more.
        _ = mixer.manager.play(sound.playback_rate(0.95 + 0.1 * fastrand::f64()));
    }
}

fn balance(settings: Res<Settings>, eye: Res<Eye>, stage: Res<Stage>, mut mixer: NonSendMut<Mixer>) {
    let mixer = &mut *mixer;
    if let Some(recorded) = mixer.recording.take_if(|task| task.is_finished()) {
        let start =
            |sound: StaticSoundData| mixer.manager.play(sound.loop_region(..).volume(Decibels::SILENCE)).ok();
        mixer.loops = block_on(recorded).into_iter().map_while(start).collect();
    }
    let outdoors = settings.volumes.ambience * f32::from(stage.is_island());
    let volumes = [settings.volumes.music, outdoors, outdoors * nearness_to_shore(eye.position)];
    for (handle, volume) in mixer.loops.iter_mut().zip(volumes) {
        handle.set_volume(decibels(volume), Tween { duration: 2 * BALANCE_EVERY, ..default() });
    }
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
