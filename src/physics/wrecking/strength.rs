//! How hard each family of materials is to break, and how it breaks.

use crate::build::{Block, Family, Shape};

/// The radius of the damage that one kilojoule does. It grows with the cube root of the energy, up to `WIDEST`.
const RADIUS: f32 = 0.42;
const WIDEST: f32 = 3.0;
/// Glass that is thinner than this many metres shatters, and leaves nothing.
const PANE: f32 = 0.13;

#[derive(Clone, Copy)]
pub struct Strength {
    /// The least speed in metres per second, and the least energy in kilojoules, of a blow that breaks it.
    pub speed: f32,
    pub energy: f32,
    /// How far the damage reaches, compared with masonry.
    pub reach: f32,
    /// The size in metres of the pieces that it ends in. Masonry crumbles to stones, and timber stays in lengths.
    pub grain: f32,
}

impl Strength {
    /// What it takes to knock a prop or a piece of furniture loose.
    pub const FURNISHING: Self = Self { speed: 1.0, energy: 0.03, reach: 1.2, grain: f32::MAX };

    pub fn of(family: Family) -> Self {
        let [speed, energy, reach, grain] = match family {
            Family::Masonry => [4.5, 6.0, 1.0, 0.5],
            Family::Timber => [4.0, 2.5, 1.15, 1.2],
            Family::Glass => [1.5, 0.02, 1.7, 0.4],
            Family::Stone => [5.0, 10.0, 0.85, 0.5],
            Family::Metal => [6.0, 30.0, 0.6, 1.2],
            Family::Plastic | Family::Rubber => [4.5, 4.0, 1.0, 0.8],
        };
        Self { speed, energy, reach, grain }
    }

    pub fn yields_to(self, speed: f32, energy: f32) -> bool {
        speed >= self.speed && energy >= self.energy
    }
}

/// Returns the radius in metres of the damage that a blow of this many kilojoules does to masonry.
pub fn radius(energy: f32) -> f32 {
    (RADIUS * energy.cbrt()).min(WIDEST)
}

pub fn is_pane(block: &Block) -> bool {
    block.material().finish().is_clear && block.scale.abs().min_element() < PANE
}

/// Returns a block's approximate volume in cubic metres.
pub fn volume(block: &Block) -> f32 {
    block.scale.element_product().abs() * if block.is(Shape::Cube) { 1.0 } else { 0.5 }
}
