//! Finds and reads the files that a model refers to, and notes those that are outside its folder.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use super::MAX_BYTES;
use super::archive::Archive;
use crate::build::Model;
use crate::files::note::{LeftOut, Notes};
use crate::files::texture::{KEPT_SIDE, Picture};
use crate::files::{Cause, Note, read_limited};
use crate::platform::storage;

/// The most that may be read for all the files of one model together.
const MOST_BYTES: u64 = 2 * MAX_BYTES;

pub struct Folder {
    path: PathBuf,
    /// With an archive, every path is inside it, and the disk is never looked at.
    archive: Option<Archive>,
    bytes_read: u64,
    pictures: BTreeMap<String, Option<Picture>>,
    pub notes: Notes,
}

impl Folder {
    pub fn of(model: &Path, archive: Option<Archive>) -> Self {
        let path = model.parent().unwrap_or(Path::new("")).join(".");
        Self { path, archive, bytes_read: 0, pictures: BTreeMap::new(), notes: Notes::default() }
    }

    /// Finds a file that a model refers to, whose path and letter case may be right only on the author's computer.
    /// `from` is the folder of the referring file, if that is not the model itself.
    pub fn find(&self, name: &str, from: Option<&Path>) -> Option<PathBuf> {
        let name = name.trim().trim_matches(['"', '\'']).replace('\\', "/");
        let steps: Vec<_> = name.split('/').filter(|step| !step.is_empty()).collect();
        let starts = || from.into_iter().chain([&*self.path]);
        // A path that starts with two slashes would be on another computer, so it is not tried.
        let as_named =
            starts().filter(|_| !name.starts_with("//")).map(|start| start.join(&name)).find(|path| {
                self.archive.as_ref().map_or_else(|| storage::is_file(path), |archive| archive.has(path))
            });
        let mut endings = (steps.len().saturating_sub(8)..steps.len()).map(|first| &steps[first..]);
        let in_any_case = |start: &Path, steps: &[&str]| match &self.archive {
            Some(archive) => archive.in_any_case(&start.join(steps.join("/"))),
            None => in_any_case(start, steps),
        };
        as_named
            .or_else(|| endings.find_map(|steps| starts().find_map(|start| in_any_case(start, steps))))
            .or_else(|| in_any_case(&self.path, &["textures", steps.last()?]))
            // Sites that offer the author's own file put it in `source`, beside `textures`.
            .or_else(|| {
                self.archive.as_ref().and(in_any_case(&self.path, &["..", "textures", steps.last()?]))
            })
    }

    pub fn read(&mut self, path: &Path) -> Result<Vec<u8>, Box<Cause>> {
        let limit = MAX_BYTES.min(MOST_BYTES - self.bytes_read);
        if let Some(archive) = &mut self.archive {
            return Ok(archive.read(path, limit).inspect(|bytes| self.bytes_read += bytes.len() as u64)?);
        }
        let bytes = read_limited(path, limit).map_err(|error| error.cause)?;
        self.bytes_read += bytes.len() as u64;
        let [real, home] = [path, &self.path].map(storage::real_path);
        let name = real.file_name().unwrap_or_default().display().to_string();
        self.notes.add_if(!real.starts_with(home), Note::Outside(name));
        Ok(bytes)
    }

    pub fn fetch(&mut self, name: &str, from: Option<&Path>) -> Result<Vec<u8>, Box<Cause>> {
        self.read(&self.find(name, from).ok_or(Cause::Missing)?)
    }

    /// Returns the picture for `key`, calling `make` only the first time. A failure becomes a note about `name`.
    pub fn picture(
        &mut self,
        key: String,
        name: &str,
        make: impl FnOnce(&mut Self) -> Result<Picture, LeftOut>,
    ) -> Option<Picture> {
        if let Some(known) = self.pictures.get(&key) {
            return known.clone();
        }
        let made = if self.pictures.len() < Model::MAX_TEXTURES { make(self) } else { Err(LeftOut::TooMany) };
        let picture = made.map_err(|cause| self.notes.add(Note::TextureLeftOut(name.into(), cause))).ok();
        self.notes.add_if(
            picture.as_ref().is_some_and(|picture| picture.was_scaled),
            Note::TextureScaled(name.into(), KEPT_SIDE),
        );
        self.pictures.insert(key, picture.clone());
        picture
    }
}

fn in_any_case(start: &Path, steps: &[&str]) -> Option<PathBuf> {
    let follow = |folder: PathBuf, step: &&str| {
        if matches!(*step, "." | "..") {
            return Some(folder.join(step));
        }
        let is_wanted = |path: &PathBuf| {
            path.file_name().is_some_and(|name| name.to_string_lossy().to_lowercase() == step.to_lowercase())
        };
        storage::list(&folder).filter(is_wanted).min()
    };
    steps.iter().try_fold(start.to_owned(), follow).filter(|path| storage::is_file(path))
}
