//! The structures of a build, and keeping their blocks in step with them.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use bevy::platform::collections::HashMap;

use super::laying::{Land, Landmark, Neighbour, Piece, Site, lay};
use super::space::Space;
use super::structure::{Role, Structure, StructureKind};
use super::{Block, Bounds, Build, ChunkKey, Edit, Id, Thing};

/// A structure answers to no more than these, so that a heap of them in one spot is still quick to lay.
const MOST_NEIGHBOURS: usize = 48;
const MOST_SUPPORTS: usize = 2000;
const MOST_FRESH: usize = 3000;

#[derive(Clone, Debug)]
struct Standing {
    structure: Arc<Structure>,
    reach: Vec<Bounds>,
    /// Encloses its reach.
    extent: Bounds,
    laid: Vec<Id>,
    landmarks: Vec<Landmark>,
    edition: Edition,
}

/// Differs whenever a structure's blocks do, also between builds.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Edition(u64);

impl Edition {
    fn new() -> Self {
        static NEXT: AtomicU64 = AtomicU64::new(1);
        Self(NEXT.fetch_add(1, Ordering::Relaxed))
    }
}

impl Standing {
    fn touches(&self, region: Bounds) -> bool {
        self.extent.touches(region) && self.reach.iter().any(|own| own.touches(region))
    }

    fn answers_to(&self, other: &Self) -> bool {
        self.extent.touches(other.extent)
            && self.structure.answers_to(&other.structure)
            && other.reach.iter().any(|&region| self.touches(region))
    }

    /// Whether it could stand on a loose block there.
    fn may_stand_on(&self, block: Bounds) -> bool {
        self.structure.kind() != StructureKind::Plant && self.touches(block)
    }
}

#[derive(Clone, Debug, Default)]
pub(super) struct Structures {
    all: BTreeMap<Id, Standing>,
    land: Land,
    /// The sum of their estimates.
    pub estimate: usize,
    /// What each laid block belongs to, by the index of its id.
    owners: Vec<(Id, Role)>,
    /// The ids of laid blocks that are gone. A drag lays hundreds in each frame, so they are used again.
    free: Vec<Id>,
    stale: BTreeSet<Id>,
    /// Where loose blocks have changed since the last laying.
    disturbed: HashMap<ChunkKey, Bounds>,
    layings: u64,
    /// Blocks that the last edit has laid where there was none.
    fresh: Vec<Id>,
    /// Where laid blocks have been taken up since the last laying.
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

    fn mark_around(&mut self, changed: &Standing) {
        self.stale.extend(self.all.iter().filter(|(_, other)| other.answers_to(changed)).map(|(id, _)| *id));
    }
}

impl Build {
    /// Oldest first.
    pub fn structures(&self) -> impl ExactSizeIterator<Item = (Id, &Arc<Structure>)> {
        self.structures.all.iter().map(|(id, standing)| (*id, &standing.structure))
    }

    /// Those that may have blocks over or under `region`.
    pub fn structures_near(&self, region: Bounds) -> impl Iterator<Item = (Id, &Arc<Structure>)> {
        let near = self.structures.all.iter().filter(move |(_, standing)| standing.touches(region));
        near.map(|(id, standing)| (*id, &standing.structure))
    }

    /// By its own id, or by that of one of its blocks.
    pub fn structure(&self, id: Id) -> Option<&Arc<Structure>> {
        self.structures.all.get(&self.owner(id)).map(|standing| &standing.structure)
    }

    /// The structure that has laid a block, and else the id itself.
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

    /// A structure's blocks, or the one block that has this id.
    pub fn parts(&self, id: Id) -> impl Iterator<Item = Id> + use<'_> {
        let laid = self.structures.all.get(&id).map(|standing| &standing.laid);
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
    /// becomes a group, so that all of it is still held. Each joint goes to the block that it held.
    pub fn breaking_apart(&self, ids: impl IntoIterator<Item = Id>) -> Edit {
        let holding =
            self.joints().map(|(_, joint)| self.as_it_moves(joint)).filter(|joint| !joint.kind.is_line());
        let (held, mut unused) = (Vec::from_iter(holding.map(|joint| joint.part)), self.unused_groups());
        let mut fresh = |id| held.contains(&id).then(|| unused.next()).flatten();
        let broken: Vec<_> = ids
            .into_iter()
            .filter_map(|id| Some((id, self.structures.all.get(&id)?.structure.group.or_else(|| fresh(id)))))
            .collect();
        let blocks = broken
            .iter()
            .flat_map(|&(id, group)| self.blocks_of([id]).map(move |block| Block { group, ..block.clone() }));
        let laid: Vec<_> = broken.iter().flat_map(|&(id, _)| self.parts(id)).collect();
        let handed_on = self.joints().filter_map(|(id, joint)| {
            let (first, moving) = (self.holders(joint)[0], self.as_it_moves(joint));
            let renamed = moving.renamed(|&end| {
                let held = self.held_block(end, if first == Some(end) { joint.position } else { joint.end });
                let index = held
                    .filter(|held| held.is_laid())
                    .and_then(|held| laid.iter().position(|&id| id == held));
                Some(index.map_or(end, |index| self.next_id(index)))
            })?;
            (renamed != moving).then_some((id, renamed))
        });
        Edit::adding(blocks)
            .then(Edit::removing(broken.iter().map(|(id, _)| *id)))
            .then(Edit::setting(handed_on))
    }

    pub fn land(&self) -> Land {
        self.structures.land
    }

    pub fn set_land(&mut self, land: Land) {
        if std::mem::replace(&mut self.structures.land, land) != land {
            self.structures.stale.extend(self.structures.all.keys());
            self.lay_stale();
            self.find_movers();
        }
    }

    /// The structures that are in their places, and not held or falling.
    pub fn resting_structures(&self) -> impl Iterator<Item = (Id, Edition, &[Landmark])> {
        let resting = self
            .structures
            .all
            .iter()
            .filter(|(_, standing)| !standing.laid.first().is_some_and(|&id| self.is_lifted(id)));
        resting.map(|(id, standing)| (*id, standing.edition, &standing.landmarks[..]))
    }

    /// Each with its structure.
    pub(super) fn landmarks(&self) -> impl Iterator<Item = (Id, Landmark)> {
        self.structures
            .all
            .iter()
            .flat_map(|(id, standing)| standing.landmarks.iter().map(|landmark| (*id, *landmark)))
    }

    /// Blocks that the last edit has laid where there was none.
    pub fn freshly_laid(&self) -> impl Iterator<Item = &Block> {
        self.structures.fresh.iter().filter_map(|&id| self.get(id))
    }

    /// How many times a structure has been laid.
    pub fn layings(&self) -> u64 {
        self.structures.layings
    }

    /// Its blocks come with the next [`Self::lay_stale`].
    pub(super) fn insert_structure(&mut self, id: Id, structure: Arc<Structure>) {
        let reach = structure.reach();
        let extent = Bounds::enclosing(reach.iter().copied()).unwrap_or(structure.bounds());
        self.groups.join(id, structure.group);
        self.structures.estimate += structure.estimate();
        let standing = Standing {
            structure,
            reach,
            extent,
            laid: Vec::new(),
            landmarks: Vec::new(),
            edition: Edition::default(),
        };
        self.structures.mark_around(&standing);
        self.structures.stale.insert(id);
        self.structures.all.insert(id, standing);
    }

    pub(super) fn remove_structure(&mut self, id: Id) -> Option<Arc<Structure>> {
        let standing = self.structures.all.remove(&id)?;
        self.groups.leave(id, standing.structure.group);
        self.structures.estimate -= standing.structure.estimate();
        self.structures.mark_around(&standing);
        self.take_up(&standing.laid);
        Some(standing.structure)
    }

    fn take_up(&mut self, laid: &[Id]) {
        for &id in laid {
            self.remove(id).into_iter().for_each(|block| self.structures.vacated.add(&block));
        }
        self.structures.free.extend(laid.iter().rev());
    }

    pub(super) fn lay_stale(&mut self) {
        let Structures { all, stale, disturbed, fresh, .. } = &mut self.structures;
        fresh.clear();
        for (_, region) in disturbed.drain() {
            stale.extend(all.iter().filter(|(_, standing)| standing.may_stand_on(region)).map(|(id, _)| *id));
        }
        for id in std::mem::take(stale) {
            let Some(standing) = self.structures.all.get(&id) else { continue };
            let pieces = lay(&standing.structure, &self.site_of(id, standing));
            self.structures.layings += 1;
            let is_same = |(&id, piece): (&Id, &Piece)| self.get(id) == Some(&piece.block);
            if standing.laid.len() == pieces.len() && standing.laid.iter().zip(&pieces).all(is_same) {
                continue;
            }
            self.take_up(&standing.laid.clone());
            let landmarks = pieces.iter().filter_map(|piece| piece.landmark).collect();
            let mut laid = Vec::with_capacity(pieces.len());
            for piece in pieces {
                // A longer wall has all its stones a little farther along, and only its end is fresh.
                let is_fresh = self.structures.fresh.len() < MOST_FRESH
                    && !self.structures.vacated.contains(piece.block.position);
                laid.push(self.put_down(id, piece));
                self.structures.fresh.extend(laid.last().filter(|_| is_fresh));
            }
            self.structures.all.entry(id).and_modify(|standing| {
                (standing.laid, standing.landmarks, standing.edition) = (laid, landmarks, Edition::new());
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

    /// What a structure stands on and among.
    pub fn site(&self, id: Id) -> Option<Site<'_>> {
        Some(self.site_of(id, self.structures.all.get(&id)?))
    }

    fn site_of(&self, id: Id, standing: &Standing) -> Site<'_> {
        let near =
            self.structures.all.iter().filter(|(other, near)| **other != id && standing.answers_to(near));
        let neighbours =
            near.map(|(other, near)| Neighbour { structure: &near.structure, is_older: *other < id });

        let (own, chunks) = (standing.structure.bounds(), self.chunks_touching(standing.extent));
        let loose = chunks
            .iter()
            .flat_map(|(_, chunk)| chunk.blocks())
            .filter(|(id, block)| !id.is_laid() && block.as_lamp().is_none());
        let boxes = loose.map(|(_, block)| block.outer_bounds());
        let mut supports: Vec<_> =
            boxes.filter(|block| block.max.y < own.max.y + 0.5 && standing.may_stand_on(*block)).collect();
        if supports.len() > MOST_SUPPORTS {
            // By their place alone, so that the same ones count however the build came about.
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
        Site { land: self.structures.land, neighbours: neighbours.take(MOST_NEIGHBOURS).collect(), supports }
    }
}
