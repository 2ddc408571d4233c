//! The public view of the land: its heights, and how it is changed and compared.

use std::fmt;
use std::sync::Arc;

use bevy::math::{FloatExt, IVec2, Rect, Vec2, Vec3};
use bevy_rapier3d::parry::shape::SharedShape;

use super::generator::{Generated, Recipe};
use super::layout::{HALF, SIZE, TileKey};
use super::sea;
use super::terrain::Terrain;
use super::tile::Node;
use crate::platform;

/// The sea level of land that has no sea. It is below anything that can be built.
const NO_SEA: f32 = -100_000.0;

/// An island in the sea, or the studio's level floor. A copy is cheap, and does not change with the original.
#[derive(Clone)]
pub struct Land(Variety);

#[derive(Clone)]
enum Variety {
    Island(Arc<Terrain>),
    Level(f32),
}

/// Why a node cannot be set.
#[derive(Clone, Copy, Debug, thiserror::Error, PartialEq)]
pub enum LandError {
    #[error("the studio has no land to shape")]
    NoIsland,
    #[error("the land can be shaped only within {} m of the origin along X and Z", HALF - 1)]
    Outside,
    #[error("land and water must be from {} to {} m high, in steps of 1/128 m", sea::FLOOR, Node::HIGHEST)]
    Height,
}

impl Default for Land {
    fn default() -> Self {
        Self::island(Recipe::default())
    }
}

impl Land {
    pub fn island(recipe: Recipe) -> Self {
        Self::of(Terrain::new(Generated::of(recipe)))
    }

    fn of(terrain: Terrain) -> Self {
        Self(Variety::Island(Arc::new(terrain)))
    }

    /// Creates flat ground at this height, with no sea.
    pub fn level(height: f32) -> Self {
        Self(Variety::Level(height))
    }

    #[inline(always)]
    pub(super) fn terrain(&self) -> Option<&Terrain> {
        if let Variety::Island(terrain) = &self.0 { Some(terrain) } else { None }
    }

    pub(super) fn terrain_mut(&mut self) -> Option<&mut Terrain> {
        if let Variety::Island(terrain) = &mut self.0 { Some(Arc::make_mut(terrain)) } else { None }
    }

    pub fn is_island(&self) -> bool {
        self.terrain().is_some()
    }

    pub fn recipe(&self) -> Option<Recipe> {
        Some(self.terrain()?.generated.recipe)
    }

    /// The same land before anyone shaped it.
    pub fn unshaped(&self) -> Self {
        self.terrain()
            .map_or_else(|| self.clone(), |terrain| Self::of(Terrain::new(terrain.generated.clone())))
    }

    /// The same land without what structures have carved.
    pub fn base(&self) -> Self {
        self.terrain().and_then(Terrain::uncarved).map_or_else(|| self.clone(), Self::of)
    }

    /// Generates every tile now, on all cores. Call it before reading the whole island.
    pub fn generate(&self) {
        if let Some(terrain) = self.terrain() {
            platform::map_in_parallel(&Vec::from_iter(TileKey::all()), |&key| {
                _ = terrain.generated.tile(key)
            });
        }
    }

    pub fn node(&self, node: IVec2) -> Node {
        self.terrain().map_or_else(|| Node::natural(self.node_height(node)), |terrain| terrain.node(node))
    }

    #[inline(always)]
    pub fn node_height(&self, node: IVec2) -> f32 {
        match &self.0 {
            Variety::Island(terrain) => terrain.height(node),
            Variety::Level(height) => *height,
        }
    }

    pub fn node_normal(&self, node: IVec2) -> Vec3 {
        let rise = |step: IVec2| self.node_height(node + step) - self.node_height(node - step);
        Vec3::new(-rise(IVec2::X), 2.0, -rise(IVec2::Y)).normalize()
    }

    /// Returns a node as edits have left it, without what structures have carved. An edit starts from this.
    pub fn base_node(&self, node: IVec2) -> Node {
        self.terrain().map_or_else(|| self.node(node), |terrain| terrain.base_node(node))
    }

    /// The height at (x, z) on the triangles that are drawn and collided with.
    pub fn height(&self, at: Vec2) -> f32 {
        match &self.0 {
            Variety::Island(terrain) => on_triangles(at, |node| terrain.height(node)),
            Variety::Level(height) => *height,
        }
    }

    /// The height at (x, z) without what structures have carved.
    pub fn base_height(&self, at: Vec2) -> f32 {
        on_triangles(at, |node| self.base_node(node).height)
    }

    /// The point on the ground at (x, z).
    pub fn point(&self, at: Vec2) -> Vec3 {
        Vec3::new(at.x, self.height(at), at.y)
    }

    pub fn normal(&self, at: Vec2) -> Vec3 {
        self.node_normal(at.round().as_ivec2())
    }

    /// Returns the surface as a collision shape, or `None` for the studio's floor.
    pub fn heightfield(&self) -> Option<&SharedShape> {
        self.terrain().map(Terrain::heightfield)
    }

    pub fn sea_level(&self) -> f32 {
        if self.is_island() { sea::LEVEL } else { NO_SEA }
    }

    /// The height of the land beyond the island's square.
    pub fn outer_height(&self) -> f32 {
        self.node_height(IVec2::splat(HALF))
    }

    /// The tiles that differ from the generator's.
    pub fn shaped_tiles(&self) -> impl Iterator<Item = TileKey> {
        self.terrain().into_iter().flat_map(Terrain::shaped_tiles)
    }

    /// The areas in which this differs from `earlier`. For another island that is the whole square.
    pub fn changes_since(&self, earlier: &Self) -> Vec<Rect> {
        match (&self.0, &earlier.0) {
            (Variety::Island(own), Variety::Island(other)) if Arc::ptr_eq(own, other) => Vec::new(),
            (Variety::Island(own), Variety::Island(other)) if self.recipe() == earlier.recipe() => {
                own.differences(other)
            }
            (Variety::Level(own), Variety::Level(other)) if own == other => Vec::new(),
            _ => vec![Rect::from_center_size(Vec2::ZERO, Vec2::splat(SIZE))],
        }
    }

    /// Returns the node with its heights rounded to [`Node::STEP`]. A ground height equal to the generated one is kept.
    pub fn rounded(&self, at: IVec2, node: Node) -> Node {
        let round = |height: f32| (height / Node::STEP).round() * Node::STEP;
        let generated = TileKey::of(at)
            .zip(self.terrain())
            .map(|((key, index), terrain)| terrain.generated.tile(key).heights[index]);
        let height = if Some(node.height) == generated { node.height } else { round(node.height) };
        Node { height, water: node.water.map(round), ..node }
    }

    /// Checks that a node can be set. The rim of the square must stay at the sea floor, so that no edge shows.
    pub fn check(&self, at: IVec2, node: Node) -> Result<(), LandError> {
        let is_in_range = |height: f32| (sea::FLOOR..=Node::HIGHEST).contains(&height);
        if !self.is_island() {
            Err(LandError::NoIsland)
        } else if at.min_element() <= -HALF || at.max_element() >= HALF {
            Err(LandError::Outside)
        } else if !is_in_range(node.height)
            || !node.water.is_none_or(is_in_range)
            || self.rounded(at, node) != node
        {
            Err(LandError::Height)
        } else {
            Ok(())
        }
    }

    /// Sets nodes that have passed [`Self::check`]. The land of a build is read-only, so change that with an edit.
    pub fn set(&mut self, nodes: impl Iterator<Item = (IVec2, Node)>) {
        if let Some(terrain) = self.terrain_mut() {
            terrain.set(nodes);
        }
    }
}

/// Interpolates the values at the nodes over the two triangles of each square metre.
#[inline(always)]
fn on_triangles(at: Vec2, value: impl Fn(IVec2) -> f32) -> f32 {
    let at = at.clamp(Vec2::splat(-SIZE), Vec2::splat(SIZE));
    let (node, part) = (at.floor().as_ivec2(), at - at.floor());
    let (along_x, along_z) = (value(node + IVec2::X), value(node + IVec2::Y));
    let (corner, part) = match part.x + part.y <= 1.0 {
        true => (value(node), part),
        false => (value(node + 1), 1.0 - Vec2::new(part.y, part.x)),
    };
    corner.lerp(along_x, part.x) + (along_z - corner) * part.y
}

impl PartialEq for Land {
    fn eq(&self, other: &Self) -> bool {
        self.changes_since(other).is_empty() && self.base().changes_since(&other.base()).is_empty()
    }
}

impl fmt::Debug for Land {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        match &self.0 {
            Variety::Island(_) => {
                write!(formatter, "{:?} with {:?}", self.recipe(), Vec::from_iter(self.shaped_tiles()))
            }
            Variety::Level(height) => write!(formatter, "level ground at {height}"),
        }
    }
}

/// Tracks where an island has changed, so that data derived from it can be updated.
#[derive(Default)]
pub struct LandWatcher(Option<Land>);

impl LandWatcher {
    /// Returns the areas that have changed since the last call, which is the whole island the first time. It returns
    /// nothing for the studio, since no data is derived from its floor.
    pub fn changes(&mut self, land: &Land) -> Vec<Rect> {
        if !land.is_island() {
            return Vec::new();
        }
        land.changes_since(&self.0.replace(land.clone()).unwrap_or(Land::level(0.0)))
    }
}
