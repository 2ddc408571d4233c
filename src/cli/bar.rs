//! A progress bar for long commands.

use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;

use indicatif::{ProgressBar, ProgressStyle};

use crate::progress::Progress;

/// Work that ends sooner shows no bar.
const REDRAW: Duration = Duration::from_millis(250);

/// Ctrl+C cancels it, so that no draft of a file is left behind. A second one ends the program at once.
pub fn cancellable_with_bar<T>(work: impl FnOnce() -> T) -> T {
    let (progress, mut is_cancelled) = (Progress::default(), false);
    let watched = progress.clone();
    // Without the handler, Ctrl+C still ends the program.
    _ = ctrlc::set_handler(move || {
        watched.cancel();
        if std::mem::replace(&mut is_cancelled, true) {
            std::process::exit(1);
        }
    });
    show(&progress, work)
}

/// The bar shows only on a terminal.
pub fn with_bar<T>(work: impl FnOnce() -> T) -> T {
    show(&Progress::default(), work)
}

fn show<T>(progress: &Progress, work: impl FnOnce() -> T) -> T {
    let (working, ended) = mpsc::channel::<()>();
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
