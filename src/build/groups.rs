//! Groups of blocks that are moved and deleted together. Groups can be nested.

use std::collections::{BTreeMap, BTreeSet};
use std::iter::successors;

use bevy::platform::collections::HashMap;

use super::{Build, GroupId, Id, Writer};

pub const MAX_NESTING: usize = 32;

#[derive(Clone, Debug, Default)]
pub(super) struct Groups {
    pub parents: BTreeMap<GroupId, GroupId>,
    children: HashMap<GroupId, BTreeSet<GroupId>>,
    members: HashMap<GroupId, BTreeSet<Id>>,
    /// The highest number that has been used in each writer's range.
    pub highest: [u32; Writer::COUNT],
}

impl Groups {
    pub fn join(&mut self, id: Id, group: Option<GroupId>) {
        if let Some(group) = group {
            self.members.entry(group).or_default().insert(id);
            self.count(group);
        }
    }

    fn count(&mut self, group: GroupId) {
        if let Some(highest) = group.writer().map(|writer| &mut self.highest[writer.index()]) {
            *highest = group.0.max(*highest);
        }
    }

    pub fn leave(&mut self, id: Id, group: Option<GroupId>) {
        if let Some(members) = group.and_then(|group| self.members.get_mut(&group)) {
            members.remove(&id);
        }
    }

    /// Returns the parent of each nested group that contains a block at any depth. Empty groups are left out here, but
    /// stay in `parents` because undo may need them.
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

    /// Sets the parent of a group, and returns the former parent.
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
    /// Returns the group ids in this writer's range that have never been used.
    pub fn unused_groups(&self) -> impl Iterator<Item = GroupId> {
        let Groups { parents, children, members, highest } = &self.groups;
        let is_free = |id: &GroupId| {
            !members.contains_key(id) && !parents.contains_key(id) && !children.contains_key(id)
        };
        let (own, writer) = (self.writer().groups(), self.writer().index());
        let next = own.start.max(highest[writer] + 1);
        // A file may have used the end of the range, and then the search starts again at its beginning.
        (next..own.end).chain(own.start..next).map(GroupId).filter(is_free)
    }

    /// Returns `group` and then its ancestors, from the innermost to the outermost.
    pub fn ancestry(&self, group: Option<GroupId>) -> impl Iterator<Item = GroupId> {
        successors(group, |group| self.groups.parents.get(group).copied())
    }

    /// Returns everything in the thing's outermost group, or only the thing itself if it is in no group.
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
