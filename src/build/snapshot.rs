//! The build at one moment. It costs a pointer for each chunk, and can go to another thread.

use std::borrow::Cow;
use std::collections::BTreeMap;
use std::sync::{Arc, OnceLock};

use super::structure::Structure;
use super::{Block, Chunk, GroupId, Id, Joint, SavedId, Thing};
use crate::build::land::Land;

#[derive(Clone, Debug)]
pub struct Snapshot {
    pub(super) chunks: Vec<Arc<Chunk>>,
    /// Copies of the chunks that blocks are borrowed from, so that reading leaves the build's own chunks packed.
    pub(super) copies: OnceLock<Vec<Arc<Chunk>>>,
    pub(super) structures: Vec<(Id, Arc<Structure>)>,
    /// The structure of each laid block, indexed by the block's laid index.
    pub(super) owners: Vec<Id>,
    pub land: Land,
    pub joints: Vec<Joint<SavedId>>,
    /// The group that each nested group is in. Groups with nothing in them are left out.
    pub parents: BTreeMap<GroupId, GroupId>,
    pub(super) saved_ids: BTreeMap<Id, SavedId>,
}

impl Snapshot {
    /// Returns the number of loose blocks.
    pub fn len(&self) -> usize {
        self.chunks.iter().flat_map(|chunk| chunk.ids()).filter(|id| !id.is_laid()).count()
    }

    /// Returns lamps, models and then solids, each oldest first, so that a saved level changes only where the build
    /// did.
    fn sorted(&self) -> Vec<(Id, &Block)> {
        let copy = |chunk: &Arc<Chunk>| {
            if let Cow::Owned(copy) = chunk.scratch() { copy.into() } else { chunk.clone() }
        };
        let copies = self.copies.get_or_init(|| self.chunks.iter().map(copy).collect());
        let mut blocks: Vec<_> = copies.iter().flat_map(|chunk| chunk.blocks()).collect();
        blocks.sort_unstable_by_key(|(id, block)| (block.is_solid(), block.as_lamp().is_none(), *id));
        blocks
    }

    /// Returns all blocks, including those that structures have laid.
    pub fn blocks(&self) -> Vec<&Block> {
        self.sorted().into_iter().map(|(_, block)| block).collect()
    }

    /// Returns all blocks. A laid block comes with the index of its structure in [`Self::structures`].
    pub fn blocks_with_structures(&self) -> impl Iterator<Item = (Option<usize>, &Block)> {
        let place = |id: Id| {
            self.structures.binary_search_by_key(self.owners.get(id.laid_index()?)?, |(id, _)| *id).ok()
        };
        self.sorted().into_iter().map(move |(id, block)| (place(id), block))
    }

    pub fn loose_blocks(&self) -> impl Iterator<Item = (Option<SavedId>, &Block)> {
        let loose = self.sorted().into_iter().filter(|(id, _)| !id.is_laid());
        loose.map(|(id, block)| (self.saved_ids.get(&id).copied(), block))
    }

    /// Returns the loose blocks with their ids, in no particular order. Only one chunk is unpacked at a time.
    pub fn loose_things(&self) -> impl Iterator<Item = (Id, Thing)> {
        self.chunks.iter().flat_map(|chunk| {
            let chunk = chunk.scratch();
            Vec::from_iter(
                chunk.blocks().filter(|(id, _)| !id.is_laid()).map(|(id, block)| (id, block.clone().into())),
            )
        })
    }

    pub fn structure_things(&self) -> impl Iterator<Item = (Id, Thing)> {
        self.structures.iter().map(|(id, structure)| (*id, Thing::Structure(structure.clone())))
    }

    pub fn structures(&self) -> impl ExactSizeIterator<Item = (Option<SavedId>, &Structure)> {
        self.structures.iter().map(|(id, structure)| (self.saved_ids.get(id).copied(), &**structure))
    }
}

impl PartialEq for Snapshot {
    fn eq(&self, other: &Self) -> bool {
        self.land == other.land
            && self.parents == other.parents
            && self.joints == other.joints
            && self.structures().eq(other.structures())
            && self.loose_blocks().eq(other.loose_blocks())
    }
}
