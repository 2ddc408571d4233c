//! The one place where the player's edits reach the build, and undo and redo.

use std::sync::atomic::{AtomicU64, Ordering};

use bevy::prelude::*;

use crate::build::{Build, Edit, History};
use crate::controls::{Action, Actions};
use crate::frame::Step;
use crate::notice::{Cue, Notice};
use crate::physics::Falling;

pub fn plugin(app: &mut App) {
    app.init_resource::<History>().init_resource::<Revision>().add_message::<Proposal>().add_systems(
        Update,
        (apply, undo_or_redo.run_if(|falling: Res<Falling>| !falling.0)).chain().in_set(Step::Edit),
    );
}

/// An edit, which becomes one undo step.
#[derive(Message)]
pub struct Proposal {
    pub edit: Edit,
    /// Given if the edit changes something.
    pub cue: Cue,
    /// Edits in a row with the same gesture share one step.
    pub gesture: Option<Gesture>,
}

impl Proposal {
    pub fn new(edit: Edit, cue: Cue) -> Self {
        Self { edit, cue, gesture: None }
    }
}

/// Names one stroke of paint or one drag of a slider.
#[derive(Clone, Copy, PartialEq)]
pub struct Gesture(u64);

impl Gesture {
    pub fn new() -> Self {
        static NEXT: AtomicU64 = AtomicU64::new(0);
        Self(NEXT.fetch_add(1, Ordering::Relaxed))
    }
}

/// Rises whenever the blocks change.
#[derive(Resource, Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Revision(u64);

fn apply(
    mut proposals: ResMut<Messages<Proposal>>,
    mut last: Local<(Option<Gesture>, Revision)>,
    (mut build, mut history, mut revision): (ResMut<Build>, ResMut<History>, ResMut<Revision>),
    (mut cues, mut notices): (MessageWriter<Cue>, MessageWriter<Notice>),
) {
    for Proposal { edit, cue, gesture } in proposals.drain() {
        match build.apply(edit) {
            Ok(inverse) if inverse.is_empty() => {}
            Ok(inverse) => {
                if gesture.is_some() && *last == (gesture, *revision) {
                    history.extend(inverse)
                } else {
                    history.record(inverse)
                }
                revision.0 += 1;
                *last = (gesture, *revision);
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
