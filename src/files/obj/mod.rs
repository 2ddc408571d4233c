//! Reads Wavefront OBJ, for the island's plants and for the player's models alike.
//!
//! The `tobj` crate's reader keeps positions as `f32`, fans concave faces, and drops a list that only some faces use.

mod geometry;
mod materials;
mod statements;

pub use geometry::parse;

use super::model::conventions::PLAIN;
use super::model::folder::Folder;
use super::{Cause, Note};
use crate::build::{Part, Sampling};
use materials::Library;

pub fn read(text: &str, folder: &mut Folder) -> Result<Vec<Part>, Cause> {
    let obj = parse(text, &mut folder.notes)?;
    let library = Library::read(&obj.libraries, folder);
    let is_alone = obj.faces.iter().all(|faces| faces.material.is_empty());
    let mut parts = Vec::new();
    for geometry::Faces { material, has_uvs, mut part, has_color } in obj.faces {
        let surface = library.surface(&material, (has_uvs, is_alone), folder);
        crate::platform::progress::check()?;
        for (vertex, has_color) in part.vertices.iter_mut().zip(&has_color) {
            // Vertex colours take precedence over the material's colour.
            vertex.color = if *has_color { vertex.color } else { surface.color.unwrap_or(PLAIN) };
            // OBJ's v coordinate runs up, and the game's runs down.
            let uv = vertex.uv * surface.scale + surface.offset;
            vertex.uv =
                if uv.is_finite() && has_uvs { uv.with_y(1.0 - uv.y) } else { bevy::math::Vec2::ZERO };
        }
        folder.notes.add_if(has_color.contains(&true) && has_color.contains(&false), Note::SomeColors);
        let sampling = Sampling { is_pixelated: false, wrap: [surface.wrap; 2] };
        parts.push(Part { coat: surface.coat, texture: surface.texture, sampling, ..part });
    }
    Ok(parts)
}
