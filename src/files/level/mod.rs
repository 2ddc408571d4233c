//! The level format: JSON with one block a line.

mod checks;
mod error;
mod features;
mod joints;
mod land;
mod list;
mod meshes;
mod read;
mod records;
mod structures;
#[cfg(test)]
pub mod tests;
mod write;

use std::path::Path;

pub use checks::{check_groups, check_thing, parse_model, write_model};
pub use error::{LevelError, RecordError};
pub use read::parse;
pub use write::write;

use super::{FileError, write_atomically};
use crate::build::land::Land;
use crate::build::{Build, Edit, Lamp, Plan, Snapshot};
use crate::scene::{SceneSettings, Viewpoint};

pub const MAX_BYTES: u64 = 1 << 30;

/// Everything in a level but its blocks.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Header {
    pub name: String,
    pub scene: SceneSettings,
    pub camera: Option<Viewpoint>,
    /// The scenery's clock in seconds.
    pub time: f32,
    /// The blueprint that is shown as a building guide. It may be empty.
    pub blueprint: Plan,
}

#[derive(Clone, Debug)]
pub struct Level {
    pub header: Header,
    pub build: Build,
    /// Notes on what was missing, dropped or guessed when the file was read.
    pub warnings: Vec<FileError>,
}

impl Level {
    pub fn new(header: Header, build: Build) -> Self {
        Self { header, build, warnings: Vec::new() }
    }

    /// The island with its two lamps and no blocks.
    pub fn empty(name: &str) -> Self {
        Self::on(Land::default(), name)
    }

    /// This land with the island's two lamps and no blocks.
    pub fn on(land: Land, name: &str) -> Self {
        let mut build = Build::default();
        build.set_land(land);
        build.apply(Edit::adding(Lamp::island_pair())).expect("two lamps are within the limits");
        Self::new(Header { name: name.into(), ..Header::default() }, build)
    }
}

pub fn save(path: &Path, header: &Header, build: &Snapshot) -> Result<(), FileError> {
    write_atomically(path, |out| write(out, header, build))
}
