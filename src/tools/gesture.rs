//! What all gestures have in common: how they are cancelled, and what they keep while they last.

use bevy::ecs::system::SystemParam;
use bevy::prelude::*;

use super::Tool;
use crate::controls::{Action, Actions, Receiver};
use crate::frame::Step;
use crate::modes::{Focus, Gesture, Mode};

pub fn plugin(app: &mut App) {
    app.add_systems(Update, cancel.in_set(Step::Choose));
}

/// These need the build whole, so whatever is held is let go first.
pub fn is_interrupted(actions: &Actions) -> bool {
    actions.fired().any(|action| matches!(action, Action::Redo | Action::PhotoMode | Action::Gravity))
}

/// Undo takes back the gesture and no earlier edit. A pause lets go of the button, and that is no wish to build.
fn cancel(
    actions: Res<Actions>,
    (focus, tool): (Res<State<Focus>>, Res<State<Tool>>),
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
    /// `data` is a resource until the gesture ends, if its owner has said so with [`forget`].
    pub fn begin(&mut self, gesture: Gesture, data: impl Resource) {
        // Both buttons may go down within one frame, and only the first is heard.
        if matches!(self.mode.get(), Gesture::None | Gesture::Pasting) {
            self.commands.insert_resource(data);
            self.mode.set(gesture);
        }
    }

    pub fn end(&mut self) {
        self.mode.set(Gesture::None);
    }
}

/// For `OnExit`.
pub fn forget<R: Resource>(mut commands: Commands) {
    commands.remove_resource::<R>();
}
