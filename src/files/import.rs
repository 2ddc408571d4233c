//! Reads any file that the game knows as a level.

use std::path::Path;

use super::{Cause, FileError, Level, level, obj, photo, read_limited, vox};
use crate::build::{Block, Edit};
use crate::names::named_enum;

named_enum! {
    /// The kinds of file that come in, by extension.
    pub enum Import as "kind of file" { Json, Vox, Obj, Png }
}

impl Import {
    /// A file with any other name is taken to be a level.
    pub fn of(path: &Path) -> Self {
        Self::named_by(path).unwrap_or(Self::Json)
    }

    pub fn named_by(path: &Path) -> Option<Self> {
        path.extension()?.to_str()?.parse().ok()
    }
}

impl Level {
    pub fn load(path: &Path) -> Result<Self, FileError> {
        let read = |limit| read_limited(path, limit);
        let holding = |blocks: Vec<Block>| {
            let mut level = Self::empty(&stem_of(path));
            level.build.apply(Edit::adding(blocks))?;
            Ok(level)
        };
        let level: Result<_, Cause> = match Import::of(path) {
            Import::Json => level::parse(&read(level::MAX_BYTES)?).map_err(Cause::from),
            Import::Png => photo::parse(&read(photo::MAX_BYTES)?).map_err(Cause::from),
            Import::Vox => vox::parse(&read(vox::MAX_BYTES)?).map_err(Cause::from).and_then(holding),
            Import::Obj => {
                let (block, warnings) = obj::load(path)?;
                let warnings = warnings.into_iter().map(|warning| FileError::new(path, warning)).collect();
                holding(vec![block]).map(|level| Self { warnings, ..level })
            }
        };
        level.map_err(|cause| FileError::new(path, cause))
    }
}

/// A file's name without its folder and extension.
pub fn stem_of(path: &Path) -> String {
    path.file_stem().unwrap_or_default().to_string_lossy().into()
}
