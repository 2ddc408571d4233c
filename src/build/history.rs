//! Undo and redo.

use std::collections::VecDeque;

use bevy::ecs::resource::Resource;

use super::{Build, Edit, MAX_BLOCKS};

/// Past this many remembered changes the oldest steps are forgotten, to bound memory.
const MAX_CHANGES: usize = 2 * MAX_BLOCKS;

#[derive(Resource, Debug, Default)]
pub struct History {
    done: VecDeque<Edit>,
    undone: Vec<Edit>,
    /// What could be redone before the last step, in case that is cancelled.
    displaced: Vec<Edit>,
    changes: usize,
}

impl History {
    /// Remembers the inverse of an edit as one step. An empty one is no step.
    pub fn record(&mut self, inverse: Edit) {
        if inverse.is_empty() {
            return;
        }
        self.displaced = std::mem::take(&mut self.undone);
        self.remember(inverse);
    }

    fn remember(&mut self, inverse: Edit) {
        self.push(inverse);
        while self.changes > MAX_CHANGES && self.done.len() > 1 {
            self.changes -= self.done.pop_front().map_or(0, |oldest| oldest.len());
        }
    }

    /// Adds an inverse to the last step, for a gesture that edits as it goes.
    pub fn extend(&mut self, inverse: Edit) {
        let last = self.done.pop_back().unwrap_or_default();
        self.changes -= last.len();
        let inverse = inverse.overruled_by(last);
        if !inverse.is_empty() {
            self.remember(inverse);
        }
    }

    /// Takes back the step that has just been made, as if it had never been.
    pub fn cancel(&mut self, build: &mut Build) {
        self.undo(build);
        self.undone = std::mem::take(&mut self.displaced);
    }

    /// Returns whether there was a step to undo.
    pub fn undo(&mut self, build: &mut Build) -> bool {
        let Some(step) = self.done.pop_back() else { return false };
        self.changes -= step.len();
        self.undone.push(build.apply_unchecked(step));
        true
    }

    /// Returns whether there was a step to redo.
    pub fn redo(&mut self, build: &mut Build) -> bool {
        let Some(step) = self.undone.pop() else { return false };
        self.push(build.apply_unchecked(step));
        true
    }

    fn push(&mut self, step: Edit) {
        self.changes += step.len();
        self.done.push_back(step);
    }
}
