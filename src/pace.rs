//! Keeps something that could happen in every frame to the same rate on any screen.

use std::time::Duration;

/// Ten times a second is as often as a slow machine has frames.
const BEAT: Duration = Duration::from_millis(100);

#[derive(Default)]
pub struct Pace {
    next: Duration,
}

impl Pace {
    /// Whether a beat has come, which is then used up. The first after a pause comes at once.
    pub fn is_due(&mut self, now: Duration) -> bool {
        let Some(late) = now.checked_sub(self.next) else { return false };
        // Counting from the beat, and not from the frame that noticed it, keeps the rate exact.
        self.next = if late < BEAT { self.next } else { now } + BEAT;
        true
    }
}
