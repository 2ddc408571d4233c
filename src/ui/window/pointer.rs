//! Captures the pointer while the player plays.

use bevy::prelude::*;
use bevy::window::{CursorGrabMode, CursorOptions, PrimaryWindow};

use crate::game::frame::Step;
use crate::game::modes::Focus;
use crate::player::controls::Actions;

/// The margin of the window in which a click could resize it, in logical pixels.
const BORDER: f32 = 16.0;

pub fn plugin(app: &mut App) {
    app.add_systems(Update, capture.in_set(Step::Present));
}

fn capture(
    focus: Res<State<Focus>>,
    actions: Res<Actions>,
    window: Single<(&mut Window, &mut CursorOptions), With<PrimaryWindow>>,
) {
    let (mut window, mut cursor) = window.into_inner();
    let captured = *focus == Focus::Playing;
    // The system refuses while the window is still appearing, so the next key or click asks again.
    let was_refused = captured && cursor.grab_mode == CursorGrabMode::None;
    let asks_again = was_refused && actions.fired().next().is_some();
    if !focus.is_changed() && !asks_again {
        return;
    }
    // Some systems lock the pointer wherever it is, and its clicks then go to the program under it.
    let inside = Rect::from_corners(Vec2::ZERO, window.size()).inflate(-BORDER);
    if captured && !window.cursor_position().is_some_and(|pointer| inside.contains(pointer)) {
        window.set_cursor_position(Some(inside.center()));
    }
    cursor.grab_mode = if captured { CursorGrabMode::Locked } else { CursorGrabMode::None };
    cursor.visible = !captured;
}
