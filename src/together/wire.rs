//! A message as bytes: postcard's, deflated if that makes them fewer. They follow their unpacked length, or else zero.

use std::io::{Read, Write};

use flate2::Compression;
use flate2::read::DeflateDecoder;
use flate2::write::DeflateEncoder;
use serde::Serialize;
use serde::de::DeserializeOwned;
use sunset_blocks_net::Reason;

/// The sizes in bytes from which a message is deflated, and from which that is done quickly.
const WORTH_DEFLATING: usize = 200;
const LONG: usize = 64 << 10;

pub fn pack(message: &impl Serialize) -> Vec<u8> {
    let plain = postcard::to_allocvec(message).unwrap_or_default();
    let deflated = || {
        let level = if plain.len() > LONG { Compression::fast() } else { Compression::default() };
        let mut packer =
            DeflateEncoder::new(Vec::from(u32::try_from(plain.len()).ok()?.to_le_bytes()), level);
        packer
            .write_all(&plain)
            .and_then(|()| packer.finish())
            .ok()
            .filter(|packed| packed.len() < plain.len())
    };
    (plain.len() >= WORTH_DEFLATING)
        .then(deflated)
        .flatten()
        .unwrap_or_else(|| [&[0; 4], &plain[..]].concat())
}

/// Reads a message that unpacks to at most `limit` bytes.
pub fn unpack<T: DeserializeOwned>(bytes: &[u8], limit: usize) -> Result<T, Reason> {
    let (length, rest) = bytes.split_first_chunk().ok_or(Reason::Damaged)?;
    let (length, mut inflated) = (u32::from_le_bytes(*length) as usize, Vec::new());
    if length.max(rest.len()) > limit {
        return Err(Reason::TooLarge);
    }
    if length > 0
        && DeflateDecoder::new(rest).take(length as u64 + 1).read_to_end(&mut inflated).ok() != Some(length)
    {
        return Err(Reason::Damaged);
    }
    match postcard::take_from_bytes(if length > 0 { &inflated } else { rest }) {
        Ok((message, [])) => Ok(message),
        _ => Err(Reason::Damaged),
    }
}

/// Whether unpacking a message would hold up a frame.
pub fn is_long(bytes: &[u8]) -> bool {
    bytes.len() > LONG
        || bytes.first_chunk().is_some_and(|length| u32::from_le_bytes(*length) as usize > LONG)
}
