//! Keeps a guest's build equal to the host's, plus the guest's own patches that the host has not answered yet.
//!
//! A patch from the host belongs before those. If it has no target in common with them, the order does not matter.
//! Otherwise they are taken back, the host's is applied, and those of them that still fit are applied again.

use std::collections::VecDeque;
use std::sync::Arc;

use bevy::platform::collections::HashSet;

use super::editing::new_models;
use crate::build::{Build, Model, Patch, Refusal, Target, Transaction};

/// One of the guest's own patches that waits for its answer.
pub struct Pending {
    pub patch: Arc<Patch>,
    pub models: Vec<Arc<Model>>,
    targets: HashSet<Target>,
    /// It has an inverse while it is applied to the guest's build.
    inverse: Option<Transaction>,
    is_sent: bool,
}

/// Any error of its methods means that the build is no longer the host's, and must be fetched again.
#[derive(Default)]
pub struct Replica {
    pending: VecDeque<Pending>,
    answered: u64,
}

impl Replica {
    /// Makes a patch of the edits in the build's journal, if it has any.
    pub fn seal(&mut self, build: &mut Build) {
        if let Some((patch, inverse)) = build.seal_journal() {
            let (models, targets) = (new_models(&patch, &inverse, build), patch.targets().collect());
            self.pending.push_back(Pending {
                patch: patch.into(),
                models,
                targets,
                inverse: Some(inverse),
                is_sent: false,
            });
        }
    }

    /// Returns the patches that have not been sent, and counts them as sent.
    pub fn take_unsent(&mut self) -> impl Iterator<Item = &Pending> {
        self.pending
            .iter_mut()
            .filter_map(|own| (!std::mem::replace(&mut own.is_sent, true)).then_some(&*own))
    }

    pub fn is_settled(&self) -> bool {
        self.pending.is_empty()
    }

    /// Applies another player's patch, and returns its inverse.
    pub fn receive(&mut self, patch: &Patch, build: &mut Build) -> Result<Transaction, Refusal> {
        let is_own = |target: Target| {
            build.journal().is_some_and(|journal| journal.contains(target))
                || self.pending.iter().any(|own| own.targets.contains(&target))
        };
        if !patch.targets().any(is_own)
            && let Ok(inverse) = build.apply_patch(patch)
        {
            return Ok(inverse);
        }
        self.take_back(build)?;
        build.apply_patch(patch).inspect(|_| self.apply_again(build))
    }

    /// Takes the host's answer to the oldest patch. Returns that patch, and whether the build has changed.
    pub fn answer(&mut self, is_accepted: bool, build: &mut Build) -> Result<(Arc<Patch>, bool), Refusal> {
        let oldest = self.pending.front().filter(|own| own.is_sent).ok_or(Refusal::UnknownId)?;
        let (patch, was_foreseen) = (oldest.patch.clone(), oldest.inverse.is_some() == is_accepted);
        if !was_foreseen {
            self.take_back(build)?;
            if is_accepted {
                build.apply_patch(&patch)?;
            }
        }
        self.pending.pop_front();
        self.answered += 1;
        if !was_foreseen {
            self.apply_again(build);
        }
        Ok((patch, !was_foreseen))
    }

    /// Leaves the build as the host has it.
    pub fn take_back(&mut self, build: &mut Build) -> Result<(), Refusal> {
        self.seal(build);
        let inverses = self.pending.iter_mut().rev().filter_map(|own| own.inverse.take());
        build.take_back(Transaction::all_of(inverses)).map(drop)
    }

    fn apply_again(&mut self, build: &mut Build) {
        for own in &mut self.pending {
            let permission = build.guard.permits(build.writer(), own.targets.iter().copied());
            own.inverse = permission.and_then(|()| build.apply_patch(&own.patch)).ok();
        }
    }

    /// Goes on with a fresh copy from the host, who has answered this many patches. The others are sent again.
    pub fn resume(&mut self, answered: u64, copy: &mut Build) {
        let done = answered.saturating_sub(std::mem::replace(&mut self.answered, answered));
        self.pending.drain(..self.pending.len().min(done as usize));
        for own in &mut self.pending {
            own.is_sent = false;
            // A model that the patch only moves may be gone from the copy.
            own.models = own.patch.things().filter_map(|thing| thing.as_model().cloned()).collect();
            own.models.iter().for_each(|model| copy.offer_model(model));
        }
        self.apply_again(copy);
    }
}
