//! Finds blocks that are already where a new one would go.

use bevy::math::{IVec3, Vec3};
use bevy::platform::collections::{HashMap, HashSet};

use super::{Block, Bounds, Build};

/// For this few blocks, looking at their chunks is quicker than indexing them.
const FEW: usize = 8;

/// Blocks by their position to the centimetre.
#[derive(Default)]
pub struct Places<'a>(HashMap<IVec3, Vec<&'a Block>>);

impl<'a> Places<'a> {
    /// The shift keeps the borders between keys away from the round numbers that blocks sit on.
    fn key(block: &Block) -> IVec3 {
        (block.position * 100.0 + 0.37).floor().as_ivec3()
    }

    pub fn insert(&mut self, block: &'a Block) {
        self.0.entry(Self::key(block)).or_default().push(block);
    }

    /// The block that is the same solid in the same place.
    pub fn find(&self, block: &Block) -> Option<&'a Block> {
        self.0.get(&Self::key(block))?.iter().copied().find(|other| other.coincides_with(block))
    }
}

impl Build {
    /// The resting blocks that could coincide with any of `blocks`.
    pub fn places_near(&self, blocks: &[Block]) -> Places<'_> {
        let mut places = Places::default();
        let spots: Vec<_> =
            blocks.iter().map(|block| Bounds::around(block.position, Vec3::splat(0.01))).collect();
        let Some(region) = Bounds::enclosing(spots.iter().copied()) else { return places };
        let wanted: HashSet<_> =
            if blocks.len() > FEW { blocks.iter().map(Places::key).collect() } else { HashSet::new() };
        for (_, chunk) in self.chunks_touching(region) {
            let near =
                chunk.resting().map(|(_, block)| block).filter(|block| region.contains(block.position));
            near.filter(|block| wanted.is_empty() || wanted.contains(&Places::key(block)))
                .for_each(|block| places.insert(block));
        }
        places
    }

    /// Whether a resting block already is one of these solids in its place.
    pub fn any_taken(&self, blocks: &[Block]) -> bool {
        let places = self.places_near(blocks);
        blocks.iter().any(|block| places.find(block).is_some())
    }

    /// Leaves out the blocks that would double one in the build, or an earlier one in the list.
    pub fn untaken(&self, blocks: Vec<Block>) -> Vec<Block> {
        let mut places = self.places_near(&blocks);
        let is_new = |block| places.find(block).is_none().then(|| places.insert(block)).is_some();
        let new: Vec<_> = blocks.iter().map(is_new).collect();
        drop(places);
        blocks.into_iter().zip(new).filter_map(|(block, new)| new.then_some(block)).collect()
    }
}
