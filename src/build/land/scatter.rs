//! The wild plants and boulders on the land as it is now. Each depends only on the ground at its own foot.

use bevy::prelude::*;
use fastrand::Rng;

use super::generator::{IslandKind, Recipe};
use super::groves;
use super::islands::{distance_from_glade, in_first_view};
use super::layout::{TILE, TileKey, distance_from_lawn};
use super::species::{Seedling, Species};
use super::surface::Land;
use super::tile::Cover;
use crate::common::noise::{Noise, hash, ramp};

/// The side in metres of the cells that the land is divided into. Each cell may have one plant.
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

    /// Returns the node that takes the plant away when it is cleared.
    pub fn node(&self) -> IVec2 {
        self.transform.translation.xz().round().as_ivec2()
    }
}

impl Land {
    pub fn plants(&self) -> impl Iterator<Item = WildPlant> {
        TileKey::all().flat_map(|key| self.plants_in(key))
    }

    /// Returns the plants in a tile. Generated plants ride the ground while it suits them, and shaped ground gets
    /// new ones.
    pub fn plants_in(&self, key: TileKey) -> Vec<WildPlant> {
        let (Some(terrain), base, unshaped) = (self.terrain(), self.base(), self.unshaped()) else {
            return Vec::new();
        };
        let generated = terrain.generated.seedlings[key.index()].get_or_init(|| unshaped.seedlings(key));
        let is_shaped = base.terrain().is_some_and(|terrain| terrain.changed_node(key.corner()).is_some());
        let is_moved = |at: Vec2| (base.height(at) - unshaped.height(at)).abs() > 1.0;
        let newcomers = is_shaped.then(|| {
            cells(key).filter_map(|cell| base.newcomer(cell, &unshaped)).chain(base.crags(key, is_moved))
        });
        let is_drowned = |seedling: &Seedling| {
            // A boulder can stand in the sea, but it would block a stream.
            self.inland_water(seedling.at).is_some()
                || (seedling.species != Species::Boulder
                    && self.water(seedling.at).is_some()
                    && unshaped.water(seedling.at).is_none())
        };
        let is_cleared = |seedling: &Seedling| {
            let node = self.node(seedling.at.round().as_ivec2());
            node.is_cleared || matches!(node.cover, Cover::Field | Cover::Crops)
        };
        let survivors = generated.iter().copied().filter(|seedling| base.still_suits(seedling, &unshaped));
        survivors
            .chain(newcomers.into_iter().flatten())
            .filter(|seedling| !is_drowned(seedling) && !is_cleared(seedling))
            .map(|seedling| self.planted(seedling))
            .collect()
    }

    /// Returns whether an area can have wild plants. It is quick, since it generates nothing.
    pub fn may_have_plants(&self, area: Rect) -> bool {
        let is_lawn = self.recipe().is_some_and(|recipe| recipe.kind == IslandKind::Sunset)
            && [area.min, area.max].into_iter().all(|corner| distance_from_lawn(corner) == 0.0);
        self.is_island() && (!is_lawn || self.shaped_tiles().next().is_some())
    }

    /// Returns the seedlings that the generator puts in a tile of this unshaped land.
    fn seedlings(&self, key: TileKey) -> Vec<Seedling> {
        match self.terrain().map(|terrain| &terrain.generated) {
            Some(generated) if generated.recipe.kind == IslandKind::Sunset => {
                let all = generated.groves.get_or_init(|| groves::seedlings(self)).iter().copied();
                all.filter(|seedling| {
                    TileKey::of(seedling.at.floor().as_ivec2()).is_some_and(|(own, _)| own == key)
                })
                .collect()
            }
            _ => cells(key).filter_map(|cell| self.native(cell)).chain(self.crags(key, |_| true)).collect(),
        }
    }

    /// Returns a cell's own random numbers and a point in it. No cell depends on another.
    fn lot(&self, cell: IVec2) -> Option<(Rng, Vec2)> {
        let mut random = Rng::with_seed(hash(self.recipe()?.seed, cell.to_array()).into());
        let at = cell.as_vec2() + Vec2::new(random.f32(), random.f32()) * (CELL - 1) as f32;
        Some((random, at))
    }

    /// Returns what the generator puts in a cell, if anything. Saved levels depend on it, so it must never change.
    fn native(&self, cell: IVec2) -> Option<Seedling> {
        let ((mut random, at), Recipe { kind, seed }) = (self.lot(cell)?, self.recipe()?);
        let over_sea = self.height(at) - self.sea_level();
        if over_sea < -0.8 || distance_from_glade(at) < 2.0 {
            return None;
        }
        let field = |layer: u32, metres: f32| {
            Noise::new(seed.wrapping_mul(1009).wrapping_add(layer)).smooth(at / metres)
        };
        let (luck, size, which) = (random.f32(), random.f32(), random.usize(..3));
        let thinning = if kind == IslandKind::Flat { 0.6 * ramp(85.0, 45.0, at.length()) } else { 0.0 };
        // A copse on either side of the glade frames the first view.
        let copse = ramp(13.0, 6.0, at.with_x(at.x.abs()).distance(Vec2::new(27.0, -43.0)));
        let woods = ramp(0.1, 0.4, field(20, 34.0) - thinning).max(0.9 * copse) * (1.0 - in_first_view(at));
        let is_fertile = over_sea > 2.3 && self.least_level(at) > 0.76 && in_first_view(at) < 0.6;
        let (species, size) = if !is_fertile {
            (luck < 0.2 * ramp(-0.1, 0.3, field(21, 11.0)))
                .then_some((Species::Boulder, 0.4 + 1.5 * size * size))?
        } else if luck < 0.45 * woods + 0.006 * (1.0 - thinning) {
            let kinds = match field(22, 46.0) + over_sea / 70.0 {
                0.42.. => [Species::Pine, Species::Pine, Species::Poplar],
                ..0.0 => [Species::Maple, Species::Maple, Species::Oak],
                _ => [Species::Oak, Species::Oak, Species::Poplar],
            };
            (kinds[which], 0.8 + 0.45 * size)
        } else {
            let species = [Species::Bush, Species::Bush, Species::Boulder][which];
            (luck > 0.985 + 0.02 * thinning - 0.14 * woods).then_some((species, 0.6 + 0.7 * size))?
        };
        Some(Seedling::new(species, at, size, &mut random))
    }

    /// Returns whether a generated plant can stay. No tree clings to a new cliff, and no crag stands on a new lawn.
    fn still_suits(&self, &Seedling { species, at, .. }: &Seedling, unshaped: &Self) -> bool {
        match species {
            Species::Boulder => unshaped.normal(at).y > 0.8 || self.normal(at).y < 0.93,
            _ => self.least_level(at) >= unshaped.least_level(at).min(0.62),
        }
    }

    /// Returns the upward part of the normal on the steepest ground beside a point, so that nothing perches on an edge.
    fn least_level(&self, at: Vec2) -> f32 {
        [Vec2::X, Vec2::Y, Vec2::NEG_X, Vec2::NEG_Y]
            .map(|side| self.normal(at + side).y)
            .into_iter()
            .fold(1.0, f32::min)
    }

    /// Returns the rocks that jut from a tile's cliffs. Any node may have one, since a cliff covers few of them.
    fn crags(&self, key: TileKey, is_wanted: impl Fn(Vec2) -> bool) -> impl Iterator<Item = Seedling> {
        let seed = self.recipe().unwrap_or_default().seed.wrapping_add(1);
        key.nodes().filter_map(move |node| {
            let level = Some(self.node_normal(node).y).filter(|level| *level < 0.6)?;
            let mut random = Rng::with_seed(hash(seed, node.to_array()).into());
            let at = node.as_vec2() + (Vec2::new(random.f32(), random.f32()) - 0.5) * 0.9;
            // The steeper a cliff is, the more of its face there is above each node.
            let is_there = random.f32() < 0.045 / level.max(0.2)
                && self.height(at) > self.sea_level() - 1.0
                && is_wanted(at);
            is_there
                .then(|| Seedling::new(Species::Boulder, at, 0.8 + 1.5 * random.f32().powi(2), &mut random))
        })
    }

    /// Returns what shaping has brought to a cell: a fallen stone at the foot of a new cliff, or a plant on
    /// land that has risen from the sea.
    fn newcomer(&self, cell: IVec2, unshaped: &Self) -> Option<Seedling> {
        const KINDS: [Species; 6] =
            [Species::Boulder, Species::Bush, Species::Bush, Species::Oak, Species::Maple, Species::Pine];
        let (mut random, at) = self.lot(cell)?;
        let (species, size) = (KINDS.get(random.usize(..3 * KINDS.len())), random.f32());
        let is_new_cliff =
            |at: Vec2| self.normal(at).y < 0.62 && (self.height(at) - unshaped.height(at)).abs() > 1.5;
        let uphill = -self.normal(at).xz().normalize_or_zero();
        let (species, size) = if self.height(at) < self.sea_level() - 1.0 {
            return None;
        } else if (0.62..0.99).contains(&self.normal(at).y) && is_new_cliff(at + uphill * 2.5) {
            (Species::Boulder, 0.35 + 0.6 * size)
        } else {
            let species = *species?;
            let is_new_land = unshaped.water(at).is_some() && self.water(at).is_none();
            let can_grow = self.normal(at).y > 0.75 && (species == Species::Boulder || self.turf(at) > 0.5);
            (is_new_land && can_grow).then_some((species, 0.7 + 0.5 * size))?
        };
        Some(Seedling::new(species, at, size, &mut random))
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

/// Returns the first node of each cell in a tile.
fn cells(key: TileKey) -> impl Iterator<Item = IVec2> {
    const SIDE: i32 = TILE / CELL;
    (0..SIDE * SIDE).map(move |index| key.corner() + IVec2::new(index % SIDE, index / SIDE) * CELL)
}
