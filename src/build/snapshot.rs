//! The build at one moment. It costs a pointer for each chunk, and can go to another thread.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::{Block, Chunk, GroupId, Id, SavedId};

#[derive(Clone, Debug)]
pub struct Snapshot {
    pub(super) chunks: Vec<Arc<Chunk>>,
    /// The group that each nested group is in. Groups with nothing in them are left out.
    pub parents: BTreeMap<GroupId, GroupId>,
    pub(super) saved_ids: BTreeMap<Id, SavedId>,
}

impl Snapshot {
    pub fn len(&self) -> usize {
        self.chunks.iter().map(|chunk| chunk.entries.len()).sum()
    }

    /// Lamps, models and then solids, each oldest first, so that a saved level changes only where the build did.
    pub fn blocks(&self) -> Vec<&Block> {
        self.numbered_blocks().map(|(_, block)| block).collect()
    }

    pub fn numbered_blocks(&self) -> impl Iterator<Item = (Option<SavedId>, &Block)> {
        let mut blocks: Vec<_> = self.chunks.iter().flat_map(|chunk| chunk.blocks()).collect();
        blocks.sort_unstable_by_key(|(id, block)| (block.is_solid(), block.as_lamp().is_none(), *id));
        blocks.into_iter().map(|(id, block)| (self.saved_ids.get(&id).copied(), block))
    }
}

impl PartialEq for Snapshot {
    fn eq(&self, other: &Self) -> bool {
        self.parents == other.parents && self.numbered_blocks().eq(other.numbered_blocks())
    }
}
