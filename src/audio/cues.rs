//! Chooses a voice for each cue: which effect, how loud, and whether there is room for it in the mixer.

use std::time::Duration;

use bevy::platform::collections::HashMap;
use bevy::prelude::*;

use super::effects::Effect;
use crate::game::frame::Step;
use crate::game::notice::Cue;
use crate::game::pace::Pace;
use crate::player::settings::Settings;
use crate::scene::Eye;

/// The mixer has 128 voices, and drops every sound that finds none free. Effects never take more than this.
const MOST_VOICES: usize = 64;
/// Impacts and splashes stop at this many, so that what the player does is always heard.
const MOST_FOR_THE_WORLD: usize = 40;

pub fn plugin(app: &mut App) {
    app.add_message::<Voice>().add_systems(Update, choose.in_set(Step::Present));
}

/// An effect that is to be played now.
#[derive(Message, Clone, Copy, Debug)]
pub struct Voice {
    pub effect: Effect,
    /// The volume from 0 to 1, on the scale of a volume slider.
    pub volume: f32,
    pub panning: f32,
    /// The playback rate, where 1 is the effect's recorded pitch.
    pub pitch: f32,
}

#[derive(Default)]
struct Sounding {
    /// When each voice that is playing will end.
    ends: Vec<Duration>,
    lengths: HashMap<Effect, Duration>,
    /// Limits the rate of the cues that can arrive in every frame.
    pace: Pace,
}

fn choose(
    mut cues: MessageReader<Cue>,
    settings: Res<Settings>,
    eye: Res<Eye>,
    time: Res<Time<Real>>,
    mut sounding: Local<Sounding>,
    mut voices: MessageWriter<Voice>,
) {
    let (Sounding { ends, lengths, pace }, now) = (&mut *sounding, time.elapsed());
    ends.retain(|&end| end > now);
    for cue in cues.read() {
        let is_wanted = match cue {
            Cue::Laid(..) => !settings.reduce_motion && pace.is_due(now),
            Cue::Adjusted => pace.is_due(now),
            Cue::Impact(..) | Cue::Crash(..) | Cue::Splash(..) => ends.len() < MOST_FOR_THE_WORLD,
            _ => true,
        };
        if is_wanted && ends.len() < MOST_VOICES {
            let voice = Voice::of(cue, &eye);
            let length = *lengths.entry(voice.effect).or_insert_with(|| voice.effect.record().length());
            ends.push(now + length.div_f32(voice.pitch));
            voices.write(voice);
        }
    }
}

impl Voice {
    pub(super) fn of(cue: &Cue, eye: &Eye) -> Self {
        let (effect, volume) = match cue {
            Cue::Placed(blocks) => {
                (blocks.first().map_or(Effect::Tick, |block| Effect::Knock(block.material().family())), 1.0)
            }
            Cue::Dropped(family) => (Effect::Knock(*family), 0.85),
            Cue::Laid(family, _) => (Effect::Knock(*family), 0.55 + 0.15 * fastrand::f32()),
            Cue::Impact(family, loudness, _) => (Effect::Knock(*family), 0.85 * loudness),
            Cue::Crash(family, loudness, _) => (Effect::Crash(*family), 0.9 * loudness),
            Cue::Hurled => (Effect::Whoosh, 0.7),
            Cue::Rewound => (Effect::Rewind, 0.6),
            Cue::Footstep(footing) => (Effect::Footstep(*footing), 0.55),
            Cue::Splash(size, position) => (
                Effect::Splash,
                (0.4 + 0.3 * size).min(0.85) / (1.0 + position.distance(eye.position) / 40.0),
            ),
            Cue::Bleat(_) => (Effect::Bleat, 0.65),
            Cue::Deleted(_) => (Effect::Puff, 1.0),
            Cue::Grabbed => (Effect::Grab, 0.7),
            Cue::Tick => (Effect::Tick, 1.0),
            Cue::Adjusted => (Effect::Tick, 0.8),
            Cue::Finished(_) => (Effect::Fanfare, 0.85),
            Cue::Shutter => (Effect::Shutter, 1.0),
        };
        let panning = match cue {
            Cue::Impact(.., position) | Cue::Crash(.., position) | Cue::Splash(_, position) => {
                panning(eye, *position)
            }
            _ => 0.0,
        };
        // A slightly different pitch each time keeps a long wall from sounding like a machine.
        Self { effect, volume, panning, pitch: pitch(cue) * (0.95 + 0.1 * fastrand::f32()) }
    }
}

/// Returns the cue's playback rate, where 1 is the recorded pitch. Stones that are laid higher sound higher.
pub(super) fn pitch(cue: &Cue) -> f32 {
    match *cue {
        Cue::Laid(_, height) => (0.8 + 0.22 * height.sqrt()).min(2.0),
        Cue::Bleat(size) => size.recip(),
        Cue::Splash(size, _) => (1.3 - 0.2 * size).max(0.6),
        _ => 1.0,
    }
}

/// Returns the panning, from −1 (left) to 1 (right). It never reaches either end, and close sounds are more central.
pub(super) fn panning(eye: &Eye, position: Vec3) -> f32 {
    let offset = eye.rotation().inverse() * (position - eye.position);
    0.85 * offset.x / offset.length().max(1.5)
}
