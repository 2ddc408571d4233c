//! Reads Wavefront OBJ.

use bevy::math::{Vec2, Vec3};

use super::decode;
use crate::build::{ModelVertex, Part, Rgb};

/// Gives the bytes of a file that the model names.
pub type Fetch<'a> = &'a dyn Fn(&str) -> Result<Vec<u8>, String>;

pub struct Obj {
    pub parts: Vec<Part>,
}

pub fn parse(text: &str, fetch: Fetch) -> Result<Obj, String> {
    let options =
        tobj::LoadOptions { single_index: true, triangulate: true, ignore_points: true, ignore_lines: true };
    let (models, materials) = tobj::load_obj_buf(&mut text.as_bytes(), &options, |name| {
        let bytes = fetch(&name.to_string_lossy()).map_err(|_| tobj::LoadError::OpenFileFailed)?;
        tobj::load_mtl_buf(&mut decode(&bytes).map_err(|_| tobj::LoadError::ReadError)?.as_bytes())
    })
    .map_err(|error| error.to_string())?;
    let materials = materials.unwrap_or_default();
    let part = |model: tobj::Model| {
        let mesh = model.mesh;
        let material = mesh.material_id.and_then(|id| materials.get(id));
        let vertex = |index: usize| ModelVertex {
            position: Vec3::from_slice(&mesh.positions[3 * index..]),
            normal: Vec3::from_slice(&mesh.normals[3 * index..]),
            uv: Vec2::new(mesh.texcoords[2 * index], 1.0 - mesh.texcoords[2 * index + 1]),
            color: Rgb::from_unit(
                material.and_then(|material| material.diffuse).map_or(Vec3::ONE, Vec3::from),
            ),
        };
        Part {
            material: material.map(|material| material.name.clone()).unwrap_or_default(),
            vertices: (0..mesh.positions.len() / 3).map(vertex).collect(),
            triangles: mesh.indices.as_chunks().0.to_vec(),
        }
    };
    Ok(Obj { parts: models.into_iter().map(part).collect() })
}
