//! What is kept about a level outside its file: earlier versions, and a thumbnail.

use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};

use image::codecs::jpeg::JpegEncoder;
use image::{DynamicImage, RgbaImage};

use super::shelf::{self, Shelved};
use super::{FileError, Folders, stem_of, write_atomically, write_new};

const VERSIONS: usize = 8;

pub struct Archive {
    level: PathBuf,
    folder: PathBuf,
}

impl Archive {
    pub fn of(level: &Path, folders: &Folders) -> Self {
        // Levels in different folders may have the same name.
        let mut checksum = flate2::Crc::new();
        checksum.update(level.as_os_str().as_encoded_bytes());
        let name = format!("{}-{:08x}", shelf::safe_stem(&stem_of(level)), checksum.sum());
        Self { level: level.to_owned(), folder: folders.archives().join(name) }
    }

    /// Newest first. Each has the time at which it was saved.
    pub fn versions(&self) -> Vec<Shelved> {
        shelf::list(&self.folder)
    }

    /// Copies the level as it is on disk now, and lets the oldest versions go.
    pub fn keep_version(&self) -> Result<(), FileError> {
        let failed = |error| FileError::reading(&self.level, &error);
        let mut file = File::open(&self.level).map_err(failed)?;
        let saved = file.metadata().and_then(|file| file.modified()).map_err(failed)?;
        if self.versions().iter().any(|version| version.changed == saved) {
            return Ok(());
        }
        let copy = write_new(&self.folder, "version", "json", |out| io::copy(&mut file, out).map(drop))?;
        _ = File::options().write(true).open(&copy).and_then(|copy| copy.set_modified(saved));
        let older = self.versions().into_iter().filter(|version| version.path != copy);
        older.skip(VERSIONS - 1).for_each(|version| _ = fs::remove_file(version.path));
        Ok(())
    }

    pub fn thumbnail(&self) -> PathBuf {
        self.folder.join("thumbnail.jpg")
    }

    /// Neither this nor the next is worth stopping for if it fails: the level itself is safe.
    pub fn share_thumbnail(&self, other: &Self) {
        _ = fs::create_dir_all(&other.folder).and_then(|()| fs::copy(self.thumbnail(), other.thumbnail()));
    }

    pub fn move_to(&self, other: &Self) {
        // The level has just taken a free name, so anything kept under it is from a file that is gone.
        _ = fs::remove_dir_all(&other.folder);
        _ = fs::rename(&self.folder, &other.folder);
    }

    pub fn set_thumbnail(&self, picture: RgbaImage) -> Result<(), FileError> {
        fs::create_dir_all(&self.folder).map_err(|error| FileError::writing(&self.folder, &error))?;
        let picture = DynamicImage::from(picture).into_rgb8();
        write_atomically(&self.thumbnail(), |out| {
            JpegEncoder::new_with_quality(out, 88).encode_image(&picture).map_err(io::Error::other)
        })
    }
}
