//! Deleting the held blocks, or else the aimed one and its group.

use bevy::prelude::*;

use super::{Aim, Held, Proposal};
use crate::build::{Build, Edit};
use crate::controls::{Action, Actions};
use crate::notice::Cue;

pub fn erase(
    actions: Res<Actions>,
    aim: Res<Aim>,
    build: Res<Build>,
    mut held: ResMut<Held>,
    mut proposals: MessageWriter<Proposal>,
) {
    if !actions.just(Action::Erase) {
        return;
    }
    let (ids, blocks) = match held.0.take() {
        Some(grip) => (grip.ids.clone(), Cue::few(&grip.moved())),
        None => {
            let ids = aim.block().map(|id| build.linked_with(id)).unwrap_or_default();
            let blocks = Cue::few(ids.iter().filter_map(|&id| build.get(id)));
            (ids, blocks)
        }
    };
    proposals.write(Proposal { edit: Edit::removing(ids), cue: Cue::Deleted(blocks) });
}
