//! What can be wrong with an OBJ, or missing from it.

use thiserror::Error;

use crate::build::Model;
use crate::files::Cause;
use crate::files::texture::TextureError;

/// Those after `OnePoint` are only warnings: the model opens all the same.
#[derive(Clone, Debug, Error, PartialEq)]
pub enum ObjError {
    #[error("it has no faces; it may not be a Wavefront OBJ file")]
    NoFaces,
    #[error("a model can have at most {} triangles", Model::MAX_TRIANGLES)]
    TooManyTriangles,
    #[error("a face at or before line {line} names a vertex that is not in the file")]
    MissingVertex { line: usize },
    #[error("line {line}: expected numbers")]
    NotNumbers { line: usize },
    #[error("line {line}: {error}")]
    Syntax { line: usize, error: tobj::LoadError },
    #[error("a vertex is infinitely far away, or is not a number")]
    NotFinite,
    #[error("all its vertices are at one point")]
    OnePoint,
    #[error("its material file \"{0:.80}\" is missing, so it has no colours")]
    MissingLibrary(String),
    #[error("no MTL file has its material \"{0:.80}\", so that is plain")]
    UnknownMaterial(String),
    #[error("its texture \"{0:.80}\" is left out: {1}")]
    TextureLeftOut(String, LeftOut),
    #[error("it is {length} units long, and was scaled to {metres} m")]
    Scaled { length: f32, metres: f32 },
}

#[derive(Clone, Debug, Error, PartialEq)]
pub enum LeftOut {
    #[error("a model can have at most {}", Model::MAX_TEXTURES)]
    TooMany,
    #[error(transparent)]
    File(#[from] Box<Cause>),
    #[error(transparent)]
    Picture(#[from] TextureError),
}
