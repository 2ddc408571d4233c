//! What a file's name says: its kind, and what to call its contents.

use crate::common::names::named_enum;
use std::path::Path;

named_enum! {
    /// The formats that can be imported, named by their extensions.
    pub enum Import as "kind of file" { Json, Vox, Obj, Png, Glb, Gltf, Stl, Zip }
}

impl Import {
    /// Returns the format of `path`'s extension. A file with an unknown extension is taken to be a level.
    pub fn of(path: &Path) -> Self {
        Self::named_by(path).unwrap_or(Self::Json)
    }

    pub fn named_by(path: &Path) -> Option<Self> {
        path.extension()?.to_str()?.parse().ok()
    }
}

/// A file's name without its folder and extension.
pub fn stem_of(path: &Path) -> String {
    path.file_stem().unwrap_or_default().to_string_lossy().into()
}
