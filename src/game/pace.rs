//! Limits something that could happen in every frame to a fixed rate, whatever the frame rate is.

use std::time::Duration;

/// The time between beats. Even a slow machine draws ten frames a second, so it can keep this rate.
const BEAT: Duration = Duration::from_millis(100);

#[derive(Default)]
pub struct Pace {
    next: Duration,
}

impl Pace {
    /// Returns whether a beat is due, and consumes it if so. The first beat after a pause is due at once.
    pub fn is_due(&mut self, now: Duration) -> bool {
        let Some(late) = now.checked_sub(self.next) else { return false };
        // Counting from the beat, and not from the frame that noticed it, keeps the rate exact.
        self.next = if late < BEAT { self.next } else { now } + BEAT;
        true
    }
}
