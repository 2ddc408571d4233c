//! Gives the interface each key with the modifiers that were held when it was pressed.
//!
//! bevy_egui uses those at the end of the frame, so on a slow machine Ctrl+A would type an "a".

use bevy::input::keyboard::{Key, KeyboardInput};
use bevy::prelude::*;
use bevy::window::WindowEvent;
use bevy_egui::egui::{self, Event};
use bevy_egui::helpers::{bevy_to_egui_key, bevy_to_egui_physical_key};
use bevy_egui::input::ModifierKeysState;
use bevy_egui::{EguiClipboard, EguiInput};

pub fn pass_keys(
    mut events: MessageReader<WindowEvent>,
    mut held: Local<ModifierKeysState>,
    mut clipboard: ResMut<EguiClipboard>,
    mut input: Single<&mut EguiInput>,
) {
    for event in events.read() {
        match event {
            WindowEvent::WindowFocused(focus) if !focus.focused => *held = default(),
            WindowEvent::KeyboardInput(key) => {
                note_modifier(key, &mut held);
                input.events.extend(stroke(key, &held));
                if key.state.is_pressed() {
                    input.events.extend(editing(key, &held, &mut clipboard));
                }
            }
            _ => {}
        }
    }
}

fn note_modifier(key: &KeyboardInput, held: &mut ModifierKeysState) {
    let modifier = match key.logical_key {
        Key::Shift => &mut held.shift,
        Key::Control => &mut held.ctrl,
        Key::Alt => &mut held.alt,
        Key::Super | Key::Meta => &mut held.win,
        _ => return,
    };
    *modifier = key.state.is_pressed();
}

/// Returns egui's name for a key. Layouts without Latin letters use the US positions.
fn name_of(key: &KeyboardInput) -> Option<egui::Key> {
    bevy_to_egui_key(&key.logical_key).or(bevy_to_egui_physical_key(&key.key_code))
}

fn stroke(key: &KeyboardInput, held: &ModifierKeysState) -> Option<Event> {
    Some(Event::Key {
        key: name_of(key)?,
        physical_key: bevy_to_egui_physical_key(&key.key_code),
        pressed: key.state.is_pressed(),
        repeat: key.repeat,
        modifiers: held.to_egui_modifiers(),
    })
}

/// Returns the text, copy, cut or paste event that a key press stands for.
fn editing(key: &KeyboardInput, held: &ModifierKeysState, clipboard: &mut EguiClipboard) -> Option<Event> {
    if held.text_input_is_allowed() {
        return match &key.logical_key {
            Key::Space => Some(Event::Text(" ".into())),
            Key::Character(text) if !text.contains(char::is_control) => Some(Event::Text(text.to_string())),
            _ => None,
        };
    }
    match name_of(key).filter(|_| held.to_egui_modifiers().command)? {
        egui::Key::C => Some(Event::Copy),
        egui::Key::X => Some(Event::Cut),
        // A browser sends an event of its own with the text, which bevy_egui passes on.
        egui::Key::V if !crate::platform::IS_BROWSER => clipboard.get_text().map(Event::Paste),
        _ => None,
    }
}

#[cfg(test)]
mod tests {
    use bevy::input::ButtonState::{self, Pressed, Released};
    use bevy::window::WindowFocused;

    use super::*;

    const COMMAND: Key = if cfg!(target_os = "macos") { Key::Super } else { Key::Control };
    const WINDOW: Entity = Entity::PLACEHOLDER;

    fn key(logical_key: Key, state: ButtonState) -> WindowEvent {
        let key_code = KeyCode::IntlRo;
        KeyboardInput { key_code, logical_key, state, text: None, repeat: false, window: WINDOW }.into()
    }

    fn tap(letter: &str) -> Vec<WindowEvent> {
        vec![key(Key::Character(letter.into()), Pressed), key(Key::Character(letter.into()), Released)]
    }

    fn holding(modifier: Key, events: Vec<WindowEvent>) -> Vec<WindowEvent> {
        [vec![key(modifier.clone(), Pressed)], events, vec![key(modifier, Released)]].concat()
    }

    /// Returns the text of a field that held "old", after it gets all these events in one frame.
    fn typed(events: &[Vec<WindowEvent>]) -> String {
        let mut app = App::new();
        app.add_message::<WindowEvent>().init_resource::<EguiClipboard>().add_systems(Update, pass_keys);
        let entity = app.world_mut().spawn(EguiInput::default()).id();
        let (context, mut text) = (egui::Context::default(), String::from("old"));
        for frame in [Vec::new(), events.concat()] {
            app.world_mut().write_message_batch(frame);
            app.update();
            let input = app.world_mut().get_mut::<EguiInput>(entity).unwrap().take();
            context
                .run_ui(input, |ui| ui.text_edit_singleline(&mut text).request_focus())
                .textures_delta
                .clear();
        }
        text
    }

    #[test]
    fn chords_and_letters_within_one_frame_each_do_their_own_work() {
        assert_eq!(typed(&[tap("4"), holding(COMMAND, tap("a")), tap("2")]), "2");
        assert_eq!(typed(&[holding(COMMAND, [tap("a"), tap("x")].concat())]), "");
        assert_eq!(typed(&[tap("4"), vec![key(COMMAND, Pressed)]]), "old4");
        assert_eq!(typed(&[holding(Key::Shift, vec![key(Key::ArrowLeft, Pressed)]), tap("é")]), "olé");
    }

    #[test]
    fn a_modifier_is_let_go_when_the_window_loses_the_keyboard() {
        let away = WindowFocused { window: WINDOW, focused: false }.into();
        assert_eq!(typed(&[vec![key(COMMAND, Pressed), away], tap("a")]), "olda");
    }
}
