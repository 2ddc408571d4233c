//! The structures of a build, and keeping their blocks in step with them.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use bevy::platform::collections::HashMap;

use super::laying::{Landmark, Neighbour, Piece, Site, lay};
use super::space::Space;
use super::structure::{Role, Structure, StructureKind};
use super::{Block, Bounds, Build, ChunkKey, Edit, Id, Thing};

/// The most neighbours that affect one structure. The limit keeps laying quick when many structures overlap.
const MOST_NEIGHBOURS: usize = 48;
const MOST_SUPPORTS: usize = 2000;
const MOST_FRESH: usize = 3000;

#[derive(Clone, Debug)]
struct LaidStructure {
    structure: Arc<Structure>,
    reach: Vec<Bounds>,
    /// A box that encloses all the boxes in `reach`.
    extent: Bounds,
    laid: Vec<Id>,
    landmarks: Vec<Landmark>,
    laying_id: LayingId,
}

/// A version number that changes whenever a structure's blocks change. It is unique across builds.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct LayingId(u64);

impl LayingId {
    fn new() -> Self {
        static NEXT: AtomicU64 = AtomicU64::new(1);
        Self(NEXT.fetch_add(1, Ordering::Relaxed))
    }
}

impl LaidStructure {
    fn touches(&self, region: Bounds) -> bool {
        self.extent.touches(region) && self.reach.iter().any(|own| own.touches(region))
    }

    fn depends_on(&self, other: &Self) -> bool {
        self.extent.touches(other.extent)
            && self.structure.depends_on(&other.structure)
            && other.reach.iter().any(|&region| self.touches(region))
    }

    /// Returns whether the structure could stand on a loose block with these bounds.
    fn may_stand_on(&self, block: Bounds) -> bool {
        self.structure.kind() != StructureKind::Plant && !self.structure.is_waterway() && self.touches(block)
    }
}

#[derive(Clone, Debug, Default)]
pub(super) struct Structures {
    all: BTreeMap<Id, LaidStructure>,
    /// The estimated number of blocks in all structures together.
    pub estimate: usize,
    /// The number of ponds and streams.
    pub waterways: usize,
    /// The structure and role of each laid block, indexed by the block's laid index.
    owners: Vec<(Id, Role)>,
    /// The ids of removed laid blocks. They are reused, because a drag lays hundreds of blocks in each frame.
    free: Vec<Id>,
    stale: BTreeSet<Id>,
    /// Where loose blocks have changed since the last laying.
    disturbed: HashMap<ChunkKey, Bounds>,
    layings: u64,
    /// The blocks that the last edit laid in previously empty space.
    fresh: Vec<Id>,
    /// The space from which laid blocks have been removed since the last laying.
    vacated: Space,
}

impl Structures {
    pub fn owners(&self) -> Vec<Id> {
        self.owners.iter().map(|(owner, _)| *owner).collect()
    }

    pub fn disturb(&mut self, block: &Block) {
        if !self.all.is_empty() {
            let bounds = block.outer_bounds();
            let region = self.disturbed.entry(ChunkKey::containing(block.position)).or_insert(bounds);
            *region = region.union(bounds);
        }
    }

    fn mark_around(&mut self, changed: &LaidStructure) {
        self.stale.extend(self.all.iter().filter(|(_, other)| other.depends_on(changed)).map(|(id, _)| *id));
    }
}

impl Build {
    /// Returns all structures, oldest first.
    pub fn structures(&self) -> impl ExactSizeIterator<Item = (Id, &Arc<Structure>)> {
        self.structures.all.iter().map(|(id, entry)| (*id, &entry.structure))
    }

    /// Returns the structures that may have blocks over or under `region`.
    pub fn structures_near(&self, region: Bounds) -> impl Iterator<Item = (Id, &Arc<Structure>)> {
        let near = self.structures.all.iter().filter(move |(_, entry)| entry.touches(region));
        near.map(|(id, entry)| (*id, &entry.structure))
    }

    /// Returns a structure, given its own id or the id of one of its blocks.
    pub fn structure(&self, id: Id) -> Option<&Arc<Structure>> {
        self.structures.all.get(&self.owner(id)).map(|entry| &entry.structure)
    }

    /// Returns the id of the structure that laid this block. Any other id is returned unchanged.
    pub fn owner(&self, id: Id) -> Id {
        self.laid_as(id).map_or(id, |(owner, _)| owner)
    }

    pub fn laid_as(&self, id: Id) -> Option<(Id, Role)> {
        self.structures.owners.get(id.laid_index()?).copied()
    }

    pub fn thing(&self, id: Id) -> Option<Thing> {
        let block = || self.get(id).cloned().map(Thing::Block);
        self.structure(id)
            .cloned()
            .map(Thing::Structure)
            .or_else(block)
            .or_else(|| self.joint(id).copied().map(Thing::from))
    }

    /// Returns the ids of a structure's blocks, or only `id` if it is not a structure.
    pub fn parts(&self, id: Id) -> impl Iterator<Item = Id> + use<'_> {
        let laid = self.structures.all.get(&id).map(|entry| &entry.laid);
        laid.into_iter().flatten().copied().chain(laid.is_none().then_some(id))
    }

    pub fn blocks_of(&self, ids: impl IntoIterator<Item = Id>) -> impl Iterator<Item = &Block> {
        ids.into_iter().flat_map(|id| self.parts(id)).filter_map(|id| self.get(id))
    }

    /// The structures that are the same kind of thing in the same place.
    pub fn structures_like(&self, structure: &Structure) -> impl Iterator<Item = Id> {
        let like = self
            .structures_near(structure.bounds())
            .filter(move |(_, other)| other.coincides_with(structure));
        like.map(|(id, _)| id)
    }

    /// Replaces each of the structures among `ids` with its blocks, in the same group. One that is pinned or on a joint
    /// becomes a group, so that all of it is still held. Each joint goes to the block that it held. Ponds and streams
    /// stay as they are, since water is not made of blocks.
    pub fn breaking_apart(&self, ids: impl IntoIterator<Item = Id>) -> Edit {
        let holding =
            self.joints().map(|(_, joint)| self.as_it_moves(joint)).filter(|joint| !joint.kind.is_line());
        let (held, mut unused) = (Vec::from_iter(holding.map(|joint| joint.part)), self.unused_groups());
        let mut fresh = |id| held.contains(&id).then(|| unused.next()).flatten();
        let broken: Vec<_> = ids
            .into_iter()
            .filter(|&id| !self.structure(id).is_some_and(|structure| structure.is_waterway()))
            .filter_map(|id| Some((id, self.structures.all.get(&id)?.structure.group.or_else(|| fresh(id)))))
            .collect();
        let blocks = broken
            .iter()
            .flat_map(|&(id, group)| self.blocks_of([id]).map(move |block| Block { group, ..block.clone() }));
        let laid: Vec<_> = broken.iter().flat_map(|&(id, _)| self.parts(id)).collect();
        let new_ids = Vec::from_iter(laid.iter().map(|_| self.reserve_id()));
        let handed_on = self.joints().filter_map(|(id, joint)| {
            let (first, moving) = (self.holders(joint)[0], self.as_it_moves(joint));
            let renamed = moving.renamed(|&end| {
                let held = self.held_block(end, if first == Some(end) { joint.position } else { joint.end });
                let index = held
                    .filter(|held| held.is_laid())
                    .and_then(|held| laid.iter().position(|&id| id == held));
                Some(index.map_or(end, |index| new_ids[index]))
            })?;
            (renamed != moving).then_some((id, renamed))
        });
        Edit::adding_as(new_ids.iter().copied().zip(blocks))
            .then(Edit::removing(broken.iter().map(|(id, _)| *id)))
            .then(Edit::setting(handed_on))
    }

    /// Marks the structures in a region to be laid again by the next [`Self::lay_stale`].
    pub(super) fn unsettle_structures(&mut self, region: Bounds) {
        let Structures { all, stale, .. } = &mut self.structures;
        stale.extend(all.iter().filter(|(_, entry)| entry.touches(region)).map(|(id, _)| *id));
    }

    /// The structures that are in their places, and not held or falling.
    pub fn resting_structures(&self) -> impl Iterator<Item = (Id, LayingId, &[Landmark])> {
        let resting = self
            .structures
            .all
            .iter()
            .filter(|(_, entry)| !entry.laid.first().is_some_and(|&id| self.is_lifted(id)));
        resting.map(|(id, entry)| (*id, entry.laying_id, &entry.landmarks[..]))
    }

    /// Returns the landmarks of all structures, each with the id of its structure.
    pub(super) fn landmarks(&self) -> impl Iterator<Item = (Id, Landmark)> {
        self.structures
            .all
            .iter()
            .flat_map(|(id, entry)| entry.landmarks.iter().map(|landmark| (*id, *landmark)))
    }

    /// Returns the blocks that the last edit laid in previously empty space.
    pub fn freshly_laid(&self) -> impl Iterator<Item = &Block> {
        self.structures.fresh.iter().filter_map(|&id| self.get(id))
    }

    /// Returns how many times any structure in this build has been laid.
    pub fn layings(&self) -> u64 {
        self.structures.layings
    }

    /// Adds a structure. Its blocks are made by the next [`Self::lay_stale`].
    pub(super) fn insert_structure(&mut self, id: Id, structure: Arc<Structure>) {
        let reach = structure.reach();
        let extent = Bounds::enclosing(reach.iter().copied()).unwrap_or(structure.bounds());
        self.groups.join(id, structure.group);
        self.structures.estimate += structure.estimate();
        self.structures.waterways += usize::from(structure.is_waterway());
        self.earthworks.plan_again(id);
        let entry = LaidStructure {
            structure,
            reach,
            extent,
            laid: Vec::new(),
            landmarks: Vec::new(),
            laying_id: LayingId::default(),
        };
        self.structures.mark_around(&entry);
        self.structures.stale.insert(id);
        self.structures.all.insert(id, entry);
    }

    pub(super) fn remove_structure(&mut self, id: Id) -> Option<Arc<Structure>> {
        let entry = self.structures.all.remove(&id)?;
        self.groups.leave(id, entry.structure.group);
        self.structures.estimate -= entry.structure.estimate();
        self.structures.waterways -= usize::from(entry.structure.is_waterway());
        self.earthworks.remove(id);
        self.structures.mark_around(&entry);
        self.take_up(&entry.laid);
        Some(entry.structure)
    }

    fn take_up(&mut self, laid: &[Id]) {
        for &id in laid {
            self.remove(id).into_iter().for_each(|block| self.structures.vacated.add(&block));
        }
        self.structures.free.extend(laid.iter().rev());
    }

    pub(super) fn lay_stale(&mut self) {
        self.carve_stale();
        let Structures { all, stale, disturbed, fresh, .. } = &mut self.structures;
        fresh.clear();
        for (_, region) in disturbed.drain() {
            stale.extend(all.iter().filter(|(_, entry)| entry.may_stand_on(region)).map(|(id, _)| *id));
        }
        for id in std::mem::take(stale) {
            let Some(entry) = self.structures.all.get(&id) else { continue };
            let pieces = lay(&entry.structure, &self.site_of(id, entry));
            self.structures.layings += 1;
            let is_same = |(&id, piece): (&Id, &Piece)| self.get(id) == Some(&piece.block);
            if entry.laid.len() == pieces.len() && entry.laid.iter().zip(&pieces).all(is_same) {
                continue;
            }
            self.take_up(&entry.laid.clone());
            let landmarks = pieces.iter().filter_map(|piece| piece.landmark).collect();
            let mut laid = Vec::with_capacity(pieces.len());
            for piece in pieces {
                // Lengthening a wall shifts all its stones a little, so only those in new space count as fresh.
                let is_fresh = self.structures.fresh.len() < MOST_FRESH
                    && !self.structures.vacated.contains(piece.block.position);
                laid.push(self.put_down(id, piece));
                self.structures.fresh.extend(laid.last().filter(|_| is_fresh));
            }
            self.structures.all.entry(id).and_modify(|entry| {
                (entry.laid, entry.landmarks, entry.laying_id) = (laid, landmarks, LayingId::new());
            });
        }
        self.structures.vacated = Space::default();
    }

    fn put_down(&mut self, owner: Id, Piece { block, role, .. }: Piece) -> Id {
        let Structures { owners, free, .. } = &mut self.structures;
        let id = free.pop().unwrap_or(Id::laid(owners.len()));
        match id.laid_index().and_then(|index| owners.get_mut(index)) {
            Some(former) => *former = (owner, role),
            None => owners.push((owner, role)),
        }
        self.insert(id, block);
        id
    }

    /// Returns a structure's surroundings: the land, its neighbours and the blocks that it may stand on.
    pub fn site(&self, id: Id) -> Option<Site<'_>> {
        Some(self.site_of(id, self.structures.all.get(&id)?))
    }

    fn site_of(&self, id: Id, entry: &LaidStructure) -> Site<'_> {
        let near = self.structures.all.iter().filter(|(other, near)| **other != id && entry.depends_on(near));
        let neighbours =
            near.map(|(other, near)| Neighbour { structure: &near.structure, is_older: *other < id });

        let (own, chunks) = (entry.structure.bounds(), self.chunks_touching(entry.extent));
        let loose = chunks
            .iter()
            .flat_map(|(_, chunk)| chunk.blocks())
            .filter(|(id, block)| !id.is_laid() && block.as_lamp().is_none());
        let boxes = loose.map(|(_, block)| block.outer_bounds());
        let mut supports: Vec<_> =
            boxes.filter(|block| block.max.y < own.max.y + 0.5 && entry.may_stand_on(*block)).collect();
        if supports.len() > MOST_SUPPORTS {
            // Rank by position only, so that the choice does not depend on the order of past edits.
            let rank = |block: &Bounds| {
                [
                    (block.max.y - own.min.y).abs(),
                    block.max.y,
                    block.max.x,
                    block.max.z,
                    block.min.x,
                    block.min.z,
                ]
            };
            supports.select_nth_unstable_by(MOST_SUPPORTS, |a, b| {
                rank(a).partial_cmp(&rank(b)).unwrap_or(std::cmp::Ordering::Equal)
            });
            supports.truncate(MOST_SUPPORTS);
        }
        Site { land: self.land(), neighbours: neighbours.take(MOST_NEIGHBOURS).collect(), supports }
    }
}
