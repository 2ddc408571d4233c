//! What is kept about a level outside its file: earlier versions, and a thumbnail.

use std::cmp::Reverse;
use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};

use image::codecs::jpeg::JpegEncoder;
use image::{DynamicImage, RgbaImage};

use super::library::{self, LevelFile};
use super::{FileError, Fingerprint, Folders, stem_of, write_atomically, write_new};

const VERSIONS: usize = 8;
const PREFIX: &str = "kept-";

pub struct Versions {
    level: PathBuf,
    folder: PathBuf,
}

impl Versions {
    pub fn of(level: &Path, folders: &Folders) -> Self {
        // Levels in different folders may have the same name.
        let mut checksum = flate2::Crc::new();
        checksum.update(level.as_os_str().as_encoded_bytes());
        let name = format!("{}-{:08x}", library::safe_stem(&stem_of(level)), checksum.sum());
        Self { level: level.to_owned(), folder: folders.versions().join(name) }
    }

    /// Newest first, by their numbers. Those from before versions had one come last, by their times.
    pub fn list(&self) -> Vec<LevelFile> {
        let mut versions = library::list(&self.folder);
        versions.sort_by_key(|version| Reverse(number(version)));
        versions
    }

    /// Makes the level as it is on disk now the newest version, and lets the oldest go.
    pub fn keep_version(&self) -> Result<(), FileError> {
        let (content, versions) = (Fingerprint::of(&self.level)?, self.list());
        let same = versions.iter().position(|version| Fingerprint::of(&version.path) == Ok(content));
        if same == Some(0) {
            return Ok(());
        }
        let failed = |error| FileError::reading(&self.level, &error);
        let mut file = File::open(&self.level).map_err(failed)?;
        let saved = file.metadata().and_then(|file| file.modified()).map_err(failed)?;
        let stem = format!("{PREFIX}{}", versions.first().and_then(number).map_or(1, |newest| newest + 1));
        let copy = write_new(&self.folder, &stem, "json", |out| io::copy(&mut file, out).map(drop))?;
        // The time is only shown to the player.
        _ = File::options().write(true).open(&copy).and_then(|copy| copy.set_modified(saved));
        let mut older = versions;
        let repeated = same.map(|index| older.remove(index));
        let surplus = older.into_iter().skip(VERSIONS - 1).chain(repeated);
        surplus.for_each(|version| _ = fs::remove_file(version.path));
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

fn number(version: &LevelFile) -> Option<u64> {
    stem_of(&version.path).strip_prefix(PREFIX)?.split('-').next()?.parse::<u32>().ok().map(u64::from)
}
