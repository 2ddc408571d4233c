//! The levels that are part of the program.

use super::{Level, level};
use crate::names::named_enum;

named_enum! {
    pub enum Builtin as "built-in level" { Welcome, Empty, Gallery }
}

impl Builtin {
    fn text(self) -> &'static str {
        match self {
            Self::Welcome => include_str!("../../levels/welcome.json"),
            Self::Empty => include_str!("../../levels/empty.json"),
            Self::Gallery => include_str!("../../levels/gallery.json"),
        }
    }

    pub fn level(self) -> Level {
        level::parse(self.text().as_bytes()).expect("a test reads every built-in level")
    }
}
