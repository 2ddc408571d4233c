//! Choosing the shape and material of the next block.

use bevy::prelude::*;

use super::{Aim, Held, Kit, Spanning};
use crate::build::Build;
use crate::controls::{Action, Actions};
use crate::names::cycle;
use crate::notice::Cue;
use crate::settings::Settings;

pub fn choose(
    actions: Res<Actions>,
    (aim, held, spanning, build): (Res<Aim>, Res<Held>, Res<Spanning>, Res<Build>),
    mut kit: ResMut<Kit>,
    mut settings: ResMut<Settings>,
    mut cues: MessageWriter<Cue>,
) {
    let mut brush = settings.brush;
    let wheel_is_free = held.is_none() && spanning.0.is_none();
    for action in actions.fired() {
        match (action, aim.block().and_then(|id| build.get(id))) {
            (Action::Next, _) if wheel_is_free => brush.shape = cycle(brush.shape, 1),
            (Action::Previous, _) if wheel_is_free => brush.shape = cycle(brush.shape, -1),
            (Action::NextMaterial, _) => brush.choose(cycle(brush.material, 1)),
            (Action::PreviousMaterial, _) => brush.choose(cycle(brush.material, -1)),
            (Action::Pick, Some(block)) => match block.as_lamp() {
                Some(&lamp) => kit.lamp = lamp,
                None => {
                    (brush.shape, brush.material, brush.color) = (block.shape, block.material, block.color)
                }
            },
            _ => {}
        }
    }
    if brush != settings.brush {
        settings.brush = brush;
        cues.write(Cue::Tick);
    }
}
