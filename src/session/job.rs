//! File work on a thread of its own, so that a slow disk holds up neither a frame nor other work.

use std::thread::JoinHandle;

use crate::progress::Progress;

/// Dropping it waits for the work, so that no way out of the game cuts a file short.
pub struct Job<T> {
    thread: Option<JoinHandle<T>>,
    pub progress: Progress,
}

impl<T: Send + 'static> Job<T> {
    pub fn spawn(work: impl FnOnce() -> T + Send + 'static) -> Self {
        let progress = Progress::default();
        let watched = progress.clone();
        Self { thread: Some(std::thread::spawn(move || watched.watch(work))), progress }
    }

    pub fn is_finished(&self) -> bool {
        self.thread.as_ref().is_none_or(JoinHandle::is_finished)
    }

    pub fn wait(self) -> T {
        self.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
    }

    /// The error is the work's panic.
    pub fn join(mut self) -> std::thread::Result<T> {
        self.thread.take().expect("only joining takes the thread").join()
    }
}

impl<T> Drop for Job<T> {
    fn drop(&mut self) {
        _ = self.thread.take().map(JoinHandle::join);
    }
}
