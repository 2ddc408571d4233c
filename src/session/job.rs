//! File work on a thread of its own, so that a slow disk holds up neither a frame nor other work.

use std::thread::JoinHandle;

use crate::progress::Progress;

pub struct Job<T> {
    thread: JoinHandle<T>,
    pub progress: Progress,
}

impl<T: Send + 'static> Job<T> {
    pub fn spawn(work: impl FnOnce() -> T + Send + 'static) -> Self {
        let progress = Progress::default();
        let watched = progress.clone();
        Self { thread: std::thread::spawn(move || watched.watch(work)), progress }
    }

    pub fn is_finished(&self) -> bool {
        self.thread.is_finished()
    }

    pub fn wait(self) -> T {
        self.thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
    }
}
