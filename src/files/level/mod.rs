//! The level format: JSON with one block a line.

mod error;
mod joints;
mod list;
mod meshes;
mod read;
mod records;
mod structures;
#[cfg(test)]
pub mod tests;
mod write;

use std::path::Path;

pub use error::LevelError;
pub use read::parse;
pub use write::write;

use super::{FileError, write_atomically};
use crate::build::{Build, Edit, Lamp, Plan, Snapshot};
use crate::scene::{SceneSettings, Viewpoint};

/// Each version only adds to the last, so an older file is read as it is. Version 1 opens with weathering off.
const VERSION: u64 = 3;
pub const MAX_BYTES: u64 = 1 << 30;
pub const MAX_BLUEPRINT: usize = 200_000;

/// Everything in a level but its blocks.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Header {
    pub name: String,
    pub scene: SceneSettings,
    pub camera: Option<Viewpoint>,
    /// The scenery's clock in seconds.
    pub time: f32,
    /// What is shown as a guide to build by.
    pub blueprint: Plan,
}

#[derive(Clone, Debug)]
pub struct Level {
    pub header: Header,
    pub build: Build,
    /// What was missing from the file that it came from.
    pub warnings: Vec<FileError>,
}

impl Level {
    pub fn new(header: Header, build: Build) -> Self {
        Self { header, build, warnings: Vec::new() }
    }

    /// The island with its two lamps and no blocks.
    pub fn empty(name: &str) -> Self {
        let mut build = Build::default();
        build.apply(Edit::adding(Lamp::island_pair())).expect("two lamps are within the limits");
        Self::new(Header { name: name.into(), ..Header::default() }, build)
    }
}

pub fn save(path: &Path, header: &Header, build: &Snapshot) -> Result<(), FileError> {
    write_atomically(path, |out| write(out, header, build))
}
