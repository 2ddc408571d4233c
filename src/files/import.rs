//! Reads any file that the game knows as a level.

use std::path::Path;

use super::{FileError, Level, level, obj, photo, read_limited, vox};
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
        let named = |cause| FileError::new(path, cause);
        let holding = |blocks: Vec<Block>| {
            let mut level = Self::empty(&stem_of(path));
            level
                .build
                .apply(Edit::adding(blocks))
                .map(|_| level)
                .map_err(|refusal| named(refusal.to_string()))
        };
        match Import::of(path) {
            Import::Json => level::parse(&read_limited(path, level::MAX_BYTES)?).map_err(named),
            Import::Png => photo::parse(&read_limited(path, photo::MAX_BYTES)?).map_err(named),
            Import::Vox => holding(vox::parse(&read_limited(path, vox::MAX_BYTES)?).map_err(named)?),
            Import::Obj => {
                let (block, warnings) = obj::load(path)?;
                Ok(Self { warnings: warnings.into_iter().map(named).collect(), ..holding(vec![block])? })
            }
        }
    }
}

/// A file's name without its folder and extension.
pub fn stem_of(path: &Path) -> String {
    path.file_stem().unwrap_or_default().to_string_lossy().into()
}
