//! What can be wrong with a level.

use thiserror::Error;

use crate::build::land::LandError;
use crate::build::structure::{StructureError, StructureKind};
use crate::build::{BlockError, GroupId, JointError, JointKind, MAX_NESTING, Model, Refusal};
use crate::common::limits::OutOfRange;
use crate::common::names::UnknownName;
use crate::files::limits::{HIGHEST_GROUP, VERSION};
use crate::files::text::TextError;
use crate::files::texture::TextureError;
use crate::scene::ViewpointError;

#[derive(Clone, Debug, Error, PartialEq)]
pub enum LevelError {
    #[error(transparent)]
    Text(#[from] TextError),
    #[error(
        "this level is version {0}, and this game reads up to version {VERSION}; update the game to open it"
    )]
    TooNew(f64),
    #[error("there is no level format version {0}; write {VERSION}")]
    NoSuchVersion(f64),
    #[error("a level in the studio cannot have \"land\"")]
    LandInStudio,
    /// An error in a top-level field, with the line on which that field starts.
    #[error("line {0}, {1}")]
    OnLine(usize, Box<Self>),
    /// An error in one record of a top-level list, with the list's name and the record's index.
    #[error("{0}[{1}]: {2}")]
    InList(&'static str, usize, RecordError),
    #[error(transparent)]
    Range(#[from] OutOfRange),
    #[error(transparent)]
    Camera(#[from] ViewpointError),
    #[error(transparent)]
    Refused(#[from] Refusal),
}

impl LevelError {
    /// Adds the line of the top-level field that the fault is in.
    pub(super) fn located_in(self, text: &str) -> Self {
        let field = match &self {
            Self::InList(list, ..) => list,
            Self::Range(fault) => fault.name.split('.').next().unwrap_or_default(),
            Self::Camera(_) => "camera",
            _ => return self,
        };
        match text.split_once(&format!("\"{field}\"")) {
            Some((before, _)) => Self::OnLine(before.split('\n').count(), self.into()),
            None => self,
        }
    }
}

#[derive(Clone, Debug, Error, PartialEq)]
pub enum RecordError {
    #[error(transparent)]
    Block(#[from] BlockError),
    #[error(transparent)]
    Range(#[from] OutOfRange),
    #[error("in this {0}, {1}")]
    Structure(StructureKind, StructureError),
    #[error("a {0} needs the field \"{1}\"")]
    MissingField(StructureKind, &'static str),
    #[error("a {0} has no field \"{1}\"")]
    ForeignField(StructureKind, &'static str),
    #[error("stairs must have two points: their foot and their head")]
    StairsPoints,
    #[error("in this {0}, {1}")]
    Joint(JointKind, JointError),
    #[error("\"between\" must have two ids, or one for a joint to the world; a pin has one")]
    JointEnds,
    #[error("a {0} needs the field \"{1}\"")]
    JointNeeds(JointKind, &'static str),
    #[error("a {0} cannot have a motor or limits; only a hinge or a slider can")]
    NoMotor(JointKind),
    #[error("this {kind} names id {number}, and nothing has that id")]
    MissingId { kind: JointKind, number: u32 },
    #[error(transparent)]
    Name(#[from] UnknownName),
    #[error("a level can have at most {0} of these")]
    TooMany(usize),
    #[error("a group's number must be at most {HIGHEST_GROUP}")]
    GroupTooHigh,
    #[error("group {} is listed twice", .0.0)]
    GroupTwice(GroupId),
    #[error("group {} is inside itself", .0.0)]
    GroupInItself(GroupId),
    #[error("groups can be nested at most {MAX_NESTING} deep")]
    GroupTooDeep,
    #[error("a tile's corner must be a multiple of 32 m from [-176, -176], and inside the island's square")]
    NoSuchTile,
    #[error(transparent)]
    Land(#[from] LandError),
    #[error("the level has no mesh {0}")]
    MissingMesh(usize),
    #[error("a mesh can have at most {} textures", Model::MAX_TEXTURES)]
    TooManyTextures,
    #[error("a mesh must have from 1 to {} triangles", Model::MAX_TRIANGLES)]
    TriangleCount,
    #[error("the data in \"{0}\" is damaged")]
    Damaged(&'static str),
    #[error("a vertex is outside the 1 m box, or has no normal")]
    BadVertex,
    #[error("a triangle names a vertex that is not there")]
    MissingVertex,
    #[error("a texture cannot be read: {0}")]
    Texture(#[from] TextureError),
}
