//! Groups of blocks that move and go together. Groups can be inside groups.

use std::collections::{BTreeMap, BTreeSet};
use std::iter::successors;

use bevy::platform::collections::HashMap;
use serde::{Deserialize, Serialize};

use super::{BlockId, Build};

pub const MAX_NESTING: usize = 32;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub struct GroupId(pub u32);

#[derive(Clone, Debug, Default)]
pub(super) struct Groups {
    pub parents: BTreeMap<GroupId, GroupId>,
    members: HashMap<GroupId, BTreeSet<BlockId>>,
    highest: u32,
}

impl Groups {
    pub fn join(&mut self, id: BlockId, group: Option<GroupId>) {
        if let Some(group) = group {
            self.members.entry(group).or_default().insert(id);
            self.highest = self.highest.max(group.0);
        }
    }

    pub fn leave(&mut self, id: BlockId, group: Option<GroupId>) {
        if let Some(members) = group.and_then(|group| self.members.get_mut(&group)) {
            members.remove(&id);
        }
    }

    /// Returns the former parent.
    pub fn nest(&mut self, group: GroupId, parent: Option<GroupId>) -> Option<GroupId> {
        self.highest = self.highest.max(group.max(parent.unwrap_or(group)).0);
        match parent {
            Some(parent) => self.parents.insert(group, parent),
            None => self.parents.remove(&group),
        }
    }
}

impl Build {
    /// Ids that no group of this build has had.
    pub fn unused_groups(&self) -> impl Iterator<Item = GroupId> + use<> {
        (self.groups.highest + 1..).map(GroupId)
    }

    /// `group`, then the groups around it from the inside out.
    pub fn ancestry(&self, group: Option<GroupId>) -> impl Iterator<Item = GroupId> {
        successors(group, |group| self.groups.parents.get(group).copied())
    }

    /// The block and everything in its outermost group.
    pub fn linked_with(&self, id: BlockId) -> Vec<BlockId> {
        let Some(block) = self.get(id) else { return Vec::new() };
        let Some(root) = self.ancestry(block.group).last() else { return vec![id] };
        let nested = self.groups.parents.keys().copied();
        let inside = nested.filter(|&group| self.ancestry(Some(group)).last() == Some(root));
        let members = inside.chain([root]).filter_map(|group| self.groups.members.get(&group));
        members.flatten().copied().collect()
    }
}
