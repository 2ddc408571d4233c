//! The meshes and textures of imported models, made when first needed.

use std::sync::{Arc, Weak};

use bevy::prelude::*;
use bevy::render::render_resource::TextureFormat;

use crate::build::laying::far_flowers;
use crate::build::{Coat, Model, Part, Sampling};
use crate::files::texture;
use crate::render::{MeshBuilder, mipmapped, paint};

/// Textures beyond this number are shrunk, so that no level can use up the adapter's memory.
const FULL_SIZE_TEXTURES: usize = 64;

pub struct PartAssets {
    pub coat: Coat,
    pub mesh: Handle<Mesh>,
    pub far: Option<Handle<Mesh>>,
    pub picture: Option<Handle<Image>>,
    pub sampling: Sampling,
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
            pixels.iter_mut().filter(|_| part.coat == Coat::CutOut).for_each(color_holes);
            textures += usize::from(pixels.is_some());
            if textures > FULL_SIZE_TEXTURES {
                pixels = pixels.map(|pixels| image::imageops::thumbnail(&pixels, 128, 128));
            }
            let picture =
                pixels.map(|pixels| images.add(mipmapped(vec![pixels], TextureFormat::Rgba8UnormSrgb)));
            let far = model.plant.and_then(far_flowers).map(|far| meshes.add(mesh(&far)));
            PartAssets {
                coat: part.coat,
                mesh: meshes.add(mesh(part)),
                far,
                picture,
                sampling: part.sampling,
            }
        };
        let parts: Arc<[_]> = model.parts.iter().map(upload).collect();
        self.0.push((Arc::downgrade(model), parts.clone()));
        parts
    }
}

/// Gives transparent pixels the mean colour. They are often black, which would darken the edges of distant leaves.
fn color_holes(pixels: &mut image::RgbaImage) {
    let solid = || pixels.pixels().filter(|pixel| pixel[3] >= 128);
    let count = solid().count().max(1);
    let mean = [0, 1, 2]
        .map(|channel| (solid().map(|pixel| usize::from(pixel[channel])).sum::<usize>() / count) as u8);
    pixels.pixels_mut().filter(|pixel| pixel[3] < 128).for_each(|pixel| pixel.0[..3].copy_from_slice(&mean));
}

fn mesh(part: &Part) -> Mesh {
    let mut mesh = MeshBuilder::default();
    mesh.triangles(0, &part.triangles);
    for vertex in &part.vertices {
        mesh.vertex(
            vertex.position,
            vertex.normal,
            vertex.uv,
            paint(vertex.color, part.coat.material() as u8),
        );
    }
    mesh.build()
}
