//! Groups of blocks that move and go together. Groups can be inside groups.

use std::collections::{BTreeMap, BTreeSet};
use std::iter::successors;

use bevy::platform::collections::HashMap;
use serde::{Deserialize, Serialize};

use super::{Build, Id};

pub const MAX_NESTING: usize = 32;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub struct GroupId(pub u32);

#[derive(Clone, Debug, Default)]
pub(super) struct Groups {
    parents: BTreeMap<GroupId, GroupId>,
    children: HashMap<GroupId, BTreeSet<GroupId>>,
    members: HashMap<GroupId, BTreeSet<Id>>,
    /// Of the ids below [`COUNTED`].
    highest: u32,
}

/// A file may use ids up to its own limit, and new ones must not be counted on from there.
const COUNTED: u32 = 1_000_000_000;

impl Groups {
    pub fn join(&mut self, id: Id, group: Option<GroupId>) {
        if let Some(group) = group {
            self.members.entry(group).or_default().insert(id);
            self.count(group);
        }
    }

    fn count(&mut self, group: GroupId) {
        if group.0 < COUNTED {
            self.highest = self.highest.max(group.0);
        }
    }

    pub fn leave(&mut self, id: Id, group: Option<GroupId>) {
        if let Some(members) = group.and_then(|group| self.members.get_mut(&group)) {
            members.remove(&id);
        }
    }

    /// The parent of each nested group that has a block somewhere inside it. Undo may need the others again.
    pub fn occupied_parents(&self) -> BTreeMap<GroupId, GroupId> {
        let mut occupied = BTreeMap::new();
        let has_members =
            |group: &&GroupId| self.members.get(*group).is_some_and(|members| !members.is_empty());
        for mut group in self.parents.keys().filter(has_members) {
            while let Some(parent) = self.parents.get(group)
                && occupied.insert(*group, *parent).is_none()
            {
                group = parent;
            }
        }
        occupied
    }

    /// Returns the former parent.
    pub fn nest(&mut self, group: GroupId, parent: Option<GroupId>) -> Option<GroupId> {
        self.count(group);
        let former = self.parents.remove(&group);
        if let Some(siblings) = former.and_then(|former| self.children.get_mut(&former)) {
            siblings.remove(&group);
        }
        if let Some(parent) = parent {
            self.count(parent);
            self.parents.insert(group, parent);
            self.children.entry(parent).or_default().insert(group);
        }
        former
    }
}

impl Build {
    /// Ids that no group of this build has had.
    pub fn unused_groups(&self) -> impl Iterator<Item = GroupId> {
        let Groups { parents, children, members, highest } = &self.groups;
        let is_free = |id: &GroupId| {
            !members.contains_key(id) && !parents.contains_key(id) && !children.contains_key(id)
        };
        (highest + 1..).map(GroupId).filter(is_free)
    }

    /// `group`, then the groups around it from the inside out.
    pub fn ancestry(&self, group: Option<GroupId>) -> impl Iterator<Item = GroupId> {
        successors(group, |group| self.groups.parents.get(group).copied())
    }

    /// The block or structure, and everything in its outermost group.
    pub fn linked_with(&self, id: Id) -> Vec<Id> {
        let Some(thing) = self.thing(id) else { return Vec::new() };
        let Some(root) = self.ancestry(thing.group()).last() else { return vec![self.owner(id)] };
        let (mut found, mut waiting) = (Vec::new(), vec![root]);
        while let Some(group) = waiting.pop() {
            found.extend(self.groups.members.get(&group).into_iter().flatten());
            waiting.extend(self.groups.children.get(&group).into_iter().flatten());
        }
        found
    }
}
