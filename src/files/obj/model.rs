//! From an OBJ file on disk to a block that carries its mesh.

use std::path::{Path, PathBuf};

use bevy::math::Vec3;

use super::ObjError;
use crate::build::{Block, Bounds, Model, Part};
use crate::files::{Cause, FileError, decode_leniently, read_limited, stem_of};
use crate::progress;

const MAX_BYTES: u64 = 256 << 20;
/// OBJ has no unit. A model whose longest side is within these is taken to be in metres.
const LIKELY_SIZES: std::ops::RangeInclusive<f32> = 0.25..=40.0;
const FALLBACK_SIZE: f32 = 4.0;

/// The block stands on the origin. The warnings say what was missing or changed.
pub fn load(path: &Path) -> Result<(Block, Vec<ObjError>), FileError> {
    progress::begin("Reading the model", 0);
    let folder = path.parent().unwrap_or(Path::new(""));
    let fetch = |name: &str| {
        read_limited(&find(folder, name).ok_or(Cause::Missing)?, MAX_BYTES).map_err(|error| error.cause)
    };
    let bytes = read_limited(path, MAX_BYTES)?;
    let mut obj =
        super::parse(&decode_leniently(&bytes), &fetch).map_err(|cause| FileError::new(path, cause))?;

    let mut parts: Vec<Part> = Vec::new();
    for (_, part) in obj.parts {
        match parts.iter_mut().find(|other| other.texture == part.texture) {
            Some(other) => other.append(part),
            None => parts.push(part),
        }
    }
    let points = parts.iter().flat_map(|part| &part.vertices).map(|vertex| vertex.position);
    let bounds = Bounds::of_points(points)
        .filter(|bounds| bounds.size().max_element() > 1e-9)
        .ok_or_else(|| FileError::new(path, ObjError::OnePoint))?;
    let longest = bounds.size().max_element();
    // A flat model still needs a thickness to be scaled by.
    let size = bounds.size().max(Vec3::splat(longest / 100.0));
    for vertex in parts.iter_mut().flat_map(|part| &mut part.vertices) {
        vertex.position =
            ((vertex.position - bounds.centre()) / size).clamp(Vec3::splat(-0.5), Vec3::splat(0.5));
        vertex.normal = (vertex.normal * size / longest).normalize_or(Vec3::Y);
    }
    let mut scale = size;
    if !LIKELY_SIZES.contains(&longest) {
        scale *= FALLBACK_SIZE / longest;
        obj.warnings.push(ObjError::Scaled { length: longest, metres: FALLBACK_SIZE });
    }
    let block = Block::model(Model::new(stem_of(path), parts).into(), Vec3::Y * scale.y / 2.0);
    Ok((Block { scale, ..block }, obj.warnings))
}

/// Models name files by paths and in cases that were right only on the computer that made them.
fn find(folder: &Path, name: &str) -> Option<PathBuf> {
    let named = PathBuf::from(name.replace('\\', "/"));
    let beside = || {
        let wanted = named.file_name()?;
        let mut files = folder.join(".").read_dir().ok()?.flatten();
        files.find(|file| file.file_name().eq_ignore_ascii_case(wanted)).map(|file| file.path())
    };
    Some(folder.join(&named)).filter(|path| path.is_file()).or_else(beside).filter(|path| path.is_file())
}
