//! The 21 materials and what each is like.

use super::Rgb;
use crate::names::named_enum;

named_enum! {
    #[derive(Default)]
    pub enum Material as "material" {
        BlackPlastic,
        BluePlastic,
        GreenPlastic,
        RedPlastic,
        WhitePlastic,
        YellowPlastic,
        BlackRubber,
        RedRubber,
        BlueRubber,
        Emerald,
        Jade,
        Obsidian,
        Pearl,
        #[default]
        Ruby,
        Turquoise,
        Brass,
        Bronze,
        Chrome,
        Copper,
        Gold,
        Silver,
    }
}

named_enum! {
    pub enum Family as "family" { Plastic, Rubber, Stone, Metal }
}

/// How a material looks. The last four are amounts between 0 and 1.
#[derive(Clone, Copy, Debug)]
pub struct Finish {
    pub family: Family,
    pub color: Rgb,
    pub roughness: f32,
    /// Light that seems to come from inside, as in a gem.
    pub depth: f32,
    /// Pale veins when positive, dark ones when negative.
    pub veins: f32,
    pub sheen: f32,
    pub grain: f32,
}

impl Material {
    pub fn finish(self) -> Finish {
        use Family::{Metal, Plastic, Rubber, Stone};
        let plain = |family, color, roughness| Finish {
            family,
            color: Rgb::hex(color),
            roughness,
            depth: 0.0,
            veins: 0.0,
            sheen: 0.0,
            grain: 0.0,
        };
        let plastic = |color| plain(Plastic, color, 0.38);
        let rubber = |color| Finish { grain: 1.0, ..plain(Rubber, color, 0.92) };
        let stone = |color, depth, veins| Finish { depth, veins, ..plain(Stone, color, 0.12) };
        let metal = |color, roughness, grain| Finish { grain, ..plain(Metal, color, roughness) };
        match self {
            Self::BlackPlastic => plastic(0x26262c),
            Self::BluePlastic => plastic(0x2a6fdb),
            Self::GreenPlastic => plastic(0x3fa548),
            Self::RedPlastic => plastic(0xdb3a2e),
            Self::WhitePlastic => plastic(0xf0eee8),
            Self::YellowPlastic => plastic(0xf7c92e),
            Self::BlackRubber => rubber(0x353333),
            Self::RedRubber => rubber(0xa9453a),
            Self::BlueRubber => rubber(0x3f5f96),
            Self::Emerald => stone(0x0c9a55, 1.0, 0.0),
            Self::Jade => stone(0x62ab7c, 0.15, 1.0),
            Self::Obsidian => Finish { roughness: 0.05, ..stone(0x1b1526, 0.5, 0.06) },
            Self::Pearl => Finish { sheen: 1.0, roughness: 0.24, ..stone(0xf3e4dc, 0.0, 0.0) },
            Self::Ruby => stone(0xbd1238, 1.0, 0.0),
            Self::Turquoise => stone(0x38c4c4, 0.0, -1.0),
            Self::Brass => metal(0xdcc878, 0.3, 0.12),
            Self::Bronze => metal(0xa87c4c, 0.4, 0.35),
            Self::Chrome => metal(0xd2dae6, 0.04, 0.0),
            Self::Copper => metal(0xf29a74, 0.22, 0.06),
            Self::Gold => metal(0xffcb52, 0.14, 0.0),
            Self::Silver => metal(0xf4f2ee, 0.25, 0.04),
        }
    }

    pub fn family(self) -> Family {
        self.finish().family
    }
}
