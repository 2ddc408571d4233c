//! The land's data at each whole metre, stored in square tiles.

use bevy::math::I8Vec2;
use serde::{Deserialize, Serialize};
use strum::VariantArray;

use super::layout::TILE_NODES;
use super::sea;

/// What the ground is covered with. Level files store the index of the variant, so add new ones at the end.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, VariantArray, Serialize, Deserialize)]
pub enum Cover {
    /// The cover is chosen automatically from the height and the slope.
    #[default]
    Natural,
    Meadow,
    Sand,
    Rock,
    Flowers,
    Earth,
    /// Ploughed earth.
    Field,
    Crops,
}

/// The land at one whole metre.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Node {
    pub height: f32,
    /// The level of any inland water, such as a pond.
    pub water: Option<f32>,
    pub cover: Cover,
    /// Whether the wild plants and boulders that are nearest to this node have been taken away.
    pub is_cleared: bool,
}

impl Node {
    /// Shaped heights are multiples of this many metres, so that a file holds each exactly in two bytes.
    pub const STEP: f32 = 1.0 / 128.0;
    /// The height of the open sea's floor.
    pub const LOWEST: f32 = sea::FLOOR;
    pub const HIGHEST: f32 = 200.0;

    pub const fn natural(height: f32) -> Self {
        Self { height, water: None, cover: Cover::Natural, is_cleared: false }
    }
}

/// A square of nodes. The heights are stored separately from the rest, since they are read far more often.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Tile {
    pub heights: [f32; TILE_NODES],
    surfaces: [(Option<f32>, Cover, bool); TILE_NODES],
    /// The velocity of the water, in units of [`Self::CURRENT_STEP`]. Only a carved tile has any.
    pub currents: [I8Vec2; TILE_NODES],
}

impl Tile {
    /// The precision of a current, in metres a second.
    pub const CURRENT_STEP: f32 = 1.0 / 32.0;

    pub fn new(heights: [f32; TILE_NODES]) -> Self {
        Self {
            heights,
            surfaces: [(None, Cover::Natural, false); TILE_NODES],
            currents: [I8Vec2::ZERO; TILE_NODES],
        }
    }

    pub fn get(&self, index: usize) -> Node {
        let (water, cover, is_cleared) = self.surfaces[index];
        Node { height: self.heights[index], water, cover, is_cleared }
    }

    pub fn set(&mut self, index: usize, node: Node) {
        (self.heights[index], self.surfaces[index]) =
            (node.height, (node.water, node.cover, node.is_cleared));
    }
}
