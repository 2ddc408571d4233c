//! Compares files by a hash of their content. Modification times are too coarse on some disks, and can go backward.

use std::io::{self, BufWriter, Write};
use std::path::Path;

use super::FileError;
use crate::platform::storage;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Fingerprint(blake3::Hash);

impl Fingerprint {
    /// Hashes the file at `path`. Returns `None` if there is no ordinary file there.
    pub fn of(path: &Path) -> Result<Option<Self>, FileError> {
        let read = || Ok(Self(blake3::Hasher::new().update_reader(storage::open(path)?)?.finalize()));
        storage::is_file(path).then(read).transpose().map_err(|error| FileError::reading(path, &error))
    }

    /// Hashes what `fill` writes to `out`. Reading the file back instead could find it locked, or already changed.
    pub fn of_written(
        out: &mut dyn Write,
        fill: impl FnOnce(&mut dyn Write) -> io::Result<()>,
    ) -> io::Result<Self> {
        let mut both = BufWriter::with_capacity(1 << 16, Hashing(out, blake3::Hasher::new()));
        fill(&mut both)?;
        Ok(Self(both.into_inner().map_err(|error| error.into_error())?.1.finalize()))
    }
}

struct Hashing<'a>(&'a mut dyn Write, blake3::Hasher);

impl Write for Hashing<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.write(bytes).inspect(|&written| _ = self.1.update(&bytes[..written]))
    }

    fn flush(&mut self) -> io::Result<()> {
        self.0.flush()
    }
}
