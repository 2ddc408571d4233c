//! Deleting the selection, or else the aimed block and its group.

use bevy::prelude::*;

use super::mirror::with_images;
use super::{Aim, Proposal, Selection};
use crate::build::{Build, Edit};
use crate::controls::{Action, Actions, Receiver};
use crate::frame::Step;
use crate::notice::Cue;
use crate::scene::SceneSettings;

pub fn plugin(app: &mut App) {
    app.add_systems(Update, erase.in_set(Step::Begin));
}

fn erase(
    (actions, aim, selection): (Res<Actions>, Res<Aim>, Res<Selection>),
    (build, scene): (Res<Build>, Res<SceneSettings>),
    mut proposals: MessageWriter<Proposal>,
) {
    if actions.got(Receiver::Commands, Action::Erase) {
        let ids = selection.or_aimed(&aim, &build);
        let cue = Cue::Deleted(Cue::few(build.blocks_of(ids.iter().copied())));
        proposals.write(Proposal::new(Edit::removing(with_images(ids, scene.symmetry, &build)), cue));
    }
}
