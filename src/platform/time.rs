//! The real time, and waiting for it to pass.

use std::time::{Duration, SystemTime};

pub use bevy::platform::time::Instant;

/// Blocks the thread. In a browser it returns at once, since a page must never block.
pub fn sleep(duration: Duration) {
    if !super::IS_BROWSER {
        std::thread::sleep(duration);
    }
}

/// The time by the system's clock. The standard library's own call panics in a browser.
pub fn now() -> SystemTime {
    jiff::Timestamp::now().try_into().unwrap_or(SystemTime::UNIX_EPOCH)
}

/// How long ago that was by the system's clock, or zero if it is still to come.
pub fn since(time: SystemTime) -> Duration {
    now().duration_since(time).unwrap_or_default()
}

/// The player's date and time of day, in a `strftime` format.
pub fn local_date(format: &str) -> String {
    jiff::ZonedDateTime::now().strftime(format).to_string()
}
