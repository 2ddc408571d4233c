//! Reads any file that the game knows as a level.

use std::path::Path;

use super::level::{self, LevelError};
use super::model::{self, ModelFile, Reading};
use super::naming::{Import, stem_of};
use super::note::Notes;
use super::{Cause, Export, FileError, Level, Note, photo, read_limited, vox};
use crate::build::{Block, Edit};
use crate::platform::progress;

/// What a file turns out to hold.
pub enum Imported {
    Model(model::Loaded),
    Level(Box<Level>),
}

impl Imported {
    pub fn read(path: &Path, reading: Reading) -> Result<Self, FileError> {
        let (read, mut notes) = (|limit| read_limited(path, limit), Notes::default());
        let level: Result<_, Cause> = match Import::of(path) {
            Import::Json if matches!(Export::of(path), Ok(Export::ThreeMf)) => Err(Cause::OnlyWritten),
            Import::Json => level::parse(&read(level::MAX_BYTES)?).map_err(|fault| match fault {
                LevelError::Text(fault) if fault.is_other_kind() && Import::named_by(path).is_none() => {
                    Cause::UnknownKind
                }
                fault => fault.into(),
            }),
            Import::Png => photo::parse(&read(photo::MAX_BYTES)?).map_err(Cause::from),
            Import::Vox | Import::Obj | Import::Glb | Import::Gltf | Import::Stl | Import::Zip => {
                progress::begin("Reading the model", 0);
                let mut file = ModelFile::open(path)?;
                if file.kind != Import::Vox {
                    return model::read(file, path, reading).map(Self::Model);
                }
                notes = std::mem::take(&mut file.folder.notes);
                vox::parse(&file.bytes, &mut notes)
                    .and_then(|blocks| holding(blocks, path))
                    .map_err(|cause| file.blame(cause))
            }
        };
        // The level parser reports cancelling as a JSON error, so cancellation is checked first.
        let level = progress::check().map_err(Cause::from).and(level);
        let mut level = level.map_err(|cause| FileError::new(path, cause))?;
        notes.add_if(reading != Reading::default(), Note::NoUnit);
        level.warnings.extend(notes.about(path));
        Ok(Self::Level(level.into()))
    }
}

impl Level {
    pub fn load(path: &Path) -> Result<Self, FileError> {
        Self::load_as(path, Reading::default())
    }

    pub fn load_as(path: &Path, reading: Reading) -> Result<Self, FileError> {
        match Imported::read(path, reading)? {
            Imported::Level(level) => Ok(*level),
            Imported::Model(model::Loaded { block, notes, .. }) => {
                let level = holding(vec![block], path).map_err(|cause| FileError::new(path, cause))?;
                Ok(Self { warnings: notes, ..level })
            }
        }
    }
}

/// An empty island with these blocks on it, named after their file.
fn holding(blocks: Vec<Block>, path: &Path) -> Result<Level, Cause> {
    let mut level = Level::empty(&stem_of(path));
    level.build.apply(Edit::adding(blocks))?;
    Ok(level)
}
