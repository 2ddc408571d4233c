//! The marks that structures leave on the land, and how several of them at one node combine.

use bevy::math::{FloatExt, IVec2, Vec2};

use super::layout::{TILE_NODES, TileKey};
use super::sea;
use super::surface::Land;
use super::tile::{Node, Tile};
use crate::common::noise::ramp;

/// A channel shapes the ground up to this many metres from its waterline.
pub const BANK: f32 = 4.0;
/// The water reaches this far under a bank, so that every triangle at the waterline has a level at each corner.
const SEEPAGE: f32 = 1.5;
/// The rise of a bank at the waterline, for each metre.
const BANK_SLOPE: f32 = 0.6;

/// What a structure does to one node.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Carving {
    Channel(Channel),
    /// The ground is cut down to this height.
    Cutting(f32),
    /// The wild plants are taken away.
    Clearing,
}

/// A pond or a stream, as it is near one node.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Channel {
    /// The distance from the waterline in metres, which is negative in the water.
    pub ashore: f32,
    pub level: f32,
    /// The depth in the middle.
    pub depth: f32,
    /// The water's velocity, which is zero in a pond.
    pub current: Vec2,
}

impl Channel {
    /// Returns the ground raised into a low dyke, which holds the water in on a slope.
    fn dyked(self, ground: f32) -> f32 {
        let crest =
            self.level + (self.ashore * BANK_SLOPE).min(0.28) - 0.8 * (self.ashore - SEEPAGE).max(0.0);
        let is_needed = self.ashore > -1.0 && self.level > sea::LEVEL + 0.05;
        if is_needed { ground.max(ground.lerp(crest, self.strength())) } else { ground }
    }

    /// Returns the ground with the bed and the banks cut out of it.
    fn dug(self, ground: f32) -> f32 {
        let profile = match self.ashore {
            ..0.0 => -self.depth * (1.0 - (self.ashore * 1.3 * BANK_SLOPE / self.depth).exp()),
            ashore => ashore * (BANK_SLOPE + 0.2 * ashore),
        };
        ground.min(ground.lerp(self.level + profile, self.strength()))
    }

    fn strength(self) -> f32 {
        ramp(BANK, SEEPAGE + 0.5, self.ashore)
    }

    /// Returns its share in the level where channels meet. A pond outweighs a stream, and so stays level.
    fn weight(self) -> f32 {
        let nearness = ramp(SEEPAGE + 0.1, -1.0, self.ashore).powi(2);
        if self.current == Vec2::ZERO { 200.0 * nearness * nearness + nearness } else { nearness }
    }
}

impl Land {
    /// Replaces all that is carved into one tile. The order of the carvings makes no difference to the ground.
    pub(in crate::build) fn carve<'a>(
        &mut self,
        key: TileKey,
        carvings: impl Iterator<Item = &'a (IVec2, Carving)>,
    ) {
        let Some(terrain) = self.terrain_mut() else { return };
        let carvings =
            Vec::from_iter(carvings.filter_map(|&(at, carving)| Some((TileKey::of(at)?.1, carving))));
        let tile = (!carvings.is_empty()).then(|| carved(terrain.base_tile(key).clone(), &carvings));
        terrain.set_carved(key, tile);
    }
}

fn carved(mut tile: Tile, carvings: &[(usize, Carving)]) -> Tile {
    // Dykes are raised before anything is dug, so that none blocks another channel.
    let base = tile.heights;
    for &(index, carving) in carvings {
        if let Carving::Channel(channel) = carving {
            tile.heights[index] = tile.heights[index].max(channel.dyked(base[index]));
        }
    }
    let (dyked, mut waters) = (tile.heights, vec![(0.0, 0.0, Vec2::ZERO); TILE_NODES]);
    for &(index, carving) in carvings {
        match carving {
            Carving::Channel(channel) => {
                tile.heights[index] = tile.heights[index].min(channel.dug(dyked[index])).max(Node::LOWEST);
                let (weight, (total, level, current)) = (channel.weight(), &mut waters[index]);
                if channel.ashore < SEEPAGE {
                    // This is a running mean, so a single channel keeps its level exactly.
                    *total += weight;
                    *level += (channel.level - *level) * (weight / *total);
                    *current += (channel.current - *current) * (weight / *total);
                }
            }
            Carving::Cutting(floor) => tile.heights[index] = tile.heights[index].min(floor),
            Carving::Clearing => tile.set(index, Node { is_cleared: true, ..tile.get(index) }),
        }
    }
    for (index, (_, level, current)) in waters.into_iter().enumerate().filter(|(_, water)| water.0 > 0.0) {
        tile.set(index, Node { water: Some(level), ..tile.get(index) });
        tile.currents[index] = (current / Tile::CURRENT_STEP).round().as_i8vec2();
    }
    tile
}
