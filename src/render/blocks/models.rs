//! The meshes and textures of imported models, made when first needed.

use std::sync::{Arc, Weak};

use bevy::prelude::*;
use bevy::render::render_resource::TextureFormat;

use crate::build::{Model, Part};
use crate::files::texture;
use crate::render::{MeshBuilder, mipmapped, paint};

/// Any more are drawn small, so that no level can use up the adapter's memory.
const FULL_SIZE_TEXTURES: usize = 64;

pub struct PartAssets {
    pub mesh: Handle<Mesh>,
    pub picture: Option<Handle<Image>>,
}

#[derive(Resource, Default)]
pub struct ModelAssets(Vec<(Weak<Model>, Arc<[PartAssets]>)>);

impl ModelAssets {
    pub fn get(
        &mut self,
        model: &Arc<Model>,
        meshes: &mut Assets<Mesh>,
        images: &mut Assets<Image>,
    ) -> Arc<[PartAssets]> {
        self.0.retain(|(model, _)| model.strong_count() > 0);
        if let Some((_, parts)) = self.0.iter().find(|(known, _)| known.as_ptr() == Arc::as_ptr(model)) {
            return parts.clone();
        }
        let mut textures =
            self.0.iter().flat_map(|(_, parts)| parts.iter()).filter(|part| part.picture.is_some()).count();
        let upload = |part: &Part| {
            let mut pixels = part.texture.as_ref().and_then(|picture| texture::decode(picture).ok());
            textures += usize::from(pixels.is_some());
            if textures > FULL_SIZE_TEXTURES {
                pixels = pixels.map(|pixels| image::imageops::thumbnail(&pixels, 128, 128));
            }
            let picture =
                pixels.map(|pixels| images.add(mipmapped(vec![pixels], TextureFormat::Rgba8UnormSrgb)));
            PartAssets { mesh: meshes.add(mesh(part)), picture }
        };
        let parts: Arc<[_]> = model.parts.iter().map(upload).collect();
        self.0.push((Arc::downgrade(model), parts.clone()));
        parts
    }
}

fn mesh(part: &Part) -> Mesh {
    let mut mesh = MeshBuilder::default();
    mesh.triangles(0, &part.triangles);
    for vertex in &part.vertices {
        mesh.vertex(vertex.position, vertex.normal, vertex.uv, paint(vertex.color, 0));
    }
    mesh.build()
}
