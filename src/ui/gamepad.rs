//! Lets a gamepad work the menu, by giving the interface the keys that would.

use bevy::input::gamepad::GamepadButtonStateChangedEvent;
use bevy::prelude::*;
use bevy_egui::EguiInput;
use bevy_egui::egui::{Event, Key, Modifiers};

use crate::controls::Actions;
use crate::modes::Focus;

pub fn press_keys(
    mut buttons: MessageReader<GamepadButtonStateChangedEvent>,
    (focus, actions): (Res<State<Focus>>, Res<Actions>),
    mut input: Single<&mut EguiInput>,
) {
    let is_in_menu = *focus == Focus::Paused && actions.capture.is_none();
    let pressed = buttons.read().filter(|event| event.state.is_pressed() && is_in_menu);
    for (key, modifiers) in pressed.filter_map(|event| key_for(event.button)) {
        input.events.extend([true, false].map(|pressed| Event::Key {
            key,
            physical_key: None,
            pressed,
            repeat: false,
            modifiers,
        }));
    }
}

fn key_for(button: GamepadButton) -> Option<(Key, Modifiers)> {
    match button {
        GamepadButton::DPadDown => Some((Key::Tab, Modifiers::NONE)),
        GamepadButton::DPadUp => Some((Key::Tab, Modifiers::SHIFT)),
        GamepadButton::DPadLeft => Some((Key::ArrowLeft, Modifiers::NONE)),
        GamepadButton::DPadRight => Some((Key::ArrowRight, Modifiers::NONE)),
        GamepadButton::South => Some((Key::Enter, Modifiers::NONE)),
        _ => None,
    }
}
