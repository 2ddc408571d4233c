//! Reads the window's events in the order that they happened.
//!
//! Bevy's `ButtonInput` keeps only the state at the end of a frame. On a slow machine a whole
//! chord, or a turn and a click, fits inside one frame, and the order matters.

use std::collections::VecDeque;
use std::time::Duration;

use bevy::diagnostic::FrameCount;
use bevy::ecs::system::SystemParam;
use bevy::input::keyboard::{Key, KeyboardInput};
use bevy::input::mouse::{MouseScrollUnit, MouseWheel};
use bevy::prelude::*;
use bevy::window::WindowEvent;

use super::binding::key_name;
use super::mouse::{InterfaceClick, MotionFilter};
use super::routing::{self, Click};
use super::wheel::Wheel;
use super::{Action, Actions, Binding, Bindings, Button, DoubledWheel, InterfaceClaims, KeyLabels};
use crate::game::modes::{Focus, Mode, Modes};

/// A press that has waited this long is dropped, so that input which outruns the frames cannot pile up for ever.
const STALE: Duration = Duration::from_secs(15);
const CTRL_KEYS: [KeyCode; 4] =
    [KeyCode::ControlLeft, KeyCode::ControlRight, KeyCode::SuperLeft, KeyCode::SuperRight];
const SHIFT_KEYS: [KeyCode; 2] = [KeyCode::ShiftLeft, KeyCode::ShiftRight];
const ALT_KEYS: [KeyCode; 2] = [KeyCode::AltLeft, KeyCode::AltRight];
/// These end the wait for a new binding.
const CANCELLING: [Button; 2] = [Button::Key(KeyCode::Escape), Button::Pad(GamepadButton::Start)];

#[derive(Default)]
struct Devices {
    keys_down: Vec<KeyCode>,
    cursor: Vec2,
    wheel: Wheel,
    motion: MotionFilter,
    interface_click: Option<InterfaceClick>,
    had_focus: bool,
}

#[derive(SystemParam)]
pub struct Reader<'w, 's> {
    devices: Local<'s, Devices>,
    pub(super) actions: ResMut<'w, Actions>,
    pub(super) focus: Mode<'w, Focus>,
    modes: Modes<'w>,
    labels: ResMut<'w, KeyLabels>,
    bindings: Res<'w, Bindings>,
    claims: Res<'w, InterfaceClaims>,
    doubled_wheel: Res<'w, DoubledWheel>,
    windows: Query<'w, 's, &'static Window>,
    time: Res<'w, Time<Real>>,
    frame: Res<'w, FrameCount>,
}

pub fn read(
    mut events: MessageReader<WindowEvent>,
    mut waiting: Local<VecDeque<(Duration, WindowEvent)>>,
    mut reader: Reader,
) {
    reader.actions.fired.clear();
    reader.actions.motion = Vec2::ZERO;
    reader.actions.from_menu = std::mem::take(&mut reader.actions.requested);
    for action in reader.actions.from_menu.clone() {
        reader.fire(action);
    }
    let now = reader.time.elapsed();
    waiting.extend(events.read().map(|event| (now, event.clone())));
    waiting.retain(|(since, event)| now - *since < STALE || !is_press(event));
    while !reader.actions.fired().any(Action::ends_the_frame)
        && let Some((_, event)) = waiting.pop_front()
    {
        let held_before = reader.actions.held.clone();
        reader.take(event);
        // Releasing a building action ends the frame's input, just as pressing it does.
        if held_before.iter().any(|held| held.1.ends_the_frame() && !reader.actions.held.contains(held)) {
            break;
        }
    }
    // A browser frees the pointer for Esc and keeps the key. If the window lost the focus, the game has paused by now.
    if waiting.is_empty()
        && std::mem::take(&mut reader.actions.has_lost_pointer)
        && reader.focus.get() == Focus::Playing
    {
        reader.fire(Action::Pause);
    }
}

impl Reader<'_, '_> {
    fn take(&mut self, event: WindowEvent) {
        let playing = self.focus.get() == Focus::Playing;
        match event {
            WindowEvent::KeyboardInput(key) if !key.repeat => self.take_key(&key),
            WindowEvent::CursorMoved(moved) => self.devices.cursor = moved.position,
            WindowEvent::MouseMotion(motion) if motion.delta.is_finite() => {
                self.actions.motion += self.devices.motion.read(motion.delta) * f32::from(playing)
            }
            WindowEvent::MouseButtonInput(click) if !click.state.is_pressed() => {
                self.release(Button::Mouse(click.button))
            }
            WindowEvent::MouseButtonInput(click) => self.click(click.button),
            WindowEvent::MouseWheel(wheel) => self.scroll(&wheel),
            WindowEvent::WindowFocused(focus) => {
                // Some systems report a window as unfocused just before it first shows.
                if !focus.focused && (self.devices.had_focus || playing) {
                    self.devices.keys_down.clear();
                    self.pause();
                }
                self.devices.had_focus = focus.focused;
            }
            _ => {}
        }
    }

    fn route_mouse(&self) -> Click {
        let is_on_interface = self.claims.areas.iter().any(|area| area.contains(self.devices.cursor));
        // A button that is being bound is taken wherever the pointer is.
        if self.actions.capture.is_some() {
            Click::Action
        } else {
            routing::click(self.focus.get(), is_on_interface)
        }
    }

    fn take_key(&mut self, key: &KeyboardInput) {
        let code = key.key_code;
        self.devices.keys_down.retain(|&down| down != code);
        if !key.state.is_pressed() {
            return self.release(Button::Key(code));
        }
        let printed = match &key.logical_key {
            Key::Character(text) => text.chars().next().map(|letter| letter.to_ascii_lowercase()),
            _ => None,
        };
        let position_letter = key_name(code).parse::<char>().ok().filter(char::is_ascii_alphabetic);
        // With Option held, a Mac's keys give other letters than those printed on them: S gives ß.
        let is_altered = self.devices.keys_down.iter().any(|key| ALT_KEYS.contains(key));
        if let Some(printed) = printed.filter(|_| !is_altered) {
            self.labels.learn(code, printed);
        }
        // Layouts without Latin letters use the US positions for chords.
        let letter = printed
            .filter(char::is_ascii_graphic)
            .or(position_letter.map(|letter| letter.to_ascii_lowercase()));
        if !self.claims.typing {
            self.press(Button::Key(code), letter);
        }
        self.devices.keys_down.push(code);
    }

    fn click(&mut self, button: MouseButton) {
        let click = InterfaceClick { button, time: self.time.elapsed(), frame: self.frame.0 };
        let first = self.devices.interface_click.take();
        match self.route_mouse() {
            Click::Interface => self.devices.interface_click = Some(click),
            _ if first.is_some_and(|first| first.is_doubled_by(&click)) => {}
            Click::Action => self.press(Button::Mouse(button), None),
            Click::CapturesPointer => self.focus.set(Focus::Playing),
        }
    }

    fn scroll(&mut self, wheel: &MouseWheel) {
        let (now, frame) = (self.time.elapsed(), self.frame.0);
        if !self.devices.wheel.is_by_hand(wheel, self.doubled_wheel.0, now, frame)
            || self.route_mouse() == Click::Interface
        {
            return;
        }
        // With Shift held, macOS turns the wheel into sideways scrolling.
        let is_shifted = self.devices.keys_down.iter().any(|key| SHIFT_KEYS.contains(key));
        let mut turn = if is_shifted && wheel.y == 0.0 { wheel.x } else { wheel.y };
        if wheel.unit == MouseScrollUnit::Pixel {
            turn /= self.windows.get(wheel.window).map_or(1.0, Window::scale_factor);
        }
        let notches = self.devices.wheel.notches(turn, wheel.unit, now);
        let button = if notches > 0 { Button::WheelUp } else { Button::WheelDown };
        for _ in 0..notches.abs() {
            self.press(button, None);
            self.release(button);
        }
    }

    pub(super) fn press(&mut self, button: Button, letter: Option<char>) {
        let down = |keys: &[KeyCode]| self.devices.keys_down.iter().find(|key| keys.contains(key)).copied();
        let (ctrl_key, shift) = (down(&CTRL_KEYS), down(&SHIFT_KEYS).is_some());
        let ctrl = ctrl_key.is_some();
        if self.actions.capture.is_some() {
            // A modifier may be the start of a chord, so it is bound only when it is let go.
            if !is_modifier(button) {
                let button =
                    letter.filter(|letter| ctrl && letter.is_alphabetic()).map_or(button, Button::Letter);
                self.capture(Binding { button, ctrl, shift });
            }
            return;
        }
        // With Ctrl held a key does not fire its plain action, unless Ctrl itself is bound to an action.
        let ctrl_is_action =
            ctrl_key.is_some_and(|key| self.bindings.actions_on(Button::Key(key).into()).next().is_some());
        let may_be_bare = ctrl_is_action || !matches!(button, Button::Key(_));
        // Shift makes no chord while it is held to hurry.
        let is_hurrying = self.actions.is_held(Action::Faster) && self.actions.steering() != Vec3::ZERO;
        let modifiers = [
            (ctrl, shift && (ctrl || !is_hurrying)),
            (ctrl, shift),
            (ctrl, false),
            (ctrl && !may_be_bare, false),
        ];
        let buttons = [letter.map_or(button, Button::Letter), button];
        let candidates = modifiers
            .into_iter()
            .flat_map(|(ctrl, shift)| buttons.map(|button| Binding { button, ctrl, shift }));
        let mut bound = candidates.map(|binding| self.bindings.actions_on(binding).collect::<Vec<_>>());

        for action in bound.find(|actions| !actions.is_empty()).unwrap_or_default() {
            if action.is_available() && (self.focus.get() != Focus::Paused || action.works_while_paused()) {
                self.actions.held.push((button, action));
                self.fire(action);
            }
        }
    }

    fn capture(&mut self, binding: Binding) {
        let capture = self.actions.capture.take().filter(|_| !CANCELLING.contains(&binding.button));
        self.actions.captured = capture.map(|capture| (capture, binding));
    }

    pub(super) fn release(&mut self, button: Button) {
        if self.actions.capture.is_some() && is_modifier(button) {
            self.capture(button.into());
        }
        self.actions.held.retain(|&(held, _)| held != button);
    }

    fn fire(&mut self, action: Action) {
        self.actions.fired.push((action, routing::receiver(action, &self.modes)));
        match (action, self.focus.get()) {
            (Action::Pause, Focus::Paused) => self.focus.set(Focus::Playing),
            (Action::Pause, _) => self.pause(),
            _ => {}
        }
    }

    fn pause(&mut self) {
        self.focus.set(Focus::Paused);
        self.actions.held.clear();
    }
}

fn is_press(event: &WindowEvent) -> bool {
    match event {
        // Modifiers are never dropped as stale, since a chord's key would do something else without its Ctrl.
        WindowEvent::KeyboardInput(key) => key.state.is_pressed() && !is_modifier(Button::Key(key.key_code)),
        WindowEvent::MouseButtonInput(click) => click.state.is_pressed(),
        _ => false,
    }
}

fn is_modifier(button: Button) -> bool {
    matches!(button, Button::Key(code) if CTRL_KEYS.contains(&code) || SHIFT_KEYS.contains(&code))
}
