//! The blocks whose positions share one 16 m cell of space.

use std::borrow::Cow;
use std::sync::OnceLock;

use bevy::math::{IVec3, Vec3};

use super::{Block, Bounds, Id, Material, Paint, Shape};

pub const CHUNK_SIZE: i32 = 16;

/// The offsets to the six cells that share a side with a cell.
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

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct BlockState {
    pub id: Id,
    pub lifted: bool,
    /// Whether the block belongs to a `Mover`.
    pub moving: bool,
    /// Whether the block is furniture inside a building.
    pub is_indoors: bool,
}

/// A plain cube on the grid, packed into about a quarter of the memory of a [`Block`].
#[derive(Clone, Copy, Debug)]
struct Cube {
    /// The cell's offset from the chunk's first cell.
    cell: [u8; 3],
    paint: Paint,
}

/// Where in its chunk a block is kept.
#[derive(Clone, Copy, Debug)]
pub(super) struct Place {
    pub is_cube: bool,
    pub index: u32,
}

#[derive(Clone, Debug)]
pub struct Chunk {
    key: ChunkKey,
    others: Vec<(BlockState, Block)>,
    cubes: Vec<(BlockState, Cube)>,
    /// The cubes expanded to full blocks. This is filled the first time that one of them is borrowed.
    unpacked: OnceLock<Vec<Block>>,
    /// A box that encloses every block. It does not shrink when a block is removed.
    pub bounds: Bounds,
}

impl Chunk {
    pub(super) fn new(key: ChunkKey, bounds: Bounds) -> Self {
        Self { key, others: Vec::new(), cubes: Vec::new(), unpacked: OnceLock::new(), bounds }
    }

    /// Returns the chunk, or a temporary copy if reading it would unpack its cubes. Code that visits every chunk uses
    /// this, so that the whole build does not stay unpacked in memory.
    pub fn scratch(&self) -> Cow<'_, Self> {
        if self.cubes.is_empty() || self.unpacked.get().is_some() {
            Cow::Borrowed(self)
        } else {
            Cow::Owned(self.clone())
        }
    }

    pub fn len(&self) -> usize {
        self.others.len() + self.cubes.len()
    }

    pub fn ids(&self) -> impl Iterator<Item = Id> {
        self.others.iter().map(|(state, _)| state.id).chain(self.cubes.iter().map(|(state, _)| state.id))
    }

    pub fn blocks(&self) -> impl Iterator<Item = (Id, &Block)> {
        self.all().map(|(state, block)| (state.id, block))
    }

    /// Returns the blocks that are neither lifted nor part of a `Mover`.
    pub fn still(&self) -> impl Iterator<Item = (Id, &Block)> {
        self.all().filter(|(state, _)| !state.lifted && !state.moving).map(|(state, block)| (state.id, block))
    }

    /// Returns the still blocks that are furniture inside a building, or else all the others.
    pub fn still_indoors(&self, is_indoors: bool) -> impl Iterator<Item = (Id, &Block)> {
        let wanted =
            move |state: &BlockState| !state.lifted && !state.moving && state.is_indoors == is_indoors;
        self.all().filter(move |(state, _)| wanted(state)).map(|(state, block)| (state.id, block))
    }

    /// Returns the still blocks that touch `region`, without unpacking the chunk's cubes.
    pub fn still_touching(&self, region: Bounds) -> impl Iterator<Item = Cow<'_, Block>> {
        let is_still = |state: &BlockState| !state.lifted && !state.moving;
        let others = (self.others.iter())
            .filter(move |(state, block)| is_still(state) && block.outer_bounds().touches(region));
        let centres = region.grown(0.5);
        let cubes = (self.cubes.iter()).filter(move |(state, cube)| {
            is_still(state) && centres.contains(self.cell_of(*cube).as_vec3() + 0.5)
        });
        others
            .map(|(_, block)| Cow::Borrowed(block))
            .chain(cubes.map(|(_, cube)| Cow::Owned(self.unpack(*cube))))
    }

    /// Returns the cell and material of each still grid cube, without unpacking the chunk's cubes.
    pub fn still_cells(&self) -> impl Iterator<Item = (IVec3, Material)> {
        let packed = self.cubes.iter().map(|(state, cube)| (state, self.cell_of(*cube), cube.paint.material));
        let grouped =
            self.others.iter().filter_map(|(state, block)| Some((state, block.cell()?, block.material())));
        packed
            .chain(grouped)
            .filter(|(state, ..)| !state.lifted && !state.moving)
            .map(|(_, cell, material)| (cell, material))
    }

    /// Returns the blocks that are not lifted, which means not held by the player and not under gravity.
    pub fn resting(&self) -> impl Iterator<Item = (Id, &Block)> {
        self.all().filter(|(state, _)| !state.lifted).map(|(state, block)| (state.id, block))
    }

    fn all(&self) -> impl Iterator<Item = (&BlockState, &Block)> {
        let cubes = self.cubes.iter().map(|(state, _)| state).zip(self.unpacked());
        self.others.iter().map(|(state, block)| (state, block)).chain(cubes)
    }

    fn unpacked(&self) -> &[Block] {
        if self.cubes.is_empty() {
            &[]
        } else {
            self.unpacked.get_or_init(|| self.cubes.iter().map(|(_, cube)| self.unpack(*cube)).collect())
        }
    }

    fn cell_of(&self, cube: Cube) -> IVec3 {
        self.key.first_cell() + IVec3::from(cube.cell.map(i32::from))
    }

    fn unpack(&self, cube: Cube) -> Block {
        Block::new(Shape::Cube, cube.paint, self.cell_of(cube).as_vec3() + 0.5)
    }

    pub(super) fn get(&self, Place { is_cube, index }: Place) -> &Block {
        if is_cube { &self.unpacked()[index as usize] } else { &self.others[index as usize].1 }
    }

    pub(super) fn state(&self, Place { is_cube, index }: Place) -> Option<BlockState> {
        if is_cube {
            self.cubes.get(index as usize).map(|entry| entry.0)
        } else {
            self.others.get(index as usize).map(|entry| entry.0)
        }
    }

    pub(super) fn state_mut(&mut self, Place { is_cube, index }: Place) -> &mut BlockState {
        if is_cube { &mut self.cubes[index as usize].0 } else { &mut self.others[index as usize].0 }
    }

    pub(super) fn push(&mut self, id: Id, block: Block) -> Place {
        let state = BlockState { id, lifted: false, moving: false, is_indoors: false };
        let Some((cell, paint)) = block.cell().zip(block.paint()).filter(|_| block.group.is_none()) else {
            self.others.push((state, block));
            return Place { is_cube: false, index: self.others.len() as u32 - 1 };
        };
        // Grow in small steps, since doubling would waste about a quarter of a large build's memory.
        if self.cubes.len() == self.cubes.capacity() {
            self.cubes.reserve_exact(16 + self.cubes.len() / 8);
        }
        self.cubes.push((
            state,
            Cube { cell: (cell - self.key.first_cell()).to_array().map(|part| part as u8), paint },
        ));
        if let Some(unpacked) = self.unpacked.get_mut() {
            unpacked.push(block);
        }
        Place { is_cube: true, index: self.cubes.len() as u32 - 1 }
    }

    /// Removes a block and moves the last entry of the same list into its place.
    pub(super) fn swap_remove(&mut self, Place { is_cube, index }: Place) -> (BlockState, Block) {
        if !is_cube {
            return self.others.swap_remove(index as usize);
        }
        self.unpacked.get_mut().map(|unpacked| unpacked.swap_remove(index as usize));
        let (state, cube) = self.cubes.swap_remove(index as usize);
        (state, self.unpack(cube))
    }
}
