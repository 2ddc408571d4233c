//! The square that the island lies in, and the tiles that it is kept in.

use bevy::math::{IVec2, Rect, Vec2};

/// The side of the square in metres. The square is centred on the origin.
pub const SIZE: f32 = 2.0 * HALF as f32;
pub const HALF: i32 = 176;
/// The lawn is the level ground in the middle, where most people build. It reaches this far along X and Z.
pub(super) const LAWN: f32 = 33.0;
/// The side of a tile in metres. The land has a node at every whole metre.
pub const TILE: i32 = 32;
pub const TILE_NODES: usize = (TILE * TILE) as usize;
const TILES_A_SIDE: i32 = 2 * HALF / TILE;
pub(super) const TILES: usize = (TILES_A_SIDE * TILES_A_SIDE) as usize;

/// Returns the distance in metres from the edge of the lawn, or 0 on the lawn.
pub fn distance_from_lawn(at: Vec2) -> f32 {
    (at.abs() - LAWN).max(Vec2::ZERO).length()
}

/// Returns the nodes in an area that can be shaped, in rows of increasing Z. The square's rim is left out.
pub fn nodes_in(area: Rect) -> impl Iterator<Item = IVec2> {
    let low = area.min.ceil().as_ivec2().max(IVec2::splat(1 - HALF));
    let high = area.max.floor().as_ivec2().min(IVec2::splat(HALF - 1));
    (low.y..=high.y).flat_map(move |z| (low.x..=high.x).map(move |x| IVec2::new(x, z)))
}

/// One of the square's tiles.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct TileKey(u8);

impl TileKey {
    pub fn all() -> impl Iterator<Item = Self> {
        (0..TILES as u8).map(Self)
    }

    /// The tile that a node is in, and the node's index in that tile. There is none outside the square.
    #[inline(always)]
    pub fn of(node: IVec2) -> Option<(Self, usize)> {
        const SIDE: u32 = TILE as u32;
        let (x, z) = (node.x.wrapping_add(HALF) as u32, node.y.wrapping_add(HALF) as u32);
        let is_inside = x < 2 * HALF as u32 && z < 2 * HALF as u32;
        is_inside.then(|| {
            (Self((z / SIDE * TILES_A_SIDE as u32 + x / SIDE) as u8), (z % SIDE * SIDE + x % SIDE) as usize)
        })
    }

    /// The tiles that touch any of these areas once they are grown by `margin` metres.
    pub fn touching(areas: &[Rect], margin: f32) -> impl Iterator<Item = Self> {
        Self::all().filter(move |key| {
            areas.iter().any(|area| !key.area().intersect(area.inflate(margin)).is_empty())
        })
    }

    #[inline(always)]
    pub(super) fn index(self) -> usize {
        self.0.into()
    }

    /// Returns the tile's first node, which has the lowest X and Z.
    pub fn corner(self) -> IVec2 {
        IVec2::new(i32::from(self.0) % TILES_A_SIDE, i32::from(self.0) / TILES_A_SIDE) * TILE - HALF
    }

    pub fn area(self) -> Rect {
        Rect { min: self.corner().as_vec2(), max: (self.corner() + TILE).as_vec2() }
    }

    /// Returns the tile's nodes in index order, in rows of increasing Z.
    pub fn nodes(self) -> impl Iterator<Item = IVec2> {
        (0..TILE * TILE).map(move |index| self.corner() + IVec2::new(index % TILE, index / TILE))
    }
}
