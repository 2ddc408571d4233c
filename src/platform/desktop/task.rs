//! Computing in the background, on Bevy's pools.

use std::time::Duration;

use bevy::tasks::{AsyncComputeTaskPool, IoTaskPool};

use crate::platform::time::Instant;

/// Work that only computes. Dropping it gives the work up, if it has not begun.
pub struct Task<T>(bevy::tasks::Task<T>);

impl<T: Send + 'static> Task<T> {
    /// Starts work that the picture waits for.
    pub fn spawn(work: impl FnOnce() -> T + Send + 'static) -> Self {
        Self(AsyncComputeTaskPool::get().spawn(async { work() }))
    }

    /// Starts short work that the caller may [`wait`](Self::wait) for before it has finished, even in a browser.
    pub fn spawn_urgent(work: impl FnOnce() -> T + Send + 'static) -> Self {
        Self::spawn(work)
    }

    /// Starts long work on another pool, so that it does not hold up the tasks of [`Self::spawn`].
    pub fn spawn_aside(work: impl FnOnce() -> T + Send + 'static) -> Self {
        Self(IoTaskPool::get().spawn(async { work() }))
    }

    pub fn is_finished(&self) -> bool {
        self.0.is_finished()
    }

    /// Waits for up to `patience`, and returns whether the task has finished.
    pub fn finishes_within(&self, patience: Duration) -> bool {
        let started = Instant::now();
        while !self.is_finished() && started.elapsed() < patience {
            std::thread::yield_now();
        }
        self.is_finished()
    }

    pub fn wait(self) -> T {
        wait_for(self.0)
    }
}

pub fn wait_for<T>(future: impl Future<Output = T>) -> T {
    bevy::tasks::block_on(future)
}

/// Shares the items out between all cores, and keeps their order. It works before any app exists.
pub fn map_in_parallel<T: Sync, R: Send>(items: &[T], work: impl Fn(&T) -> R + Sync) -> Vec<R> {
    let shares = items.chunks(items.len().div_ceil(bevy::tasks::available_parallelism()).max(1));
    std::thread::scope(|scope| {
        let threads =
            Vec::from_iter(shares.map(|share| scope.spawn(|| Vec::from_iter(share.iter().map(&work)))));
        threads
            .into_iter()
            .flat_map(|thread| thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)))
            .collect()
    })
}
