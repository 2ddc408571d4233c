//! The ids of things and groups. Each writer has its own range, so two writers can add things at the same time.

use std::ops::Range;

use serde::{Deserialize, Serialize};

/// Identifies one of the editors of a build. The default writer is the one who opened it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(try_from = "u8")]
pub struct Writer(u8);

#[derive(Debug, thiserror::Error)]
#[error("a build can have at most {} writers", Writer::COUNT)]
pub struct TooManyWriters;

impl TryFrom<u8> for Writer {
    type Error = TooManyWriters;

    fn try_from(number: u8) -> Result<Self, TooManyWriters> {
        if usize::from(number) < Self::COUNT { Ok(Self(number)) } else { Err(TooManyWriters) }
    }
}

impl Writer {
    pub(super) const COUNT: usize = 16;
    /// The size of each writer's range of group ids. All ranges end below a billion, and files may use higher numbers.
    const GROUPS_EACH: u32 = 60_000_000;

    /// Returns every writer but the default one.
    pub fn guests() -> impl Iterator<Item = Self> {
        (1..Self::COUNT as u8).map(Self)
    }

    pub fn index(self) -> usize {
        self.0.into()
    }

    /// The number of ids that the writer can use. Each takes some memory, so a guest gets fewer.
    pub(super) fn serials(self) -> u32 {
        if self == Self::default() { Id::SERIALS - 1 } else { Id::SERIALS / 16 }
    }

    pub(super) fn groups(self) -> Range<u32> {
        let first = u32::from(self.0) * Self::GROUPS_EACH;
        first + 1..first + Self::GROUPS_EACH
    }
}

/// Identifies a block, a structure or a joint for as long as its build is open, across undo and redo.
///
/// A block that a structure has laid also has an id, but that is valid only until the next edit.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub struct Id(pub(super) u32);

impl Id {
    /// The top bit marks a laid block. In any other id, the next four bits are the writer and the rest are a serial
    /// number.
    const LAID: u32 = 1 << 31;
    const SERIAL_BITS: u32 = 27;
    pub(super) const SERIALS: u32 = 1 << Self::SERIAL_BITS;

    pub(super) fn new(writer: Writer, serial: u32) -> Self {
        Self(u32::from(writer.0) << Self::SERIAL_BITS | serial.min(Self::SERIALS - 1))
    }

    pub(super) fn writer(self) -> Writer {
        Writer(((self.0 & !Self::LAID) >> Self::SERIAL_BITS) as u8)
    }

    pub(super) fn serial(self) -> u32 {
        self.0 % Self::SERIALS
    }

    pub(super) fn laid(index: usize) -> Self {
        Self(Self::LAID | index as u32)
    }

    pub(super) fn laid_index(self) -> Option<usize> {
        self.0.checked_sub(Self::LAID).map(|index| index as usize)
    }

    /// Creates a placeholder id from an index into a list of things that are not in a build yet.
    pub fn nth(index: usize) -> Self {
        Self(index as u32)
    }

    /// Returns the index that was passed to [`Self::nth`].
    pub fn index(self) -> usize {
        self.0 as usize
    }

    pub fn is_laid(self) -> bool {
        self.0 >= Self::LAID
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub struct GroupId(pub u32);

impl GroupId {
    /// The writer whose range it is in, if any.
    pub(super) fn writer(self) -> Option<Writer> {
        Writer::try_from(u8::try_from(self.0 / Writer::GROUPS_EACH).ok()?).ok()
    }
}

/// The id that a thing has in a level's file, so that other things there can refer to it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub struct SavedId(pub u32);
