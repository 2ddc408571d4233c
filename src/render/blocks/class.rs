//! Which shader a block needs, and the numbers that it gets for each material.

use bevy::prelude::*;
use strum::{IntoStaticStr, VariantArray};

use crate::build::{Block, Family, Material, Pattern};
use crate::render::Map;

/// The number of bits for the finish in a block's paint. A finish is a material, `LAMP` or `WINDOW`.
pub const FINISH_BITS: usize = 7;
/// The finish of a lamp, which shines with its own colour.
const LAMP: u8 = (1 << FINISH_BITS) - 1;
const WINDOW: u8 = LAMP - 1;
const _: () = assert!(Material::VARIANTS.len() <= WINDOW as usize);

/// Blocks of one class are drawn together.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash, IntoStaticStr)]
#[strum(serialize_all = "SCREAMING_SNAKE_CASE")]
pub enum Class {
    #[default]
    Polished,
    Patterned,
    Clear,
}

impl Class {
    pub fn of(block: &Block) -> Self {
        Self::of_material(block.material())
    }

    pub fn of_material(material: Material) -> Self {
        match material.finish() {
            finish if finish.is_clear => Self::Clear,
            finish if finish.pattern.is_some() => Self::Patterned,
            _ => Self::Polished,
        }
    }

    /// Whether a cube of this class hides the side of one that it touches.
    pub fn hides(self, other: Self) -> bool {
        self != Self::Clear || other == Self::Clear
    }
}

pub fn finish_of(block: &Block) -> u8 {
    match block.material() {
        _ if block.as_lamp().is_some() => LAMP,
        Material::Glass if block.is_window() => WINDOW,
        material => material as u8,
    }
}

/// Returns the table of finishes, with two rows for each. `frame.wgsl` says what they hold.
pub fn finishes() -> [Vec4; 2 << FINISH_BITS] {
    let mut table = [Vec4::ZERO; 2 << FINISH_BITS];
    for (pair, material) in table.chunks_mut(2).zip(Material::VARIANTS) {
        let finish = material.finish();
        let metallic = (material.family() == Family::Metal).into();
        pair[0] = Vec4::new(finish.roughness, metallic, finish.glow, 0.8 * (1.0 - finish.roughness));
        pair[1] = finish
            .pattern
            .map_or(Vec4::new(finish.depth, finish.veins, finish.sheen, finish.grain), pattern_row);
    }
    table[2 * LAMP as usize] = Vec4::new(0.5, 0.0, 1.0, 0.0);
    table[2 * WINDOW as usize] = table[2 * Material::Glass as usize].with_z(1.0);
    table
}

/// Returns the width of a pattern's bevel, in metres. Plaster, brick and thatch have none, so that their pieces join.
pub fn bevel_of(pattern: Pattern) -> f32 {
    pattern_row(pattern).z
}

fn pattern_row(pattern: Pattern) -> Vec4 {
    let (map, bevel) = match pattern {
        Pattern::Chiselled => (Map::Chiselled, 0.065),
        Pattern::Bricks => (Map::Bricks, 0.0),
        Pattern::Trowelled => (Map::Trowelled, 0.0),
        Pattern::Planks => (Map::Planks, 0.018),
        Pattern::Tiles => (Map::Tiles, 0.02),
        Pattern::Straw => (Map::Straw, 0.0),
        Pattern::Slates => (Map::Slates, 0.012),
        Pattern::Shingles => (Map::Shingles, 0.012),
    };
    Vec4::new(map as u8 as f32, 1.0 / pattern.metres(), bevel, 0.0)
}
