//! An island as it is before anyone has shaped it: a pure function of its recipe.

use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use bevy::math::Vec2;
use bevy_rapier3d::parry::shape::SharedShape;
use serde::{Deserialize, Serialize};

use super::layout::{TILES, TileKey};
use super::species::Seedling;
use super::tile::Tile;
use super::{islands, relief};
use crate::common::names::named_enum;

/// The number of recent islands that are cached, since generating one takes about a third of a second.
const REMEMBERED: usize = 3;

named_enum! {
    #[derive(Default)]
    pub enum IslandKind as "kind of land" {
        #[default]
        Sunset,
        Hills,
        Cliffs,
        Islets,
        Flat,
    }
}

/// The parameters that generate an island. A level that specifies no island uses the default.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Recipe {
    pub kind: IslandKind,
    pub seed: u32,
}

impl Recipe {
    /// Computes the generated height at any point. Saved levels depend on it, so it must never change.
    pub fn height(self, at: Vec2) -> f32 {
        match self.kind {
            IslandKind::Sunset => relief::height(at, self.seed),
            IslandKind::Hills => islands::hills(at, self.seed),
            IslandKind::Cliffs => islands::cliffs(at, self.seed),
            IslandKind::Islets => islands::islets(at, self.seed),
            IslandKind::Flat => islands::flat(at, self.seed),
        }
    }
}

/// The generated data of one island. Each part is computed when it is first read.
pub(super) struct Generated {
    pub recipe: Recipe,
    tiles: [OnceLock<Box<Tile>>; TILES],
    pub seedlings: [OnceLock<Vec<Seedling>>; TILES],
    /// The seedlings of the sunset island, which are planned all together.
    pub groves: OnceLock<Vec<Seedling>>,
    pub heightfield: OnceLock<SharedShape>,
}

impl Generated {
    pub fn of(recipe: Recipe) -> Arc<Self> {
        static RECENT: Mutex<Vec<Arc<Generated>>> = Mutex::new(Vec::new());
        let mut recent = RECENT.lock().unwrap_or_else(PoisonError::into_inner);
        let known = recent.extract_if(.., |island| island.recipe == recipe).next();
        let island = known.unwrap_or_else(|| {
            Arc::new(Self {
                recipe,
                tiles: [const { OnceLock::new() }; TILES],
                seedlings: [const { OnceLock::new() }; TILES],
                groves: OnceLock::new(),
                heightfield: OnceLock::new(),
            })
        });
        recent.insert(0, island.clone());
        recent.truncate(REMEMBERED);
        island
    }

    #[inline(always)]
    pub fn tile(&self, key: TileKey) -> &Tile {
        self.tiles[key.index()].get_or_init(|| self.generate(key))
    }

    fn generate(&self, key: TileKey) -> Box<Tile> {
        let mut heights = key.nodes().map(|node| self.recipe.height(node.as_vec2()));
        Box::new(Tile::new(std::array::from_fn(|_| heights.next().unwrap_or_default())))
    }
}
