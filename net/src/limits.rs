//! The limits on connections and messages. `docs/together.md` states them for players.

use std::time::Duration;

/// The most connections that may be waiting for their secret to be checked. Further ones are refused.
pub const MAX_WAITING: usize = 16;
/// How long a connection may take to show its secret.
pub const GREETING: Duration = Duration::from_secs(10);
/// The most connections of a host. Some only fetch a copy, so this is more than the number of players.
pub const MAX_CONNECTIONS: usize = 16;
/// A connection is lost once no packet has arrived for this long.
pub const SILENCE: Duration = Duration::from_secs(8);
/// A reader is too slow if this many messages wait for it, or if it takes nothing for [`STALL`].
pub const MAX_UNSENT: usize = 20_000;
/// The longest that a reader may leave a part of a message waiting.
pub const STALL: Duration = Duration::from_secs(30);

/// How much one side may send.
#[derive(Clone, Copy)]
pub struct Quota {
    /// The size of the largest message, in bytes.
    pub largest: usize,
    /// The number of messages.
    pub messages: Allowance,
    /// The bytes of all messages.
    pub bytes: Allowance,
}

/// What a guest may send. The largest message holds an edit of as many blocks as a build can have.
pub const GUEST: Quota =
    Quota { largest: 256 << 20, messages: Allowance::new(300.0, 2000.0), bytes: Allowance::new(16e6, 6e8) };
/// What a host may send. The largest message holds a whole level.
pub const HOST: Quota =
    Quota { largest: 1 << 30, messages: Allowance::new(5000.0, 50_000.0), bytes: Allowance::new(128e6, 4e9) };

/// A token bucket: it allows a burst, and refills at a steady rate.
#[derive(Clone, Copy)]
pub struct Allowance {
    each_second: f64,
    burst: f64,
    left: f64,
    last: Duration,
}

impl Allowance {
    /// Returns a full allowance.
    pub const fn new(each_second: f64, burst: f64) -> Self {
        Self { each_second, burst, left: burst, last: Duration::ZERO }
    }

    /// Takes `amount` if so much is left at the time `now`, and returns whether it was.
    pub fn spend(&mut self, amount: usize, now: Duration) -> bool {
        let passed = now.saturating_sub(std::mem::replace(&mut self.last, now));
        self.left = self.burst.min(self.left + passed.as_secs_f64() * self.each_second);
        let is_enough = self.left >= amount as f64;
        if is_enough {
            self.left -= amount as f64;
        }
        is_enough
    }
}
