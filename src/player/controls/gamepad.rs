//! Gamepads: buttons go through the bindings, and the sticks always fly and look.

use bevy::input::gamepad::GamepadButtonStateChangedEvent;
use bevy::prelude::*;

use super::Button;
use super::reader::Reader;
use crate::game::modes::Focus;

/// What a stick pushed all the way does in a second, in pixels of mouse movement.
const LOOK_SPEED: f32 = 1300.0;
const DEAD_ZONE: f32 = 0.15;
const MENU_BUTTONS: [GamepadButton; 4] =
    [GamepadButton::DPadUp, GamepadButton::DPadDown, GamepadButton::LeftTrigger, GamepadButton::RightTrigger];

pub fn read(
    mut buttons: MessageReader<GamepadButtonStateChangedEvent>,
    pads: Query<&Gamepad>,
    time: Res<Time>,
    mut reader: Reader,
) {
    for event in buttons.read() {
        if !event.state.is_pressed() {
            reader.release(Button::Pad(event.button));
            continue;
        }
        if reader.focus.get() == Focus::Waiting {
            reader.focus.set(Focus::Playing);
        }
        // In the menu these move its focus, and change numbers.
        if reader.focus.get() == Focus::Paused
            && reader.actions.capture.is_none()
            && MENU_BUTTONS.contains(&event.button)
        {
            continue;
        }
        reader.press(Button::Pad(event.button), None);
    }

    let beyond_dead_zone = |stick: Vec2| {
        stick.normalize_or_zero() * ((stick.length() - DEAD_ZONE) / (1.0 - DEAD_ZONE)).clamp(0.0, 1.0)
    };
    let live = f32::from(reader.focus.get() != Focus::Paused);
    let both =
        |stick: fn(&Gamepad) -> Vec2| pads.iter().map(stick).map(beyond_dead_zone).sum::<Vec2>() * live;
    reader.actions.stick = both(Gamepad::left_stick);
    // Squaring the stick's deflection allows fine aim near the middle.
    let look = both(Gamepad::right_stick);
    reader.actions.motion += Vec2::new(look.x, -look.y) * look.length() * LOOK_SPEED * time.delta_secs();
}
