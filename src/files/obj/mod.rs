//! Reads Wavefront OBJ, for the island's plants and for the player's models alike.

mod error;
mod materials;
mod model;

use std::fmt::Write;

use bevy::math::{Vec2, Vec3};
pub use error::ObjError;
pub use model::load;

use crate::build::{Model, ModelVertex, Part, Rgb};
use crate::files::Cause;
use materials::Library;

/// Gives the bytes of a file that the model names.
pub type Fetch<'a> = &'a dyn Fn(&str) -> Result<Vec<u8>, Box<Cause>>;

const PLAIN: Rgb = Rgb::hex(0xd8d4cc);

pub struct Obj {
    /// Each with the name of its material.
    pub parts: Vec<(String, Part)>,
    /// What is missing.
    pub warnings: Vec<ObjError>,
}

pub fn parse(text: &str, fetch: Fetch) -> Result<Obj, ObjError> {
    let mut library = Library::read(text, fetch);
    let tidied = tidy(text)?;
    let options =
        tobj::LoadOptions { single_index: true, triangulate: true, ignore_points: true, ignore_lines: true };
    // `tobj` needs only the names, to tell which faces use which.
    let names: Vec<_> = library.names().collect();
    let numbered =
        |_: &_| Ok((vec![tobj::Material::default(); names.len()], names.iter().cloned().zip(0..).collect()));
    let mut unread = tidied.as_bytes();
    let (models, _) = tobj::load_obj_buf(&mut unread, &options, numbered).map_err(|error| {
        explain(error, tidied[..tidied.len() - unread.len()].lines().count().saturating_sub(1))
    })?;

    let mut parts = Vec::new();
    for mesh in models.into_iter().map(|model| model.mesh).filter(|mesh| !mesh.indices.is_empty()) {
        let name = mesh.material_id.and_then(|id| names.get(id)).cloned().unwrap_or_default();
        let (color, texture) = library.surface(&name, fetch);
        parts.push((name, Part { texture, ..part_of(&mesh, color.unwrap_or(PLAIN))? }));
    }
    if parts.is_empty() {
        return Err(ObjError::NoFaces);
    }
    Ok(Obj { parts, warnings: library.warnings })
}

/// Evens out what exporters write differently, line for line after one line that is put in front.
fn tidy(text: &str) -> Result<String, ObjError> {
    let values = |line: &str| line.split_whitespace().count();
    let colored = text.lines().any(|line| line.starts_with("v ") && values(line) >= 7 && !line.contains('#'));
    let (mut tidied, mut triangles) = ("mtllib all\n".to_owned(), 0);
    for line in text.lines().map(|line| line.trim()) {
        let (keyword, rest) = line.split_once(char::is_whitespace).unwrap_or((line, ""));
        let mut numbers = rest.split('#').next().unwrap_or_default().split_whitespace();
        let mut keep = |words: &mut dyn Iterator<Item = &str>| {
            tidied += keyword;
            words.for_each(|word| tidied.extend([" ", word]));
        };
        match keyword {
            "v" if !colored => keep(&mut numbers.take(3)),
            "v" if numbers.clone().count() >= 6 => keep(&mut numbers.take(6)),
            "v" => keep(&mut numbers.take(3).chain(["1"; 3])),
            "vt" => keep(&mut numbers.chain(["0"]).take(2)),
            "vn" => keep(&mut numbers),
            "f" => {
                triangles += numbers.clone().count().saturating_sub(2);
                keep(&mut numbers);
            }
            "usemtl" if !rest.is_empty() => _ = write!(tidied, "usemtl {}", rest.trim()),
            "o" | "g" => tidied += "g part",
            _ => {}
        }
        tidied.push('\n');
        if triangles > Model::MAX_TRIANGLES {
            return Err(ObjError::TooManyTriangles);
        }
    }
    Ok(tidied)
}

fn explain(error: tobj::LoadError, line: usize) -> ObjError {
    use tobj::LoadError::*;
    match error {
        FaceVertexOutOfBounds | FaceTexCoordOutOfBounds | FaceNormalOutOfBounds | FaceColorOutOfBounds => {
            ObjError::MissingVertex { line }
        }
        PositionParseError | NormalParseError | TexcoordParseError => ObjError::NotNumbers { line },
        _ => ObjError::Syntax { line, error },
    }
}

/// Vertex colours come before the material's `color`.
fn part_of(mesh: &tobj::Mesh, color: Rgb) -> Result<Part, ObjError> {
    let count = mesh.positions.len() / 3;
    // A list that only some of the faces add to cannot be matched up with the vertices.
    let vector =
        |list: &[f32], index: usize| (list.len() == 3 * count).then(|| Vec3::from_slice(&list[3 * index..]));
    let full_scale = if mesh.vertex_color.iter().any(|&channel| channel > 2.0) { 255.0 } else { 1.0 };
    let vertex = |index: usize| ModelVertex {
        position: Vec3::from_slice(&mesh.positions[3 * index..]),
        normal: vector(&mesh.normals, index).unwrap_or_default().normalize_or_zero(),
        uv: match mesh.texcoords.len() == 2 * count {
            true => Vec2::new(mesh.texcoords[2 * index], 1.0 - mesh.texcoords[2 * index + 1]),
            false => Vec2::ZERO,
        },
        color: vector(&mesh.vertex_color, index).map_or(color, |own| Rgb::from_unit(own / full_scale)),
    };
    let vertices: Vec<_> = (0..count).map(vertex).collect();
    if !vertices
        .iter()
        .all(|vertex| vertex.position.abs().cmplt(Vec3::splat(1e12)).all() && vertex.uv.is_finite())
    {
        return Err(ObjError::NotFinite);
    }
    let part = Part { texture: None, vertices, triangles: mesh.indices.as_chunks().0.to_vec() };
    Ok(if part.vertices.iter().any(|vertex| vertex.normal == Vec3::ZERO) { faceted(&part) } else { part })
}

/// With each triangle's own normal.
fn faceted(part: &Part) -> Part {
    let mut faceted = Part::default();
    for triangle in &part.triangles {
        let corners = triangle.map(|index| part.vertices[index as usize]);
        let [a, b, c] = corners.map(|corner| corner.position);
        let normal = (b - a).cross(c - a).normalize_or(Vec3::Y);
        faceted.triangles.push([0, 1, 2].map(|corner| faceted.vertices.len() as u32 + corner));
        faceted.vertices.extend(corners.map(|corner| ModelVertex { normal, ..corner }));
    }
    faceted
}
