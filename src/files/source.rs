//! What a `LEVEL` on the command line names.

use std::path::{Path, PathBuf};

use super::model::Reading;
use super::{Builtin, FileError, Import, Level};
use crate::platform::storage;

#[derive(Clone, Debug, PartialEq, serde::Serialize, serde::Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Source {
    Builtin(Builtin),
    File(PathBuf),
    /// A file whose unit or upright axis has been given.
    Model(PathBuf, Reading),
}

impl Source {
    /// Resolves a name to a file or a built-in level. An existing file takes precedence.
    pub fn named(name: &Path) -> Self {
        let is_bare = |text: &&str| !text.contains(['/', '\\', '.']) && !storage::is_file(name);
        let builtin = name.to_str().filter(is_bare).and_then(|text| text.parse().ok());
        builtin.map_or_else(|| Self::File(name.to_owned()), Self::Builtin)
    }

    pub fn read_as(self, reading: Reading) -> Self {
        match self {
            Self::File(path) if reading != Reading::default() && Import::of(&path) != Import::Json => {
                Self::Model(path, reading)
            }
            other => other,
        }
    }

    pub fn load(&self) -> Result<Level, FileError> {
        match self {
            Self::Builtin(builtin) => Ok(builtin.level()),
            Self::File(path) => Level::load(path),
            Self::Model(path, reading) => Level::load_as(path, *reading),
        }
    }
}
