//! Paints the textures of the scenery at start-up.

mod overhead;
mod tiles;

use bevy::prelude::*;
use bevy::render::render_resource::TextureFormat;
use bevy::tasks::ComputeTaskPool;
use image::{Rgba, RgbaImage};
use strum::VariantArray;

use crate::frame::Step;
use crate::render::{Map, Textures, mipmapped};

pub use tiles::clouds;

const SIDE: u32 = 512;

pub fn plugin(app: &mut App) {
    app.add_systems(PreStartup, paint).add_systems(Update, overhead::follow_build.in_set(Step::Show));
}

fn paint(mut commands: Commands, mut images: ResMut<Assets<Image>>) {
    let layers = ComputeTaskPool::get().scope(|scope| {
        Map::VARIANTS.iter().for_each(|&map| scope.spawn(async move { paint_tile(map) }));
    });
    let bare = overhead::paint();
    commands.insert_resource(overhead::BareMap(bare.clone()));
    let (colors, reliefs) = layers.into_iter().unzip();
    commands.insert_resource(Textures {
        color_maps: images.add(mipmapped(colors, TextureFormat::Rgba8Unorm)),
        relief_maps: images.add(mipmapped(reliefs, TextureFormat::Rgba8Unorm)),
        island_map: images.add(mipmapped(vec![bare], TextureFormat::Rgba8Unorm)),
    });
}

fn bytes(channels: Vec4) -> Rgba<u8> {
    Rgba(channels.to_array().map(|channel| (channel * 255.0 + 0.5) as u8))
}

/// Within two 8-bit steps, and with no `powf` for each texel.
fn root_of_linear(srgb: Vec3) -> Vec3 {
    srgb * (0.85 + 0.15 * srgb)
}

/// The colour map and the relief map of one layer.
fn paint_tile(map: Map) -> (RgbaImage, RgbaImage) {
    let uv = |x: u32, y: u32| (UVec2::new(x, y).as_vec2() + 0.5) / SIDE as f32;
    let Some((texel_at, depth)) = tiles::recipe(map) else {
        return (
            RgbaImage::new(SIDE, SIDE),
            RgbaImage::from_fn(SIDE, SIDE, |x, y| bytes(tiles::patterns(uv(x, y)))),
        );
    };
    let texels: Vec<_> = (0..SIDE * SIDE).map(|index| texel_at(uv(index % SIDE, index / SIDE))).collect();
    let at = |x: u32, y: u32| &texels[(y % SIDE * SIDE + x % SIDE) as usize];
    let color =
        RgbaImage::from_fn(SIDE, SIDE, |x, y| bytes(root_of_linear(at(x, y).color).extend(at(x, y).height)));
    let relief = RgbaImage::from_fn(SIDE, SIDE, |x, y| {
        let rise = Vec2::new(
            at(x + 1, y).height - at(x + SIDE - 1, y).height,
            at(x, y + 1).height - at(x, y + SIDE - 1).height,
        );
        let slope = rise * depth * SIDE as f32 / 2.0;
        bytes(((slope * 64.0 + 128.0) / 255.0).extend(at(x, y).roughness).extend(1.0))
    });
    (color, relief)
}
