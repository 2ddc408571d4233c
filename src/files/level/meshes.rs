//! Models inside a level, so that it opens whole without the files that they came from.

use std::sync::Arc;

use base64::Engine;
use base64::prelude::BASE64_STANDARD;
use bevy::math::{Vec2, Vec3};
use serde::{Deserialize, Serialize};

use super::error::RecordError;
use crate::build::laying::plant_model;
use crate::build::structure::PlantKind;
use crate::build::{Coat, Model, ModelVertex, Part, Rgb, Sampling, Wrap};
use crate::files::texture;

/// The size of a vertex: eight little-endian floats for the position, normal and uv, and three bytes of colour.
const VERTEX_BYTES: usize = 35;

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields, expecting = "a mesh with a name and parts")]
pub struct MeshRecord {
    name: String,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    parts: Vec<PartRecord>,
    /// A generated plant stores its kind and colour variety here, and has no parts.
    #[serde(skip_serializing_if = "Option::is_none")]
    plant: Option<(PlantKind, usize)>,
}

/// One part of a mesh. The vertices, triangles and texture are encoded in Base64.
#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields, expecting = "a part with vertices and triangles")]
struct PartRecord {
    vertices: String,
    triangles: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    texture: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    coat: Option<Coat>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pixelated: Option<bool>,
    #[serde(skip_serializing_if = "Option::is_none")]
    wrap: Option<[Wrap; 2]>,
}

impl From<&Model> for MeshRecord {
    fn from(model: &Model) -> Self {
        let plant = model.plant.map(|plant| (plant.kind, plant.variety));
        let parts = model.parts.iter().filter(|_| plant.is_none()).map(PartRecord::from).collect();
        Self { name: model.name.clone(), parts, plant }
    }
}

impl TryFrom<MeshRecord> for Arc<Model> {
    type Error = RecordError;

    fn try_from(record: MeshRecord) -> Result<Self, RecordError> {
        if let Some((kind, variety)) = record.plant {
            return Ok(plant_model(kind, variety));
        }
        if record.parts.iter().filter(|part| part.texture.is_some()).count() > Model::MAX_TEXTURES {
            return Err(RecordError::TooManyTextures);
        }
        let parts = record.parts.into_iter().map(Part::try_from).collect::<Result<Vec<_>, _>>()?;
        if !(1..=Model::MAX_TRIANGLES).contains(&parts.iter().map(|part| part.triangles.len()).sum()) {
            return Err(RecordError::TriangleCount);
        }
        Ok(Model::new(record.name, parts).into())
    }
}

impl From<&Part> for PartRecord {
    fn from(part: &Part) -> Self {
        let mut vertices = Vec::with_capacity(part.vertices.len() * VERTEX_BYTES);
        for ModelVertex { position, normal, uv, color } in &part.vertices {
            let numbers = position.as_ref().iter().chain(normal.as_ref()).chain(uv.as_ref());
            vertices.extend(numbers.flat_map(|number| number.to_le_bytes()).chain(color.0));
        }
        let triangles: Vec<_> =
            part.triangles.as_flattened().iter().flat_map(|index| index.to_le_bytes()).collect();
        Self {
            vertices: BASE64_STANDARD.encode(vertices),
            triangles: BASE64_STANDARD.encode(triangles),
            texture: part.texture.as_ref().map(|texture| BASE64_STANDARD.encode(&texture.0)),
            coat: Some(part.coat).filter(|coat| *coat != Coat::Matte),
            pixelated: part.sampling.is_pixelated.then_some(true),
            wrap: Some(part.sampling.wrap).filter(|wrap| *wrap != [Wrap::Repeat; 2]),
        }
    }
}

impl TryFrom<PartRecord> for Part {
    type Error = RecordError;

    fn try_from(record: PartRecord) -> Result<Self, RecordError> {
        let unpack = |field: &'static str, text: &str, unit: usize| {
            let bytes = BASE64_STANDARD.decode(text).ok();
            let whole = bytes.filter(|bytes| !bytes.is_empty() && bytes.len().is_multiple_of(unit));
            whole.ok_or(RecordError::Damaged(field))
        };
        let vertices = unpack("vertices", &record.vertices, VERTEX_BYTES)?;
        let vertices: Option<Vec<_>> = vertices.as_chunks().0.iter().map(vertex).collect();
        let vertices = vertices.ok_or(RecordError::BadVertex)?;
        let indices = unpack("triangles", &record.triangles, 12)?;
        let indices: Vec<_> = indices.as_chunks().0.iter().copied().map(u32::from_le_bytes).collect();
        if indices.iter().any(|&index| index as usize >= vertices.len()) {
            return Err(RecordError::MissingVertex);
        }
        let picture = |text: String| {
            let kept = texture::Picture::import(unpack("texture", &text, 1)?);
            kept.map(|picture| picture.texture).map_err(RecordError::from)
        };
        Ok(Self {
            coat: record.coat.unwrap_or_default(),
            texture: record.texture.map(picture).transpose()?,
            sampling: Sampling {
                is_pixelated: record.pixelated.unwrap_or_default(),
                wrap: record.wrap.unwrap_or_default(),
            },
            vertices,
            triangles: indices.as_chunks().0.to_vec(),
        })
    }
}

fn vertex(bytes: &[u8; VERTEX_BYTES]) -> Option<ModelVertex> {
    let (numbers, color) = bytes.as_chunks();
    let numbers: [f32; 8] = std::array::from_fn(|index| f32::from_le_bytes(numbers[index]));
    let (position, normal) = (Vec3::from_slice(&numbers), Vec3::from_slice(&numbers[3..]));
    let (uv, color) = (Vec2::from_slice(&numbers[6..]), Rgb(color.try_into().ok()?));
    let is_sound = position.abs().cmple(Vec3::splat(0.5)).all() && normal.is_normalized() && uv.is_finite();
    is_sound.then_some(ModelVertex { position, normal, uv, color })
}
