//! Reads any file that the game knows as a level.

use std::path::Path;

use super::model::{self, Reading};
use super::note::Notes;
use super::{Cause, Export, FileError, Level, Note, level, photo, read_limited, vox};
use crate::build::{Block, Edit};
use crate::names::named_enum;
use crate::progress;

named_enum! {
    /// The kinds of file that come in, by extension.
    pub enum Import as "kind of file" { Json, Vox, Obj, Png, Glb, Gltf, Stl }
}

impl Import {
    /// A file with any other name is taken to be a level.
    pub fn of(path: &Path) -> Self {
        Self::named_by(path).unwrap_or(Self::Json)
    }

    pub fn is_model(self) -> bool {
        matches!(self, Self::Obj | Self::Glb | Self::Gltf | Self::Stl)
    }

    pub fn named_by(path: &Path) -> Option<Self> {
        path.extension()?.to_str()?.parse().ok()
    }
}

impl Level {
    pub fn load(path: &Path) -> Result<Self, FileError> {
        Self::load_as(path, Reading::default())
    }

    pub fn load_as(path: &Path, reading: Reading) -> Result<Self, FileError> {
        let (read, mut notes) = (|limit| read_limited(path, limit), Notes::default());
        let holding = |blocks: Vec<Block>| {
            let mut level = Self::empty(&stem_of(path));
            level.build.apply(Edit::adding(blocks))?;
            Ok(level)
        };
        let level: Result<_, Cause> = match Import::of(path) {
            Import::Json if matches!(Export::of(path), Ok(Export::ThreeMf)) => Err(Cause::OnlyWritten),
            Import::Json => level::parse(&read(level::MAX_BYTES)?).map_err(Cause::from),
            Import::Png => photo::parse(&read(photo::MAX_BYTES)?).map_err(Cause::from),
            Import::Vox => vox::parse(&read(vox::MAX_BYTES)?, &mut notes).and_then(holding),
            Import::Obj | Import::Glb | Import::Gltf | Import::Stl => {
                let model::Loaded { block, notes, .. } = model::load(path, reading)?;
                holding(vec![block]).map(|level| Self { warnings: notes, ..level })
            }
        };
        // Cancelling reaches a level's reader as a fault in its text.
        let level = progress::check().map_err(Cause::from).and(level);
        let mut level = level.map_err(|cause| FileError::new(path, cause))?;
        notes.add_if(reading != Reading::default() && !Import::of(path).is_model(), Note::NoUnit);
        level.warnings.extend(notes.about(path));
        Ok(level)
    }
}

/// A file's name without its folder and extension.
pub fn stem_of(path: &Path) -> String {
    path.file_stem().unwrap_or_default().to_string_lossy().into()
}
