//! Deleting the selection, or else the aimed block and its group. The props in a house or on a table go with it.

use bevy::prelude::*;

use super::mirror::with_images;
use crate::build::{Build, Edit};
use crate::game::frame::Step;
use crate::game::notice::Cue;
use crate::player::controls::{Action, Actions, Receiver};
use crate::scene::SceneSettings;
use crate::tools::{Aim, Proposal, Selection};

pub fn plugin(app: &mut App) {
    app.add_systems(Update, erase.in_set(Step::Begin));
}

fn erase(
    actions: Res<Actions>,
    aim: Res<Aim>,
    selection: Res<Selection>,
    build: Res<Build>,
    scene: Res<SceneSettings>,
    mut proposals: MessageWriter<Proposal>,
) {
    if actions.got(Receiver::Commands, Action::Erase) {
        let ids = selection.or_aimed(&aim, &build);
        let cue = Cue::Deleted(Cue::few(build.blocks_of(ids.iter().copied())));
        proposals.write(Proposal::new(
            Edit::removing(build.with_contents(with_images(ids, scene.symmetry, &build))),
            cue,
        ));
    }
}
