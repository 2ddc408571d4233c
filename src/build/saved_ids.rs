//! The ids that things have in a level's file, so that other things can refer to them.
//!
//! A file may use any numbers in any order, while an [`Id`] is an index into a list. A deleted thing keeps its number,
//! so undo brings it back under the same one.

use std::collections::BTreeMap;

use super::{Build, Id, SavedId};

#[derive(Clone, Debug, Default)]
pub(super) struct SavedIds {
    numbers: BTreeMap<Id, SavedId>,
    owners: BTreeMap<SavedId, Id>,
}

impl SavedIds {
    pub fn owner(&self, number: SavedId) -> Option<Id> {
        self.owners.get(&number).copied()
    }

    pub fn number(&self, id: Id) -> Option<SavedId> {
        self.numbers.get(&id).copied()
    }

    /// Returns all the numbers, after giving the lowest free ones to the ids in `wanted` that have none.
    pub fn with(&self, wanted: impl Iterator<Item = Id>) -> BTreeMap<Id, SavedId> {
        let mut numbers = self.numbers.clone();
        let mut free = (1..).map(SavedId).filter(|number| !self.owners.contains_key(number));
        for id in wanted {
            if !numbers.contains_key(&id) {
                numbers.extend(free.next().map(|number| (id, number)));
            }
        }
        numbers
    }

    /// Sets or clears the number of a thing, and returns the former number.
    pub fn set(&mut self, id: Id, number: Option<SavedId>) -> Option<SavedId> {
        let former = self.numbers.remove(&id).inspect(|former| _ = self.owners.remove(former));
        if let Some(number) = number {
            self.numbers.insert(id, number);
            self.owners.insert(number, id);
        }
        former
    }
}

impl Build {
    pub fn numbered(&self, number: SavedId) -> Option<Id> {
        self.saved_ids.owner(number)
    }
}
