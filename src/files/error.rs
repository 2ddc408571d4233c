//! What went wrong with a file. Each reader has an enum of its own, and they meet here.

use std::io;
use std::path::{Path, PathBuf};

use thiserror::Error;

use super::Note;
use super::gltf::GltfError;
use super::level::{LevelError, MAX_BLUEPRINT};
use super::model::{ArchiveError, ModelError};
use super::obj::ObjError;
use super::photo::PhotoError;
use super::stl::StlError;
use super::text::TextError;
use super::vox::{MAX_SIDE, VoxError};
use crate::build::Refusal;
use crate::progress::Cancelled;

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
    /// With the system's own words.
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
        // One file may be written in the course of writing another.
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
