//! Where blocks are kept, and the ways to find them.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use bevy::ecs::resource::Resource;
use bevy::math::{IVec3, Vec3};
use bevy::platform::collections::{HashMap, HashSet};

use super::chunk::{BlockState, Place};
use super::earthworks::Earthworks;
use super::groups::Groups;
use super::guard::Guard;
use super::journal::Journal;
use super::laid_structures::Structures;
use super::model_store::ModelStore;
use super::saved_ids::SavedIds;
use super::writers::Writers;
use super::{Block, Bounds, Chunk, ChunkKey, Id, Joint, Moment, Mover, NEIGHBOURS, Snapshot, Writer};
use crate::build::land::Land;

/// A block's chunk and its place in that chunk, packed into few bytes.
#[derive(Clone, Copy, Debug)]
struct Slot {
    key: [i16; 3],
    is_cube: bool,
    index: u32,
}

/// The slot of each block, indexed by its id.
#[derive(Clone, Debug, Default)]
struct Slots {
    /// The slots of the loose blocks, in one list for each writer.
    loose: [Vec<Option<Slot>>; Writer::COUNT],
    laid: Vec<Option<Slot>>,
}

impl Slots {
    fn get(&self, id: Id) -> Option<(ChunkKey, Place)> {
        let Slot { key, is_cube, index } = (*id
            .laid_index()
            .map_or(self.loose[id.writer().index()].get(id.serial() as usize), |index| {
                self.laid.get(index)
            })?)?;
        Some((ChunkKey(key.map(i32::from).into()), Place { is_cube, index }))
    }

    fn set(&mut self, id: Id, place: Option<(ChunkKey, Place)>) {
        let (list, index) =
            id.laid_index().map_or((&mut self.loose[id.writer().index()], id.serial() as usize), |index| {
                (&mut self.laid, index)
            });
        list.resize(list.len().max(index + 1), None);
        list[index] = place.map(|(key, Place { is_cube, index })| Slot {
            key: key.0.as_i16vec3().into(),
            is_cube,
            index,
        });
    }
}

#[derive(Resource, Clone, Debug, Default)]
pub struct Build {
    /// The chunks are shared with snapshots and meshing tasks, and are copied on write.
    chunks: HashMap<ChunkKey, Arc<Chunk>>,
    slots: Slots,
    len: usize,
    /// The number of loose blocks, which are those that no structure has laid.
    pub(super) loose: usize,
    lifted: usize,
    lamps: BTreeSet<Id>,
    pub(super) land: Land,
    pub(super) structures: Structures,
    pub(super) earthworks: Earthworks,
    pub(super) joints: BTreeMap<Id, Joint>,
    pub(super) movers: Vec<Arc<Mover>>,
    /// The time and the walker's position, which place the movers. It is not saved, and setting it is not an edit.
    pub moment: Moment,
    pub(super) groups: Groups,
    pub(super) saved_ids: SavedIds,
    pub(super) writers: Writers,
    pub(super) models: ModelStore,
    /// What other players keep this one from editing.
    pub guard: Guard,
    /// The edits that other players have not been sent yet, or `None` while the build is not shared.
    pub(super) journal: Option<Journal>,
    /// The farthest that any block has reached from its position along an axis.
    overhang: f32,
    stale: HashSet<ChunkKey>,
}

impl Build {
    pub fn len(&self) -> usize {
        self.len
    }

    pub fn get(&self, id: Id) -> Option<&Block> {
        let (key, place) = self.slots.get(id)?;
        Some(self.chunks[&key].get(place))
    }

    /// Returns every block, including those of structures, in no particular order.
    pub fn blocks(&self) -> impl Iterator<Item = (Id, &Block)> {
        self.chunks.values().flat_map(|chunk| chunk.blocks())
    }

    pub fn solids(&self) -> impl Iterator<Item = &Block> {
        self.blocks().map(|(_, block)| block).filter(|block| block.is_solid())
    }

    /// Returns the loose lamps. A structure's own lamp is left out, since the player cannot change it.
    pub fn lamps(&self) -> impl Iterator<Item = (Id, &Block)> {
        self.lamps.iter().filter_map(|&id| Some((id, self.get(id)?)))
    }

    /// Returns a box around all blocks except the lamps, or `None` if there are no such blocks.
    pub fn bounds(&self) -> Option<Bounds> {
        let of = |chunk: &Chunk| {
            Bounds::enclosing(
                chunk
                    .blocks()
                    .filter(|(_, block)| block.as_lamp().is_none())
                    .map(|(_, block)| block.bounds()),
            )
        };
        Bounds::enclosing(self.chunks.values().filter_map(|chunk| of(&chunk.scratch())))
    }

    /// Returns the middle of most of the build, or `None` if it has only lamps. The outer tenth of the blocks on each
    /// side is left out, so that a far tree or a long path does not pull it away.
    pub fn middle(&self) -> Option<Vec3> {
        let mut centres = Vec::new();
        for chunk in self.chunks.values().map(|chunk| chunk.scratch()) {
            let solids = chunk.blocks().filter(|(_, block)| block.as_lamp().is_none());
            centres.extend(solids.map(|(_, block)| block.bounds().centre()));
        }
        let last = centres.len().checked_sub(1)?;
        Some(Vec3::from([0, 1, 2].map(|axis| {
            let [low, high] = [last / 10, last - last / 10]
                .map(|rank| centres.select_nth_unstable_by(rank, |a, b| a[axis].total_cmp(&b[axis])).1[axis]);
            low.midpoint(high)
        })))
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

    /// Marks blocks as lifted, which means held by the player or under gravity, or as back in place.
    ///
    /// A lifted block is still part of the build and is saved, but it is not drawn or aimed at.
    pub fn set_lifted(&mut self, ids: impl IntoIterator<Item = Id>, lifted: bool) {
        if !self.any_lifted() {
            self.structures.unsettled.clear();
        }
        for id in Vec::from_iter(ids.into_iter().flat_map(|id| self.parts(id))) {
            self.structures.unsettled.extend(self.laid_as(id).filter(|_| lifted).map(|(owner, _)| owner));
            self.change_state(id, |state| state.lifted = lifted);
        }
        self.find_movers();
    }

    /// Returns a copy of the build in which no block is lifted.
    pub fn at_rest(&self) -> Self {
        let mut copy = self.clone();
        if self.any_lifted() {
            copy.set_lifted(self.chunks.values().flat_map(|chunk| chunk.ids()), false);
        }
        copy
    }

    pub(super) fn set_moving(&mut self, id: Id, moving: bool) {
        self.change_state(id, |state| state.moving = moving);
    }

    pub(super) fn set_indoors(&mut self, id: Id, is_indoors: bool) {
        self.change_state(id, |state| state.is_indoors = is_indoors);
    }

    fn change_state(&mut self, id: Id, change: impl FnOnce(&mut BlockState)) {
        let Some((key, place)) = self.slots.get(id) else { return };
        let Some((old, chunk)) =
            self.chunks.get_mut(&key).and_then(|chunk| Some((chunk.state(place)?, chunk)))
        else {
            return;
        };
        let mut new = old;
        change(&mut new);
        if new != old {
            *Arc::make_mut(chunk).state_mut(place) = new;
            self.lifted = self.lifted + usize::from(new.lifted) - usize::from(old.lifted);
            mark_stale(&mut self.stale, chunk.get(place));
        }
    }

    pub fn is_lifted(&self, id: Id) -> bool {
        self.slots
            .get(id)
            .and_then(|(key, place)| self.chunks[&key].state(place))
            .is_some_and(|state| state.lifted)
    }

    pub fn any_lifted(&self) -> bool {
        self.lifted > 0
    }

    /// Marks the chunks in a region as stale, even though their blocks have not changed.
    pub(super) fn redraw(&mut self, region: Bounds) {
        let keys = Vec::from_iter(self.chunks_touching(region).into_iter().map(|(key, _)| key));
        self.stale.extend(keys);
    }

    /// Returns the chunks that have come to need a new mesh since the last call.
    pub fn take_stale(&mut self) -> HashSet<ChunkKey> {
        std::mem::take(&mut self.stale)
    }

    /// Replaces this build with `next`, and marks the chunks of both as stale.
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
            copies: Default::default(),
            owners: self.structures.owners(),
            parents: self.groups.occupied_parents(),
            saved_ids,
            land: self.land.clone(),
        }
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

        let empty = || Arc::new(Chunk::new(key, bounds));
        let chunk = Arc::make_mut(self.chunks.entry(key).or_insert_with(empty));
        chunk.bounds = chunk.bounds.union(bounds);
        self.slots.set(id, Some((key, chunk.push(id, block))));
    }

    pub(super) fn remove(&mut self, id: Id) -> Option<Block> {
        let (key, place) = self.slots.get(id)?;
        self.slots.set(id, None);
        let chunk = Arc::make_mut(self.chunks.get_mut(&key)?);
        let (BlockState { lifted, .. }, block) = chunk.swap_remove(place);
        self.lifted -= usize::from(lifted);
        if let Some(moved) = chunk.state(place) {
            self.slots.set(moved.id, Some((key, place)));
        } else if chunk.len() == 0 {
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

/// Marks the chunks that a block affects. A grid cube hides its neighbours' sides, which may be in the next chunk.
fn mark_stale(stale: &mut HashSet<ChunkKey>, block: &Block) {
    let own = ChunkKey::containing(block.position);
    stale.insert(own);
    if let Some(cell) = block.cell() {
        let around = NEIGHBOURS.into_iter().map(|step| ChunkKey::of_cell(cell + step));
        around.filter(|key| *key != own).for_each(|key| _ = stale.insert(key));
    }
}
