//! An island's nodes. The tiles that edits have changed override the generated ones.

use std::sync::{Arc, OnceLock};

use bevy::math::{IVec2, Rect, Vec2, Vec3};
use bevy_rapier3d::parry::shape::{HeightFieldFlags, SharedShape};
use bevy_rapier3d::parry::utils::Array2;

use super::generator::{Generated, Recipe};
use super::layout::{HALF, SIZE, TILES, TileKey};
use super::sea;
use super::tile::{Node, Tile};

/// The tiles of one island. Cloning copies a pointer for each tile, and a tile is copied only when it is written to.
#[derive(Clone)]
pub(super) struct Terrain {
    pub generated: Arc<Generated>,
    /// The edited tiles. A tile that equals the generated one is dropped.
    shaped: [Option<Arc<Tile>>; TILES],
    heightfield: OnceLock<SharedShape>,
}

impl Terrain {
    pub fn new(recipe: Recipe) -> Self {
        Self {
            generated: Generated::of(recipe),
            shaped: [const { None }; TILES],
            heightfield: OnceLock::new(),
        }
    }

    #[inline(always)]
    fn tile(&self, key: TileKey) -> &Tile {
        self.shaped[key.index()].as_deref().unwrap_or_else(|| self.generated.tile(key))
    }

    /// Returns the height of a node. Outside the square, that is the height of the sea floor.
    #[inline(always)]
    pub fn height(&self, node: IVec2) -> f32 {
        TileKey::of(node).map_or(sea::FLOOR, |(key, index)| self.tile(key).heights[index])
    }

    pub fn node(&self, node: IVec2) -> Node {
        TileKey::of(node).map_or(Node::natural(sea::FLOOR), |(key, index)| self.tile(key).get(index))
    }

    /// The node, if its tile has been shaped. Only such a tile has water or a cover of its own.
    #[inline(always)]
    pub fn shaped_node(&self, node: IVec2) -> Option<Node> {
        let (key, index) = TileKey::of(node)?;
        Some(self.shaped[key.index()].as_ref()?.get(index))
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
        let address = |terrain: &Self, key: TileKey| terrain.shaped[key.index()].as_ref().map(Arc::as_ptr);
        let difference = |key: TileKey| {
            let (own, others) = (self.tile(key), other.tile(key));
            let changed = key.nodes().enumerate().filter(|(index, _)| own.get(*index) != others.get(*index));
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
        self.heightfield.get_or_init(|| match self.shaped_tiles().next() {
            None => self.generated.heightfield.get_or_init(make).clone(),
            Some(_) => make(),
        })
    }
}
