//! An invite as one word: the scheme, the host's key and addresses, a dot, and the secret.

use std::fmt;
use std::net::SocketAddr;

use base64::Engine;
use base64::prelude::BASE64_URL_SAFE_NO_PAD as BASE64;
use serde::{Deserialize, Serialize};

use crate::Key;

const SCHEME: &str = "sunset-blocks:";
pub(crate) const MAX_SOCKETS: usize = 8;
const MAX_LENGTH: usize = 1000;

/// Its length is a multiple of three, so that every bit of its last letter in Base64 counts.
pub(crate) type Secret = [u8; 18];

/// All that a guest needs to join. It has no `Display`, and `Debug` leaves out the secret, so it is not logged by mistake.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct Invite {
    pub(crate) host: Address,
    pub(crate) secret: Secret,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Address {
    pub key: Key,
    pub sockets: Vec<SocketAddr>,
    pub relay: Option<String>,
}

/// A text was meant as an invite, but cannot be read.
#[derive(Clone, Copy, Debug, PartialEq, thiserror::Error)]
#[error("this invite is cut short or damaged; copy all of it, or ask for it again")]
pub struct BrokenInvite;

impl Invite {
    /// Reads the first invite in a text, such as a link or a friend's message. Returns `None` if there is none.
    pub fn find(text: &str) -> Option<Result<Self, BrokenInvite>> {
        let mut words = text.split(SCHEME).skip(1).map(word_at_start);
        words.find(|word| !word.is_empty()).map(|word| Self::parse(word).ok_or(BrokenInvite))
    }

    fn parse(word: &str) -> Option<Self> {
        // A full stop may follow the secret, where the invite ends a sentence.
        let mut parts =
            word.split('.').filter(|_| word.len() <= MAX_LENGTH).map(|part| BASE64.decode(part).ok());
        let (host, secret) = (parts.next()??, parts.next()??.try_into().ok()?);
        let (host, rest): (Address, _) = postcard::take_from_bytes(&host).ok()?;
        (rest.is_empty() && host.sockets.len() <= MAX_SOCKETS).then_some(Self { host, secret })
    }

    /// Returns the invite as a word, with its secret.
    pub fn reveal(&self) -> String {
        let host = postcard::to_allocvec(&self.host).unwrap_or_default();
        format!("{SCHEME}{}.{}", BASE64.encode(host), BASE64.encode(self.secret))
    }

    /// Returns the URL of the host's relay. A browser can join only if there is one.
    pub fn relay(&self) -> Option<&str> {
        self.host.relay.as_deref()
    }

    /// Returns the public key of the host, which is the same in all of its invites.
    pub fn host(&self) -> Key {
        self.host.key
    }
}

impl fmt::Debug for Invite {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.debug_struct("Invite").field("host", &self.host).finish_non_exhaustive()
    }
}

fn word_at_start(text: &str) -> &str {
    let is_outside = |letter: char| !letter.is_ascii_alphanumeric() && !"-_.".contains(letter);
    text.split(is_outside).next().unwrap_or_default()
}

/// Returns the text with every invite in it cut down to its scheme.
pub fn redact(text: &str) -> String {
    let mut parts = text.split(SCHEME);
    let start = parts.next().unwrap_or_default().to_owned();
    parts.fold(start, |redacted, part| match word_at_start(part).len() {
        0 => format!("{redacted}{SCHEME}{part}"),
        length => format!("{redacted}{SCHEME}…{}", &part[length..]),
    })
}
