//! Which file a save goes to. It never replaces what something else has written.

use std::io::Write;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use crate::build::Snapshot;
use crate::files::level::{self, Header};
use crate::files::{Cause, FileError, Fingerprint, Versions, library, retrying, write_atomically, write_new};
use crate::platform::Folders;
use crate::platform::storage::sweep_drafts;

/// A level that is ready to be written on another thread.
pub struct Save {
    pub header: Header,
    pub build: Snapshot,
    /// The file to write. With `None`, the level goes to a new file in My builds.
    pub path: Option<PathBuf>,
    /// The fingerprint of the file as the game last saw it.
    pub fingerprint: Option<Fingerprint>,
    /// Whether the file that is replaced, and the one that is written, are kept as versions.
    pub keeps_old: bool,
    pub keeps_new: bool,
    /// Whether the save should go to a new file if its own cannot be used.
    pub matters: bool,
    pub milestones: Vec<Arc<Milestone>>,
}

/// The build as it was before something that came from other players, such as a guest's first edit.
pub struct Milestone {
    /// A word for what came next, such as the guest's name.
    occasion: String,
    header: Header,
    build: Snapshot,
    is_written: AtomicBool,
}

impl Milestone {
    pub fn new(occasion: String, header: Header, build: Snapshot) -> Self {
        Self { occasion, header, build, is_written: false.into() }
    }

    pub(super) fn is_written(&self) -> bool {
        self.is_written.load(Ordering::Relaxed)
    }
}

pub struct Saved {
    pub path: PathBuf,
    pub name: String,
    pub fingerprint: Option<Fingerprint>,
    /// Why it went to a new file and not to its own.
    pub diverted: Option<FileError>,
}

impl Save {
    /// Writes the level, retrying on failure. `wait` is called to sleep between tries.
    pub fn write(mut self, folders: &Folders, wait: impl FnMut(Duration)) -> Result<Saved, FileError> {
        // The versions go first if they can, so that no kill leaves the guest's work saved without them.
        if let Some(path) = self.path.clone() {
            self.keep_milestones(&path, folders);
        }
        let saved =
            match self.path.take().map(|path| retrying(wait, || self.replace(&path, folders)).flatten()) {
                None => self.add(folders)?,
                Some(Ok(saved)) => saved,
                Some(Err(error)) if !self.matters => return Err(error),
                Some(Err(error)) => {
                    self.header.name += " (rescued)";
                    Saved { diverted: Some(error.clone()), ..self.add(folders).map_err(|_| error)? }
                }
            };
        self.keep_milestones(&saved.path, folders);
        if self.keeps_new {
            _ = Versions::of(&saved.path, folders).keep_version();
        }
        Ok(saved)
    }

    /// One that cannot be written does not stop the save, and is tried again with the next.
    fn keep_milestones(&self, path: &Path, folders: &Folders) {
        for own in self.milestones.iter().filter(|milestone| !milestone.is_written()) {
            let outcome = Versions::of(path, folders).keep_milestone(&own.occasion, &own.header, &own.build);
            own.is_written.store(outcome.is_ok(), Ordering::Relaxed);
        }
    }

    fn add(&self, folders: &Folders) -> Result<Saved, FileError> {
        let (stem, mut fingerprint) = (library::safe_stem(&self.header.name), None);
        let path = write_new(&folders.builds(), &stem, "json", |out| self.fill(out, &mut fingerprint))?;
        Ok(Saved { path, name: self.header.name.clone(), fingerprint, diverted: None })
    }

    /// Overwrites the level's file. The outer error is worth retrying, and the inner one is permanent.
    fn replace(&self, path: &Path, folders: &Folders) -> Result<Result<Saved, FileError>, FileError> {
        let found = Fingerprint::of(path)?;
        if found.is_some() && found != self.fingerprint {
            return Ok(Err(FileError::new(path, Cause::ChangedElsewhere)));
        }
        // If no version exists yet, even a camera-only save keeps one, so that a file from elsewhere is never lost.
        let versions = Versions::of(path, folders);
        if found.is_some() && (self.keeps_old || (!self.matters && versions.list().is_empty())) {
            sweep_drafts(path);
            // A failure to keep a version must not stop the save.
            _ = versions.keep_version();
        }
        let mut fingerprint = None;
        write_atomically(path, |out| self.fill(out, &mut fingerprint))?;
        Ok(Ok(Saved { path: path.into(), name: self.header.name.clone(), fingerprint, diverted: None }))
    }

    fn fill(&self, out: &mut dyn Write, fingerprint: &mut Option<Fingerprint>) -> std::io::Result<()> {
        *fingerprint =
            Some(Fingerprint::of_written(out, |out| level::write(out, &self.header, &self.build))?);
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use std::fs;

    use super::*;
    use crate::files::Level;

    #[test]
    fn a_file_that_is_held_for_a_moment_is_waited_for_and_not_forked() {
        let home = tempfile::tempdir().unwrap();
        let (folders, path) = (Folders::under(home.path()), home.path().join("hut.json"));
        fs::write(&path, "old").unwrap();
        let free = path.metadata().unwrap().permissions();
        let mut held = free.clone();
        held.set_readonly(true);
        fs::set_permissions(&path, held).unwrap();
        let Level { header, build, .. } = Level::empty("Hut");
        let save = Save {
            header,
            build: build.snapshot(),
            fingerprint: Fingerprint::of(&path).unwrap(),
            path: Some(path.clone()),
            keeps_old: false,
            keeps_new: false,
            matters: true,
            milestones: Vec::new(),
        };
        let saved = save.write(&folders, |_| fs::set_permissions(&path, free.clone()).unwrap()).unwrap();
        assert_eq!((&saved.path, saved.fingerprint), (&path, Fingerprint::of(&path).unwrap()));
        assert!(Level::load(&path).unwrap().header.name == "Hut" && !folders.builds().exists());
    }
}
