//! The levels that are part of the program.

use super::{Level, level};
use crate::common::names::named_enum;
use crate::platform::progress;

macro_rules! builtins {
    ($($variant:ident $file:literal,)*) => {
        named_enum! {
            pub enum Builtin as "built-in level" { $($variant,)* }
        }

        impl Builtin {
            fn text(self) -> &'static str {
                match self { $(Self::$variant => include_str!(concat!("../../levels/", $file, ".json")),)* }
            }

            /// Returns the level's thumbnail, a small JPEG.
            pub fn thumbnail(self) -> &'static [u8] {
                match self { $(Self::$variant => include_bytes!(concat!("../../assets/thumbnails/", $file, ".jpg")),)* }
            }
        }
    };
}

builtins! {
    Lighthouse "lighthouse",
    Temple "temple",
    Village "village",
    Castle "castle",
    Harbour "harbour",
    HillTown "hill-town",
    Workshop "workshop",
    Dominoes "dominoes",
    Gallery "gallery",
    Welcome "welcome",
    Empty "empty",
    Arch "arch",
    Boat "boat",
    Windmill "windmill",
}

impl Builtin {
    pub const SHOWCASE: [Self; 10] = [
        Self::Harbour,
        Self::HillTown,
        Self::Lighthouse,
        Self::Temple,
        Self::Village,
        Self::Castle,
        Self::Workshop,
        Self::Dominoes,
        Self::Gallery,
        Self::Empty,
    ];
    /// The levels that are offered as blueprints, from easy to hard.
    pub const BLUEPRINTS: [Self; 3] = [Self::Arch, Self::Boat, Self::Windmill];

    pub fn level(self) -> Level {
        progress::unwatched(|| level::parse(self.text().as_bytes()))
            .expect("a test reads every built-in level")
    }
}
