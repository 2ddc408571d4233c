//! A transaction is a list of changes that each state the value they expect to replace. It is applied atomically.
//!
//! A transaction is plain data. The same ones, committed in order to the same build, give the same build.

use bevy::math::{IRect, IVec2};
use bevy::platform::collections::{HashMap, HashSet};
use serde::{Deserialize, Serialize};

use super::digest::Digest;
use super::{GroupId, Id, SavedId, Thing, Writer};
use crate::build::land::Node;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(super) enum Change {
    /// Adds, replaces or removes a thing. `expected` is `None` when adding, and `new` is `None` when removing.
    Thing {
        id: Id,
        expected: Option<Digest>,
        new: Option<Thing>,
    },
    Nest {
        group: GroupId,
        expected: Option<GroupId>,
        new: Option<GroupId>,
    },
    Number {
        id: Id,
        expected: Option<SavedId>,
        new: Option<SavedId>,
    },
    Land {
        at: IVec2,
        expected: Node,
        new: Node,
    },
}

/// What a change changes. Transactions with no target in common give the same build in either order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Target {
    Thing(Id),
    Group(GroupId),
    Number(Id),
    /// A node of the land, by its Z and then its X.
    Node(i32, i32),
}

impl Change {
    pub fn target(&self) -> Target {
        match *self {
            Self::Thing { id, .. } => Target::Thing(id),
            Self::Nest { group, .. } => Target::Group(group),
            Self::Number { id, .. } => Target::Number(id),
            Self::Land { at, .. } => Target::Node(at.y, at.x),
        }
    }
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Transaction {
    pub(super) writer: Writer,
    pub(super) changes: Vec<Change>,
    /// Whether this undoes another transaction. An inverse already includes the follow-on changes, so it gets no more.
    pub(super) is_inverse: bool,
}

impl Transaction {
    pub fn is_empty(&self) -> bool {
        self.changes.is_empty()
    }

    pub fn len(&self) -> usize {
        self.changes.len()
    }

    pub fn targets(&self) -> impl Iterator<Item = Target> {
        self.changes.iter().map(Change::target)
    }

    /// Returns the things that it adds or sets.
    pub fn things(&self) -> impl Iterator<Item = (Id, &Thing)> {
        self.changes.iter().filter_map(|change| match change {
            Change::Thing { id, new, .. } => Some((*id, new.as_ref()?)),
            _ => None,
        })
    }

    /// Returns one transaction that commits these inverses in order. Only its end must be within the limits.
    pub fn all_of(inverses: impl Iterator<Item = Self>) -> Self {
        Self {
            changes: inverses.flat_map(|inverse| inverse.changes).collect(),
            is_inverse: true,
            ..Self::default()
        }
    }

    /// Joins this transaction and `next` into one, and drops the intermediate states of each thing.
    ///
    /// If `next` does not expect what this one leaves, another writer changed the thing in between. Both changes are
    /// then kept, so committing is refused.
    pub(super) fn then(mut self, mut next: Self) -> Self {
        // Collect what this transaction first expects of each thing, and what it finally leaves.
        let mut ends = HashMap::new();
        for change in &self.changes {
            if let Change::Thing { id, expected, new } = change {
                ends.entry(*id).or_insert((*expected, None)).1 = new.as_ref().map(Digest::of);
            }
        }
        let mut joined = Vec::new();
        for change in &mut next.changes {
            if let Change::Thing { id, expected, .. } = change
                && let Some((first, _)) = ends.remove(id).filter(|(_, left)| left == expected)
            {
                *expected = first;
                joined.push(*id);
            }
        }
        joined.sort_unstable();
        let joined_nodes = self.join_nodes(&mut next);
        self.changes.retain(|change| match change {
            Change::Thing { id, .. } => joined.binary_search(id).is_err(),
            Change::Land { at, .. } => !joined_nodes.contains(at),
            _ => true,
        });
        self.changes.append(&mut next.changes);
        self
    }

    /// Makes `next` expect what this transaction first expects of each node that both change. Returns those nodes.
    fn join_nodes(&self, next: &mut Self) -> HashSet<IVec2> {
        let (mut ends, mut area) = (HashMap::new(), IRect::EMPTY);
        for change in &self.changes {
            if let &Change::Land { at, expected, new } = change {
                ends.entry(at).or_insert((expected, new)).1 = new;
                area = area.union_point(at);
            }
        }
        let mut joined = HashSet::new();
        for change in &mut next.changes {
            // Testing the area first keeps a long stroke of the land tool from slowing down.
            if let Change::Land { at, expected, .. } = change
                && area.contains(*at)
                && let Some((first, _)) = ends.remove(&*at).filter(|(_, left)| left == expected)
            {
                *expected = first;
                joined.insert(*at);
            }
        }
        joined
    }
}
