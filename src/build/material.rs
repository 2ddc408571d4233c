//! The one table of materials. Files, the menu, physics, sound and the shaders all read it.

use super::Rgb;
use crate::common::names::named_enum;

named_enum! {
    /// Materials of one family stand together in the menu, and sound alike.
    pub enum Family as "family" { Plastic, Rubber, Stone, Metal, Masonry, Timber, Glass }
}

/// The surface pattern of a building material. It keeps its size in metres on a block of any scale.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Pattern {
    Chiselled,
    Bricks,
    Trowelled,
    Planks,
    Tiles,
    Straw,
    Slates,
    Shingles,
}

impl Pattern {
    /// Returns the width in metres of one repeat of the pattern.
    pub fn metres(self) -> f32 {
        if self == Self::Trowelled { 3.0 } else { 2.0 }
    }
}

/// How a material looks. Its amounts are between 0 and 1.
#[derive(Clone, Copy, Debug)]
pub struct Finish {
    pub color: Rgb,
    pub roughness: f32,
    /// The amount of light that seems to come from inside, as in a gem.
    pub depth: f32,
    /// The strength of the veins. They are pale if it is positive, and dark if it is negative.
    pub veins: f32,
    pub sheen: f32,
    pub grain: f32,
    pub pattern: Option<Pattern>,
    pub is_clear: bool,
    /// The light that it emits, as a multiple of its colour.
    pub glow: f32,
}

#[derive(Clone, Copy, Debug)]
pub struct PhysicalProperties {
    /// The density in tonnes per cubic metre, so that of water is 1.
    pub density: f32,
    pub friction: f32,
    pub bounce: f32,
}

macro_rules! materials {
    ($(
        $(#[$meta:meta])* $name:ident $family:ident $color:literal $roughness:literal
        [$density:literal $friction:literal $bounce:literal] {$($extra:ident: $amount:expr),*};
    )*) => {
        named_enum! {
            #[derive(Default)]
            pub enum Material as "material" { $($(#[$meta])* $name,)* }
        }

        impl Material {
            pub fn family(self) -> Family {
                match self { $(Self::$name => Family::$family,)* }
            }

            pub fn finish(self) -> Finish {
                const PLAIN: Finish =
                    Finish { color: Rgb::WHITE, roughness: 0.0, depth: 0.0, veins: 0.0, sheen: 0.0, grain: 0.0, pattern: None, is_clear: false, glow: 0.0 };
                match self {
                    $(Self::$name => Finish { color: Rgb::hex($color), roughness: $roughness, $($extra: $amount,)* ..PLAIN },)*
                }
            }

            pub fn physical(self) -> PhysicalProperties {
                match self {
                    $(Self::$name => PhysicalProperties { density: $density, friction: $friction, bounce: $bounce },)*
                }
            }
        }
    };
}

materials! {
    //            family  colour   rough [density friction bounce]
    BlackPlastic  Plastic 0x26262c 0.38  [0.55 0.55 0.15] {};
    BluePlastic   Plastic 0x2a6fdb 0.38  [0.55 0.55 0.15] {};
    GreenPlastic  Plastic 0x3fa548 0.38  [0.55 0.55 0.15] {};
    RedPlastic    Plastic 0xdb3a2e 0.38  [0.55 0.55 0.15] {};
    WhitePlastic  Plastic 0xf0eee8 0.38  [0.55 0.55 0.15] {};
    YellowPlastic Plastic 0xf7c92e 0.38  [0.55 0.55 0.15] {};
    BlackRubber   Rubber  0x353333 0.92  [1.2  1.0  0.8]  {grain: 1.0};
    RedRubber     Rubber  0xa9453a 0.92  [1.2  1.0  0.8]  {grain: 1.0};
    BlueRubber    Rubber  0x3f5f96 0.92  [1.2  1.0  0.8]  {grain: 1.0};
    Emerald       Stone   0x0c9a55 0.12  [2.7  0.65 0.05] {depth: 1.0};
    Jade          Stone   0x62ab7c 0.12  [2.7  0.65 0.05] {depth: 0.15, veins: 1.0};
    Obsidian      Stone   0x1b1526 0.05  [2.7  0.65 0.05] {depth: 0.5, veins: 0.06};
    Pearl         Stone   0xf3e4dc 0.24  [2.7  0.65 0.05] {sheen: 1.0};
    #[default]
    Ruby          Stone   0xbd1238 0.12  [2.7  0.65 0.05] {depth: 1.0};
    Turquoise     Stone   0x38c4c4 0.12  [2.7  0.65 0.05] {veins: -1.0};
    Brass         Metal   0xdcc878 0.3   [8.5  0.45 0.1]  {grain: 0.12};
    Bronze        Metal   0xa87c4c 0.4   [8.5  0.45 0.1]  {grain: 0.35};
    Chrome        Metal   0xd2dae6 0.04  [8.5  0.45 0.1]  {};
    Copper        Metal   0xf29a74 0.22  [8.5  0.45 0.1]  {grain: 0.06};
    Gold          Metal   0xffcb52 0.14  [19.3 0.45 0.1]  {};
    Silver        Metal   0xf4f2ee 0.25  [8.5  0.45 0.1]  {grain: 0.04};
    Stone         Masonry 0xc9bca6 0.9   [2.5  0.8  0.03] {pattern: Some(Pattern::Chiselled)};
    Brick         Masonry 0xb85c42 0.88  [1.9  0.8  0.03] {pattern: Some(Pattern::Bricks)};
    Plaster       Masonry 0xf4e8d2 0.95  [1.3  0.75 0.02] {pattern: Some(Pattern::Trowelled)};
    Wood          Timber  0xa87c50 0.75  [0.6  0.6  0.15] {pattern: Some(Pattern::Planks)};
    Tile          Masonry 0xb8664a 0.62  [2.0  0.65 0.05] {pattern: Some(Pattern::Tiles)};
    Thatch        Timber  0xd2ae68 1.0   [0.25 0.9  0.0]  {pattern: Some(Pattern::Straw)};
    Glass         Glass   0xc4e6ea 0.05  [2.5  0.4  0.1]  {is_clear: true};
    Glow          Glass   0xffd48a 0.4   [1.1  0.5  0.1]  {glow: 2.4, grain: 0.5};
    Slate         Masonry 0x64809c 0.5   [2.7  0.6  0.04] {pattern: Some(Pattern::Slates)};
    Shingle       Timber  0x9c8468 0.85  [0.5  0.7  0.1]  {pattern: Some(Pattern::Shingles)};
}
