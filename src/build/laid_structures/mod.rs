//! The structures of a build, and the blocks that each has laid.

mod belongings;
mod relaying;
mod sites;

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use bevy::platform::collections::HashMap;

use super::laying::{Belonging, Landmark};
use super::space::Space;
use super::structure::{Role, Structure, StructureKind};
use super::{Block, Bounds, Build, ChunkKey, Edit, Id, MAX_LAMPS, Thing};

#[derive(Clone, Debug)]
struct LaidStructure {
    structure: Arc<Structure>,
    reach: Vec<Bounds>,
    /// A box that encloses all the boxes in `reach`.
    extent: Bounds,
    laid: Vec<Id>,
    landmarks: Vec<Landmark>,
    /// What each of the laid blocks belongs to.
    belongings: Vec<Option<Belonging>>,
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
        let needs_support = !matches!(self.structure.kind(), StructureKind::Plant | StructureKind::Prop);
        needs_support && !self.structure.is_waterway() && self.touches(block)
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
    /// Whether the edit that is being applied leaves the stale structures for [`Build::lay_while`].
    is_deferring: bool,
    /// The structure that was laid last. Laying goes on from there, so that each gets its turn.
    last_laid: Option<Id>,
    /// Where loose blocks have changed since the last laying.
    disturbed: HashMap<ChunkKey, Bounds>,
    layings: u64,
    /// The structures that have had a block lifted since nothing was.
    pub unsettled: BTreeSet<Id>,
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
        // The beams of lighthouses become ordinary lamps for as long as the limit on those has room.
        let mut spare_lamps = 0..MAX_LAMPS.saturating_sub(self.lamps().count());
        let parts = broken.iter().flat_map(|&(id, group)| self.parts(id).map(move |part| (part, group)));
        let (laid, blocks): (Vec<_>, Vec<_>) = parts
            .filter_map(|(part, group)| Some((part, Block { group, ..self.get(part)?.clone() })))
            .filter(|(_, block)| block.as_lamp().is_none() || spare_lamps.next().is_some())
            .unzip();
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

    /// The structures that are whole and in their places, and not held, broken or falling.
    pub fn resting_structures(&self) -> impl Iterator<Item = (Id, LayingId, &[Landmark])> {
        let resting = self
            .structures
            .all
            .iter()
            .filter(|(id, _)| !self.any_lifted() || !self.structures.unsettled.contains(id));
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
}
