//! The wild plants and boulders on the land as it is now. Each depends only on the ground at its own foot.

use bevy::prelude::*;
use fastrand::Rng;

use super::groves;
use super::layout::{TILE, TileKey};
use super::species::{Seedling, Species};
use super::surface::Land;
use crate::common::noise::hash;

/// The side in metres of the cells that new land is divided into. Each cell may have one plant.
const CELL: i32 = 4;

/// A plant or a boulder that the player did not place.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct WildPlant {
    pub species: Species,
    pub transform: Transform,
    /// The colour of the leaves in sRGB, as `0xrrggbb`.
    pub leaf_color: u32,
}

impl WildPlant {
    /// The greatest distance in metres from a plant at which the ground can affect it.
    pub const REACH: f32 = 8.0;
}

impl Land {
    pub fn plants(&self) -> impl Iterator<Item = WildPlant> {
        TileKey::all().flat_map(|key| self.plants_in(key))
    }

    /// Returns the plants in a tile. Generated plants follow the ground's height, and vanish if it sinks under water.
    /// Land that has been raised from the sea gets new plants.
    pub fn plants_in(&self, key: TileKey) -> Vec<WildPlant> {
        let Some(terrain) = self.terrain() else { return Vec::new() };
        let unshaped = self.unshaped();
        let is_drowned = |seedling: &Seedling| {
            seedling.species != Species::Boulder
                && self.water(seedling.at).is_some()
                && unshaped.water(seedling.at).is_none()
        };
        let generated =
            terrain.generated.seedlings.get_or_init(|| groves::seedlings(&unshaped)).iter().copied();
        let in_tile = generated.filter(|seedling| {
            TileKey::of(seedling.at.floor().as_ivec2()).is_some_and(|(own, _)| own == key)
        });
        let cells = key.nodes().filter(|node| (*node - key.corner()) % CELL == IVec2::ZERO);
        let is_shaped = terrain.shaped_node(key.corner()).is_some();
        let newcomers = cells.take_while(|_| is_shaped).filter_map(|cell| self.newcomer(cell, &unshaped));
        in_tile
            .filter(|seedling| !is_drowned(seedling))
            .chain(newcomers)
            .map(|seedling| self.planted(seedling))
            .collect()
    }

    /// Returns the plant for a cell of new land, if any. It depends on a hash of the cell, so cells are independent.
    fn newcomer(&self, cell: IVec2, unshaped: &Self) -> Option<Seedling> {
        const KINDS: [Species; 6] =
            [Species::Boulder, Species::Bush, Species::Bush, Species::Oak, Species::Maple, Species::Pine];
        const _: () = assert!(TILE % CELL == 0);
        let mut random = Rng::with_seed(hash(self.recipe()?.seed, cell.to_array()).into());
        let at = cell.as_vec2() + Vec2::new(random.f32(), random.f32()) * (CELL - 1) as f32;
        let species = *KINDS.get(random.usize(..3 * KINDS.len()))?;
        let is_new_land = unshaped.water(at).is_some() && self.water(at).is_none();
        let can_grow = self.normal(at).y > 0.75 && (species == Species::Boulder || self.turf(at) > 0.5);
        (is_new_land && can_grow).then(|| Seedling::new(species, at, 0.7 + 0.5 * random.f32(), &mut random))
    }

    fn planted(&self, Seedling { species, at, size, rotation, leaf_color }: Seedling) -> WildPlant {
        // It stands on the lowest ground under it, so that no side floats.
        let ground = [Vec2::X, Vec2::Y, Vec2::NEG_X, Vec2::NEG_Y]
            .map(|side| self.height(at + side * species.extent().1 * size));
        let translation = Vec3::new(at.x, ground.into_iter().fold(f32::MAX, f32::min), at.y);
        WildPlant {
            species,
            transform: Transform { translation, rotation, scale: Vec3::splat(size) },
            leaf_color,
        }
    }
}
