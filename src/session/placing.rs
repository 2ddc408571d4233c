//! Which file a save goes to. It never replaces what something else has written.

use std::path::PathBuf;

use crate::build::Snapshot;
use crate::files::level::{self, Header};
use crate::files::{Archive, FileError, Folders, Seal, shelf, sweep_drafts};

/// A level that is ready to be written on another thread.
pub struct Save {
    pub header: Header,
    pub build: Snapshot,
    pub path: Option<PathBuf>,
    /// The file as the game last saw it.
    pub seal: Option<Seal>,
    /// Whether the file that is replaced, and the one that is written, are kept as versions.
    pub keeps_old: bool,
    pub keeps_new: bool,
    /// Whether it is worth a new file if its own cannot be used.
    pub matters: bool,
}

pub struct Saved {
    pub path: PathBuf,
    pub name: String,
    pub seal: Option<Seal>,
    /// Why it went to a new file and not to its own.
    pub diverted: Option<FileError>,
}

impl Save {
    pub fn write(mut self, folders: &Folders) -> Result<Saved, FileError> {
        let (path, diverted) = match self.path.take().map(|path| self.replace(path, folders)) {
            None => (shelf::add(folders, &self.header, &self.build)?, None),
            Some(Ok(path)) => (path, None),
            Some(Err(error)) if !self.matters => return Err(error),
            Some(Err(error)) => {
                self.header.name += " (rescued)";
                (shelf::add(folders, &self.header, &self.build).map_err(|_| error.clone())?, Some(error))
            }
        };
        if self.keeps_new {
            _ = Archive::of(&path, folders).keep_version();
        }
        Ok(Saved { seal: Seal::of(&path), path, name: self.header.name, diverted })
    }

    fn replace(&self, path: PathBuf, folders: &Folders) -> Result<PathBuf, FileError> {
        let found = Seal::of(&path);
        if found.is_some() && found != self.seal {
            return Err(FileError::new(&path, "something else has changed it, so it is left as it is"));
        }
        if found.is_some() && self.keeps_old {
            sweep_drafts(&path);
            // The build itself matters more than a version of it.
            _ = Archive::of(&path, folders).keep_version();
        }
        level::save(&path, &self.header, &self.build).map(|()| path)
    }
}
