//! The one place where the player's edits reach the build, and undo and redo.

use std::sync::atomic::{AtomicU64, Ordering};
use std::time::Duration;

use bevy::prelude::*;

use crate::build::{Build, Edit, History};
use crate::game::frame::Step;
use crate::game::modes::Gesture;
use crate::game::notice::{Cue, Notice};
use crate::platform::time::Instant;
use crate::player::controls::{Action, Actions, Receiver};

const LAYING_SHARE: f32 = 0.06;

pub fn plugin(app: &mut App) {
    app.init_resource::<History>()
        .init_resource::<Revision>()
        .init_resource::<FriendsEditing>()
        .add_message::<Proposal>()
        .add_systems(Update, (apply, undo_or_redo, catch_up).chain().in_set(Step::Edit));
}

/// An edit, which becomes one undo step.
#[derive(Message)]
pub struct Proposal {
    pub edit: Edit,
    /// The cue that is sent if the edit changes something.
    pub cue: Cue,
    /// Edits in a row with the same step are undone together.
    pub step: Option<UndoStep>,
    /// A notice that is shown unless the edit is refused.
    pub notice: Option<Notice>,
    /// Whether the structures that it disturbs are laid again over the next frames, and not all at once.
    pub is_gradual: bool,
}

impl Proposal {
    pub fn new(edit: Edit, cue: Cue) -> Self {
        Self { edit, cue, step: None, notice: None, is_gradual: false }
    }

    pub fn in_step(self, step: Option<UndoStep>) -> Self {
        Self { step, ..self }
    }

    pub fn gradually(self) -> Self {
        Self { is_gradual: true, ..self }
    }

    pub fn saying(self, text: impl ToString) -> Self {
        Self { notice: Some(Notice::new(text)), ..self }
    }
}

/// Identifies edits that are undone together, such as one stroke of paint or one drag of a slider.
#[derive(Clone, Copy, PartialEq)]
pub struct UndoStep(u64);

impl UndoStep {
    pub fn new() -> Self {
        static NEXT: AtomicU64 = AtomicU64::new(0);
        Self(NEXT.fetch_add(1, Ordering::Relaxed))
    }
}

/// A counter that goes up whenever the blocks change.
#[derive(Resource, Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Revision(u64);

impl Revision {
    pub fn advance(&mut self) {
        self.0 += 1;
    }
}

/// The real time until which more edits are expected from a friend's gesture.
#[derive(Resource, Default)]
pub struct FriendsEditing(pub Duration);

/// What joins edits into one undo step, and what cancelling a gesture must take back.
#[derive(Default)]
struct Steps {
    last_step: Option<UndoStep>,
    /// These two are stamps of the history.
    after_last_step: u64,
    before_gesture: u64,
    was_in_gesture: bool,
}

fn apply(
    actions: Res<Actions>,
    mut proposals: ResMut<Messages<Proposal>>,
    mut steps: Local<Steps>,
    mut build: ResMut<Build>,
    mut history: ResMut<History>,
    mut revision: ResMut<Revision>,
    mut cues: MessageWriter<Cue>,
    mut notices: MessageWriter<Notice>,
    gesture: Res<State<Gesture>>,
) {
    // A gesture that edits as it goes is cancelled by taking its step back.
    if steps.was_in_gesture
        && actions.got(Receiver::Gesture, Action::Undo)
        && steps.before_gesture != history.stamp()
        && steps.last_step.is_some()
        && steps.after_last_step == history.stamp()
    {
        let refusal = history.cancel(&mut build).err();
        notices
            .write_batch(refusal.map(|refusal| Notice::problem(format!("That stays as it is: {refusal}"))));
        revision.advance();
    }
    if !std::mem::replace(&mut steps.was_in_gesture, *gesture != Gesture::None) {
        steps.before_gesture = history.stamp();
    }
    for Proposal { edit, cue, step, notice, is_gradual } in proposals.drain() {
        let outcome = if is_gradual { build.apply_deferred(edit) } else { build.apply(edit) };
        notices.write_batch(notice.filter(|_| outcome.is_ok()));
        match outcome {
            Ok(inverse) if inverse.is_empty() => {}
            Ok(inverse) => {
                let goes_on =
                    step.is_some() && (steps.last_step, steps.after_last_step) == (step, history.stamp());
                if goes_on {
                    history.extend(inverse)
                } else {
                    history.record(inverse)
                }
                revision.advance();
                (steps.last_step, steps.after_last_step) = (step, history.stamp());
                cues.write(if goes_on && matches!(cue, Cue::Tick) { Cue::Adjusted } else { cue });
            }
            Err(refusal) => _ = notices.write(Notice::problem(format!("That is not possible: {refusal}"))),
        }
    }
}

/// Lays what a gradual edit has left stale: for a share of each frame while its gesture lasts, and then all the rest.
fn catch_up(
    time: Res<Time<Real>>,
    gesture: Res<State<Gesture>>,
    friends: Res<FriendsEditing>,
    mut build: ResMut<Build>,
) {
    if build.has_stale_structures() {
        let deadline = Instant::now() + time.delta().mul_f32(LAYING_SHARE);
        let is_over = *gesture == Gesture::None && time.elapsed() >= friends.0;
        build.lay_while(|| is_over || Instant::now() < deadline);
    }
}

fn undo_or_redo(
    actions: Res<Actions>,
    mut build: ResMut<Build>,
    mut history: ResMut<History>,
    mut revision: ResMut<Revision>,
    mut cues: MessageWriter<Cue>,
    mut notices: MessageWriter<Notice>,
) {
    for action in actions.to(Receiver::Commands) {
        let stepped = match action {
            Action::Undo => history.undo(&mut build),
            Action::Redo => history.redo(&mut build),
            _ => continue,
        };
        match stepped {
            Ok(true) => {
                revision.advance();
                cues.write(Cue::Tick);
            }
            Ok(false) => _ = notices.write(Notice::new(format!("Nothing to {action}"))),
            Err(refusal) => {
                _ = notices.write(Notice::problem(format!("That step stays as it is: {refusal}")))
            }
        }
    }
}
