//! The net effect of a writer's edits: for each target, what it was before them and what they left.

use bevy::platform::collections::HashMap;

use super::digest::Digest;
use super::transaction::Change;
use super::{Build, Edit, Id, Patch, Target, Transaction};

/// Holds one change for each target, which would undo the edits.
#[derive(Clone, Debug, Default)]
pub struct Journal(HashMap<Target, Change>);

impl Journal {
    /// Adds an edit, given its inverse. Where another writer came in between, the journal starts again from their work.
    pub fn note(&mut self, inverse: &Transaction) {
        for mut change in inverse.changes.iter().rev().cloned() {
            let target = change.target();
            if let Some(earlier) = self.0.remove(&target) {
                join(&mut change, earlier);
            }
            self.0.extend((!changes_nothing(&change)).then_some((target, change)));
        }
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn contains(&self, target: Target) -> bool {
        self.0.contains_key(&target)
    }

    pub fn things(&self) -> impl Iterator<Item = Id> {
        self.0.keys().filter_map(|target| if let Target::Thing(id) = target { Some(*id) } else { None })
    }

    /// Returns the edit that takes back all that is still as the journal's edits left it.
    pub fn reverting(&self, build: &Build) -> Edit {
        let mut changes = Vec::from_iter(self.0.values());
        changes.sort_unstable_by_key(|change| change.target());
        let revert = |change: &Change| match change.clone() {
            Change::Thing { id, expected, new } if build.thing(id).as_ref().map(Digest::of) == expected => {
                match (expected, new) {
                    (_, None) => Edit::removing([id]),
                    (None, Some(old)) => Edit::adding_as([(id, old)]),
                    (Some(_), Some(old)) => Edit::setting([(id, old)]),
                }
            }
            Change::Nest { group, expected, new } if build.ancestry(Some(group)).nth(1) == expected => {
                Edit::nesting([(group, new)])
            }
            Change::Land { at, expected, new } if build.land.base_node(at) == expected => {
                Edit::shaping([(at, new)])
            }
            _ => Edit::default(),
        };
        changes.into_iter().map(revert).fold(Edit::default(), Edit::then)
    }
}

/// Makes `later` restore what `earlier` restores, if it began from what `earlier` left.
fn join(later: &mut Change, earlier: Change) {
    match (later, earlier) {
        (Change::Thing { new, .. }, Change::Thing { expected, new: oldest, .. })
            if new.as_ref().map(Digest::of) == expected =>
        {
            *new = oldest
        }
        (Change::Nest { new, .. }, Change::Nest { expected, new: oldest, .. }) if *new == expected => {
            *new = oldest
        }
        (Change::Land { new, .. }, Change::Land { expected, new: oldest, .. }) if *new == expected => {
            *new = oldest
        }
        _ => {}
    }
}

fn changes_nothing(change: &Change) -> bool {
    match change {
        Change::Thing { expected, new, .. } => new.as_ref().map(Digest::of) == *expected,
        Change::Nest { expected, new, .. } => expected == new,
        Change::Land { expected, new, .. } => expected == new,
        // Things get their numbers only while a level is read, which is before it can be shared.
        Change::Number { .. } => true,
    }
}

impl Build {
    /// Starts or stops keeping a journal of this player's edits.
    pub fn set_shared(&mut self, is_shared: bool) {
        (self.journal, self.guard) = (is_shared.then(Journal::default), Default::default());
    }

    pub fn journal(&self) -> Option<&Journal> {
        self.journal.as_ref()
    }

    /// Empties the journal. Returns its edits as one patch for the other players, and the inverse of that.
    pub fn seal_journal(&mut self) -> Option<(Patch, Transaction)> {
        let journal = std::mem::take(self.journal.as_mut().filter(|journal| !journal.is_empty())?);
        let mut changes = Vec::from_iter(journal.0.into_values());
        changes.sort_unstable_by_key(Change::target);
        let inverse = Transaction { writer: self.writer(), changes, is_inverse: true };
        Some((Patch::redoing(&inverse, self), inverse))
    }
}
