//! What all gestures have in common: how they are cancelled, and what they keep while they last.

use bevy::ecs::system::SystemParam;
use bevy::prelude::*;

use crate::game::frame::Step;
use crate::game::modes::{Focus, Gesture, Mode};
use crate::player::controls::{Action, Actions, Receiver};
use crate::tools::Tool;

pub fn plugin(app: &mut App) {
    app.add_systems(Update, cancel.in_set(Step::Choose));
}

/// Whether an action has fired that needs the whole build in place, so that any gesture must end first.
pub fn is_interrupted(actions: &Actions) -> bool {
    actions.fired().any(|action| matches!(action, Action::Redo | Action::PhotoMode | Action::Gravity))
}

/// Cancels the gesture on undo, an interruption or a pause. A pause releases the button, which must not place anything.
fn cancel(
    actions: Res<Actions>,
    focus: Res<State<Focus>>,
    tool: Res<State<Tool>>,
    mut gesture: Mode<Gesture>,
) {
    // A drawing is in the build already, and ends itself at its last corner.
    let is_drawing = gesture.get() == Gesture::UsingTool && *tool == Tool::Draw;
    let is_broken_off = matches!(gesture.get(), Gesture::UsingTool | Gesture::Shaping | Gesture::Repeating)
        && (is_interrupted(&actions) || (*focus == Focus::Paused && !is_drawing));
    if is_broken_off || actions.got(Receiver::Gesture, Action::Undo) {
        gesture.set(Gesture::None);
    }
}

#[derive(SystemParam)]
pub struct Gestures<'w, 's> {
    commands: Commands<'w, 's>,
    mode: Mode<'w, Gesture>,
}

impl Gestures<'_, '_> {
    /// Starts a gesture and inserts `data` as a resource. The caller registers [`forget`] to remove it at the end.
    pub fn begin(&mut self, gesture: Gesture, data: impl Resource) {
        // Both buttons may go down within one frame, and only the first starts a gesture.
        if matches!(self.mode.get(), Gesture::None | Gesture::Pasting) {
            self.commands.insert_resource(data);
            self.mode.set(gesture);
        }
    }

    pub fn end(&mut self) {
        self.mode.set(Gesture::None);
    }
}

/// Removes a resource. It is meant to be run in `OnExit`.
pub fn forget<R: Resource>(mut commands: Commands) {
    commands.remove_resource::<R>();
}
