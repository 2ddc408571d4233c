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

    /// Returns the one to open among files that came together, such as a model, its materials and its textures.
    #[cfg(any(target_family = "wasm", test))]
    pub fn main_file<P: AsRef<Path>>(files: &[P]) -> Option<&P> {
        files
            .iter()
            .min_by_key(|file| Self::named_by(file.as_ref()).map_or(2, |kind| u8::from(kind == Self::Png)))
    }
}

/// A file's name without its folder and extension.
pub fn stem_of(path: &Path) -> String {
    path.file_stem().unwrap_or_default().to_string_lossy().into()
}
