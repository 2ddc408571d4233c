//! Files and folders. Writing never leaves half a file.

use std::fs::{self, File};
use std::io::{self, BufWriter, Read, Write};
use std::path::{Path, PathBuf};
use std::time::{Duration, SystemTime};

use atomic_write_file::AtomicWriteFile;

use crate::platform::{progress, time};

const BUFFER: usize = 1 << 16;

/// What is known of a file without reading it.
pub struct FileInfo {
    pub bytes: u64,
    pub changed: SystemTime,
}

pub fn info(path: &Path) -> io::Result<FileInfo> {
    let metadata = fs::metadata(path)?;
    Ok(FileInfo { bytes: metadata.len(), changed: metadata.modified().unwrap_or(SystemTime::UNIX_EPOCH) })
}

pub fn is_file(path: &Path) -> bool {
    path.is_file()
}

/// Whether nothing at all has that name. It is false if the system cannot tell.
pub fn is_free(path: &Path) -> bool {
    path.symlink_metadata().is_err_and(|error| error.kind() == io::ErrorKind::NotFound)
}

/// The path with its links followed, or as it is if that cannot be done.
pub fn real_path(path: &Path) -> PathBuf {
    fs::canonicalize(path).unwrap_or_else(|_| path.to_owned())
}

/// Returns a name by which a later run can find the file, or `None` if it has none.
pub fn lasting_path(path: &Path) -> Option<PathBuf> {
    std::path::absolute(path).ok()
}

/// What is in a folder, in no particular order. A folder that cannot be read has nothing.
pub fn list(folder: &Path) -> impl Iterator<Item = PathBuf> + use<> {
    folder.read_dir().into_iter().flatten().flatten().map(|entry| entry.path())
}

pub fn open(path: &Path) -> io::Result<impl Read + use<>> {
    File::open(path)
}

pub fn make_folder(folder: &Path) -> io::Result<()> {
    fs::create_dir_all(folder)
}

pub fn remove_file(path: &Path) -> io::Result<()> {
    fs::remove_file(path)
}

/// Removes a folder and everything in it.
pub fn remove_folder(folder: &Path) -> io::Result<()> {
    fs::remove_dir_all(folder)
}

pub fn rename(from: &Path, to: &Path) -> io::Result<()> {
    fs::rename(from, to)
}

pub fn copy(from: &Path, to: &Path) -> io::Result<()> {
    fs::copy(from, to).map(drop)
}

pub fn set_changed(path: &Path, time: SystemTime) -> io::Result<()> {
    File::options().write(true).open(path)?.set_modified(time)
}

/// Replaces `path` with what `fill` writes, or leaves it as it was.
pub fn replace(path: &Path, fill: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> io::Result<()> {
    let mut out = BufWriter::with_capacity(BUFFER, open_draft(path)?);
    fill(&mut out)?;
    out.into_inner().map_err(|error| error.into_error())?.commit()
}

/// Like [`replace`], but cancelling keeps the old file, right up to the moment when it would be replaced.
pub fn replace_unless_cancelled(
    path: &Path,
    fill: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> io::Result<()> {
    let mut out = BufWriter::with_capacity(BUFFER, Cancellable(open_draft(path)?));
    fill(&mut out)?;
    let Cancellable(draft) = out.into_inner().map_err(|error| error.into_error())?;
    // Reaching the disk can take longer than all the rest, so it is done before the last check.
    draft.sync_all()?;
    progress::check().map_err(io::Error::other)?;
    draft.commit()
}

/// Checks that [`replace`] could start writing `path`, and changes nothing.
pub fn check_replaceable(path: &Path) -> io::Result<()> {
    open_draft(path)?.discard()
}

fn open_draft(path: &Path) -> io::Result<AtomicWriteFile> {
    // A symbolic link is followed, so that its target is replaced and the link stays.
    let target = real_path(path);
    match fs::metadata(&target) {
        Ok(old) if !old.is_file() => Err(io::Error::other("it is not an ordinary file")),
        Ok(old) if old.permissions().readonly() => Err(io::Error::other("it is read-only")),
        _ => AtomicWriteFile::open(target),
    }
}

/// A writer that fails once the work on this thread has been cancelled.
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

/// Writes `stem.extension` in `folder`, with a number after the stem if that name is taken. Gives the path.
pub fn add(
    folder: &Path,
    stem: &str,
    extension: &str,
    fill: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> io::Result<PathBuf> {
    let prefix = format!(".{stem}.{extension}.");
    let mut draft =
        tempfile::Builder::new().prefix(&prefix).make_in(folder, |path| File::create_new(path))?;
    let mut out = BufWriter::with_capacity(BUFFER, draft.as_file_mut());
    fill(&mut out)?;
    out.into_inner().map_err(|error| error.into_error())?.sync_all()?;
    // The finished file gets a free name atomically, even if another copy of the game wants the same one.
    let (mut path, mut number) = (folder.join(format!("{stem}.{extension}")), 1);
    loop {
        match draft.persist_noclobber(&path) {
            Ok(_) => return Ok(path),
            Err(taken) if taken.error.kind() == io::ErrorKind::AlreadyExists => draft = taken.file,
            Err(failed) => return Err(failed.error),
        }
        number += 1;
        path = folder.join(format!("{stem}-{number}.{extension}"));
    }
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
        Some(is_random && time::since(file.metadata().ok()?.modified().ok()?) > ABANDONED_AFTER)
    };
    let files = path.parent().and_then(|folder| folder.read_dir().ok()).into_iter().flatten().flatten();
    files.filter(|file| is_abandoned(file) == Some(true)).for_each(|file| _ = fs::remove_file(file.path()));
}
