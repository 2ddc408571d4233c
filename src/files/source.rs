//! What a `LEVEL` on the command line names.

use std::path::{Path, PathBuf};

use super::model::Reading;
use super::{Builtin, FileError, Import, Level, link};
use crate::platform::storage;

#[derive(Clone, Debug, PartialEq, serde::Serialize, serde::Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Source {
    Builtin(Builtin),
    File(PathBuf),
    /// A file whose unit or upright axis has been given.
    Model(PathBuf, Reading),
    /// A link that carries a build. It is never remembered, since opening it makes a copy.
    #[serde(skip)]
    Link(String),
}

impl Source {
    /// Resolves a name to a file, a link or a built-in level. An existing file takes precedence.
    pub fn named(name: &Path) -> Self {
        if let Some(link) = name.to_str().filter(|text| link::is_link(text) && !storage::is_file(name)) {
            return Self::linked(link);
        }
        let is_bare = |text: &&str| !text.contains(['/', '\\', '.']) && !storage::is_file(name);
        let builtin = name.to_str().filter(is_bare).and_then(|text| text.parse().ok());
        builtin.map_or_else(|| Self::File(name.to_owned()), Self::Builtin)
    }

    pub fn linked(link: &str) -> Self {
        link::builtin(link).map_or_else(|| Self::Link(link.into()), Self::Builtin)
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
            Self::Link(text) => {
                link::parse(text).map_err(|cause| FileError::new(Path::new("This link"), cause))
            }
        }
    }
}
