//! Lets a gamepad work the menu, by translating its buttons into key events.

use bevy::input::gamepad::GamepadButtonStateChangedEvent;
use bevy::prelude::*;
use bevy_egui::EguiInput;
use bevy_egui::egui::{Event, Key, Modifiers};

use crate::game::modes::Focus;
use crate::player::controls::Actions;

pub fn press_keys(
    mut buttons: MessageReader<GamepadButtonStateChangedEvent>,
    focus: Res<State<Focus>>,
    actions: Res<Actions>,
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
        GamepadButton::RightTrigger => Some((Key::ArrowUp, Modifiers::NONE)),
        GamepadButton::LeftTrigger => Some((Key::ArrowDown, Modifiers::NONE)),
        GamepadButton::South => Some((Key::Enter, Modifiers::NONE)),
        _ => None,
    }
}

#[cfg(test)]
mod tests {
    use bevy::ecs::system::RunSystemOnce;
    use bevy::input::ButtonState;
    use bevy_egui::egui::Context;

    use super::*;

    /// Which of three buttons the presses click.
    fn clicked(focus: Focus, presses: &[GamepadButton]) -> Option<usize> {
        let (context, mut clicked) = (Context::default(), None);
        // A neutral press goes before each one, since the interface needs a frame in between.
        for button in presses.iter().flat_map(|&button| [GamepadButton::Mode, button]) {
            let mut app = App::new();
            app.add_message::<GamepadButtonStateChangedEvent>()
                .init_resource::<Actions>()
                .insert_resource(State::new(focus));
            let world = app.world_mut();
            let entity = world.spawn(EguiInput::default()).id();
            world.write_message(GamepadButtonStateChangedEvent::new(entity, button, ButtonState::Pressed));
            world.run_system_once(press_keys).unwrap();
            let input = world.get_mut::<EguiInput>(entity).unwrap().take();
            let mut output = context.run_ui(input, |ui| {
                (0..3)
                    .filter(|index| ui.button(index.to_string()).clicked())
                    .for_each(|index| clicked = Some(index))
            });
            output.textures_delta.clear();
        }
        clicked
    }

    #[test]
    fn the_pad_moves_through_the_menu_and_presses_only_while_paused() {
        use GamepadButton::{DPadDown, DPadUp, South};
        let presses = [DPadDown, DPadDown, DPadDown, DPadUp, South];
        assert_eq!((clicked(Focus::Paused, &presses), clicked(Focus::Playing, &presses)), (Some(1), None));
    }
}
