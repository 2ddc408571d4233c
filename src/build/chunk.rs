//! The blocks whose positions share one 16 m cell of space.

use std::borrow::Cow;
use std::sync::OnceLock;

use bevy::math::{IVec3, Vec3};

use super::{Block, Bounds, Id, Material, Paint, Shape};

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

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Standing {
    pub id: Id,
    pub lifted: bool,
    /// It is one of a `Mover`'s.
    pub moving: bool,
}

/// A plain cube on the grid, in a quarter of a block's room.
#[derive(Clone, Copy, Debug)]
struct Cube {
    /// From the chunk's first.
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
    others: Vec<(Standing, Block)>,
    cubes: Vec<(Standing, Cube)>,
    /// The cubes as blocks, from when something first borrows one.
    unpacked: OnceLock<Vec<Block>>,
    /// Encloses every block. It does not shrink when one leaves.
    pub bounds: Bounds,
}

impl Chunk {
    pub(super) fn new(key: ChunkKey, bounds: Bounds) -> Self {
        Self { key, others: Vec::new(), cubes: Vec::new(), unpacked: OnceLock::new(), bounds }
    }

    /// A copy to read once. What visits every chunk uses this, or the whole build would stay unpacked.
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
        self.others
            .iter()
            .map(|(standing, _)| standing.id)
            .chain(self.cubes.iter().map(|(standing, _)| standing.id))
    }

    pub fn blocks(&self) -> impl Iterator<Item = (Id, &Block)> {
        self.all().map(|(standing, block)| (standing.id, block))
    }

    /// The resting blocks that do not move by themselves either.
    pub fn still(&self) -> impl Iterator<Item = (Id, &Block)> {
        self.all()
            .filter(|(standing, _)| !standing.lifted && !standing.moving)
            .map(|(standing, block)| (standing.id, block))
    }

    /// The still blocks that touch `region`. It leaves its cubes packed.
    pub fn still_touching(&self, region: Bounds) -> impl Iterator<Item = Cow<'_, Block>> {
        let is_still = |standing: &Standing| !standing.lifted && !standing.moving;
        let others = (self.others.iter())
            .filter(move |(standing, block)| is_still(standing) && block.outer_bounds().touches(region));
        let centres = region.grown(0.5);
        let cubes = (self.cubes.iter()).filter(move |(standing, cube)| {
            is_still(standing) && centres.contains(self.cell_of(*cube).as_vec3() + 0.5)
        });
        others
            .map(|(_, block)| Cow::Borrowed(block))
            .chain(cubes.map(|(_, cube)| Cow::Owned(self.unpack(*cube))))
    }

    /// The cells that its still grid cubes fill. It unpacks nothing.
    pub fn still_cells(&self) -> impl Iterator<Item = (IVec3, Material)> {
        let packed =
            self.cubes.iter().map(|(standing, cube)| (standing, self.cell_of(*cube), cube.paint.material));
        let grouped = self
            .others
            .iter()
            .filter_map(|(standing, block)| Some((standing, block.cell()?, block.material())));
        packed
            .chain(grouped)
            .filter(|(standing, ..)| !standing.lifted && !standing.moving)
            .map(|(_, cell, material)| (cell, material))
    }

    /// The blocks that are in their places: all but those held or tumbling.
    pub fn resting(&self) -> impl Iterator<Item = (Id, &Block)> {
        self.all().filter(|(standing, _)| !standing.lifted).map(|(standing, block)| (standing.id, block))
    }

    fn all(&self) -> impl Iterator<Item = (&Standing, &Block)> {
        let cubes = self.cubes.iter().map(|(standing, _)| standing).zip(self.unpacked());
        self.others.iter().map(|(standing, block)| (standing, block)).chain(cubes)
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

    pub(super) fn standing(&self, Place { is_cube, index }: Place) -> Option<Standing> {
        if is_cube {
            self.cubes.get(index as usize).map(|entry| entry.0)
        } else {
            self.others.get(index as usize).map(|entry| entry.0)
        }
    }

    pub(super) fn standing_mut(&mut self, Place { is_cube, index }: Place) -> &mut Standing {
        if is_cube { &mut self.cubes[index as usize].0 } else { &mut self.others[index as usize].0 }
    }

    pub(super) fn push(&mut self, id: Id, block: Block) -> Place {
        let standing = Standing { id, lifted: false, moving: false };
        let Some((cell, paint)) = block.cell().zip(block.paint()).filter(|_| block.group.is_none()) else {
            self.others.push((standing, block));
            return Place { is_cube: false, index: self.others.len() as u32 - 1 };
        };
        // Doubling would leave a quarter of a large build's room unused.
        if self.cubes.len() == self.cubes.capacity() {
            self.cubes.reserve_exact(16 + self.cubes.len() / 8);
        }
        self.cubes.push((
            standing,
            Cube { cell: (cell - self.key.first_cell()).to_array().map(|part| part as u8), paint },
        ));
        if let Some(unpacked) = self.unpacked.get_mut() {
            unpacked.push(block);
        }
        Place { is_cube: true, index: self.cubes.len() as u32 - 1 }
    }

    /// The last of its kind takes its place.
    pub(super) fn swap_remove(&mut self, Place { is_cube, index }: Place) -> (Standing, Block) {
        if !is_cube {
            return self.others.swap_remove(index as usize);
        }
        self.unpacked.get_mut().map(|unpacked| unpacked.swap_remove(index as usize));
        let (standing, cube) = self.cubes.swap_remove(index as usize);
        (standing, self.unpack(cube))
    }
}
