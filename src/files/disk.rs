//! Reading within a limit, and writing that never leaves half a file.

use std::fs::{self, File};
use std::io::{self, BufWriter, Read, Write};
use std::path::{Path, PathBuf};

use atomic_write_file::AtomicWriteFile;

use super::FileError;

/// Refuses a file of more than `limit` bytes before reading it.
pub fn read_limited(path: &Path, limit: u64) -> Result<Vec<u8>, FileError> {
    let failed = |error| FileError::reading(path, &error);
    let too_large = || FileError::new(path, format!("it is larger than the limit of {} MB", limit >> 20));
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
        // Writing through a link keeps the link.
        let target = fs::canonicalize(path).unwrap_or_else(|_| path.to_owned());
        if fs::metadata(&target).is_ok_and(|old| !old.is_file()) {
            return Err(io::Error::other("it is not an ordinary file"));
        }
        let mut out = BufWriter::with_capacity(1 << 16, AtomicWriteFile::open(target)?);
        fill(&mut out)?;
        out.into_inner().map_err(|error| error.into_error())?.commit()
    };
    write().map_err(|error| FileError::writing(path, &error))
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
    for number in 2.. {
        // Creating the file claims the name, even against another copy of the game.
        match File::create_new(&path) {
            Ok(_) => break,
            Err(error) if error.kind() == io::ErrorKind::AlreadyExists => {
                path = folder.join(format!("{stem}-{number}.{extension}"));
            }
            Err(error) => return Err(FileError::writing(&path, &error)),
        }
    }
    write_atomically(&path, fill).inspect_err(|_| _ = fs::remove_file(&path))?;
    Ok(path)
}
