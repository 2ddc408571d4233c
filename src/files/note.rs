//! Warnings about what was dropped or guessed in a file that was still read or written.

use thiserror::Error;

use super::texture::TextureError;
use crate::build::Model;

#[derive(Clone, Debug, Error, PartialEq)]
pub enum Note {
    #[error("it is larger than the island, so only its middle {0} pixels each way are used")]
    CroppedMap(i32),
    #[error("its material file \"{0:.80}\" is missing, so it has no colours")]
    MissingLibrary(String),
    #[error("no MTL file has its material \"{0:.80}\", so that is plain")]
    UnknownMaterial(String),
    #[error("\"{0:.80}\" in its MTL file cannot be read, and is left out")]
    UnreadValue(String),
    #[error("its faces name no material, so they were given its only one")]
    OnlyMaterial,
    #[error(
        "its material \"{0:.80}\" is shown with its ambient colour or texture, since it lacks the usual one"
    )]
    Ambient(String),
    #[error("its decimal commas were read as points")]
    DecimalCommas,
    #[error("some of its normals are not numbers, so they were worked out")]
    BadNormals,
    #[error("some faces have no usable texture coordinates, so they are plain")]
    NoUvs,
    #[error("only some of its vertices have colours; the others have their material's")]
    SomeColors,
    #[error("its material \"{0:.80}\" would be invisible, so it is shown solid")]
    Invisible(String),
    #[error("its texture \"{0:.80}\" is left out: {1}")]
    TextureLeftOut(String, LeftOut),
    #[error("its texture \"{0:.80}\" was scaled down to {1} pixels")]
    TextureScaled(String, u32),
    #[error(
        "\"{0:.200}\" is from outside the model's folder. It is now in the build, and so in photos that carry it"
    )]
    Outside(String),
    #[error("its {0} are left out")]
    Dropped(Extra),
    #[error("it is {length} units long, and was scaled to {metres} m; --unit gives it its true size")]
    Scaled { length: f32, metres: f32 },
    #[error("it is {0} m long, which may not be meant; --unit gives it another unit, or fits it")]
    UnlikelySize(f32),
    #[error("it has {count} models, and \"{name:.120}\" was taken; unpack it to choose another")]
    OneOfSeveral { name: String, count: usize },
    #[error("--unit and --z-up are for OBJ, STL and glTF models, and change nothing here")]
    NoUnit,
    #[error("what is not a cube of the voxels' size was filled with voxels")]
    Voxelized,
    #[error("its {0} colours were reduced to the 255 that the format has")]
    FewerColors(usize),
    #[error(
        "the build could not be united, because {0}. It is written as closed shells, which most slicers unite"
    )]
    NotUnited(Obstacle),
    #[error("a model had holes or no thickness, and was closed for printing")]
    Closed,
    #[error("loose leaves and flowers are too thin to print, and are left out")]
    ThinPlants,
}

/// Features of model files that the game drops on import.
#[derive(Clone, Copy, Debug, Error, PartialEq)]
pub enum Extra {
    #[error("points, lines and curves")]
    Lines,
    #[error("maps of bumps, shine and glow")]
    Maps,
    #[error("faint glows")]
    FaintGlows,
    #[error("masks that have no texture to cut")]
    Masks,
    #[error("animations")]
    Animations,
    #[error("frames after the first")]
    Frames,
    #[error("lights")]
    Lights,
    #[error("other scenes")]
    Scenes,
    #[error("clouds and smoke, as such,")]
    Media,
    #[error("bytes after the last triangle")]
    Tail,
}

#[derive(Clone, Copy, Debug, Error, PartialEq)]
pub enum Obstacle {
    #[error("it is too large, or too many solids overlap in one place")]
    TooMuch,
    #[error("a surface passes through itself")]
    Tangled,
}

#[derive(Clone, Debug, Error, PartialEq)]
pub enum LeftOut {
    #[error("a model can have at most {}", Model::MAX_TEXTURES)]
    TooMany,
    /// The message of the error that reading it gave.
    #[error("{0}")]
    Unread(String),
    #[error(transparent)]
    Picture(#[from] TextureError),
}

/// A list of notes without duplicates. Each kind is limited in number, so that it cannot bury the others.
#[derive(Default)]
pub struct Notes(Vec<Note>);

impl Notes {
    pub fn add(&mut self, note: Note) {
        let like =
            self.0.iter().filter(|other| std::mem::discriminant(*other) == std::mem::discriminant(&note));
        // Files from outside the model's folder get a much higher limit, since they may be private.
        let most = if matches!(note, Note::Outside(_)) { 256 } else { 8 };
        if like.count() < most && !self.0.contains(&note) {
            self.0.push(note);
        }
    }

    pub fn add_if(&mut self, is_so: bool, note: Note) {
        if is_so {
            self.add(note);
        }
    }
}

impl IntoIterator for Notes {
    type Item = Note;
    type IntoIter = std::vec::IntoIter<Note>;

    fn into_iter(self) -> Self::IntoIter {
        self.0.into_iter()
    }
}
