//! A progress bar for long commands.

use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;

use indicatif::{ProgressBar, ProgressStyle};

use crate::progress::Progress;

/// Work that ends sooner shows no bar.
const REDRAW: Duration = Duration::from_millis(250);

/// The bar shows only on a terminal.
pub fn with_bar<T>(work: impl FnOnce() -> T) -> T {
    let (progress, (working, ended)) = (&Progress::default(), mpsc::channel::<()>());
    std::thread::scope(|scope| {
        scope.spawn(move || {
            let style = ProgressStyle::with_template("{spinner} {msg:18} {bar:30} {percent}%");
            let bar = ProgressBar::new(1000).with_style(style.expect("the template is valid"));
            while ended.recv_timeout(REDRAW) == Err(RecvTimeoutError::Timeout) {
                let (phase, done) = progress.get();
                bar.set_message(phase);
                bar.set_position((done * 1000.0) as u64);
            }
            bar.finish_and_clear();
        });
        let _working = working;
        progress.watch(work)
    })
}
