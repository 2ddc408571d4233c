//! Computing in the background, which in a browser is a [`Job`].

use std::time::Duration;

use super::Job;
use crate::platform::progress;

pub struct Task<T>(Job<T>);

impl<T: Send + 'static> Task<T> {
    pub fn spawn(work: impl FnOnce() -> T + Send + 'static) -> Self {
        Self(Job::spawn(work))
    }

    /// Does the work at once, since it could not be waited for later.
    pub fn spawn_urgent(work: impl FnOnce() -> T + Send + 'static) -> Self {
        Self(Job::finished(work()))
    }

    pub fn spawn_aside(work: impl FnOnce() -> T + Send + 'static) -> Self {
        Self::spawn(work)
    }

    pub fn is_finished(&self) -> bool {
        self.0.is_finished()
    }

    pub fn finishes_within(&self, _patience: Duration) -> bool {
        self.is_finished()
    }

    pub fn wait(self) -> T {
        self.0.wait()
    }
}

/// Works through the items in order. Inside a job, frames are drawn between them.
pub fn map_in_parallel<T: Sync, R: Send>(items: &[T], work: impl Fn(&T) -> R + Sync) -> Vec<R> {
    items.iter().inspect(|_| progress::give_way()).map(work).collect()
}
