//! Finds blocks that are already where a new one would go.

use bevy::math::{IVec3, Vec3};
use bevy::platform::collections::{HashMap, HashSet};

use super::{Block, Bounds, Build, Id, Thing};

/// A map of blocks by their position to the centimetre, each with a label.
pub struct Places<'a, Label>(HashMap<IVec3, Vec<(Label, &'a Block)>>);

/// Returns a block's map key. The offset keeps the rounding boundaries away from the round numbers that blocks sit on.
fn key(block: &Block) -> IVec3 {
    (block.position * 100.0 + 0.37).floor().as_ivec3()
}

impl<'a, Label: Copy> Places<'a, Label> {
    fn insert(&mut self, label: Label, block: &'a Block) {
        self.0.entry(key(block)).or_default().push((label, block));
    }

    /// The label of the block that is the same solid in the same place.
    pub fn find(&self, block: &Block) -> Option<Label> {
        self.all(block).next()
    }

    fn all(&self, block: &Block) -> impl Iterator<Item = Label> {
        let near = self.0.get(&key(block)).into_iter().flatten();
        near.filter(|(_, other)| other.coincides_with(block)).map(|(label, _)| *label)
    }
}

impl Build {
    /// The resting blocks that could coincide with any of `blocks`.
    pub fn places_near(&self, blocks: &[Block]) -> Places<'_, Id> {
        let mut places = Places(HashMap::new());
        let spots = blocks.iter().map(|block| Bounds::around(block.position, Vec3::splat(0.01)));
        let Some(region) = Bounds::enclosing(spots) else { return places };
        let wanted: HashSet<_> = blocks.iter().map(key).collect();
        for (_, chunk) in self.chunks_touching(region) {
            let near = chunk
                .resting()
                .filter(|(_, block)| region.contains(block.position) && wanted.contains(&key(block)));
            near.for_each(|(id, block)| places.insert(id, block));
        }
        places
    }

    /// Returns whether any of `blocks` coincides with a resting block.
    pub fn any_taken(&self, blocks: &[Block]) -> bool {
        let places = self.places_near(blocks);
        blocks.iter().any(|block| places.find(block).is_some())
    }

    /// Returns the things that `changes` would put exactly on top of another. The flag says whether the other thing is
    /// an earlier entry of `changes`.
    ///
    /// Two things that already coincide, as they do in some files, are not reported.
    pub fn doubled_by(&self, changes: &[(Id, Thing)]) -> Vec<(Id, bool)> {
        let changed: HashSet<_> = changes.iter().map(|(id, _)| *id).collect();
        let blocks = || changes.iter().filter_map(|(id, thing)| Some((id, thing.as_block()?)));
        let built = self.places_near(&Vec::from_iter(blocks().map(|(_, block)| block.clone())));
        let (mut listed, mut doubled) = (Places(HashMap::new()), Vec::new());
        for (id, block) in blocks() {
            let is_new = |other: Id| {
                !self.get(*id).zip(self.get(other)).is_some_and(|(own, other)| own.coincides_with(other))
            };
            if built.all(block).any(|other| !changed.contains(&other) && is_new(other)) {
                doubled.push((*id, false));
            } else if listed.all(block).any(is_new) {
                doubled.push((*id, true));
            }
            listed.insert(*id, block);
        }
        let structures: Vec<_> =
            changes.iter().filter_map(|(id, thing)| Some((*id, thing.as_structure()?))).collect();
        for (index, &(id, structure)) in structures.iter().enumerate() {
            let is_new = |other: Id| {
                !self
                    .structure(id)
                    .zip(self.structure(other))
                    .is_some_and(|(own, other)| own.coincides_with(other))
            };
            if self.structures_like(structure).any(|other| !changed.contains(&other) && is_new(other)) {
                doubled.push((id, false));
            } else if structures[..index]
                .iter()
                .any(|(other, earlier)| earlier.coincides_with(structure) && is_new(*other))
            {
                doubled.push((id, true));
            }
        }
        doubled
    }

    /// Returns the blocks that do not duplicate one in the build or an earlier one in the list.
    pub fn untaken(&self, blocks: &[Block]) -> Vec<Block> {
        let (built, mut listed) = (self.places_near(blocks), Places(HashMap::new()));
        let mut new = Vec::new();
        for block in blocks.iter().filter(|block| built.find(block).is_none()) {
            if listed.find(block).is_none() {
                listed.insert((), block);
                new.push(block.clone());
            }
        }
        new
    }
}
