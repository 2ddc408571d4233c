//! Reading within a limit, and writing that never leaves half a file.

use std::fs::{self, File};
use std::io::{self, BufWriter, Read, Write};
use std::path::{Path, PathBuf};
use std::time::Duration;

use atomic_write_file::AtomicWriteFile;

use super::{Cause, FileError};
use crate::progress;

/// Refuses a file of more than `limit` bytes before reading it.
pub fn read_limited(path: &Path, limit: u64) -> Result<Vec<u8>, FileError> {
    let failed = |error| FileError::reading(path, &error);
    let too_large = || FileError::new(path, Cause::TooLarge(limit));
    let file = File::open(path).map_err(failed)?;
    let size = file.metadata().map_err(failed)?.len();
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
    let write = || {
        let mut out = BufWriter::with_capacity(1 << 16, open_draft(path)?);
        fill(&mut out)?;
        out.into_inner().map_err(|error| error.into_error())?.commit()
    };
    write().map_err(|error| FileError::writing(path, &error))
}

/// Like [`write_atomically`], but cancelling keeps the old file, right up to the moment when it would be replaced.
pub fn write_unless_cancelled(
    path: &Path,
    fill: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> Result<(), FileError> {
    let write = || {
        let mut out = BufWriter::with_capacity(1 << 16, Cancellable(open_draft(path)?));
        fill(&mut out)?;
        let Cancellable(draft) = out.into_inner().map_err(|error| error.into_error())?;
        // Reaching the disk can take longer than all the rest, so it is done before the last check.
        draft.sync_all()?;
        progress::check().map_err(io::Error::other)?;
        draft.commit()
    };
    write().map_err(|error| FileError::writing(path, &error))
}

/// Says at once why `path` cannot be written, so that no work is wasted on it.
pub fn check_writable(path: &Path) -> Result<(), FileError> {
    open_draft(path).and_then(AtomicWriteFile::discard).map_err(|error| FileError::writing(path, &error))
}

fn open_draft(path: &Path) -> io::Result<AtomicWriteFile> {
    // Writing through a link keeps the link.
    let target = fs::canonicalize(path).unwrap_or_else(|_| path.to_owned());
    match fs::metadata(&target) {
        Ok(old) if !old.is_file() => Err(io::Error::other("it is not an ordinary file")),
        Ok(old) if old.permissions().readonly() => Err(io::Error::other("it is read-only")),
        _ => AtomicWriteFile::open(target),
    }
}

/// Fails once the work on this thread has been cancelled.
struct Cancellable<W>(W);

impl<W: Write> Write for Cancellable<W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        progress::check().map_err(io::Error::other)?;
        self.0.write(&bytes[..bytes.len().min(1 << 20)])
    }

    fn flush(&mut self) -> io::Result<()> {
        progress::check().map_err(io::Error::other)?;
        self.0.flush()
    }
}

/// Writes `stem.extension` in `folder`, with a number after the stem if that name is taken.
pub fn write_new(
    folder: &Path,
    stem: &str,
    extension: &str,
    fill: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> Result<PathBuf, FileError> {
    fs::create_dir_all(folder).map_err(|error| FileError::writing(folder, &error))?;
    let mut path = folder.join(format!("{stem}.{extension}"));
    let write = || {
        let prefix = format!(".{stem}.{extension}.");
        let mut draft =
            tempfile::Builder::new().prefix(&prefix).make_in(folder, |path| File::create_new(path))?;
        let mut out = BufWriter::with_capacity(1 << 16, draft.as_file_mut());
        fill(&mut out)?;
        out.into_inner().map_err(|error| error.into_error())?.sync_all()?;
        // The whole file takes a free name in one step, even against another copy of the game.
        let mut number = 1;
        loop {
            match draft.persist_noclobber(&path) {
                Ok(_) => return Ok(()),
                Err(taken) if taken.error.kind() == io::ErrorKind::AlreadyExists => draft = taken.file,
                Err(failed) => return Err(failed.error),
            }
            number += 1;
            path = folder.join(format!("{stem}-{number}.{extension}"));
        }
    };
    write().map_err(|error| FileError::writing(&path, &error))?;
    Ok(path)
}

/// Removes the drafts of `path`, named like `.hut.json.a1B2c3`, that a killed game left behind.
pub fn sweep_drafts(path: &Path) {
    const ABANDONED_AFTER: Duration = Duration::from_secs(600);
    let prefix = format!(".{}.", path.file_name().unwrap_or_default().display());
    let is_abandoned = |file: &fs::DirEntry| {
        let tag = file.file_name().to_str()?.strip_prefix(&prefix)?.to_owned();
        // A person's own suffix, such as `.backup`, is all in one case.
        let is_random = tag.len() == 6
            && tag.chars().all(char::is_alphanumeric)
            && tag != tag.to_lowercase()
            && tag != tag.to_uppercase();
        Some(is_random && file.metadata().ok()?.modified().ok()?.elapsed().ok()? > ABANDONED_AFTER)
    };
    let files = path.parent().and_then(|folder| folder.read_dir().ok()).into_iter().flatten().flatten();
    files.filter(|file| is_abandoned(file) == Some(true)).for_each(|file| _ = fs::remove_file(file.path()));
}

/// Tries again for a second or two, since a virus scanner or sync client often holds a file for a moment.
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
