//! "My builds": the folder of the player's levels, and its trash folder.

use std::io::Read;
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use super::level::{self, Header};
use super::{FileError, Import, stem_of, write_new};
use crate::build::Snapshot;
use crate::platform::{Folders, storage};

#[derive(Clone, Debug, PartialEq)]
pub struct LevelFile {
    pub path: PathBuf,
    pub name: String,
    pub changed: SystemTime,
}

/// The levels in a folder, newest first.
pub fn list(folder: &Path) -> Vec<LevelFile> {
    let level_file = |path: PathBuf| {
        let changed = storage::info(&path).ok()?.changed;
        let is_level = storage::is_file(&path) && path.extension()?.to_str()?.parse() == Ok(Import::Json);
        is_level.then(|| LevelFile {
            name: peek_name(&path).unwrap_or_else(|| stem_of(&path)),
            path,
            changed,
        })
    };
    let mut all: Vec<_> = storage::list(folder).filter_map(level_file).collect();
    all.sort_by(|a, b| (b.changed, &b.path).cmp(&(a.changed, &a.path)));
    all
}

/// Reads a level's name from the start of its file, so that a large one need not be read whole.
fn peek_name(path: &Path) -> Option<String> {
    let mut top = Vec::new();
    storage::open(path).ok()?.take(2048).read_to_end(&mut top).ok()?;
    let top = String::from_utf8_lossy(&top);
    let value = top.split_once("\"name\":")?.1;
    serde_json::Deserializer::from_str(value)
        .into_iter::<String>()
        .next()?
        .ok()
        .filter(|name| !name.trim().is_empty())
}

/// Turns a build's name into a file stem that every system allows. The full name is kept inside the file.
pub fn safe_stem(name: &str) -> String {
    let words: Vec<_> =
        name.split(|letter: char| !letter.is_ascii_alphanumeric()).filter(|word| !word.is_empty()).collect();
    let stem = format!("{:.40}", words.join("-").to_lowercase());
    // Short stems get a prefix, since Windows reserves device names of three or four letters, such as `con`.
    if stem.len() > 4 { stem } else { format!("build-{stem}").trim_end_matches('-').into() }
}

/// Saves a level as a new file.
pub fn add(folders: &Folders, header: &Header, build: &Snapshot) -> Result<PathBuf, FileError> {
    write_new(&folders.builds(), &safe_stem(&header.name), "json", |out| level::write(out, header, build))
}

/// Moves a level into another folder, such as the trash folder, and replaces nothing there.
pub fn move_to(folder: &Path, path: &Path) -> Result<PathBuf, FileError> {
    let mut file = storage::open(path).map_err(|error| FileError::reading(path, &error))?;
    let moved = write_new(folder, &stem_of(path), "json", |out| std::io::copy(&mut file, out).map(drop))?;
    drop(file);
    storage::remove_file(path)
        .map_err(|error| FileError::writing(path, &error))
        .inspect_err(|_| _ = storage::remove_file(&moved))?;
    Ok(moved)
}
