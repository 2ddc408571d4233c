//! From a model's file, whatever its format, to a block that carries its mesh.

mod archive;
#[cfg(test)]
pub mod download_tests;
mod file;
mod folder;
#[cfg(test)]
pub mod tests;

use std::ops::RangeInclusive;
use std::path::Path;

pub use archive::ArchiveError;
use bevy::math::{DVec3, Vec3};
pub use file::ModelFile;
pub use folder::Folder;
use serde::{Deserialize, Serialize};

use super::note::Notes;
use super::{FileError, Import, Note, decode_leniently, gltf, obj, stem_of, stl};
use crate::build::{Block, Bounds, Model, Part, Rgb};
use crate::names::named_enum;

pub const MAX_BYTES: u64 = 256 << 20;
/// Of a face that is given no colour.
pub const PLAIN: Rgb = Rgb::hex(0xd8d4cc);
/// OBJ and STL have no unit. A model whose longest side is within these is taken to be in metres.
pub const LIKELY_SIZES: RangeInclusive<f32> = 0.009_999..=40.0;
pub const FITTED_SIZE: f32 = 4.0;

named_enum! {
    pub enum Unit as "unit" { M, Cm, Mm, Inch, Fit }
}

impl Unit {
    /// The metres of a model's longest side, which is `length` in its file.
    pub fn metres(self, length: f32) -> f32 {
        match self {
            Self::M => length,
            Self::Cm => length / 100.0,
            Self::Mm => length / 1000.0,
            Self::Inch => length * 0.0254,
            Self::Fit => FITTED_SIZE,
        }
    }
}

/// What the player knows of a model that its file does not say.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize, clap::Args)]
pub struct Reading {
    /// The unit of a model that comes in: m, cm, mm, inch, or fit for 4 m in all
    #[arg(long, value_name = "NAME")]
    pub unit: Option<Unit>,
    /// An OBJ or glTF model that comes in has Z up, as STL always has
    #[arg(long)]
    pub z_up: bool,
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

pub struct Loaded {
    /// It stands on the origin.
    pub block: Block,
    /// Of its longest side, in the file's own numbers.
    pub length: f32,
    pub unit: Unit,
    pub notes: Vec<FileError>,
}

/// `path` is the one that the player gave, which may be an archive's.
pub fn read(mut file: ModelFile, path: &Path, reading: Reading) -> Result<Loaded, FileError> {
    let ModelFile { kind, bytes, folder, .. } = &mut file;
    let parts = match kind {
        Import::Obj => obj::read(&decode_leniently(bytes), folder),
        Import::Stl => stl::read(bytes, &mut folder.notes),
        _ => gltf::read(bytes, folder),
    };
    let fitted = parts.and_then(|mut parts| {
        if reading.z_up || *kind == Import::Stl {
            stand_up(&mut parts);
        }
        let likely = if matches!(kind, Import::Obj | Import::Stl) { LIKELY_SIZES } else { Block::SCALES };
        Ok(fit(stem_of(path), merged(parts), (reading.unit, likely), &mut folder.notes)?)
    });
    let (block, length, unit) = fitted.map_err(|cause| FileError::new(path, file.blame(cause)))?;
    Ok(Loaded { block, length, unit, notes: file.folder.notes.about(path) })
}

/// Counts from the first point if that is far from zero, since an `f32` would lose map coordinates' centimetres.
#[derive(Default)]
pub struct Origin(Option<DVec3>);

impl Origin {
    pub fn place(&mut self, point: DVec3) -> Result<Vec3, ModelError> {
        let origin =
            *self.0.get_or_insert(if point.abs().max_element() > 100.0 { point } else { DVec3::ZERO });
        let near = (point - origin).as_vec3();
        near.abs().cmplt(Vec3::splat(1e12)).all().then_some(near).ok_or(ModelError::NotFinite)
    }
}

fn stand_up(parts: &mut [Part]) {
    for vertex in parts.iter_mut().flat_map(|part| &mut part.vertices) {
        [vertex.position, vertex.normal] =
            [vertex.position, vertex.normal].map(|old| Vec3::new(old.x, old.z, -old.y));
    }
}

/// One part for each texture and coat.
fn merged(parts: Vec<Part>) -> Vec<Part> {
    let mut merged: Vec<Part> = Vec::new();
    for part in parts.into_iter().filter(|part| !part.triangles.is_empty()) {
        match merged.iter_mut().find(|other| other.has_surface_of(&part)) {
            Some(other) => other.append(part),
            None => merged.push(part),
        }
    }
    // A level counts each part's texture, and glass may share its picture with a wall.
    let textured = merged.iter_mut().filter(|part| part.texture.is_some());
    textured.skip(Model::MAX_TEXTURES).for_each(|part| part.texture = None);
    merged
}

/// Without a unit it is in metres if its length is then `likely`.
fn fit(
    name: String,
    mut parts: Vec<Part>,
    (unit, likely): (Option<Unit>, RangeInclusive<f32>),
    notes: &mut Notes,
) -> Result<(Block, f32, Unit), ModelError> {
    let points = parts.iter().flat_map(|part| &part.vertices).map(|vertex| vertex.position);
    let bounds = Bounds::of_points(points)
        .filter(|bounds| bounds.size().max_element() > 1e-9)
        .ok_or(ModelError::OnePoint)?;
    let length = bounds.size().max_element();
    notes.add_if(unit.is_none() && !likely.contains(&length), Note::Scaled { length, metres: FITTED_SIZE });
    // A glTF file is in metres by the format's rule, which many exporters ignore.
    let is_doubtful = unit.is_none() && likely.contains(&length) && !LIKELY_SIZES.contains(&length);
    notes.add_if(is_doubtful, Note::UnlikelySize(rounded(length)));
    let unit = unit.unwrap_or(if likely.contains(&length) { Unit::M } else { Unit::Fit });
    let metres = unit.metres(length);
    if !Block::SCALES.contains(&metres) {
        return Err(ModelError::Size(metres));
    }
    // A flat model still needs a thickness to be scaled by.
    let shown = bounds.size() * (metres / length);
    let scale = shown
        .max(Vec3::splat(metres / 100.0))
        .clamp(Vec3::splat(*Block::SCALES.start()), Vec3::splat(*Block::SCALES.end()));
    let size = scale * (length / metres);
    for vertex in parts.iter_mut().flat_map(|part| &mut part.vertices) {
        vertex.position =
            ((vertex.position - bounds.centre()) / size).clamp(Vec3::splat(-0.5), Vec3::splat(0.5));
        vertex.normal = (vertex.normal * size / length).normalize_or(Vec3::Y);
    }
    Ok((
        Block { scale, ..Block::model(Model::new(name, parts).into(), Vec3::Y * shown.y / 2.0) },
        length,
        unit,
    ))
}

/// A length as it is told to the player: to the metre if it is large, and else to the millimetre.
pub fn rounded(metres: f32) -> f32 {
    if metres > 10.0 { metres.round() } else { (metres * 1000.0).round() / 1000.0 }
}

/// Whether a glow is what one would see of a surface, and not its colour. Both are linear.
pub fn outshines(glow: Vec3, color: Vec3) -> bool {
    glow.max_element() > (0.2 * color.max_element()).max(0.01)
}
