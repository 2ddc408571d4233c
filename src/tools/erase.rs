//! Deleting the held blocks, else the selection, else the aimed block and its group.

use bevy::prelude::*;

use super::mirror::with_images;
use super::{Aim, Carried, Held, Proposal, Selection};
use crate::build::{Build, Edit};
use crate::controls::{Action, Actions};
use crate::notice::Cue;
use crate::stage::Stage;

pub fn erase(
    (actions, aim, build, stage): (Res<Actions>, Res<Aim>, Res<Build>, Res<Stage>),
    (selection, carried): (Res<Selection>, Res<Carried>),
    mut held: ResMut<Held>,
    mut proposals: MessageWriter<Proposal>,
) {
    // The same key puts a pasted thing away, and then deletes nothing.
    if !actions.just(Action::Erase) || carried.is_changed() {
        return;
    }
    let (ids, blocks) = match held.0.take() {
        Some(grip) => (grip.ids.clone(), Cue::few(&grip.moved())),
        None => {
            let ids = selection.or_aimed(&aim, &build);
            let blocks = Cue::few(ids.iter().filter_map(|&id| build.get(id)));
            (ids, blocks)
        }
    };
    proposals
        .write(Proposal::new(Edit::removing(with_images(ids, stage.symmetry, &build)), Cue::Deleted(blocks)));
}
