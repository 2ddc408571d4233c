//! Applies a transaction and the changes that follow from it, and returns the inverse.

use std::collections::{BTreeMap, BTreeSet};

use super::digest::Digest;
use super::transaction::Change;
use super::{Build, Id, Refusal, Thing, Transaction};

impl Build {
    /// Applies the whole transaction or none of it, and returns its inverse. Committing the inverse undoes the
    /// transaction, and goes through the same checks.
    pub fn commit(&mut self, transaction: Transaction) -> Result<Transaction, Refusal> {
        self.permits(&transaction)?;
        let inverse = self.commit_unrecorded(transaction)?;
        self.journal.iter_mut().for_each(|journal| journal.note(&inverse));
        Ok(inverse)
    }

    /// Checks that no other player keeps this one from committing a transaction.
    pub fn permits(&self, transaction: &Transaction) -> Result<(), Refusal> {
        self.guard.permits(self.writer(), transaction.targets())
    }

    /// Commits what is not this player's own edit, so neither the guard nor the journal sees it.
    pub(super) fn commit_unrecorded(&mut self, mut transaction: Transaction) -> Result<Transaction, Refusal> {
        self.models.fill_in(&mut transaction.changes)?;
        self.check(&transaction)?;
        let Transaction { writer, changes, is_inverse } = transaction;
        let (land_before, named) = (self.land.clone(), self.named_joints_and_structures(&changes));
        let mut inverse = self.make_all(changes);
        if !is_inverse {
            if inverse.iter().any(|change| matches!(change, Change::Land { .. })) {
                // A thing that has just been added is where it was meant to be.
                let added = BTreeSet::from_iter(inverse.iter().filter_map(|change| match change {
                    Change::Thing { id, new: None, .. } => Some(*id),
                    _ => None,
                }));
                let is_rider = |(id, _): &(Id, Thing)| !named.contains_key(id) && !added.contains(id);
                let riders = self.riders(&land_before).into_iter().filter(is_rider);
                inverse.extend(riders.filter_map(|(id, thing)| self.put(id, Some(thing))));
            }
            self.follow_with_props(&mut inverse);
            self.follow_with_joints(named, &mut inverse);
        }
        inverse.reverse();
        self.lay_stale();
        self.find_movers();
        Ok(Transaction { writer, changes: inverse, is_inverse: true })
    }

    /// Returns the current values of the joints and structures that the changes set explicitly. These are not moved
    /// automatically afterwards, even if a change sets the same value again.
    fn named_joints_and_structures(&self, changes: &[Change]) -> BTreeMap<Id, Option<Thing>> {
        let named = changes.iter().filter_map(|change| match change {
            Change::Thing { id, expected: Some(_), new: Some(Thing::Joint(_) | Thing::Structure(_)) } => {
                Some((*id, self.thing(*id)))
            }
            _ => None,
        });
        named.collect()
    }

    fn follow_with_props(&mut self, inverse: &mut Vec<Change>) {
        // The first change to each structure has its oldest value, so it is collected last.
        let structures = inverse.iter().rev().filter_map(|change| match change {
            Change::Thing { id, new: old, .. }
                if old.as_ref().is_some_and(|old| old.as_structure().is_some()) =>
            {
                Some((*id, old.clone()))
            }
            _ => None,
        });
        let mut before = BTreeMap::new();
        before.extend(structures);
        if before.is_empty() {
            return;
        }
        // A prop that has just been added is where it was meant to be.
        let added = inverse.iter().filter_map(|change| match change {
            Change::Thing { id, new: None, .. } => Some((*id, None)),
            _ => None,
        });
        before.extend(added);
        inverse.extend(
            self.following_props(&before).into_iter().filter_map(|(id, prop)| self.put(id, Some(prop))),
        );
    }

    fn follow_with_joints(&mut self, mut before: BTreeMap<Id, Option<Thing>>, inverse: &mut Vec<Change>) {
        before.retain(|_, thing| matches!(thing, Some(Thing::Joint(_))));
        let mut seen = 0;
        // Each round goes one joint further down a chain.
        while seen < inverse.len() && !self.joints.is_empty() {
            for change in &inverse[std::mem::replace(&mut seen, inverse.len())..] {
                if let Change::Thing { id, new: old, .. } = change {
                    before.entry(*id).or_insert_with(|| old.clone());
                }
            }
            inverse
                .extend(self.consequences(&before).into_iter().filter_map(|(id, thing)| self.put(id, thing)));
        }
    }

    /// Applies the changes. Returns the inverse of each one that had an effect, in the same order.
    fn make_all(&mut self, changes: Vec<Change>) -> Vec<Change> {
        let mut nodes = Vec::new();
        let make = |change| match change {
            Change::Thing { id, new, .. } => self.put(id, new),
            Change::Nest { group, expected, new } => {
                self.groups.nest(group, new);
                (new != expected).then_some(Change::Nest { group, expected: new, new: expected })
            }
            Change::Number { id, expected, new } => {
                self.saved_ids.set(id, new);
                (new != expected).then_some(Change::Number { id, expected: new, new: expected })
            }
            Change::Land { at, expected, new } => {
                nodes.extend((new != expected).then_some((at, new)));
                (new != expected).then_some(Change::Land { at, expected: new, new: expected })
            }
        };
        let inverse = changes.into_iter().filter_map(make).collect();
        if !nodes.is_empty() {
            self.shape(nodes);
        }
        inverse
    }

    /// Sets the thing with this id, or removes it if `new` is `None`. Returns the inverse if anything changed.
    fn put(&mut self, id: Id, new: Option<Thing>) -> Option<Change> {
        let has_had = self.has_had(id);
        self.writers.note(id);
        if has_had.then(|| self.thing(id)).flatten() == new {
            return None;
        }
        let expected = new.as_ref().map(Digest::of);
        if let Some(Thing::Structure(structure)) = &new
            && let Some(old) = self.replace_structure(id, structure.clone())
        {
            return Some(Change::Thing { id, expected, new: Some(Thing::Structure(old)) });
        }
        let old = has_had.then(|| self.take(id)).flatten();
        match new {
            Some(Thing::Block(block)) => {
                block.as_model().inspect(|model| self.models.remember(model));
                self.insert(id, block);
            }
            Some(Thing::Structure(structure)) => self.insert_structure(id, structure),
            Some(Thing::Joint(joint)) => _ = self.joints.insert(id, *joint),
            None => {}
        }
        Some(Change::Thing { id, expected, new: old })
    }

    fn take(&mut self, id: Id) -> Option<Thing> {
        let block = self.remove(id).map(Thing::Block);
        block
            .or_else(|| self.remove_structure(id).map(Thing::Structure))
            .or_else(|| self.joints.remove(&id).map(Thing::from))
    }
}
