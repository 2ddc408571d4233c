//! What is printed on the player's keys. The system does not say, so it is inferred from those that they press.

use bevy::input::keyboard::KeyCode::{self, *};
use strum::VariantArray;

use crate::common::names::named_enum;

named_enum! {
    /// The known keyboard layouts, with the most common first.
    #[derive(Default)]
    pub enum Layout as "keyboard layout" {
        #[default]
        Qwerty,
        Qwertz,
        Azerty,
        Dvorak,
        Colemak,
    }
}

/// The three rows of letters, by position.
pub const ROWS: [&[KeyCode]; 3] = [
    &[KeyQ, KeyW, KeyE, KeyR, KeyT, KeyY, KeyU, KeyI, KeyO, KeyP],
    &[KeyA, KeyS, KeyD, KeyF, KeyG, KeyH, KeyJ, KeyK, KeyL, Semicolon],
    &[KeyZ, KeyX, KeyC, KeyV, KeyB, KeyN, KeyM, Comma, Period],
];

impl Layout {
    pub fn printed_on(self, key: KeyCode) -> Option<char> {
        let rows = match self {
            Self::Qwerty => ["qwertyuiop", "asdfghjkl;", "zxcvbnm,."],
            Self::Qwertz => ["qwertzuiop", "asdfghjklö", "yxcvbnm,."],
            Self::Azerty => ["azertyuiop", "qsdfghjklm", "wxcvbn,;:"],
            Self::Dvorak => ["',.pyfgcrl", "aoeuidhtns", ";qjkxbmwv"],
            Self::Colemak => ["qwfpgjluy;", "arstdhneio", "zxcvbkm,."],
        };
        let mut keys = ROWS.into_iter().flatten().zip(rows.into_iter().flat_map(str::chars));
        keys.find(|(known, _)| **known == key).map(|(_, printed)| printed)
    }

    /// This layout if it has `letter` on that key, and else the commonest one that does.
    pub fn after_seeing(self, key: KeyCode, letter: char) -> Self {
        let mut layouts = [self].into_iter().chain(Self::VARIANTS.iter().copied());
        layouts
            .find(|layout| letter.is_alphabetic() && layout.printed_on(key) == Some(letter))
            .unwrap_or(self)
    }
}
