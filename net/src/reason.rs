//! Why a connection ends or a driver cannot start, in words for the player.

use serde::{Deserialize, Serialize};
use thiserror::Error;

/// Why a connection has ended. The sentences are for a guest to read.
///
/// A reason is sent as its position in this list, also between different versions, so add new ones at the end.
#[derive(Clone, Copy, Debug, Error, PartialEq, Serialize, Deserialize)]
pub enum Reason {
    /// The other side has stopped.
    #[error("the host has closed the build")]
    Left,
    /// Nothing has arrived for some seconds.
    #[error("the connection to the host was lost")]
    Lost,
    /// No connection could be made.
    #[error("the host does not answer. They may have stopped, or be on another network")]
    Unreachable,
    /// The guest has no valid invite.
    #[error("this invite is wrong or has been replaced. Ask the host for a new one")]
    WrongSecret,
    /// The guest's version is the lower.
    #[error("the host has a newer version of Sunset Blocks, so you must update yours")]
    GuestIsOlder,
    /// The host's version is the lower.
    #[error("the host has an older version of Sunset Blocks, so the host must update")]
    HostIsOlder,
    /// There is no room for another guest.
    #[error("the build is full")]
    Full,
    /// The host has removed the guest.
    #[error("the host has removed you")]
    Removed,
    /// A message was over the limit of size.
    #[error("a message was too large")]
    TooLarge,
    /// Messages came faster than the limit.
    #[error("too many messages were sent")]
    Flooding,
    /// The other side does not keep up with what it is sent.
    #[error("the connection was too slow")]
    TooSlow,
    /// A message failed the game's checks.
    #[error("a message was damaged")]
    Damaged,
    /// The guest needs a fresh copy of the build, and should connect again.
    #[error("the host's build has to be fetched again")]
    Stale,
}

impl Reason {
    /// Whether connecting again may help.
    pub fn is_passing(self) -> bool {
        matches!(self, Self::Lost | Self::Unreachable | Self::TooSlow | Self::Stale)
    }
}

/// Why a driver could not start.
#[derive(Clone, Debug, Error, PartialEq, Serialize, Deserialize)]
pub enum Failure {
    /// The system has refused, with this message.
    #[error("the network cannot be used: {0}")]
    System(String),
    /// A relay's address is no URL.
    #[error("\"{0:.80}\" is not the address of a relay; write it like https://relay.example.org")]
    RelayAddress(String),
    /// The host could not connect to its relay.
    #[error("the relay does not answer")]
    RelayIsSilent,
    /// A browser was asked to connect without a relay.
    #[error("a browser needs a relay, so the host must choose “Over the internet”")]
    NeedsRelay,
}
