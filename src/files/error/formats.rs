//! What can be wrong with a file of each format.

use crate::build::{MAX_BLOCKS, Model};
use crate::files::level::LevelError;
use crate::files::limits::{MAX_DEPTH, MAX_INSTANCES, MAX_LINK_LEVEL_BYTES, MAX_PHOTO_LEVEL_BYTES, MAX_SIDE};

#[derive(Clone, Debug, thiserror::Error, PartialEq)]
pub enum ObjError {
    #[error("it has no faces; it may not be a Wavefront OBJ file")]
    NoFaces,
    #[error("it has more than {0} positions, normals or texture coordinates")]
    TooManyVertices(usize),
    #[error("line {line}: a face can have at most {most} corners")]
    TooManyCorners { line: usize, most: usize },
    #[error("it uses more than {0} materials")]
    TooManyMaterials(usize),
    #[error("line {line}: this face names a vertex that is not in the file")]
    MissingVertex { line: usize },
    #[error("line {line}: expected numbers")]
    NotNumbers { line: usize },
}

#[derive(Clone, Debug, thiserror::Error, PartialEq)]
pub enum PhotoError {
    #[error("it is not a PNG picture")]
    NotPng,
    #[error("the picture ends too early; it may have been cut short")]
    CutShort,
    #[error(
        "this picture has no build in it. Only the game's own photos carry one, \
         and many sites and editors take it out"
    )]
    NoBuild,
    #[error("the build in this photo is damaged")]
    Damaged,
    #[error("the build in this photo is larger than the limit of {} MB", MAX_PHOTO_LEVEL_BYTES >> 20)]
    TooLarge,
    #[error("in the build that it carries, {0}")]
    Level(#[from] LevelError),
}

#[derive(Clone, Debug, thiserror::Error, PartialEq)]
pub enum LinkError {
    #[error("it has no build in it; a link to a build has “#build=” and many letters after that")]
    NoBuild,
    #[error("there is no built-in level called “{0:.40}”")]
    UnknownLevel(String),
    #[error(
        "it has been cut short, as some chat programs do. Ask for the whole link, or for the build as a file"
    )]
    CutShort,
    #[error("some of its letters have been changed or lost. Ask for it again")]
    Damaged,
    #[error("its build would unpack to more than the limit of {} MB", MAX_LINK_LEVEL_BYTES >> 20)]
    TooLarge,
    #[error("in the build that it carries, {0}")]
    Level(#[from] LevelError),
}

#[derive(Clone, Debug, thiserror::Error, PartialEq)]
pub enum StlError {
    #[error("it has no triangles; it may not be an STL file")]
    Empty,
    #[error("it should have {promised} triangles, and ends after {found}; it may have been cut short")]
    CutShort { promised: usize, found: usize },
    #[error("line {0}: expected three numbers")]
    NotNumbers(usize),
    #[error("line {0}: a facet must have three vertices")]
    NotATriangle(usize),
}

#[derive(Clone, Debug, thiserror::Error, PartialEq)]
pub enum VoxError {
    #[error("it is not a MagicaVoxel file")]
    NotVox,
    #[error("the file ends too early; it may have been cut short")]
    CutShort,
    #[error("its first chunk is not MAIN")]
    NoMain,
    #[error("its {} chunk at byte {at} is damaged", name.escape_ascii())]
    DamagedChunk { name: Vec<u8>, at: usize },
    #[error("it has no visible voxels")]
    Empty,
    #[error("it has {0} voxels, and a build can have at most {MAX_BLOCKS} blocks")]
    TooManyVoxels(usize),
    #[error("it is {0} voxels across, and the limit is {MAX_SIDE}")]
    TooWide(i64),
    #[error("node {0} of its scene is inside itself, or more than {MAX_DEPTH} deep")]
    TooDeep(i32),
    #[error("its scene has more than {MAX_INSTANCES} objects")]
    TooManyObjects,
    #[error("its scene names node {0}, which is not there")]
    MissingNode(i32),
    #[error("its scene names model {0}, which is not there")]
    MissingModel(usize),
}

#[derive(Clone, Debug, thiserror::Error, PartialEq)]
pub enum ModelError {
    #[error("a model can have at most {} triangles", Model::MAX_TRIANGLES)]
    TooManyTriangles,
    #[error("a vertex is infinitely far away, or is not a number")]
    NotFinite,
    #[error("all its vertices are at one point")]
    OnePoint,
    #[error("in that unit it is {0} m long, and a model must be from 0.001 to 1000 m; choose another --unit")]
    Size(f32),
}

#[derive(Clone, Debug, thiserror::Error, PartialEq)]
pub enum HeightMapError {
    #[error("a height map must be a PNG picture")]
    NotPng,
    #[error("the picture is damaged or cut short")]
    Damaged,
    #[error("it is {width} × {height} pixels, and a height map can have at most {limit} a side")]
    TooLarge { width: u32, height: u32, limit: u32 },
    #[error("it is in colour, and a height map must be grey")]
    NotGrey,
}
