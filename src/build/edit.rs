//! Changes to a build. Applying one gives back its inverse, so every tool has undo.
//!
//! An edit is plain data. The same edits, applied in order to the same build, give the same build and ids.

use std::collections::BTreeMap;

use bevy::platform::collections::HashSet;
use serde::{Deserialize, Serialize};
use thiserror::Error;

use super::structure::{MAX_LAID, MAX_STRUCTURES, StructureError};
use super::{BlockError, Build, GroupId, Id, JointError, MAX_JOINTS, SavedId, Thing};

pub const MAX_BLOCKS: usize = 4_000_000;
pub const MAX_LAMPS: usize = 128;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
enum Change {
    Add(Thing),
    Set(Id, Thing),
    Remove(Id),
    Nest(GroupId, Option<GroupId>),
    Number(Id, Option<SavedId>),
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Edit(Vec<Change>);

#[derive(Clone, Debug, Error, PartialEq)]
pub enum Refusal {
    #[error("a build can have at most {MAX_BLOCKS} blocks")]
    TooManyBlocks,
    #[error("a build can have at most {MAX_LAMPS} lamps")]
    TooManyLamps,
    #[error("a build can have at most {MAX_STRUCTURES} structures")]
    TooManyStructures,
    #[error("the structures of a build can make at most about {MAX_LAID} blocks")]
    TooMuchToLay,
    #[error(transparent)]
    Structure(#[from] StructureError),
    #[error("a block's {0}")]
    OutOfLimits(#[from] BlockError),
    #[error("a build can have at most {MAX_JOINTS} joints")]
    TooManyJoints,
    #[error("for that joint, {0}")]
    Joint(#[from] JointError),
    #[error("the edit names something that this build has never had")]
    UnknownId,
    #[error("id {} is used twice", .0.0)]
    NumberTaken(SavedId),
}

impl Edit {
    pub fn adding(things: impl IntoIterator<Item = impl Into<Thing>>) -> Self {
        Self(things.into_iter().map(|thing| Change::Add(thing.into())).collect())
    }

    pub fn setting(things: impl IntoIterator<Item = (Id, impl Into<Thing>)>) -> Self {
        Self(things.into_iter().map(|(id, thing)| Change::Set(id, thing.into())).collect())
    }

    pub fn removing(ids: impl IntoIterator<Item = Id>) -> Self {
        Self(ids.into_iter().map(Change::Remove).collect())
    }

    /// Puts each group inside a parent, or inside none.
    pub fn nesting(groups: impl IntoIterator<Item = (GroupId, Option<GroupId>)>) -> Self {
        Self(groups.into_iter().map(|(group, parent)| Change::Nest(group, parent)).collect())
    }

    /// Gives things the ids that they have in files.
    pub fn numbering(numbers: impl IntoIterator<Item = (Id, SavedId)>) -> Self {
        Self(numbers.into_iter().map(|(id, number)| Change::Number(id, Some(number))).collect())
    }

    pub fn then(mut self, next: Self) -> Self {
        self.0.extend(next.0);
        self
    }

    /// Does the same as [`Self::then`], and leaves out what `next` would overwrite.
    pub(super) fn overruled_by(mut self, next: Self) -> Self {
        let target = |change: &Change| {
            if let Change::Set(id, _) | Change::Remove(id) = change { Some(*id) } else { None }
        };
        let later: HashSet<_> = next.0.iter().filter_map(target).collect();
        self.0.retain(|change| !target(change).is_some_and(|id| later.contains(&id)));
        self.then(next)
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn len(&self) -> usize {
        self.0.len()
    }
}

impl Build {
    /// Applies all of `edit` or none of it, and what follows from it for joints. The inverse is empty if nothing changed.
    pub fn apply(&mut self, edit: Edit) -> Result<Edit, Refusal> {
        self.check(&edit)?;
        // A joint that the edit sets is left to it, even if that is to what it was.
        let set_joints = edit.0.iter().filter_map(|change| match change {
            Change::Set(id, Thing::Joint(_)) => Some((*id, self.thing(*id))),
            _ => None,
        });
        let before = set_joints.collect();
        let mut inverse = self.make_all(edit);
        self.follow_with_joints(before, &mut inverse);
        Ok(self.finish(inverse))
    }

    fn follow_with_joints(&mut self, mut before: BTreeMap<Id, Option<Thing>>, inverse: &mut Vec<Change>) {
        let mut seen = 0;
        // Each round goes one joint further down a chain.
        while seen < inverse.len() && !self.joints.is_empty() {
            for change in &inverse[std::mem::replace(&mut seen, inverse.len())..] {
                match change {
                    Change::Set(id, old) => _ = before.entry(*id).or_insert_with(|| Some(old.clone())),
                    Change::Remove(id) => _ = before.entry(*id).or_insert(None),
                    _ => {}
                }
            }
            let changes = self
                .consequences(&before)
                .into_iter()
                .map(|(id, thing)| thing.map_or(Change::Remove(id), |thing| Change::Set(id, thing)));
            inverse.extend(self.make_all(Edit(changes.collect())));
        }
    }

    fn check(&self, edit: &Edit) -> Result<(), Refusal> {
        let lamps = self.lamps().count();
        let counts =
            [self.loose - lamps, lamps, self.structures().len(), self.structures.estimate, self.joints.len()];
        let (mut counts, mut numbered) = (counts.map(|count| count as i64), HashSet::new());
        let mut count = |thing: &Thing, sign: i64| match thing {
            Thing::Block(block) => counts[usize::from(block.as_lamp().is_some())] += sign,
            Thing::Structure(structure) => {
                (counts[2], counts[3]) = (counts[2] + sign, counts[3] + sign * structure.estimate() as i64)
            }
            Thing::Joint(_) => counts[4] += sign,
        };
        for change in &edit.0 {
            let (old, new) = match change {
                Change::Add(thing) => (None, Some(thing)),
                Change::Set(id, _) | Change::Number(id, _) | Change::Remove(id) if !self.has_had(*id) => {
                    return Err(Refusal::UnknownId);
                }
                Change::Number(id, Some(number))
                    if !numbered.insert(*number)
                        || self.saved_ids.owner(*number).is_some_and(|owner| owner != *id) =>
                {
                    return Err(Refusal::NumberTaken(*number));
                }
                Change::Set(id, thing) => (self.thing(*id), Some(thing)),
                Change::Remove(id) => (self.thing(*id), None),
                Change::Nest(..) | Change::Number(..) => continue,
            };
            new.map_or(Ok(()), Thing::check)?;
            new.inspect(|new| count(new, 1));
            old.inspect(|old| count(old, -1));
        }
        let limits = [
            (MAX_BLOCKS, Refusal::TooManyBlocks),
            (MAX_LAMPS, Refusal::TooManyLamps),
            (MAX_STRUCTURES, Refusal::TooManyStructures),
            (MAX_LAID, Refusal::TooMuchToLay),
            (MAX_JOINTS, Refusal::TooManyJoints),
        ];
        counts
            .into_iter()
            .zip(limits)
            .try_for_each(|(count, (most, refusal))| if count > most as i64 { Err(refusal) } else { Ok(()) })
    }

    /// For inverses, which lead back to a state that passed the checks.
    pub(super) fn apply_unchecked(&mut self, edit: Edit) -> Edit {
        let inverse = self.make_all(edit);
        self.finish(inverse)
    }

    fn make_all(&mut self, edit: Edit) -> Vec<Change> {
        edit.0.into_iter().filter_map(|change| self.make(change)).collect()
    }

    fn finish(&mut self, mut inverse: Vec<Change>) -> Edit {
        inverse.reverse();
        self.lay_stale();
        self.find_movers();
        Edit(inverse)
    }

    fn take(&mut self, id: Id) -> Option<Thing> {
        let block = self.remove(id).map(Thing::Block);
        block
            .or_else(|| self.remove_structure(id).map(Thing::Structure))
            .or_else(|| self.joints.remove(&id).map(Thing::from))
    }

    fn make(&mut self, change: Change) -> Option<Change> {
        match change {
            Change::Add(thing) => {
                let id = self.new_id();
                self.make(Change::Set(id, thing))
            }
            Change::Set(id, thing) if self.thing(id).as_ref() == Some(&thing) => None,
            Change::Set(id, thing) => {
                let old = self.take(id);
                match thing {
                    Thing::Block(block) => self.insert(id, block),
                    Thing::Structure(structure) => self.insert_structure(id, structure),
                    Thing::Joint(joint) => _ = self.joints.insert(id, *joint),
                }
                Some(old.map_or(Change::Remove(id), |old| Change::Set(id, old)))
            }
            Change::Remove(id) => self.take(id).map(|old| Change::Set(id, old)),
            Change::Nest(group, parent) => {
                let old = self.groups.nest(group, parent);
                (old != parent).then_some(Change::Nest(group, old))
            }
            Change::Number(id, number) => {
                let old = self.saved_ids.set(id, number);
                (old != number).then_some(Change::Number(id, old))
            }
        }
    }
}
