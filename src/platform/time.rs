//! The real time, and waiting for it to pass.

use std::time::{Duration, SystemTime};

pub use bevy::platform::time::Instant;

pub fn sleep(duration: Duration) {
    std::thread::sleep(duration);
}

/// How long ago that was by the system's clock, or zero if it is still to come.
pub fn since(time: SystemTime) -> Duration {
    time.elapsed().unwrap_or_default()
}

/// The player's date and time of day, in a `strftime` format.
pub fn local_date(format: &str) -> String {
    jiff::ZonedDateTime::now().strftime(format).to_string()
}
