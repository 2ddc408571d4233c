//! The one place where the player's edits reach the build, and undo and redo.

use bevy::prelude::*;

use crate::build::{Build, Edit, History};
use crate::controls::{Action, Actions};
use crate::frame::Step;
use crate::notice::{Cue, Notice};

pub fn plugin(app: &mut App) {
    app.init_resource::<History>()
        .init_resource::<Revision>()
        .add_message::<Proposal>()
        .add_systems(Update, (apply, undo_or_redo).chain().in_set(Step::Edit));
}

/// One gesture, which becomes one undo step.
#[derive(Message)]
pub struct Proposal {
    pub edit: Edit,
    /// Given if the edit changes something.
    pub cue: Cue,
}

/// Rises whenever the blocks change.
#[derive(Resource, Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Revision(u64);

fn apply(
    mut proposals: ResMut<Messages<Proposal>>,
    (mut build, mut history, mut revision): (ResMut<Build>, ResMut<History>, ResMut<Revision>),
    (mut cues, mut notices): (MessageWriter<Cue>, MessageWriter<Notice>),
) {
    for Proposal { edit, cue } in proposals.drain() {
        match build.apply(edit) {
            Ok(inverse) if inverse.is_empty() => {}
            Ok(inverse) => {
                history.record(inverse);
                revision.0 += 1;
                cues.write(cue);
            }
            Err(refusal) => _ = notices.write(Notice::problem(format!("That is not possible: {refusal}"))),
        }
    }
}

fn undo_or_redo(
    actions: Res<Actions>,
    (mut build, mut history, mut revision): (ResMut<Build>, ResMut<History>, ResMut<Revision>),
    (mut cues, mut notices): (MessageWriter<Cue>, MessageWriter<Notice>),
) {
    for action in actions.fired() {
        let stepped = match action {
            Action::Undo => history.undo(&mut build),
            Action::Redo => history.redo(&mut build),
            _ => continue,
        };
        if stepped {
            revision.0 += 1;
            cues.write(Cue::Tick);
        } else {
            notices.write(Notice::new(format!("Nothing to {action}")));
        }
    }
}
