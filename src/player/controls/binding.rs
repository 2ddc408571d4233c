//! Which buttons fire which actions.

use std::collections::BTreeMap;

use bevy::platform::collections::HashMap;
use bevy::prelude::*;
use serde::{Deserialize, Serialize};
use strum::VariantArray;

use super::{Action, Layout};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Button {
    /// A key by its position, whatever is printed on it.
    Key(KeyCode),
    /// A key by what is printed on it, wherever it is.
    Letter(char),
    Mouse(MouseButton),
    WheelUp,
    WheelDown,
    Pad(GamepadButton),
}

/// One place in an action's list of bindings. The place after the last adds to the list.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Capture {
    pub action: Action,
    pub slot: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Binding {
    pub button: Button,
    /// Ctrl, or Cmd on macOS.
    pub ctrl: bool,
    pub shift: bool,
}

impl From<Button> for Binding {
    fn from(button: Button) -> Self {
        Self { button, ctrl: false, shift: false }
    }
}

/// The player's bindings. Only changes from the defaults are stored, so that new actions get their default keys.
#[derive(Resource, Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Bindings(BTreeMap<Action, Vec<Binding>>);

impl Bindings {
    pub fn of(&self, action: Action) -> Vec<Binding> {
        self.0.get(&action).cloned().unwrap_or_else(|| {
            let mut usual = action.default_bindings();
            usual.retain(|&binding| !action.is_recent() || !self.has_claimed(binding));
            usual
        })
    }

    /// Whether the player has assigned this binding, or both Ctrl and its key separately.
    fn has_claimed(&self, binding: Binding) -> bool {
        let is_own = |binding: Binding| self.0.values().any(|own| own.contains(&binding));
        let holds_ctrl = || {
            [KeyCode::ControlLeft, KeyCode::ControlRight]
                .into_iter()
                .any(|key| is_own(Button::Key(key).into()))
        };
        is_own(binding) || (binding.ctrl && holds_ctrl() && is_own(binding.button.into()))
    }

    /// Replaces, adds or removes one binding.
    pub fn set(&mut self, Capture { action, slot }: Capture, binding: Option<Binding>) {
        let mut list = self.of(action);
        let is_new = |binding: &Binding| {
            !list.iter().enumerate().any(|(index, other)| index != slot && other == binding)
        };
        let (binding, end) = (binding.filter(is_new), list.len());
        list.splice(slot.min(end)..(slot + 1).min(end), binding);
        self.0.insert(action, list);
    }

    pub fn actions_on(&self, binding: Binding) -> impl Iterator<Item = Action> {
        Action::VARIANTS.iter().copied().filter(move |&action| self.of(action).contains(&binding))
    }
}

/// What is printed on the player's keys.
#[derive(Resource, Default)]
pub struct KeyLabels {
    pub layout: Layout,
    /// The letters seen on pressed keys, for layouts that the game does not know.
    seen: HashMap<KeyCode, char>,
}

impl KeyLabels {
    pub(super) fn learn(&mut self, key: KeyCode, printed: char) {
        let layout = self.layout.after_seeing(key, printed);
        if std::mem::replace(&mut self.layout, layout) != layout {
            self.seen.clear();
        }
        // With Shift or AltGr held, a key may give another sign than the one that it is known by.
        if printed.is_alphabetic() && layout.printed_on(key).is_some() {
            self.seen.insert(key, printed);
        }
    }

    pub fn of(&self, binding: Binding) -> String {
        let button = match binding.button {
            Button::Key(code) => {
                let printed = self.seen.get(&code).copied().or(self.layout.printed_on(code));
                printed.map_or_else(|| key_name(code), |letter| letter.to_uppercase().collect())
            }
            Button::Letter(letter) => letter.to_uppercase().collect(),
            Button::Mouse(MouseButton::Other(number)) => format!("Mouse {number}"),
            Button::Mouse(button) => format!("{button:?} click"),
            Button::Pad(button) => format!("Pad {}", pad_name(button)),
            Button::WheelUp => "Wheel up".into(),
            Button::WheelDown => "Wheel down".into(),
        };
        let ctrl = if cfg!(target_os = "macos") { "Cmd+" } else { "Ctrl+" };
        format!(
            "{}{}{button}",
            if binding.ctrl { ctrl } else { "" },
            if binding.shift { "Shift+" } else { "" }
        )
    }
}

/// The name of a key on a US keyboard.
pub(super) fn key_name(code: KeyCode) -> String {
    let name = match code {
        KeyCode::Escape => "Esc",
        KeyCode::ShiftLeft => "Shift",
        KeyCode::ShiftRight => "Right Shift",
        KeyCode::AltLeft => "Alt",
        KeyCode::Backquote => "Backtick",
        KeyCode::PageUp => "Page Up",
        KeyCode::PageDown => "Page Down",
        KeyCode::BracketLeft => "[",
        KeyCode::BracketRight => "]",
        KeyCode::Equal => "=",
        KeyCode::Minus => "-",
        KeyCode::Comma => ",",
        KeyCode::Period => ".",
        KeyCode::Slash => "/",
        KeyCode::Semicolon => ";",
        KeyCode::Quote => "'",
        _ => &format!("{code:?}"),
    };
    ["Key", "Digit", "Arrow"].into_iter().find_map(|prefix| name.strip_prefix(prefix)).unwrap_or(name).into()
}

/// Returns the name that a button has on an Xbox pad.
fn pad_name(button: GamepadButton) -> String {
    use GamepadButton::*;
    let names = [
        (South, "A"),
        (East, "B"),
        (West, "X"),
        (North, "Y"),
        (LeftTrigger, "LB"),
        (RightTrigger, "RB"),
        (LeftTrigger2, "LT"),
        (RightTrigger2, "RT"),
        (LeftThumb, "L3"),
        (RightThumb, "R3"),
    ];
    let named = names.into_iter().find(|&(named, _)| named == button);
    named.map_or_else(|| format!("{button:?}").replace("DPad", ""), |(_, name)| name.into())
}
