//! Long work that takes turns with the frames, on the page's one thread.
//!
//! Threads would need headers that many hosts cannot send. A job instead runs on a stack of its own, which
//! WebAssembly's promise integration (JSPI) suspends whenever the job reports progress after its turn is over.
//! In a browser without JSPI, a job runs to its end between two frames.
#![expect(deprecated, reason = "wasm-bindgen marks its JSPI attributes as experimental in this way")]

use std::cell::{Cell, RefCell};
use std::collections::VecDeque;
use std::sync::{Arc, Mutex, PoisonError};
use std::time::Duration;

use wasm_bindgen::prelude::*;

use crate::platform::progress::{self, Progress};
use crate::platform::time::Instant;

const TURN: Duration = Duration::from_millis(5);

thread_local! {
    static UNSTARTED: RefCell<VecDeque<Box<dyn FnOnce()>>> = RefCell::default();
    /// When the running job must give way, or `None` while no job runs.
    static TURN_ENDS: Cell<Option<Instant>> = const { Cell::new(None) };
}

#[wasm_bindgen(raw_module = "./jobs.js")]
extern "C" {
    /// Asks the page to call [`run_next_job`] soon.
    #[wasm_bindgen(js_name = queueJob)]
    fn queue_job();

    #[wasm_bindgen(suspending, js_name = nextTurn)]
    fn next_turn();
}

#[wasm_bindgen(jspi, js_name = runNextJob)]
pub fn run_next_job() {
    if let Some(job) = UNSTARTED.with_borrow_mut(VecDeque::pop_front) {
        TURN_ENDS.set(Some(Instant::now() + TURN));
        job();
        TURN_ENDS.set(None);
    }
}

pub fn end_turn_if_due() {
    if TURN_ENDS.get().is_some_and(|end| Instant::now() > end) {
        TURN_ENDS.set(None);
        // The frames that run meanwhile must not report to this job's progress.
        progress::unwatched(next_turn);
        TURN_ENDS.set(Some(Instant::now() + TURN));
    }
}

/// Work that runs between frames. It runs to its end even if this is dropped.
pub struct Job<T> {
    result: Arc<Mutex<Option<T>>>,
    pub progress: Progress,
}

impl<T: Send + 'static> Job<T> {
    pub fn spawn(work: impl FnOnce() -> T + Send + 'static) -> Self {
        let job = Self { result: Arc::default(), progress: Progress::default() };
        let (slot, progress) = (job.result.clone(), job.progress.clone());
        let run = move || {
            let result = progress.watch(work);
            *slot.lock().unwrap_or_else(PoisonError::into_inner) = Some(result);
        };
        UNSTARTED.with_borrow_mut(|jobs| jobs.push_back(Box::new(run)));
        queue_job();
        job
    }

    pub(super) fn finished(result: T) -> Self {
        Self { result: Arc::new(Mutex::new(Some(result))), progress: Progress::default() }
    }

    pub fn is_finished(&self) -> bool {
        self.result.lock().unwrap_or_else(PoisonError::into_inner).is_some()
    }

    /// Gives the work up. It stops when it next checks its progress.
    pub fn abandon(self) {
        self.progress.cancel();
    }

    pub fn wait(self) -> T {
        self.join().expect("in a browser, only a finished job is waited for")
    }

    /// Returns the result, or an error if the job has not finished.
    pub fn join(self) -> std::thread::Result<T> {
        let result = self.result.lock().unwrap_or_else(PoisonError::into_inner).take();
        result.ok_or_else(|| Box::new("the job has not finished") as _)
    }
}
