//! Connections between the players of Sunset Blocks, over [iroh](https://www.iroh.computer).
//!
//! This crate knows nothing of builds. It lets in whoever has the [`Invite`], and carries whole messages in order and
//! within [`limits`]. The game gives a driver a [`Plan`], and then sends it [`Command`]s and reads its [`Event`]s.
//!
//! It is a crate of its own so that a browser fetches iroh only when a player asks, and runs it in a worker.

#[cfg(all(feature = "driver", target_family = "wasm"))]
mod browser;
#[cfg(all(feature = "driver", not(target_family = "wasm")))]
mod desktop;
#[cfg(feature = "driver")]
mod driver;
mod invite;
pub mod limits;
mod reason;
#[cfg(all(test, feature = "driver"))]
mod tests;

use std::net::SocketAddr;

#[cfg(all(feature = "driver", not(target_family = "wasm")))]
pub use desktop::{Driver, RelayServer};
pub use invite::{BrokenInvite, Invite, redact};
pub use reason::{Failure, Reason};
use serde::{Deserialize, Serialize};

/// What a driver is started for.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Plan {
    /// The version of the game's messages. Players with different versions are not connected.
    pub version: u32,
    /// Which end of the connections this is.
    pub side: Side,
}

/// The two ends of a connection.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub enum Side {
    /// Makes an invite, and accepts those who have it.
    Host(Reach),
    /// Connects to the host of an invite.
    Guest(Invite),
}

/// How guests can reach a host. The default is the local network, and contacts no one.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Reach {
    /// The one address to listen on. Without it, the host listens on all of the machine's.
    pub listen: Option<SocketAddr>,
    /// The public address of a router that forwards a port to the host.
    pub forwarded: Option<SocketAddr>,
    /// A server that passes on encrypted packets between players who cannot reach each other.
    pub relay: Option<Relay>,
}

/// Which relay a host uses.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Relay {
    /// The nearest of those that iroh's makers run.
    Public,
    /// The one at this URL.
    Own(String),
}

/// Identifies one connection. A player who connects again gets a new one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Peer(pub u32);

/// A driver's public key. It is made afresh for each driver, so it identifies a player for one visit.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Key(pub [u8; 32]);

/// What the game asks of a driver.
#[derive(Debug, Serialize, Deserialize)]
pub enum Command {
    /// Connects a guest again. The driver makes the first attempt by itself.
    Redial,
    /// Makes a new invite. The old one then works only for those who are connected now.
    Renew,
    /// Sends a message.
    Send(Peer, Vec<u8>),
    /// Ends a connection at once, with no further event. A guest who is [`Reason::Removed`] cannot come back.
    Dismiss(Peer, Reason),
}

/// What a driver tells the game.
#[derive(Debug, PartialEq, Serialize, Deserialize)]
pub enum Event {
    /// The host is listening, or has renewed its invite.
    Inviting(Invite),
    /// The driver could not start, and has stopped.
    Failed(Failure),
    /// The secret and the version have been checked.
    Connected(Peer, Key),
    /// This fraction of a long message has arrived.
    Receiving(Peer, f32),
    /// A whole message has arrived.
    Received(Peer, Vec<u8>),
    /// A connection has ended, or a guest's attempt has failed.
    Closed(Peer, Reason),
}
