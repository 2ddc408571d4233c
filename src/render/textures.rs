//! The textures that all surfaces share.

use bevy::asset::RenderAssetUsages;
use bevy::prelude::*;
use bevy::render::extract_resource::{ExtractResource, ExtractResourcePlugin};
use bevy::render::render_asset::RenderAssets;
use bevy::render::render_resource::{Extent3d, TextureDataOrder, TextureDimension, TextureFormat};
use bevy::render::texture::GpuImage;
use bevy::render::{MainWorld, Render, RenderApp, RenderSystems};
use image::RgbaImage;
use strum::VariantArray;

use super::upload::Uploader;

pub fn plugin(app: &mut App) {
    app.init_resource::<IslandPatches>().add_plugins(ExtractResourcePlugin::<Textures>::default());
    app.sub_app_mut(RenderApp)
        .init_resource::<IslandPatches>()
        .add_systems(ExtractSchedule, |mut main: ResMut<MainWorld>, mut patches: ResMut<IslandPatches>| {
            patches.0.append(&mut main.resource_mut::<IslandPatches>().0);
        })
        .add_systems(Render, upload_patches.in_set(RenderSystems::PrepareResources));
}

/// The layers of the colour and relief maps. The shaders know them by these names.
#[derive(Clone, Copy, Debug, PartialEq, Eq, VariantArray)]
pub enum Map {
    Rock,
    Turf,
    Bark,
    Leaves,
    Mushroom,
    Water,
    Patterns,
    Chiselled,
    Bricks,
    Trowelled,
    Planks,
    Tiles,
    Straw,
    Slates,
    Shingles,
}

/// The shared textures. `nature::view::maps` paints them, and `bindings.wgsl` says what their channels hold.
#[derive(Resource, ExtractResource, Clone)]
pub struct Textures {
    pub color_maps: Handle<Image>,
    pub relief_maps: Handle<Image>,
    pub island_map: Handle<Image>,
}

/// Parts of the island's map that have been painted again, each with its first texel.
#[derive(Resource, Default)]
pub struct IslandPatches(pub Vec<(UVec2, RgbaImage)>);

fn upload_patches(
    mut patches: ResMut<IslandPatches>,
    textures: Res<Textures>,
    images: Res<RenderAssets<GpuImage>>,
    uploader: Uploader,
) {
    let Some(map) = images.get(&textures.island_map) else { return };
    for (origin, patch) in patches.0.drain(..) {
        let size = UVec2::from(patch.dimensions()).extend(1);
        uploader.texels::<[u8; 4]>(&map.texture, origin.extend(0), size, bytemuck::cast_slice(&patch));
    }
}

/// Returns an array texture of equally large layers, with mipmaps.
pub fn mipmapped(layers: Vec<RgbaImage>, format: TextureFormat) -> Image {
    let (width, height) = layers[0].dimensions();
    let size = Extent3d { width, height, depth_or_array_layers: layers.len() as u32 };
    let mut image = Image::new_uninit(size, TextureDimension::D2, format, RenderAssetUsages::RENDER_WORLD);
    let levels = width.max(height).ilog2() + 1;
    let mut data = Vec::new();
    for mut level in layers {
        for _ in 0..levels {
            data.extend_from_slice(&level);
            level = halved(&level);
        }
    }
    image.texture_descriptor.mip_level_count = levels;
    image.data_order = TextureDataOrder::LayerMajor;
    image.data = Some(data);
    image
}

pub fn halved(image: &RgbaImage) -> RgbaImage {
    let (width, height) = image.dimensions();
    RgbaImage::from_fn((width / 2).max(1), (height / 2).max(1), |x, y| {
        let mut sum = UVec4::splat(2);
        for (right, down) in [(0, 0), (1, 0), (0, 1), (1, 1)] {
            let texel = image.get_pixel((2 * x + right).min(width - 1), (2 * y + down).min(height - 1));
            sum += UVec4::from(texel.0.map(u32::from));
        }
        image::Rgba((sum / 4).to_array().map(|channel| channel as u8))
    })
}
