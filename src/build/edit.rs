//! Changes to a build. Applying one gives back its inverse, so every tool has undo.

use thiserror::Error;

use super::{Block, BlockId, Build, GroupId};

pub const MAX_BLOCKS: usize = 4_000_000;
pub const MAX_LAMPS: usize = 128;

#[derive(Clone, Debug)]
enum Change {
    Add(Block),
    Set(BlockId, Block),
    Remove(BlockId),
    Nest(GroupId, Option<GroupId>),
}

#[derive(Clone, Debug, Default)]
pub struct Edit(Vec<Change>);

#[derive(Debug, Error, PartialEq)]
pub enum Refusal {
    #[error("a build can have at most {MAX_BLOCKS} blocks")]
    TooManyBlocks,
    #[error("a build can have at most {MAX_LAMPS} lamps")]
    TooManyLamps,
    #[error("a block's {0}")]
    OutOfLimits(String),
}

impl Edit {
    pub fn adding(blocks: impl IntoIterator<Item = Block>) -> Self {
        Self(blocks.into_iter().map(Change::Add).collect())
    }

    pub fn setting(blocks: impl IntoIterator<Item = (BlockId, Block)>) -> Self {
        Self(blocks.into_iter().map(|(id, block)| Change::Set(id, block)).collect())
    }

    pub fn removing(ids: impl IntoIterator<Item = BlockId>) -> Self {
        Self(ids.into_iter().map(Change::Remove).collect())
    }

    /// Puts each group inside a parent, or inside none.
    pub fn nesting(groups: impl IntoIterator<Item = (GroupId, Option<GroupId>)>) -> Self {
        Self(groups.into_iter().map(|(group, parent)| Change::Nest(group, parent)).collect())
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
        for change in &edit.0 {
            let (old, new) = match change {
                Change::Add(block) => (None, Some(block)),
                Change::Set(id, block) => (self.get(*id), Some(block)),
                Change::Remove(id) => (self.get(*id), None),
                Change::Nest(..) => continue,
            };
            new.map_or(Ok(()), Block::check).map_err(Refusal::OutOfLimits)?;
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
        }
    }
}
