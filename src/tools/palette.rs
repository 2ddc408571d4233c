//! Choosing the shape and material of the next block.

use bevy::prelude::*;

use super::{Aim, Held};
use crate::build::Build;
use crate::controls::{Action, Actions};
use crate::names::cycle;
use crate::notice::Cue;
use crate::settings::Settings;

pub fn choose(
    actions: Res<Actions>,
    (aim, held, build): (Res<Aim>, Res<Held>, Res<Build>),
    mut settings: ResMut<Settings>,
    mut cues: MessageWriter<Cue>,
) {
    let mut brush = settings.brush;
    for action in actions.fired() {
        match action {
            Action::Next if !held.is_some() => brush.shape = cycle(brush.shape, 1),
            Action::Previous if !held.is_some() => brush.shape = cycle(brush.shape, -1),
            Action::NextMaterial => brush.material = cycle(brush.material, 1),
            Action::PreviousMaterial => brush.material = cycle(brush.material, -1),
            Action::Pick => {
                if let Some(block) = aim.block().and_then(|id| build.get(id)).filter(|block| block.is_solid())
                {
                    (brush.shape, brush.material) = (block.shape, block.material);
                }
            }
            _ => {}
        }
    }
    if brush != settings.brush {
        settings.brush = brush;
        cues.write(Cue::Tick);
    }
}
