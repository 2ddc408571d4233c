//! The greeting that every connection starts with. The guest sends its version and the secret, and the host either
//! answers with one byte or closes the connection. Every version must keep this, so that it can say who has to update.

use std::cmp::Ordering;
use std::collections::HashSet;

use iroh::endpoint::Incoming;
use iroh::{Endpoint, SecretKey};
use n0_future::time::timeout;

use super::endpoint::{self, ALPN};
use super::key_of;
use super::link::{self, Link};
use crate::invite::{Address, Secret};
use crate::limits::GREETING;
use crate::{Invite, Key, Reason};

/// A connection that has greeted the host, and is not let in yet.
pub struct Caller {
    link: Link,
    version: u32,
    secret: Secret,
}

/// Decides who is let in.
pub struct Door {
    version: u32,
    /// The hash of the secret. Hashes are compared in constant time, so timing gives nothing away.
    secret: Option<blake3::Hash>,
    /// Those who were connected when the invite was renewed. They can come back with the old one.
    trusted: HashSet<Key>,
    barred: HashSet<Key>,
}

impl Door {
    pub fn new(version: u32) -> Self {
        Self { version, secret: None, trusted: HashSet::new(), barred: HashSet::new() }
    }

    pub fn renew(&mut self, host: Address, present: impl Iterator<Item = Key>) -> Invite {
        // A secret key is 32 bytes from the system's secure generator.
        let random = SecretKey::generate().to_bytes();
        let secret: Secret = std::array::from_fn(|index| random[index]);
        (self.secret, self.trusted) = (Some(blake3::hash(&secret)), present.collect());
        Invite { host, secret }
    }

    pub fn bar(&mut self, key: Key) {
        self.barred.insert(key);
    }

    /// Returns the caller's link, or closes it with the reason.
    pub fn admit(&self, Caller { link, version, secret }: Caller, has_room: bool) -> Option<Link> {
        let key = key_of(&link.connection);
        let is_invited = self.secret == Some(blake3::hash(&secret)) || self.trusted.contains(&key);
        let refusal = match version.cmp(&self.version) {
            _ if self.barred.contains(&key) => Reason::Removed,
            _ if !is_invited => Reason::WrongSecret,
            Ordering::Less => Reason::GuestIsOlder,
            Ordering::Greater => Reason::HostIsOlder,
            Ordering::Equal if !has_room => Reason::Full,
            Ordering::Equal => return Some(Link { owes_answer: true, ..link }),
        };
        link::close(&link.connection, refusal);
        None
    }
}

/// Waits for a caller's greeting.
pub async fn hear(incoming: Incoming) -> Option<Caller> {
    let greeting = async {
        let connection = incoming.await.ok()?;
        let (send, mut receive) = connection.accept_bi().await.ok()?;
        let (mut version, mut secret) = ([0; 4], Secret::default());
        receive.read_exact(&mut version).await.ok()?;
        receive.read_exact(&mut secret).await.ok()?;
        let link = Link { connection, send, receive, owes_answer: false };
        Some(Caller { link, version: u32::from_le_bytes(version), secret })
    };
    timeout(GREETING, greeting).await.ok()?
}

/// Connects and greets. The handshake proves the host's key first, so the secret goes to no one else.
pub async fn dial(endpoint: Endpoint, invite: Invite, version: u32) -> Result<Link, Reason> {
    let greeting = async {
        let host = endpoint::dialled(&invite.host).ok_or(Reason::Unreachable)?;
        let connection = endpoint.connect(host, ALPN).await.map_err(|_| Reason::Unreachable)?;
        let streams = async {
            let (mut send, mut receive) = connection.open_bi().await.ok()?;
            send.write_all(&[&version.to_le_bytes()[..], &invite.secret].concat()).await.ok()?;
            receive.read_exact(&mut [0]).await.ok()?;
            Some((send, receive))
        };
        let (send, receive) = streams.await.ok_or_else(|| link::why_closed(&connection))?;
        Ok(Link { connection, send, receive, owes_answer: false })
    };
    timeout(GREETING, greeting).await.unwrap_or(Err(Reason::Unreachable))
}
