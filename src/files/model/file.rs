//! A model's file, from the disk or from inside an archive.

use std::path::{Path, PathBuf};

use super::archive::Archive;
use super::{Folder, MAX_BYTES};
use crate::files::error::ArchiveError;
use crate::files::{Cause, FileError, Import, Note, read_limited};

/// How many nested archives are opened. Some sites wrap the author's archive in one of their own.
const MOST_ARCHIVES: usize = 2;

pub struct ModelFile {
    pub kind: Import,
    pub bytes: Vec<u8>,
    /// The folder in which the model's textures and other companion files are looked for.
    pub folder: Folder,
    /// Its path inside the archive, if it came from one.
    inside: Option<PathBuf>,
}

impl ModelFile {
    pub fn open(path: &Path) -> Result<Self, FileError> {
        let bytes = read_limited(path, MAX_BYTES)?;
        let mut file = Self { kind: Import::of(path), bytes, folder: Folder::of(path, None), inside: None };
        for _ in 0..MOST_ARCHIVES {
            if file.kind == Import::Zip {
                file = Self::unpack(file.bytes).map_err(|cause| FileError::new(path, cause))?;
            }
        }
        if file.kind == Import::Zip { Err(FileError::new(path, ArchiveError::NoModel)) } else { Ok(file) }
    }

    fn unpack(archive: Vec<u8>) -> Result<Self, Cause> {
        let archive = Archive::open(archive)?;
        let (path, count) = archive.model()?;
        let (name, mut folder) = (path.display().to_string(), Folder::of(&path, Some(archive)));
        let bytes = folder.read(&path).map_err(|cause| ArchiveError::Inside(name.clone(), cause))?;
        folder.notes.add_if(count > 1, Note::OneOfSeveral { name, count });
        Ok(Self { kind: Import::of(&path), bytes, folder, inside: Some(path) })
    }

    /// Adds the name of the file inside the archive to an error, if the model came from one.
    pub fn blame(&self, cause: Cause) -> Cause {
        match &self.inside {
            Some(path) if !matches!(cause, Cause::Cancelled(_)) => {
                ArchiveError::Inside(path.display().to_string(), cause.into()).into()
            }
            _ => cause,
        }
    }
}
