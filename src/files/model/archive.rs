//! A downloaded `.zip`, read in memory. Nothing is unpacked to disk, and no name in it leads outside it.

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::io::{Cursor, Read};
use std::path::{Component, Path, PathBuf};

use zip::ZipArchive;

use crate::files::error::ArchiveError;
use crate::files::limits::MAX_FILES;
use crate::files::{Cause, Import};

/// The model formats that an archive may hold, with those that carry the most information first.
const PREFERRED: [Import; 5] = [Import::Glb, Import::Gltf, Import::Obj, Import::Vox, Import::Stl];
/// Models that are often downloaded, and that the game cannot read.
const UNREAD_MODELS: [&str; 9] = ["fbx", "blend", "dae", "usdz", "3mf", "3ds", "max", "ply", "skp"];

pub struct Archive {
    zip: ZipArchive<Cursor<Vec<u8>>>,
    /// Each file by its [`normalized`] path.
    files: BTreeMap<PathBuf, Entry>,
}

#[derive(Clone, Copy)]
struct Entry {
    index: usize,
    /// The unpacked size that the archive claims. A file that turns out larger is rejected.
    size: u64,
}

impl Archive {
    pub fn open(bytes: Vec<u8>) -> Result<Self, ArchiveError> {
        // This signature starts each file's directory record. They are counted first, since opening allocates for each.
        if bytes.windows(4).filter(|mark| mark == b"PK\x01\x02").count() > MAX_FILES {
            return Err(ArchiveError::TooManyFiles);
        }
        let (mut zip, mut files) = (ZipArchive::new(Cursor::new(bytes))?, BTreeMap::new());
        for index in 0..zip.len() {
            let file = zip.by_index_raw(index)?;
            let path = normalized(Path::new(&file.name()?.replace('\\', "/")));
            // macOS adds a hidden metadata file for each file, with the same extension.
            let is_hidden =
                path.iter().any(|step| step == "__MACOSX" || step.to_string_lossy().starts_with("._"));
            if file.is_file() && !is_hidden {
                files.insert(path, Entry { index, size: file.size() });
            }
        }
        Ok(Self { zip, files })
    }

    /// Returns the model to open, and how many of its format there are. The largest is most likely the whole scene.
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

    /// Unpacks one file. One of more than `limit` bytes is refused before it is unpacked.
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
