//! The meshes and textures of imported models, made when first needed.

use std::sync::{Arc, Weak};

use bevy::prelude::*;
use bevy::render::render_resource::TextureFormat;

use crate::build::{Model, Part};
use crate::files::texture;
use crate::render::{MeshBuilder, mipmapped, paint};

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
        let upload = |part: &Part| {
            let pixels = part.texture.as_ref().and_then(|picture| texture::decode(picture).ok());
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
