//! An island's nodes. Carved tiles override shaped ones, and those override the generated ones.

use std::sync::{Arc, OnceLock};

use bevy::math::{IVec2, Rect, Vec2, Vec3};
use bevy_rapier3d::parry::shape::{HeightFieldFlags, SharedShape};
use bevy_rapier3d::parry::utils::Array2;

use super::generator::Generated;
use super::layout::{HALF, SIZE, TILES, TileKey};
use super::sea;
use super::tile::{Node, Tile};

/// The tiles of one island. Cloning copies a pointer for each tile, and a tile is copied only when it is written to.
#[derive(Clone)]
pub(super) struct Terrain {
    pub generated: Arc<Generated>,
    /// The edited tiles. A tile that equals the generated one is dropped.
    shaped: [Option<Arc<Tile>>; TILES],
    /// The tiles that structures have carved. They are derived from the two layers below, and are never saved.
    carved: [Option<Arc<Tile>>; TILES],
    heightfield: OnceLock<SharedShape>,
}

impl Terrain {
    pub fn new(generated: Arc<Generated>) -> Self {
        Self {
            generated,
            shaped: [const { None }; TILES],
            carved: [const { None }; TILES],
            heightfield: OnceLock::new(),
        }
    }

    /// Returns a copy without the carved tiles, or `None` if there are none.
    pub fn uncarved(&self) -> Option<Self> {
        let is_carved = self.carved.iter().any(Option::is_some);
        is_carved.then(|| Self { shaped: self.shaped.clone(), ..Self::new(self.generated.clone()) })
    }

    #[inline(always)]
    fn changed_tile(&self, key: TileKey) -> Option<&Arc<Tile>> {
        self.carved[key.index()].as_ref().or(self.shaped[key.index()].as_ref())
    }

    #[inline(always)]
    fn tile(&self, key: TileKey) -> &Tile {
        match self.changed_tile(key) {
            Some(tile) => tile,
            None => self.generated.tile(key),
        }
    }

    #[inline(always)]
    pub fn base_tile(&self, key: TileKey) -> &Tile {
        self.shaped[key.index()].as_deref().unwrap_or_else(|| self.generated.tile(key))
    }

    pub fn base_node(&self, node: IVec2) -> Node {
        TileKey::of(node).map_or(Node::natural(sea::FLOOR), |(key, index)| self.base_tile(key).get(index))
    }

    pub fn current(&self, node: IVec2) -> Vec2 {
        let steps = TileKey::of(node)
            .and_then(|(key, index)| Some(self.carved[key.index()].as_ref()?.currents[index]));
        steps.unwrap_or_default().as_vec2() * Tile::CURRENT_STEP
    }

    pub fn set_carved(&mut self, key: TileKey, tile: Option<Tile>) {
        let tile = tile.filter(|tile| tile != self.base_tile(key));
        if self.carved[key.index()].as_deref() != tile.as_ref() {
            (self.carved[key.index()], self.heightfield) = (tile.map(Arc::new), OnceLock::new());
        }
    }

    /// Returns the height of a node. Outside the square, that is the height of the sea floor.
    #[inline(always)]
    pub fn height(&self, node: IVec2) -> f32 {
        TileKey::of(node).map_or(sea::FLOOR, |(key, index)| self.tile(key).heights[index])
    }

    pub fn node(&self, node: IVec2) -> Node {
        TileKey::of(node).map_or(Node::natural(sea::FLOOR), |(key, index)| self.tile(key).get(index))
    }

    /// The node, if its tile has been shaped or carved. Only such a tile has water or a cover of its own.
    #[inline(always)]
    pub fn changed_node(&self, node: IVec2) -> Option<Node> {
        let (key, index) = TileKey::of(node)?;
        Some(self.changed_tile(key)?.get(index))
    }

    pub fn shaped_tiles(&self) -> impl Iterator<Item = TileKey> {
        TileKey::all().filter(|key| self.shaped[key.index()].is_some())
    }

    pub fn set(&mut self, nodes: impl Iterator<Item = (IVec2, Node)>) {
        let mut is_written = [false; TILES];
        for ((key, index), node) in nodes.filter_map(|(at, node)| Some((TileKey::of(at)?, node))) {
            let tile =
                self.shaped[key.index()].get_or_insert_with(|| Arc::new(self.generated.tile(key).clone()));
            Arc::make_mut(tile).set(index, node);
            is_written[key.index()] = true;
        }
        for key in TileKey::all().filter(|key| is_written[key.index()]) {
            self.shaped[key.index()].take_if(|tile| **tile == *self.generated.tile(key));
        }
        self.heightfield = OnceLock::new();
    }

    /// Returns the area in which the two surfaces differ, for each tile that differs. Both must have the same recipe.
    pub fn differences(&self, other: &Self) -> Vec<Rect> {
        let address = |terrain: &Self, key: TileKey| terrain.changed_tile(key).map(Arc::as_ptr);
        let difference = |key: TileKey| {
            let (own, others) = (self.tile(key), other.tile(key));
            let changed = key.nodes().enumerate().filter(|(index, _)| {
                own.get(*index) != others.get(*index) || own.currents[*index] != others.currents[*index]
            });
            changed
                .map(|(_, node)| Rect::from_center_half_size(node.as_vec2(), Vec2::ONE))
                .reduce(|a, b| a.union(b))
        };
        TileKey::all()
            .filter(|&key| address(self, key) != address(other, key))
            .filter_map(difference)
            .collect()
    }

    /// Returns the collision shape. It is a single shape, since a body would catch on the seams between several.
    pub fn heightfield(&self) -> &SharedShape {
        if let Some(known) = self.heightfield.get() {
            return known;
        }
        let make = || {
            let side = 2 * HALF as usize + 1;
            // Rows run along Z, and the data goes column by column.
            let node = |index: usize| IVec2::new((index / side) as i32, (index % side) as i32) - HALF;
            let heights =
                Array2::new(side, side, (0..side * side).map(|index| self.height(node(index))).collect());
            SharedShape::heightfield_with_flags(
                heights,
                Vec3::new(SIZE, 1.0, SIZE),
                HeightFieldFlags::FIX_INTERNAL_EDGES,
            )
        };
        self.heightfield.get_or_init(|| match TileKey::all().find_map(|key| self.changed_tile(key)) {
            None => self.generated.heightfield.get_or_init(make).clone(),
            Some(_) => make(),
        })
    }
}
