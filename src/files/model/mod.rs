//! Reads a model file of any format as a block that carries its mesh.

mod archive;
pub(super) mod conventions;
#[cfg(test)]
pub mod download_tests;
mod file;
pub(super) mod folder;
#[cfg(test)]
pub mod tests;

pub use conventions::MAX_BYTES;
use std::ops::RangeInclusive;
use std::path::Path;

use bevy::math::Vec3;
pub use file::ModelFile;
pub use folder::Folder;
use serde::{Deserialize, Serialize};

use super::error::formats::ModelError;
use super::note::Notes;
use super::{FileError, Import, Note, decode_leniently, gltf, obj, stem_of, stl};
use crate::build::{Block, Bounds, Model, Part};
use crate::common::names::named_enum;

/// OBJ and STL have no unit. A model whose longest side is within these is taken to be in metres.
pub const LIKELY_SIZES: RangeInclusive<f32> = 0.009_999..=40.0;
pub const FITTED_SIZE: f32 = 4.0;

named_enum! {
    pub enum Unit as "unit" { M, Cm, Mm, Inch, Fit }
}

impl Unit {
    /// Converts the length of a model's longest side from this unit to metres.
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
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Reading {
    pub unit: Option<Unit>,
    /// Whether an OBJ or glTF model has Z up, as STL always has.
    pub z_up: bool,
}

pub struct Loaded {
    /// The model, standing on the origin.
    pub block: Block,
    /// The length of its longest side, in the file's own units.
    pub length: f32,
    pub unit: Unit,
    pub notes: Vec<FileError>,
}

/// Parses a model and scales it. `path` is the one that the player gave, which may be an archive's.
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

fn stand_up(parts: &mut [Part]) {
    for vertex in parts.iter_mut().flat_map(|part| &mut part.vertices) {
        [vertex.position, vertex.normal] =
            [vertex.position, vertex.normal].map(|old| Vec3::new(old.x, old.z, -old.y));
    }
}

/// Merges the parts that have the same texture and coat.
fn merged(parts: Vec<Part>) -> Vec<Part> {
    let mut merged: Vec<Part> = Vec::new();
    for part in parts.into_iter().filter(|part| !part.triangles.is_empty()) {
        match merged.iter_mut().find(|other| other.has_surface_of(&part)) {
            Some(other) => other.append(part),
            None => merged.push(part),
        }
    }
    // A level limits the number of textured parts, and several parts may share a picture, so
    // the limit is applied again.
    let textured = merged.iter_mut().filter(|part| part.texture.is_some());
    textured.skip(Model::MAX_TEXTURES).for_each(|part| part.texture = None);
    merged
}

/// Makes the block, and returns it with its length in the file and its unit. With no unit given, a length in the
/// `likely` range is taken as metres, and any other is fitted.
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

/// Rounds a length for display: to the metre if it is large, and else to the millimetre.
pub fn rounded(metres: f32) -> f32 {
    if metres > 10.0 { metres.round() } else { (metres * 1000.0).round() / 1000.0 }
}
