//! One writer's undo and redo.

use std::collections::VecDeque;

use bevy::ecs::resource::Resource;
use bevy::platform::collections::HashSet;

use super::{Build, MAX_BLOCKS, Patch, Refusal, Transaction};

/// Past this many remembered changes the oldest steps are forgotten, to bound memory.
const MAX_CHANGES: usize = 2 * MAX_BLOCKS;

#[derive(Resource, Debug, Default)]
pub struct History {
    done: VecDeque<Transaction>,
    undone: Vec<Transaction>,
    /// The redo stack as it was before the last step. It is restored if that step is cancelled.
    displaced: Vec<Transaction>,
    changes: usize,
    stamp: u64,
}

impl History {
    /// Returns a number that changes whenever the last step does. Other players' edits leave it as it is.
    pub fn stamp(&self) -> u64 {
        self.stamp
    }

    /// Records the inverse of an edit as one undo step. An empty inverse is ignored.
    pub fn record(&mut self, inverse: Transaction) {
        if inverse.is_empty() {
            return;
        }
        self.displaced = std::mem::take(&mut self.undone);
        self.remember(inverse);
    }

    fn remember(&mut self, inverse: Transaction) {
        self.push(inverse);
        while self.changes > MAX_CHANGES && self.done.len() > 1 {
            self.changes -= self.done.pop_front().map_or(0, |oldest| oldest.len());
        }
    }

    /// Adds an inverse to the last step, for a gesture that edits as it goes.
    pub fn extend(&mut self, inverse: Transaction) {
        let last = self.pop().unwrap_or_default();
        let inverse = inverse.then(last);
        if !inverse.is_empty() {
            self.remember(inverse);
        }
    }

    /// Undoes the step that was just recorded, and restores the redo stack from before it.
    pub fn cancel(&mut self, build: &mut Build) -> Result<bool, Refusal> {
        let outcome = self.undo(build);
        self.undone = std::mem::take(&mut self.displaced);
        outcome
    }

    /// Undoes the last step, and returns whether there was one. A step that would destroy later work is refused and
    /// dropped from the history. One that only has to wait, as for a friend to let go, is kept.
    pub fn undo(&mut self, build: &mut Build) -> Result<bool, Refusal> {
        self.done.back().map_or(Ok(()), |step| build.permits(step))?;
        let Some(step) = self.pop() else { return Ok(false) };
        self.undone.push(build.commit(step)?);
        Ok(true)
    }

    /// Like [`Self::undo`], for the step that was undone last.
    pub fn redo(&mut self, build: &mut Build) -> Result<bool, Refusal> {
        self.undone.last().map_or(Ok(()), |step| build.permits(step))?;
        let Some(step) = self.undone.pop() else { return Ok(false) };
        self.push(build.commit(step)?);
        Ok(true)
    }

    /// Drops the last step if it belongs to a patch that was taken back, so that the next undo does something.
    pub fn forget(&mut self, lost: &Patch, build: &Build) {
        let targets = HashSet::<_>::from_iter(lost.targets());
        let is_lost = |step: &Transaction| {
            step.targets().any(|own| targets.contains(&own)) && build.check(step).is_err()
        };
        if self.done.back().is_some_and(is_lost) {
            self.pop();
        }
    }

    /// The transaction that undoing would commit, for a writer who must send it to others.
    #[cfg(test)]
    pub fn next_undo(&self) -> Option<&Transaction> {
        self.done.back()
    }

    #[cfg(test)]
    pub fn next_redo(&self) -> Option<&Transaction> {
        self.undone.last()
    }

    fn push(&mut self, step: Transaction) {
        self.stamp += 1;
        self.changes += step.len();
        self.done.push_back(step);
    }

    fn pop(&mut self) -> Option<Transaction> {
        self.stamp += 1;
        self.done.pop_back().inspect(|step| self.changes -= step.len())
    }
}
