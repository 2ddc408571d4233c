//! The blocks whose positions share one 16 m cell of space.

use bevy::math::{IVec3, Vec3};

use super::{Block, Bounds, Id};

pub const CHUNK_SIZE: i32 = 16;

/// Steps to the six cells that share a side with a cell.
pub const NEIGHBOURS: [IVec3; 6] = [IVec3::X, IVec3::NEG_X, IVec3::Y, IVec3::NEG_Y, IVec3::Z, IVec3::NEG_Z];

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct ChunkKey(pub IVec3);

impl ChunkKey {
    pub fn containing(point: Vec3) -> Self {
        Self((point / CHUNK_SIZE as f32).floor().as_ivec3())
    }

    pub fn of_cell(cell: IVec3) -> Self {
        Self(cell.div_euclid(IVec3::splat(CHUNK_SIZE)))
    }

    pub fn first_cell(self) -> IVec3 {
        self.0 * CHUNK_SIZE
    }
}

#[derive(Clone, Debug)]
pub(super) struct Entry {
    pub block: Block,
    pub id: Id,
    pub lifted: bool,
    /// It is one of a `Mover`'s.
    pub moving: bool,
}

#[derive(Clone, Debug)]
pub struct Chunk {
    pub(super) entries: Vec<Entry>,
    /// Encloses every block. It does not shrink when one leaves.
    pub bounds: Bounds,
}

impl Chunk {
    pub fn blocks(&self) -> impl Iterator<Item = (Id, &Block)> {
        self.entries.iter().map(|entry| (entry.id, &entry.block))
    }

    /// The resting blocks that do not move by themselves either.
    pub fn still(&self) -> impl Iterator<Item = (Id, &Block)> {
        self.entries
            .iter()
            .filter(|entry| !entry.lifted && !entry.moving)
            .map(|entry| (entry.id, &entry.block))
    }

    /// The blocks that are in their places: all but those held or tumbling.
    pub fn resting(&self) -> impl Iterator<Item = (Id, &Block)> {
        self.entries.iter().filter(|entry| !entry.lifted).map(|entry| (entry.id, &entry.block))
    }
}
