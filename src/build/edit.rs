//! Changes to a build. Applying one gives back its inverse, so every tool has undo.
//!
//! An edit is plain data. The same edits, applied in order to the same build, give the same build and ids.

use serde::{Deserialize, Serialize};
use thiserror::Error;

use super::{Block, BlockError, Build, GroupId, Id, SavedId};

pub const MAX_BLOCKS: usize = 4_000_000;
pub const MAX_LAMPS: usize = 128;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
enum Change {
    Add(Block),
    Set(Id, Block),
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
    #[error("a block's {0}")]
    OutOfLimits(#[from] BlockError),
    #[error("the edit names something that this build has never had")]
    UnknownId,
    #[error("id {} is used twice", .0.0)]
    NumberTaken(SavedId),
}

impl Edit {
    pub fn adding(blocks: impl IntoIterator<Item = Block>) -> Self {
        Self(blocks.into_iter().map(Change::Add).collect())
    }

    pub fn setting(blocks: impl IntoIterator<Item = (Id, Block)>) -> Self {
        Self(blocks.into_iter().map(|(id, block)| Change::Set(id, block)).collect())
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

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn len(&self) -> usize {
        self.0.len()
    }
}

impl Build {
    /// Applies all of `edit` or none of it. The inverse is empty if nothing changed.
    pub fn apply(&mut self, edit: Edit) -> Result<Edit, Refusal> {
        self.check(&edit)?;
        Ok(self.apply_unchecked(edit))
    }

    fn check(&self, edit: &Edit) -> Result<(), Refusal> {
        let is_lamp = |block: Option<&Block>| block.and_then(Block::as_lamp).is_some() as isize;
        let (mut blocks, mut lamps) = (self.len() as isize, self.lamps().count() as isize);
        let mut numbered = std::collections::BTreeSet::new();
        for change in &edit.0 {
            let (old, new) = match change {
                Change::Add(block) => (None, Some(block)),
                Change::Set(id, _) | Change::Number(id, _) if !self.has_had(*id) => {
                    return Err(Refusal::UnknownId);
                }
                Change::Number(id, Some(number))
                    if !numbered.insert(*number)
                        || self.saved_ids.owner(*number).is_some_and(|owner| owner != *id) =>
                {
                    return Err(Refusal::NumberTaken(*number));
                }
                Change::Set(id, block) => (self.get(*id), Some(block)),
                Change::Remove(id) => (self.get(*id), None),
                Change::Nest(..) | Change::Number(..) => continue,
            };
            new.map_or(Ok(()), Block::check)?;
            blocks += new.is_some() as isize - old.is_some() as isize;
            lamps += is_lamp(new) - is_lamp(old);
        }
        if blocks - lamps > MAX_BLOCKS as isize {
            Err(Refusal::TooManyBlocks)
        } else if lamps > MAX_LAMPS as isize {
            Err(Refusal::TooManyLamps)
        } else {
            Ok(())
        }
    }

    /// For inverses, which lead back to a state that passed the checks.
    pub(super) fn apply_unchecked(&mut self, edit: Edit) -> Edit {
        let mut inverse: Vec<_> = edit.0.into_iter().filter_map(|change| self.make(change)).collect();
        inverse.reverse();
        Edit(inverse)
    }

    fn make(&mut self, change: Change) -> Option<Change> {
        match change {
            Change::Add(block) => {
                let id = self.new_id();
                self.make(Change::Set(id, block))
            }
            Change::Set(id, block) if self.get(id) == Some(&block) => None,
            Change::Set(id, block) => {
                let old = self.remove(id);
                self.insert(id, block);
                Some(old.map_or(Change::Remove(id), |old| Change::Set(id, old)))
            }
            Change::Remove(id) => self.remove(id).map(|old| Change::Set(id, old)),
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
