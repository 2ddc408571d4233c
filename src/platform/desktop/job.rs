//! Long work on a thread of its own, so that a slow disk holds up neither a frame nor other work.

use std::panic::resume_unwind;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread::JoinHandle;
use std::time::Duration;

use crate::platform::progress::Progress;

/// Work that runs on its own thread. Dropping it waits for the work, so that quitting never cuts a file short.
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

    /// Gives the work up without waiting for it. It stops when it next checks its progress.
    pub fn abandon(mut self) {
        self.progress.cancel();
        self.thread = None;
    }

    pub fn wait(self) -> T {
        self.join().unwrap_or_else(|panic| resume_unwind(panic))
    }

    /// Waits for the work to end. If it panicked, the panic is returned as the error.
    pub fn join(mut self) -> std::thread::Result<T> {
        self.thread.take().expect("only joining takes the thread").join()
    }
}

impl<T> Drop for Job<T> {
    fn drop(&mut self) {
        if let Some(thread) = self.thread.take() {
            _ = thread.join();
        }
    }
}

/// Does `work` on this thread, while another calls `tick` after each `interval`.
pub fn with_ticks<T>(interval: Duration, tick: impl Fn() + Send, work: impl FnOnce() -> T) -> T {
    let (working, ended) = mpsc::channel::<()>();
    std::thread::scope(|scope| {
        scope.spawn(move || {
            while ended.recv_timeout(interval) == Err(RecvTimeoutError::Timeout) {
                tick();
            }
        });
        let _working = working;
        work()
    })
}
