//! Reading within a limit and writing whole files, with errors that name the file.

use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};
use std::time::Duration;

use super::{Cause, FileError};
use crate::platform::storage;

/// Reads a whole file. One of more than `limit` bytes is refused before it is read.
pub fn read_limited(path: &Path, limit: u64) -> Result<Vec<u8>, FileError> {
    let failed = |error| FileError::reading(path, &error);
    let too_large = || FileError::new(path, Cause::TooLarge(limit));
    let (file, size) = (storage::open(path).map_err(failed)?, storage::info(path).map_err(failed)?.bytes);
    if size > limit {
        return Err(too_large());
    }
    // Pipes and devices report no size, so the limit holds for the read too.
    let mut bytes = Vec::with_capacity(size as usize);
    file.take(limit + 1).read_to_end(&mut bytes).map_err(failed)?;
    if bytes.len() as u64 > limit { Err(too_large()) } else { Ok(bytes) }
}

/// Replaces `path` with what `fill` writes, or leaves it as it was.
pub fn write_atomically(
    path: &Path,
    fill: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> Result<(), FileError> {
    storage::replace(path, fill).map_err(|error| FileError::writing(path, &error))
}

/// Like [`write_atomically`], for work that the player can cancel.
pub fn write_unless_cancelled(
    path: &Path,
    fill: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> Result<(), FileError> {
    storage::replace_unless_cancelled(path, fill).map_err(|error| FileError::writing(path, &error))
}

/// Checks that `path` can be written, so that a command can fail before it does any long work.
pub fn check_writable(path: &Path) -> Result<(), FileError> {
    storage::check_replaceable(path).map_err(|error| FileError::writing(path, &error))
}

/// Writes `stem.extension` in `folder`, with a number after the stem if that name is taken.
pub fn write_new(
    folder: &Path,
    stem: &str,
    extension: &str,
    fill: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> Result<PathBuf, FileError> {
    storage::make_folder(folder).map_err(|error| FileError::writing(folder, &error))?;
    storage::add(folder, stem, extension, fill)
        .map_err(|error| FileError::writing(&folder.join(format!("{stem}.{extension}")), &error))
}

/// Retries a failing `attempt` for 1.5 s, since a virus scanner or sync client often locks a file for a moment.
pub fn retrying<T, E>(
    mut wait: impl FnMut(Duration),
    mut attempt: impl FnMut() -> Result<T, E>,
) -> Result<T, E> {
    for milliseconds in [50, 150, 400, 900] {
        match attempt() {
            Err(_) => wait(Duration::from_millis(milliseconds)),
            done => return done,
        }
    }
    attempt()
}
