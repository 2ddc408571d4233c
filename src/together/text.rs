//! Text from another player. It is only ever shown, and has nothing in it that could rearrange a screen or a terminal.

use std::fmt;

use bevy::prelude::Deref;
use serde::{Deserialize, Serialize};

pub type Name = Text<20>;
pub type ChatText = Text<200>;

/// One line of at most `MAX` characters.
#[derive(Clone, Debug, Default, PartialEq, Deref, Serialize, Deserialize)]
#[serde(try_from = "String")]
pub struct Text<const MAX: usize>(String);

impl<const MAX: usize> Text<MAX> {
    pub const LONGEST: usize = MAX;

    /// Leaves out control characters, line breaks, and the marks that reverse the direction of writing.
    pub fn new(text: &str) -> Self {
        let is_plain = |letter: &char| {
            !letter.is_control() && !matches!(letter, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
        };
        Self(String::from_iter(text.chars().filter(is_plain).take(MAX)).trim().into())
    }
}

impl<const MAX: usize> TryFrom<String> for Text<MAX> {
    type Error = &'static str;

    fn try_from(text: String) -> Result<Self, Self::Error> {
        Some(Self::new(&text)).filter(|plain| plain.0 == text).ok_or("it is too long, or is not plain text")
    }
}

impl<const MAX: usize> fmt::Display for Text<MAX> {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        self.0.fmt(formatter)
    }
}
