//! Paces what is sent, so that the traffic depends neither on the frame rate nor much on the size of what changes.

use std::time::Duration;

/// However large a message was, the next waits no longer than this.
const LONGEST_WAIT: Duration = Duration::from_millis(400);

pub struct Throttle {
    shortest_wait: Duration,
    bytes_each_second: f32,
    next: Duration,
}

impl Throttle {
    pub const fn new(milliseconds: u64, bytes_each_second: f32) -> Self {
        Self { shortest_wait: Duration::from_millis(milliseconds), bytes_each_second, next: Duration::ZERO }
    }

    /// Returns a throttle for messages that are all small.
    pub const fn every(milliseconds: u64) -> Self {
        Self::new(milliseconds, f32::MAX)
    }

    pub fn is_due(&self, now: Duration) -> bool {
        now >= self.next
    }

    /// Starts the wait after a message.
    pub fn note(&mut self, bytes: usize, now: Duration) {
        let wait = Duration::from_secs_f32(bytes as f32 / self.bytes_each_second).min(LONGEST_WAIT);
        self.next = now + wait.max(self.shortest_wait);
    }

    /// Returns whether a small message is due, and starts the next wait if so.
    pub fn pass(&mut self, now: Duration) -> bool {
        let is_due = self.is_due(now);
        if is_due {
            self.note(0, now);
        }
        is_due
    }
}
