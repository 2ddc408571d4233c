//! A progress bar for long commands.

use std::time::Duration;

use indicatif::{ProgressBar, ProgressStyle};

use crate::platform;
use crate::platform::progress::Progress;

/// The time between redraws of the bar. Work that ends sooner shows no bar.
const REDRAW: Duration = Duration::from_millis(250);

/// Runs `work` with a bar. Ctrl+C cancels it cleanly, leaving no temporary file, and a second one exits at once.
pub fn cancellable_with_bar<T>(work: impl FnOnce() -> T) -> T {
    let (progress, mut is_cancelled) = (Progress::default(), false);
    let watched = progress.clone();
    // Without the handler, Ctrl+C still ends the program.
    _ = platform::process::on_signal(move || {
        watched.cancel();
        if std::mem::replace(&mut is_cancelled, true) {
            std::process::exit(1);
        }
    });
    show(&progress, work)
}

/// Runs `work` with a progress bar, which shows only on a terminal.
pub fn with_bar<T>(work: impl FnOnce() -> T) -> T {
    show(&Progress::default(), work)
}

fn show<T>(progress: &Progress, work: impl FnOnce() -> T) -> T {
    let style = ProgressStyle::with_template("{spinner} {msg:18} {bar:30} {percent}%");
    let bar = ProgressBar::new(1000).with_style(style.expect("the template is valid"));
    let redraw = || {
        let (phase, done) = progress.get();
        bar.set_message(phase);
        bar.set_position((done * 1000.0) as u64);
    };
    let result = platform::with_ticks(REDRAW, redraw, || progress.watch(work));
    bar.finish_and_clear();
    result
}
