//! A downloaded `.zip`, read in memory. Nothing is unpacked to disk, and no name in it leads outside it.

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::io::{Cursor, Read};
use std::path::{Component, Path, PathBuf};

use zip::ZipArchive;
use zip::result::ZipError;

use crate::files::{Cause, Import};

const MAX_FILES: usize = 20_000;
/// The kinds of model that an archive may hold. Those that keep the most come first.
const PREFERRED: [Import; 5] = [Import::Glb, Import::Gltf, Import::Obj, Import::Vox, Import::Stl];
/// Models that are often downloaded, and that the game cannot read.
const UNREAD_MODELS: [&str; 9] = ["fbx", "blend", "dae", "usdz", "3mf", "3ds", "max", "ply", "skp"];

#[derive(Clone, Debug, thiserror::Error, PartialEq)]
pub enum ArchiveError {
    #[error("it is not a zip archive, or it is damaged or cut short")]
    Damaged,
    #[error("it needs a password, or is packed in a way that the game lacks; unpack it first")]
    Unsupported,
    #[error("it has more than {MAX_FILES} files")]
    TooManyFiles,
    #[error("it has no glTF, OBJ, STL or MagicaVoxel model in it")]
    NoModel,
    #[error("its model \"{0:.120}\" is of a kind that the game cannot read; download it as glTF, OBJ or STL")]
    UnreadModel(String),
    #[error("in \"{0:.120}\": {1}")]
    Inside(String, Box<Cause>),
}

impl From<ZipError> for ArchiveError {
    fn from(error: ZipError) -> Self {
        match error {
            ZipError::UnsupportedArchive(_)
            | ZipError::CompressionMethodNotSupported(_)
            | ZipError::InvalidPassword => Self::Unsupported,
            _ => Self::Damaged,
        }
    }
}

pub struct Archive {
    zip: ZipArchive<Cursor<Vec<u8>>>,
    /// Each file by its [`normalized`] path.
    files: BTreeMap<PathBuf, Entry>,
}

#[derive(Clone, Copy)]
struct Entry {
    index: usize,
    /// As the archive claims. No more than this is ever unpacked.
    size: u64,
}

impl Archive {
    pub fn open(bytes: Vec<u8>) -> Result<Self, ArchiveError> {
        // Each file has one such record, and reading the list takes memory for every one.
        if bytes.windows(4).filter(|mark| mark == b"PK\x01\x02").count() > MAX_FILES {
            return Err(ArchiveError::TooManyFiles);
        }
        let (mut zip, mut files) = (ZipArchive::new(Cursor::new(bytes))?, BTreeMap::new());
        for index in 0..zip.len() {
            let file = zip.by_index_raw(index)?;
            let path = normalized(Path::new(&file.name()?.replace('\\', "/")));
            // A Mac adds a hidden twin of each file, with the same ending.
            let is_hidden =
                path.iter().any(|step| step == "__MACOSX" || step.to_string_lossy().starts_with("._"));
            if file.is_file() && !is_hidden {
                files.insert(path, Entry { index, size: file.size() });
            }
        }
        Ok(Self { zip, files })
    }

    /// The model to open, and how many of its kind there are. The largest is most likely the whole scene.
    pub fn model(&self) -> Result<(PathBuf, usize), ArchiveError> {
        let found = PREFERRED.into_iter().chain([Import::Zip]).find_map(|kind| {
            let models = self.files.iter().filter(|(path, _)| Import::named_by(path) == Some(kind));
            let (path, _) = models.clone().min_by_key(|(_, entry)| Reverse(entry.size))?;
            Some((path.clone(), models.count()))
        });
        found.ok_or_else(|| {
            let is_unread = |path: &&PathBuf| {
                path.extension()
                    .is_some_and(|ending| UNREAD_MODELS.iter().any(|kind| ending.eq_ignore_ascii_case(kind)))
            };
            let unread = self.files.keys().find(is_unread);
            unread.map_or(ArchiveError::NoModel, |path| ArchiveError::UnreadModel(path.display().to_string()))
        })
    }

    pub fn has(&self, path: &Path) -> bool {
        self.files.contains_key(&normalized(path))
    }

    /// The file that has this path in any letter case.
    pub fn in_any_case(&self, path: &Path) -> Option<PathBuf> {
        let lowercase = |path: &Path| PathBuf::from(path.to_string_lossy().to_lowercase());
        let wanted = lowercase(&normalized(path));
        self.files.keys().find(|path| lowercase(path) == wanted).cloned()
    }

    /// Refuses a file of more than `limit` bytes before unpacking it.
    pub fn read(&mut self, path: &Path, limit: u64) -> Result<Vec<u8>, Cause> {
        let Entry { index, size } = *self.files.get(&normalized(path)).ok_or(Cause::Missing)?;
        if size > limit {
            return Err(Cause::TooLarge(limit));
        }
        let (file, mut bytes) = (self.zip.by_index(index).map_err(ArchiveError::from)?, Vec::new());
        // Asking for one byte more reaches the end, where the checksum is compared.
        let unpacked = file.take(size + 1).read_to_end(&mut bytes);
        if unpacked.is_ok() && bytes.len() as u64 == size {
            Ok(bytes)
        } else {
            Err(ArchiveError::Damaged.into())
        }
    }
}

/// The path from the top of the archive, with no `.` or `..` in it.
fn normalized(path: &Path) -> PathBuf {
    let mut plain = PathBuf::new();
    for step in path.components() {
        match step {
            Component::Normal(name) => plain.push(name),
            Component::ParentDir => _ = plain.pop(),
            Component::CurDir | Component::RootDir | Component::Prefix(_) => {}
        }
    }
    plain
}
