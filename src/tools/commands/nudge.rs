//! Moving the selection, or else what is aimed at, by one step of the grid.

use bevy::prelude::*;

use crate::game::frame::Step;
use crate::game::notice::{Cue, Notice};
use crate::player::controls::{Action, Actions, Receiver};
use crate::player::settings::Settings;
use crate::scene::Eye;
use crate::tools::shared::rearrange::Rearranger;
use crate::tools::{Aim, Selection};

/// The size of a nudge when the grid is off, in metres.
const FINE_STEP: f32 = 0.05;

pub fn plugin(app: &mut App) {
    app.add_systems(Update, nudge.in_set(Step::Begin));
}

fn nudge(
    actions: Res<Actions>,
    aim: Res<Aim>,
    selection: Res<Selection>,
    eye: Res<Eye>,
    settings: Res<Settings>,
    mut rearranger: Rearranger,
) {
    let seen = actions.to(Receiver::Commands).find_map(|action| match action {
        Action::NudgeLeft => Some(Vec3::NEG_X),
        Action::NudgeRight => Some(Vec3::X),
        Action::NudgeAway => Some(Vec3::NEG_Z),
        Action::NudgeNearer => Some(Vec3::Z),
        Action::NudgeUp => Some(Vec3::Y),
        Action::NudgeDown => Some(Vec3::NEG_Y),
        _ => None,
    });
    let Some(seen) = seen else { return };
    let Some(originals) = rearranger.originals(selection.or_aimed(&aim, &rearranger.build)) else {
        rearranger.notices.write(Notice::new("Select or aim at something to nudge"));
        return;
    };
    let facing = Quat::from_rotation_y(((eye.yaw / 90.0).round() * 90.0).to_radians());
    let offset = (facing * seen).round() * settings.brush.grid.step().unwrap_or(FINE_STEP);
    let moved = originals.things.iter().map(|thing| thing.moved(offset)).collect();
    rearranger.propose(&originals, moved, Cue::Tick, None);
}
