//! What is kept about a level outside its file: earlier versions, and a thumbnail.

use std::cmp::Reverse;
use std::io;
use std::path::{Path, PathBuf};

use image::codecs::jpeg::JpegEncoder;
use image::{DynamicImage, RgbaImage};

use super::level::{self, Header};
use super::library::{self, LevelFile};
use super::{FileError, Fingerprint, stem_of, write_atomically, write_new};
use crate::build::Snapshot;
use crate::platform::storage::{self, FileInfo};
use crate::platform::{Folders, IS_BROWSER};

const VERSIONS: usize = 8;
/// A browser holds all files in memory, so there a build has only as many versions as fit in this, and at least one.
const BYTES_IN_A_BROWSER: u64 = 64 << 20;
const PREFIX: &str = "kept-";
/// A milestone is a version from before an occasion, such as a guest's first edit, and has this and the occasion after its
/// number. Milestones are counted apart, so that a long evening's other versions do not push them out.
const BEFORE: &str = "-before-";
const MILESTONES: usize = 16;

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

    /// Lists the versions by number, newest first. Unnumbered ones from older releases come last, sorted by time.
    pub fn list(&self) -> Vec<LevelFile> {
        let mut versions = library::list(&self.folder);
        versions.sort_by_key(|version| Reverse(number(version)));
        versions
    }

    /// Copies the level's file as the newest version, and deletes the oldest ones beyond the limit.
    pub fn keep_version(&self) -> Result<(), FileError> {
        let (content, versions) = (Fingerprint::of(&self.level)?, self.list());
        let same = versions.iter().position(|version| Fingerprint::of(&version.path) == Ok(content));
        if same == Some(0) {
            return Ok(());
        }
        let failed = |error| FileError::reading(&self.level, &error);
        let mut file = storage::open(&self.level).map_err(failed)?;
        let FileInfo { bytes, changed: saved } = storage::info(&self.level).map_err(failed)?;
        let room = if IS_BROWSER { (BYTES_IN_A_BROWSER / bytes.max(1)) as usize } else { VERSIONS };
        let stem = next_stem(&versions);
        let copy = write_new(&self.folder, &stem, "json", |out| io::copy(&mut file, out).map(drop))?;
        // The time is only shown to the player.
        _ = storage::set_changed(&copy, saved);
        let mut older = versions;
        let repeated = same.map(|index| older.remove(index));
        older.retain(|version| Self::occasion_of(version).is_none());
        let repeated = repeated.filter(|version| Self::occasion_of(version).is_none());
        let surplus = older.into_iter().skip(room.clamp(1, VERSIONS) - 1).chain(repeated);
        surplus.for_each(|version| _ = storage::remove_file(&version.path));
        Ok(())
    }

    pub fn keep_milestone(&self, occasion: &str, header: &Header, build: &Snapshot) -> Result<(), FileError> {
        let versions = self.list();
        let name = String::from_iter(occasion.chars().filter(char::is_ascii_alphanumeric));
        let stem = format!("{}{BEFORE}{name}", next_stem(&versions));
        write_new(&self.folder, &stem, "json", |out| level::write(out, header, build))?;
        let older = versions.iter().filter(|version| Self::occasion_of(version).is_some());
        let room = if IS_BROWSER { VERSIONS } else { MILESTONES };
        older.skip(room - 1).for_each(|version| _ = storage::remove_file(&version.path));
        Ok(())
    }

    /// Returns the occasion of a version that is a milestone. It has only its ASCII letters and digits.
    pub fn occasion_of(version: &LevelFile) -> Option<String> {
        Some(stem_of(&version.path).split_once(BEFORE)?.1.to_owned())
    }

    pub fn thumbnail(&self) -> PathBuf {
        self.folder.join("thumbnail.jpg")
    }

    /// Copies the thumbnail to another level. Failures here, in `remove` and in `move_to` are ignored, since
    /// the level itself is safe.
    pub fn share_thumbnail(&self, other: &Self) {
        _ = storage::make_folder(&other.folder)
            .and_then(|()| storage::copy(&self.thumbnail(), &other.thumbnail()));
    }

    pub fn remove(&self) {
        _ = storage::remove_folder(&self.folder);
    }

    pub fn move_to(&self, other: &Self) {
        // The level has just taken a free name, so anything kept under it is from a file that is gone.
        other.remove();
        _ = storage::rename(&self.folder, &other.folder);
    }

    pub fn set_thumbnail(&self, picture: RgbaImage) -> Result<(), FileError> {
        storage::make_folder(&self.folder).map_err(|error| FileError::writing(&self.folder, &error))?;
        let picture = DynamicImage::from(picture).into_rgb8();
        write_atomically(&self.thumbnail(), |out| {
            JpegEncoder::new_with_quality(out, 88).encode_image(&picture).map_err(io::Error::other)
        })
    }
}

fn next_stem(versions: &[LevelFile]) -> String {
    format!("{PREFIX}{}", versions.first().and_then(number).map_or(1, |newest| newest + 1))
}

fn number(version: &LevelFile) -> Option<u64> {
    stem_of(&version.path).strip_prefix(PREFIX)?.split('-').next()?.parse::<u32>().ok().map(u64::from)
}
