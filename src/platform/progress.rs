//! How far long work has come, for a bar in the window or on the terminal.

use std::cell::RefCell;
use std::sync::{Arc, Mutex, PoisonError};

/// A shared progress counter. Work finds it through a thread-local, so that even code deep inside serde can report.
#[derive(Clone, Default)]
pub struct Progress(Arc<Mutex<Phase>>);

#[derive(Clone, Copy, Default)]
struct Phase {
    name: &'static str,
    done: usize,
    total: usize,
    is_cancelled: bool,
}

#[derive(Clone, Copy, Debug, thiserror::Error, PartialEq)]
#[error("cancelled; nothing was changed")]
pub struct Cancelled;

thread_local! {
    static WATCHER: RefCell<Option<Progress>> = const { RefCell::new(None) };
}

impl Progress {
    pub fn watch<T>(&self, work: impl FnOnce() -> T) -> T {
        watched_by(Some(self.clone()), work)
    }

    /// Asks the work to stop, which it does at its next [`step`] or [`check`].
    pub fn cancel(&self) {
        self.0.lock().unwrap_or_else(PoisonError::into_inner).is_cancelled = true;
    }

    /// Returns the name of the current phase, and its progress from 0 to 1.
    pub fn get(&self) -> (&'static str, f32) {
        let phase = *self.0.lock().unwrap_or_else(PoisonError::into_inner);
        (phase.name, (phase.done as f32 / phase.total.max(1) as f32).min(1.0))
    }
}

/// Runs `work` with no progress reports, so that it is neither cancelled nor paused, even inside a job.
pub fn unwatched<T>(work: impl FnOnce() -> T) -> T {
    watched_by(None, work)
}

fn watched_by<T>(watcher: Option<Progress>, work: impl FnOnce() -> T) -> T {
    let outer = WATCHER.replace(watcher);
    let result = work();
    WATCHER.set(outer);
    result
}

fn update(change: impl FnOnce(&mut Phase)) {
    WATCHER.with_borrow(|watcher| {
        if let Some(progress) = watcher {
            change(&mut progress.0.lock().unwrap_or_else(PoisonError::into_inner));
        }
    });
    give_way();
}

/// In a browser, lets the page draw a frame if this job has had its turn. Every report of progress does so too.
///
/// The caller must hold no lock that a frame could need. Work under a lock belongs in [`unwatched`].
pub fn give_way() {
    #[cfg(target_family = "wasm")]
    if WATCHER.with_borrow(Option::is_some) {
        super::browser::end_turn_if_due();
    }
}

pub fn begin(name: &'static str, total: usize) {
    update(|phase| *phase = Phase { name, done: 0, total, ..*phase });
}

/// Sets the phase and its progress from 0 to 1, for work with few steps.
pub fn reach_share(name: &'static str, share: f32) {
    update(|phase| *phase = Phase { name, done: (share * 1000.0) as usize, total: 1000, ..*phase });
}

/// Reports that `done` items are finished. It is cheap enough to call for every block.
pub fn reach(done: usize) {
    if done.is_multiple_of(4096) {
        update(|phase| phase.done = done);
    }
}

/// Like [`reach`], for work that can be cancelled.
pub fn step(done: usize) -> Result<(), Cancelled> {
    if done.is_multiple_of(256) {
        update(|phase| phase.done = done);
        return check();
    }
    Ok(())
}

pub fn check() -> Result<(), Cancelled> {
    let mut is_cancelled = false;
    update(|phase| is_cancelled = phase.is_cancelled);
    if is_cancelled { Err(Cancelled) } else { Ok(()) }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn unwatched_work_is_not_cancelled_and_the_work_around_it_still_is() {
        let progress = Progress::default();
        progress.cancel();
        assert_eq!(progress.watch(|| (unwatched(|| step(256)), step(256))), (Ok(()), Err(Cancelled)));
    }
}
