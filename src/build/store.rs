//! Where blocks are kept, and the ways to find them.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use bevy::ecs::resource::Resource;
use bevy::math::IVec3;
use bevy::platform::collections::{HashMap, HashSet};

use super::chunk::Entry;
use super::groups::Groups;
use super::saved_ids::SavedIds;
use super::structures::Structures;
use super::{Block, Bounds, Chunk, ChunkKey, Id, Joint, Moment, Mover, NEIGHBOURS, Snapshot};

/// A block's chunk, and its place in that.
type Slot = Option<(ChunkKey, u32)>;

/// Indexed by id.
#[derive(Clone, Debug, Default)]
struct Slots {
    loose: Vec<Slot>,
    laid: Vec<Slot>,
}

impl Slots {
    fn get(&self, id: Id) -> Slot {
        *id.laid_index().map_or(self.loose.get(id.0 as usize), |index| self.laid.get(index))?
    }

    fn set(&mut self, id: Id, slot: Slot) {
        let (list, index) =
            id.laid_index().map_or((&mut self.loose, id.0 as usize), |index| (&mut self.laid, index));
        list.resize(list.len().max(index + 1), None);
        list[index] = slot;
    }
}

#[derive(Resource, Clone, Debug, Default)]
pub struct Build {
    /// Shared with snapshots and meshing tasks, and copied when written to.
    chunks: HashMap<ChunkKey, Arc<Chunk>>,
    slots: Slots,
    len: usize,
    /// Those that no structure has laid.
    pub(super) loose: usize,
    lifted: usize,
    lamps: BTreeSet<Id>,
    pub(super) structures: Structures,
    pub(super) joints: BTreeMap<Id, Joint>,
    pub(super) movers: Vec<Arc<Mover>>,
    /// It is not saved, and setting it is no edit.
    pub moment: Moment,
    pub(super) groups: Groups,
    pub(super) saved_ids: SavedIds,
    /// The farthest that any block has reached from its position along an axis.
    overhang: f32,
    stale: HashSet<ChunkKey>,
}

impl Build {
    pub fn len(&self) -> usize {
        self.len
    }

    pub fn get(&self, id: Id) -> Option<&Block> {
        let (key, index) = self.slots.get(id)?;
        Some(&self.chunks[&key].entries[index as usize].block)
    }

    /// Every block, also those of structures, in no particular order.
    pub fn blocks(&self) -> impl Iterator<Item = (Id, &Block)> {
        self.chunks.values().flat_map(|chunk| chunk.blocks())
    }

    pub fn solids(&self) -> impl Iterator<Item = &Block> {
        self.blocks().map(|(_, block)| block).filter(|block| block.is_solid())
    }

    /// The loose ones. A structure's own lamp is not the player's to change, and is not counted.
    pub fn lamps(&self) -> impl Iterator<Item = (Id, &Block)> {
        self.lamps.iter().filter_map(|&id| Some((id, self.get(id)?)))
    }

    /// Encloses everything but the lamps.
    pub fn bounds(&self) -> Option<Bounds> {
        let bodies = self.blocks().filter(|(_, block)| block.as_lamp().is_none());
        Bounds::enclosing(bodies.map(|(_, block)| block.bounds()))
    }

    pub fn chunk(&self, key: ChunkKey) -> Option<&Arc<Chunk>> {
        self.chunks.get(&key)
    }

    pub fn chunks(&self) -> impl ExactSizeIterator<Item = (ChunkKey, &Arc<Chunk>)> {
        self.chunks.iter().map(|(key, chunk)| (*key, chunk))
    }

    /// The chunks that may have a block in `region`.
    pub fn chunks_touching(&self, region: Bounds) -> Vec<(ChunkKey, &Chunk)> {
        let search = region.grown(self.overhang);
        let (low, high) = (ChunkKey::containing(search.min).0, ChunkKey::containing(search.max).0);
        let mut keys = Vec::new();
        if (high.as_vec3() - low.as_vec3() + 1.0).element_product() > self.chunks.len() as f32 {
            keys.extend(self.chunks.keys());
        } else {
            for x in low.x..=high.x {
                for y in low.y..=high.y {
                    keys.extend((low.z..=high.z).map(|z| ChunkKey(IVec3::new(x, y, z))));
                }
            }
        }
        let chunks = keys.into_iter().filter_map(|key| Some((key, &**self.chunks.get(&key)?)));
        chunks.filter(|(_, chunk)| chunk.bounds.touches(region)).collect()
    }

    /// Marks blocks as away from their places, held or tumbling, or as back again.
    ///
    /// A lifted block is still part of the build and is saved, but it is not drawn or aimed at.
    pub fn set_lifted(&mut self, ids: impl IntoIterator<Item = Id>, lifted: bool) {
        for id in Vec::from_iter(ids.into_iter().flat_map(|id| self.parts(id))) {
            let Some((key, index)) = self.slots.get(id) else { continue };
            let Some(chunk) = self.chunks.get_mut(&key) else { continue };
            let entry = &mut Arc::make_mut(chunk).entries[index as usize];
            self.lifted = self.lifted + usize::from(lifted) - usize::from(entry.lifted);
            entry.lifted = lifted;
            mark_stale(&mut self.stale, &entry.block);
        }
    }

    /// A copy in which every block is in its place.
    pub fn at_rest(&self) -> Self {
        let mut copy = self.clone();
        if self.any_lifted() {
            copy.set_lifted(self.blocks().map(|(id, _)| id), false);
        }
        copy
    }

    pub(super) fn set_moving(&mut self, id: Id, moving: bool) {
        let Some((key, index)) = self.slots.get(id) else { return };
        if let Some(chunk) =
            self.chunks.get_mut(&key).filter(|chunk| chunk.entries[index as usize].moving != moving)
        {
            let entry = &mut Arc::make_mut(chunk).entries[index as usize];
            entry.moving = moving;
            mark_stale(&mut self.stale, &entry.block);
        }
    }

    pub fn is_lifted(&self, id: Id) -> bool {
        self.slots.get(id).is_some_and(|(key, index)| self.chunks[&key].entries[index as usize].lifted)
    }

    pub fn any_lifted(&self) -> bool {
        self.lifted > 0
    }

    /// The chunks whose picture has changed since the last call.
    pub fn take_stale(&mut self) -> HashSet<ChunkKey> {
        std::mem::take(&mut self.stale)
    }

    /// Becomes `next`, and counts the chunks of both as stale.
    pub fn replace(&mut self, mut next: Self) {
        next.stale.extend(self.stale.iter().chain(self.chunks.keys()).chain(next.chunks.keys()));
        *self = next;
    }

    pub fn snapshot(&self) -> Snapshot {
        let saved_ids = self.saved_ids.with(self.joints.values().flat_map(Joint::ends).copied());
        Snapshot {
            joints: self
                .joints
                .values()
                .filter_map(|joint| joint.renamed(|id| saved_ids.get(id).copied()))
                .collect(),
            chunks: self.chunks.values().cloned().collect(),
            structures: self.structures().map(|(id, structure)| (id, structure.clone())).collect(),
            owners: self.structures.owners(),
            parents: self.groups.occupied_parents(),
            saved_ids,
        }
    }

    /// The id that something will get if `others` are added before it.
    pub fn next_id(&self, others: usize) -> Id {
        Id((self.slots.loose.len() + others) as u32)
    }

    pub fn has_had(&self, id: Id) -> bool {
        (id.0 as usize) < self.slots.loose.len()
    }

    pub(super) fn new_id(&mut self) -> Id {
        self.slots.loose.push(None);
        Id(self.slots.loose.len() as u32 - 1)
    }

    pub(super) fn insert(&mut self, id: Id, block: Block) {
        let (key, bounds) = (ChunkKey::containing(block.position), block.outer_bounds());
        self.overhang = self.overhang.max(bounds.size().max_element() / 2.0);
        self.len += 1;
        if !id.is_laid() {
            self.loose += 1;
            self.groups.join(id, block.group);
            self.structures.disturb(&block);
            self.lamps.extend(block.as_lamp().map(|_| id));
        }
        mark_stale(&mut self.stale, &block);

        let empty = || Arc::new(Chunk { entries: Vec::new(), bounds });
        let chunk = Arc::make_mut(self.chunks.entry(key).or_insert_with(empty));
        chunk.bounds = chunk.bounds.union(bounds);
        self.slots.set(id, Some((key, chunk.entries.len() as u32)));
        chunk.entries.push(Entry { block, id, lifted: false, moving: false });
    }

    pub(super) fn remove(&mut self, id: Id) -> Option<Block> {
        let (key, index) = self.slots.get(id)?;
        self.slots.set(id, None);
        let entries = &mut Arc::make_mut(self.chunks.get_mut(&key)?).entries;
        let Entry { block, lifted, .. } = entries.swap_remove(index as usize);
        self.lifted -= usize::from(lifted);
        if let Some(moved) = entries.get(index as usize) {
            self.slots.set(moved.id, Some((key, index)));
        } else if entries.is_empty() {
            self.chunks.remove(&key);
        }
        self.len -= 1;
        if !id.is_laid() {
            self.loose -= 1;
            self.groups.leave(id, block.group);
            self.structures.disturb(&block);
            self.lamps.remove(&id);
        }
        mark_stale(&mut self.stale, &block);
        Some(block)
    }
}

/// A grid cube hides the sides of its neighbours, which may be in the next chunk.
fn mark_stale(stale: &mut HashSet<ChunkKey>, block: &Block) {
    let own = ChunkKey::containing(block.position);
    stale.insert(own);
    if let Some(cell) = block.cell() {
        let around = NEIGHBOURS.into_iter().map(|step| ChunkKey::of_cell(cell + step));
        around.filter(|key| *key != own).for_each(|key| _ = stale.insert(key));
    }
}
