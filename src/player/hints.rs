//! Ticks off the first minute's hints as the player does what they teach.

use bevy::prelude::*;

use super::filter_of;
use crate::controls::{Action, Actions};
use crate::frame::Step;
use crate::notice::Cue;
use crate::settings::{Hint, Settings};

/// A nudge of the mouse is not yet looking around.
const LOOK_PIXELS: f32 = 120.0;

pub fn plugin(app: &mut App) {
    app.add_systems(Update, tick_off.in_set(Step::Store));
}

fn tick_off(
    actions: Res<Actions>,
    mut cues: MessageReader<Cue>,
    mut settings: ResMut<Settings>,
    mut looked: Local<f32>,
) {
    *looked += actions.motion.length();
    let by_cue = cues.read().filter_map(|cue| match cue {
        Cue::Placed(_) | Cue::Laid(..) => Some(Hint::Place),
        Cue::Grabbed => Some(Hint::Drag),
        _ => None,
    });
    let by_action = actions.fired().filter_map(|action| match action {
        Action::NextMaterial | Action::PreviousMaterial => Some(Hint::Material),
        Action::Screenshot => Some(Hint::Photo),
        _ => filter_of(action).map(|_| Hint::Filter),
    });
    let by_state = [
        (Hint::Look, *looked > LOOK_PIXELS),
        (Hint::Fly, actions.steering() != Vec3::ZERO),
        (Hint::Material, settings.brush.material != default()),
    ];
    let by_state = by_state.into_iter().filter_map(|(hint, done)| done.then_some(hint));
    for hint in by_cue.chain(by_action).chain(by_state) {
        if !settings.hints_done.contains(&hint) {
            settings.hints_done.insert(hint);
        }
    }
}
