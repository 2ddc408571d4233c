//! What went wrong with a file. Each format has an enum of its own, and they meet here.

pub mod formats;

use std::io;
use std::path::{Path, PathBuf};

use thiserror::Error;

use super::Note;
use super::error::formats::{
    HeightMapError, LinkError, ModelError, ObjError, PhotoError, StlError, VoxError,
};
use super::level::LevelError;
use super::limits::{MAX_BLUEPRINT, MAX_FILES, MAX_SIDE, MAX_UNPACKED_BYTES};
use super::note::LeftOut;
use super::note::Notes;
use super::text::TextError;
use crate::build::Refusal;
use crate::platform::progress::Cancelled;
use zip::result::ZipError;

#[derive(Debug, Error, Clone, PartialEq)]
#[error("{}: {cause}", path.display())]
pub struct FileError {
    pub path: PathBuf,
    pub cause: Box<Cause>,
}

#[derive(Debug, Error, Clone, PartialEq)]
pub enum Cause {
    #[error("there is no such file")]
    Missing,
    /// The string is the operating system's error message.
    #[error("cannot read it: {0}")]
    Unreadable(String),
    #[error("cannot write it: {0}")]
    Unwritable(String),
    #[error("cannot write it: its folder does not exist")]
    NoFolder,
    #[error("it is larger than the limit of {} MB", .0 >> 20)]
    TooLarge(u64),
    #[error("something else has changed it, so it is left as it is")]
    ChangedElsewhere,
    #[error("its name must end in .json, .glb, .obj, .stl, .3mf or .vox")]
    NotAnExport,
    #[error("3MF files can be written, but not read; save the model as STL, OBJ or glTF")]
    OnlyWritten,
    #[error(
        "the game cannot read this kind of file; it reads .json, .glb, .gltf, .obj, .stl, .vox, .zip and its own photos"
    )]
    UnknownKind,
    #[error("a photo's name must end in .png")]
    NotAPhoto,
    #[error("a film's name must end in .gif or .png")]
    NotAFilm,
    #[error("the build has more than {0} triangles, the limit of an export")]
    TooManyTriangles(usize),
    #[error("at this size it would be more than {0} voxels; make them larger")]
    TooManyVoxels(usize),
    #[error("at this scale it would be {0} voxels across, and the limit is {MAX_SIDE}; use a smaller scale")]
    TooWideForVoxels(i32),
    #[error("the build is empty, so there is nothing to write")]
    NothingToExport,
    #[error("there is nothing in it to place")]
    NothingToPlace,
    #[error("it has {0} blocks, and a blueprint needs from 1 to {MAX_BLUEPRINT}")]
    NotABlueprint(usize),
    #[error("they are version {0}, from a newer game")]
    NewerSettings(u32),
    #[error(transparent)]
    Text(#[from] TextError),
    #[error(transparent)]
    Level(#[from] LevelError),
    #[error(transparent)]
    Photo(#[from] PhotoError),
    #[error(transparent)]
    Link(#[from] LinkError),
    #[error(transparent)]
    HeightMap(#[from] HeightMapError),
    #[error(transparent)]
    Vox(#[from] VoxError),
    #[error(transparent)]
    Obj(#[from] ObjError),
    #[error(transparent)]
    Gltf(#[from] GltfError),
    #[error(transparent)]
    Stl(#[from] StlError),
    #[error(transparent)]
    Model(#[from] ModelError),
    #[error(transparent)]
    Archive(#[from] ArchiveError),
    #[error(transparent)]
    Note(#[from] Note),
    #[error(transparent)]
    Cancelled(#[from] Cancelled),
    #[error(transparent)]
    Refused(#[from] Refusal),
}

impl FileError {
    pub fn new(path: &Path, cause: impl Into<Cause>) -> Self {
        Self { path: path.to_owned(), cause: Box::new(cause.into()) }
    }

    pub fn reading(path: &Path, error: &io::Error) -> Self {
        match error.kind() {
            io::ErrorKind::NotFound => Self::new(path, Cause::Missing),
            _ => Self::new(path, Cause::Unreadable(plainly(error))),
        }
    }

    pub fn writing(path: &Path, error: &io::Error) -> Self {
        // The error may be about a companion file, such as an OBJ's MTL, which it already names.
        if let Some(inner) = error.get_ref().and_then(|inner| inner.downcast_ref::<Self>()) {
            return inner.clone();
        }
        match error.kind() {
            _ if error.get_ref().is_some_and(|inner| inner.is::<Cancelled>()) => Self::new(path, Cancelled),
            io::ErrorKind::NotFound => Self::new(path, Cause::NoFolder),
            _ => Self::new(path, Cause::Unwritable(plainly(error))),
        }
    }
}

/// The system's message without its error number.
fn plainly(error: &io::Error) -> String {
    let message = error.to_string();
    message.split(" (os error").next().unwrap_or_default().to_lowercase()
}

#[derive(Clone, Debug, thiserror::Error, PartialEq)]
pub enum GltfError {
    #[error("it is damaged or cut short: {0}")]
    Container(String),
    #[error("it is glTF {0:.20}, and only version 2 can be read")]
    Version(String),
    #[error("it needs the extension {0:.200}, which the game lacks; export it again without that")]
    Extension(String),
    #[error("it has no triangles")]
    Empty,
    #[error("it names {0} {1}, which is not there")]
    Missing(&'static str, usize),
    #[error("its {0} {1} is damaged, or reaches past the end of its data")]
    Damaged(&'static str, usize),
    #[error("\"{0:.120}\" is on a network, and nothing is fetched from one")]
    Network(String),
    #[error("its data in \"{0:.80}\" cannot be had: {1}")]
    Buffer(String, Box<Cause>),
    #[error("its node {0} is inside itself, or more than {1} deep")]
    TooDeep(usize, usize),
    #[error("it has more than {0} objects")]
    TooManyObjects(usize),
    #[error("its compressed meshes would unpack to more than the limit of {} MB", MAX_UNPACKED_BYTES >> 20)]
    TooLargeUnpacked,
}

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

impl Notes {
    /// Gives each note as a message about the file at `path`.
    pub fn about(self, path: &Path) -> Vec<FileError> {
        self.into_iter().map(|note| FileError::new(path, note)).collect()
    }
}

impl From<Box<Cause>> for LeftOut {
    fn from(cause: Box<Cause>) -> Self {
        Self::Unread(cause.to_string())
    }
}
