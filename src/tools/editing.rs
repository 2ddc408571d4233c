//! The one place where the player's edits reach the build, and undo and redo.

use std::sync::atomic::{AtomicU64, Ordering};

use bevy::prelude::*;

use crate::build::{Build, Edit, History};
use crate::controls::{Action, Actions, Receiver};
use crate::frame::Step;
use crate::modes::Gesture;
use crate::notice::{Cue, Notice};

pub fn plugin(app: &mut App) {
    app.init_resource::<History>()
        .init_resource::<Revision>()
        .add_message::<Proposal>()
        .add_systems(Update, (apply, undo_or_redo).chain().in_set(Step::Edit));
}

/// An edit, which becomes one undo step.
#[derive(Message)]
pub struct Proposal {
    pub edit: Edit,
    /// Given if the edit changes something.
    pub cue: Cue,
    /// Edits in a row with the same step are undone together.
    pub step: Option<UndoStep>,
    /// Shown unless the edit is refused.
    pub notice: Option<Notice>,
}

impl Proposal {
    pub fn new(edit: Edit, cue: Cue) -> Self {
        Self { edit, cue, step: None, notice: None }
    }

    pub fn in_step(self, step: Option<UndoStep>) -> Self {
        Self { step, ..self }
    }

    pub fn saying(self, text: impl ToString) -> Self {
        Self { notice: Some(Notice::new(text)), ..self }
    }
}

/// Names one stroke of paint or one drag of a slider.
#[derive(Clone, Copy, PartialEq)]
pub struct UndoStep(u64);

impl UndoStep {
    pub fn new() -> Self {
        static NEXT: AtomicU64 = AtomicU64::new(0);
        Self(NEXT.fetch_add(1, Ordering::Relaxed))
    }
}

/// Rises whenever the blocks change.
#[derive(Resource, Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Revision(u64);

fn apply(
    (actions, mut proposals): (Res<Actions>, ResMut<Messages<Proposal>>),
    mut last: Local<(Option<UndoStep>, Revision)>,
    (mut build, mut history, mut revision): (ResMut<Build>, ResMut<History>, ResMut<Revision>),
    (mut cues, mut notices): (MessageWriter<Cue>, MessageWriter<Notice>),
    mut before_gesture: Local<(Revision, bool)>,
    gesture: Res<State<Gesture>>,
) {
    // A gesture that edits as it goes is cancelled by taking its step back.
    let (began_at, was_busy) = *before_gesture;
    if was_busy
        && actions.got(Receiver::Gesture, Action::Undo)
        && began_at != *revision
        && last.0.is_some()
        && last.1 == *revision
    {
        history.cancel(&mut build);
        revision.0 += 1;
    }
    *before_gesture = (if was_busy { began_at } else { *revision }, *gesture != Gesture::None);
    for Proposal { edit, cue, step, notice } in proposals.drain() {
        let outcome = build.apply(edit);
        notices.write_batch(notice.filter(|_| outcome.is_ok()));
        match outcome {
            Ok(inverse) if inverse.is_empty() => {}
            Ok(inverse) => {
                let goes_on = step.is_some() && *last == (step, *revision);
                if goes_on {
                    history.extend(inverse)
                } else {
                    history.record(inverse)
                }
                revision.0 += 1;
                *last = (step, *revision);
                cues.write(if goes_on && matches!(cue, Cue::Tick) { Cue::Adjusted } else { cue });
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
    for action in actions.to(Receiver::Commands) {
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
