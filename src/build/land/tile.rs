//! The land's data at each whole metre, stored in square tiles.

use serde::{Deserialize, Serialize};
use strum::VariantArray;

use super::layout::TILE_NODES;

/// What the ground is covered with. Level files store the index of the variant, so add new ones at the end.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, VariantArray, Serialize, Deserialize)]
pub enum Cover {
    /// The cover is chosen automatically from the height and the slope.
    #[default]
    Natural,
    Meadow,
    Sand,
    Rock,
}

/// The land at one whole metre.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Node {
    pub height: f32,
    /// The level of any inland water, such as a pond.
    pub water: Option<f32>,
    pub cover: Cover,
}

impl Node {
    /// Shaped heights are multiples of this many metres, so that a file holds each exactly in two bytes.
    pub const STEP: f32 = 1.0 / 128.0;
    pub const HIGHEST: f32 = 200.0;

    pub(super) const fn natural(height: f32) -> Self {
        Self { height, water: None, cover: Cover::Natural }
    }
}

/// A square of nodes. The heights are stored separately from the rest, since they are read far more often.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Tile {
    pub heights: [f32; TILE_NODES],
    surfaces: [(Option<f32>, Cover); TILE_NODES],
}

impl Tile {
    pub fn new(heights: [f32; TILE_NODES]) -> Self {
        Self { heights, surfaces: [(None, Cover::Natural); TILE_NODES] }
    }

    pub fn get(&self, index: usize) -> Node {
        let (water, cover) = self.surfaces[index];
        Node { height: self.heights[index], water, cover }
    }

    pub fn set(&mut self, index: usize, node: Node) {
        (self.heights[index], self.surfaces[index]) = (node.height, (node.water, node.cover));
    }
}
