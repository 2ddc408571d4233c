//! The level format: JSON with one block a line.

mod read;
mod records;
#[cfg(test)]
mod tests;
mod write;

use std::path::Path;

pub use read::parse;
pub use write::write;

use super::{FileError, read_limited, write_atomically};
use crate::build::{Build, Edit, Lamp, Snapshot};
use crate::stage::{Stage, Viewpoint};

const VERSION: u64 = 1;
const MAX_BYTES: u64 = 1 << 30;

/// Everything in a level but its blocks.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Header {
    pub name: String,
    pub stage: Stage,
    pub camera: Option<Viewpoint>,
    /// The scenery's clock in seconds.
    pub time: f32,
}

#[derive(Clone, Debug)]
pub struct Level {
    pub header: Header,
    pub build: Build,
}

impl Level {
    /// The island with its two lamps and no blocks.
    pub fn empty(name: &str) -> Self {
        let mut build = Build::default();
        build.apply(Edit::adding(Lamp::island_pair())).expect("two lamps are within the limits");
        Self { header: Header { name: name.into(), ..Header::default() }, build }
    }

    pub fn load(path: &Path) -> Result<Self, FileError> {
        parse(&read_limited(path, MAX_BYTES)?).map_err(|cause| FileError::new(path, cause))
    }
}

pub fn save(path: &Path, header: &Header, build: &Snapshot) -> Result<(), FileError> {
    write_atomically(path, |out| write(out, header, build))
}
