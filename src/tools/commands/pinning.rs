//! Pinning the selection, or else what is aimed at, so that gravity leaves it standing.

use std::collections::BTreeSet;

use bevy::prelude::*;

use super::mirror::with_images;
use crate::build::{Build, Edit, Joint, JointKind, MAX_JOINTS};
use crate::game::frame::Step;
use crate::game::notice::{Cue, Notice};
use crate::player::controls::{Action, Actions, Receiver};
use crate::scene::SceneSettings;
use crate::tools::{Aim, Proposal, Selection};

pub fn plugin(app: &mut App) {
    app.add_systems(Update, pin.in_set(Step::Begin));
}

fn pin(
    actions: Res<Actions>,
    aim: Res<Aim>,
    selection: Res<Selection>,
    build: Res<Build>,
    scene: Res<SceneSettings>,
    mut proposals: MessageWriter<Proposal>,
    mut notices: MessageWriter<Notice>,
) {
    if !actions.got(Receiver::Commands, Action::Pin) {
        return;
    }
    let ids = match aim.block().filter(|_| selection.is_empty()) {
        Some(aimed) => build.rigid_with(build.owner(aimed)),
        None => selection.iter().copied().collect(),
    };
    let (ids, mut pinned) = (BTreeSet::from_iter(with_images(ids, scene.symmetry, &build)), build.pinned());
    let (edit, text) = if ids.is_empty() {
        (Edit::default(), "Select or aim at something to pin")
    } else if ids.is_subset(&pinned) {
        let pins =
            build.joints().filter(|(_, joint)| joint.kind == JointKind::Pin && ids.contains(&joint.part));
        (Edit::removing(pins.map(|(id, _)| id)), "Unpinned")
    } else {
        let mut pins = Vec::new();
        for (id, thing) in ids.into_iter().filter_map(|id| Some((id, build.thing(id)?))) {
            if !pinned.contains(&id) {
                pinned.extend(build.rigid_with(id));
                pins.push(Joint::new(JointKind::Pin, None, id, thing.centre(), Vec3::Y));
            }
        }
        if build.joints().len() + pins.len() > MAX_JOINTS {
            let cause = format!("That needs {} pins, and a build can have {MAX_JOINTS} joints", pins.len());
            notices.write(Notice::problem(format!("{cause}. Group them first: a group takes one pin")));
            return;
        }
        (Edit::adding(pins), "Pinned: gravity leaves it standing")
    };
    proposals.write(Proposal::new(edit, Cue::Tick).saying(text));
}
