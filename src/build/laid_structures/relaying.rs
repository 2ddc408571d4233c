//! Keeps each structure's blocks in step with its numbers, its neighbours and the land.

use std::sync::Arc;

use super::{LaidStructure, LayingId, Structures};
use crate::build::laying::{Piece, lay};
use crate::build::space::Space;
use crate::build::structure::Structure;
use crate::build::{Bounds, Build, Edit, Id, Refusal, Transaction};

const MOST_FRESH: usize = 3000;

impl Build {
    /// Marks the structures in a region to be laid again by the next [`Self::lay_stale`].
    pub(in crate::build) fn unsettle_structures(&mut self, region: Bounds) {
        let Structures { all, stale, .. } = &mut self.structures;
        stale.extend(all.iter().filter(|(_, entry)| entry.touches(region)).map(|(id, _)| *id));
    }

    /// Adds a structure. Its blocks are made by the next [`Self::lay_stale`].
    pub(in crate::build) fn insert_structure(&mut self, id: Id, structure: Arc<Structure>) {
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
            belongings: Vec::new(),
            laying_id: LayingId::default(),
        };
        self.structures.mark_around(&entry);
        self.structures.stale.insert(id);
        self.structures.all.insert(id, entry);
    }

    pub(in crate::build) fn remove_structure(&mut self, id: Id) -> Option<Arc<Structure>> {
        let entry = self.structures.all.remove(&id)?;
        self.groups.leave(id, entry.structure.group);
        self.structures.estimate -= entry.structure.estimate();
        self.structures.waterways -= usize::from(entry.structure.is_waterway());
        self.earthworks.remove(id);
        self.structures.mark_around(&entry);
        self.take_up(&entry.laid);
        Some(entry.structure)
    }

    /// Gives a structure other numbers, and returns the old ones. Its blocks stay until it is laid again.
    pub(in crate::build) fn replace_structure(
        &mut self,
        id: Id,
        structure: Arc<Structure>,
    ) -> Option<Arc<Structure>> {
        let LaidStructure { laid, landmarks, belongings, laying_id, .. } =
            self.structures.all.get_mut(&id)?;
        let kept = (std::mem::take(laid), std::mem::take(landmarks), std::mem::take(belongings), *laying_id);
        let old = self.remove_structure(id);
        self.insert_structure(id, structure);
        let entry = self.structures.all.get_mut(&id)?;
        (entry.laid, entry.landmarks, entry.belongings, entry.laying_id) = kept;
        old
    }

    /// Works like [`Self::apply`], but structures keep their old blocks until [`Self::lay_while`] or the next edit.
    pub fn apply_deferred(&mut self, edit: Edit) -> Result<Transaction, Refusal> {
        self.deferring(|build| build.apply(edit))
    }

    pub(in crate::build) fn deferring<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> T {
        self.structures.is_deferring = true;
        let outcome = work(self);
        self.structures.is_deferring = false;
        outcome
    }

    pub fn has_stale_structures(&self) -> bool {
        !self.structures.stale.is_empty()
    }

    /// Lays one stale structure, and then others for as long as there is time.
    pub fn lay_while(&mut self, has_time: impl Fn() -> bool) {
        self.structures.fresh.clear();
        loop {
            let Structures { stale, last_laid, .. } = &mut self.structures;
            *last_laid = stale.iter().find(|&&id| Some(id) > *last_laid).or(stale.first()).copied();
            let Some(id) = last_laid.and_then(|id| stale.take(&id)) else { break };
            self.lay_again(id);
            if !has_time() {
                break;
            }
        }
        self.structures.vacated = Space::default();
        self.find_movers();
    }

    fn take_up(&mut self, laid: &[Id]) {
        for &id in laid {
            self.remove(id).into_iter().for_each(|block| self.structures.vacated.add(&block));
        }
        self.structures.free.extend(laid.iter().rev());
    }

    pub(in crate::build) fn lay_stale(&mut self) {
        self.carve_stale();
        let Structures { all, stale, disturbed, fresh, .. } = &mut self.structures;
        fresh.clear();
        for (_, region) in disturbed.drain() {
            stale.extend(all.iter().filter(|(_, entry)| entry.may_stand_on(region)).map(|(id, _)| *id));
        }
        if !self.structures.is_deferring {
            std::mem::take(&mut self.structures.stale).into_iter().for_each(|id| self.lay_again(id));
        }
        self.structures.vacated = Space::default();
    }

    fn lay_again(&mut self, id: Id) {
        let Some(entry) = self.structures.all.get(&id) else { return };
        let pieces = lay(&entry.structure, &self.site_of(id, entry));
        self.structures.layings += 1;
        let is_same = |(&id, piece): (&Id, &Piece)| self.get(id) == Some(&piece.block);
        let is_same = entry.laid.len() == pieces.len() && entry.laid.iter().zip(&pieces).all(is_same);
        let (old, belongings) =
            (entry.laid.clone(), pieces.iter().map(|piece| piece.belonging.clone()).collect());
        self.structures.all.entry(id).and_modify(|entry| entry.belongings = belongings);
        if is_same {
            return old.iter().zip(&pieces).for_each(|(&id, piece)| self.set_indoors(id, piece.is_indoors));
        }
        self.take_up(&old);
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

    fn put_down(&mut self, owner: Id, Piece { block, role, is_indoors, .. }: Piece) -> Id {
        let Structures { owners, free, .. } = &mut self.structures;
        let id = free.pop().unwrap_or(Id::laid(owners.len()));
        match id.laid_index().and_then(|index| owners.get_mut(index)) {
            Some(former) => *former = (owner, role),
            None => owners.push((owner, role)),
        }
        self.insert(id, block);
        if is_indoors {
            self.set_indoors(id, true);
        }
        id
    }
}
