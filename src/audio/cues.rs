//! Plays a short sound for each cue.

use std::time::Duration;

use bevy::platform::collections::HashMap;
use bevy::prelude::*;
use bevy_kira_audio::prelude::{AudioChannel, AudioControl, AudioSource};

use super::effects::Effect;
use super::{Effects, decibels, device};
use crate::frame::Step;
use crate::notice::Cue;
use crate::scene::Eye;
use crate::settings::Settings;

pub fn plugin(app: &mut App) {
    app.add_systems(Update, play.in_set(Step::Show).run_if(device::is_working));
}

fn play(
    mut cues: MessageReader<Cue>,
    (settings, eye, channel): (Res<Settings>, Res<Eye>, Res<AudioChannel<Effects>>),
    mut sources: ResMut<Assets<AudioSource>>,
    (time, mut quiet_until): (Res<Time<Real>>, Local<Duration>),
    mut recorded: Local<HashMap<Effect, Handle<AudioSource>>>,
) {
    for cue in cues.read() {
        let (effect, strength) = match cue {
            Cue::Placed(blocks) => {
                (blocks.first().map_or(Effect::Tick, |block| Effect::Knock(block.material().family())), 1.0)
            }
            Cue::Dropped(family) => (Effect::Knock(*family), 0.8),
            Cue::Laid(..) if time.elapsed() < *quiet_until || settings.reduce_motion => continue,
            Cue::Laid(family, _) => {
                *quiet_until = time.elapsed() + Duration::from_millis(fastrand::u64(70..150));
                (Effect::Knock(*family), 0.4)
            }
            Cue::Impact(family, loudness, _) => (Effect::Knock(*family), *loudness),
            Cue::Footstep(footing) => (Effect::Footstep(*footing), 0.55),
            Cue::Splash(size, position) => {
                (Effect::Splash, (0.4 + 0.3 * size).min(1.0) / (1.0 + position.distance(eye.position) / 40.0))
            }
            Cue::Bleat(_) => (Effect::Bleat, 0.8),
            Cue::Deleted(_) => (Effect::Puff, 1.0),
            Cue::Grabbed => (Effect::Grab, 0.8),
            Cue::Tick => (Effect::Tick, 1.0),
            Cue::Finished(_) => (Effect::Fanfare, 1.0),
            Cue::Shutter => (Effect::Shutter, 1.0),
        };
        let source = recorded.entry(effect).or_insert_with(|| sources.add(effect.record().into_source()));
        channel
            .play(source.clone())
            .with_volume(decibels(settings.volumes.effects * strength))
            .with_panning(if let Cue::Impact(.., position) | Cue::Splash(_, position) = cue {
                panning(&eye, *position)
            } else {
                0.0
            })
            // A slightly different pitch each time keeps a long wall from sounding like a machine.
            .with_playback_rate(f64::from(pitch(cue)) * (0.95 + 0.1 * fastrand::f64()));
    }
}

/// In times its own. The patter of stones rises with the height of what they make.
pub(super) fn pitch(cue: &Cue) -> f32 {
    match *cue {
        Cue::Laid(_, height) => (0.8 + 0.22 * height.sqrt()).min(2.0),
        Cue::Bleat(size) => size.recip(),
        Cue::Splash(size, _) => (1.3 - 0.2 * size).max(0.6),
        _ => 1.0,
    }
}

/// From −1 on the left to 1 on the right. The far ear still hears a little, and what is close fills both.
pub(super) fn panning(eye: &Eye, position: Vec3) -> f32 {
    let offset = eye.rotation().inverse() * (position - eye.position);
    0.85 * offset.x / offset.length().max(1.5)
}
