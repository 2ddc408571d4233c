//! Tells files apart by what is in them. Their times are too coarse on some disks, and can go backward.

use std::fs::File;
use std::io::{self, BufWriter, Write};
use std::path::Path;

use super::FileError;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Fingerprint(blake3::Hash);

impl Fingerprint {
    /// Nothing if there is no ordinary file there.
    pub fn of(path: &Path) -> Result<Option<Self>, FileError> {
        let read = || Ok(Self(blake3::Hasher::new().update_reader(File::open(path)?)?.finalize()));
        path.is_file().then(read).transpose().map_err(|error| FileError::reading(path, &error))
    }

    /// Of what `fill` writes to `out`. Reading the file back could find it locked, or already changed.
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
