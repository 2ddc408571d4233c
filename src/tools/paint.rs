//! Painting blocks with the current material and colour.

use bevy::prelude::*;

use super::mirror::with_images;
use super::{Aim, Carried, Gesture, Held, Kit, Proposal, Selection, Tool};
use crate::build::{Block, Build, Edit, Lamp};
use crate::controls::{Action, Actions};
use crate::notice::Cue;
use crate::settings::{Brush, Settings};
use crate::stage::Stage;

pub fn paint(
    (actions, aim, kit, selection): (Res<Actions>, Res<Aim>, Res<Kit>, Res<Selection>),
    (build, settings, stage): (Res<Build>, Res<Settings>, Res<Stage>),
    (held, carried): (Res<Held>, Res<Carried>),
    mut stroke: Local<Option<Gesture>>,
    mut proposals: MessageWriter<Proposal>,
) {
    let brushing =
        kit.tool == Tool::Paint && held.is_none() && carried.is_none() && actions.active(Action::Place);
    let starts = actions.just(Action::Place);
    if !brushing || starts {
        *stroke = brushing.then(Gesture::new);
    }
    let on_selection = brushing && starts && aim.block().is_some_and(|id| selection.contains(&id));
    let ids = match aim.block() {
        _ if on_selection || (actions.just(Action::PaintSelection) && held.is_none()) => {
            selection.iter().copied().collect()
        }
        Some(id) if stroke.is_some() => vec![id],
        _ => return,
    };
    let ids = with_images(ids, stage.symmetry, &build);
    let edit =
        Edit::setting(ids.into_iter().filter_map(|id| Some((id, painted(build.get(id)?, settings.brush)))));
    proposals.write(Proposal { edit, cue: Cue::Dropped(settings.brush.material.family()), gesture: *stroke });
}

/// A lamp takes only the colour, and a model is tinted by it.
fn painted(block: &Block, brush: Brush) -> Block {
    match block.as_lamp() {
        Some(&lamp) => block.with_lamp(Lamp { color: brush.shown_color(), ..lamp }),
        None if !block.is_solid() => {
            Block { material: brush.material, color: Some(brush.shown_color()), ..block.clone() }
        }
        None => Block { material: brush.material, color: brush.color, ..block.clone() },
    }
}
