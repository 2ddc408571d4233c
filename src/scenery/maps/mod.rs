//! Paints the textures of the scenery at start-up.

mod overhead;
mod tiles;

use std::thread::JoinHandle;

use bevy::prelude::*;
use bevy::render::render_resource::TextureFormat;
use image::{Rgba, RgbaImage};
use strum::VariantArray;

use crate::frame::Step;
use crate::render::{Map, Shot, Textures, mipmapped};

pub use tiles::clouds;

const SIDE: u32 = 512;

pub fn plugin(app: &mut App) {
    let threads = bevy::tasks::available_parallelism().saturating_sub(1).max(1);
    let share =
        |maps: &'static [Map]| std::thread::spawn(|| Vec::from_iter(maps.iter().map(|&map| paint_tile(map))));
    let shares = Vec::from_iter(Map::VARIANTS.chunks(Map::VARIANTS.len().div_ceil(threads)).map(share));
    let painting = std::thread::spawn(|| {
        let tiles = shares.into_iter().flat_map(|share| share.join().expect("painting a tile cannot fail"));
        tile_maps(tiles)
    });
    app.insert_resource(Painting(Some(painting)))
        .add_systems(PreStartup, begin)
        .add_systems(Update, (finish.in_set(Step::Present), overhead::follow_build.in_set(Step::Show)));
}

/// The tiles take a second, and meanwhile the window opens and the shaders are compiled.
#[derive(Resource)]
struct Painting(Option<JoinHandle<[Image; 2]>>);

fn tile_maps(tiles: impl Iterator<Item = (RgbaImage, RgbaImage)>) -> [Image; 2] {
    let (colors, reliefs) = tiles.unzip();
    [colors, reliefs].map(|layers| mipmapped(layers, TextureFormat::Rgba8Unorm))
}

fn begin(mut commands: Commands, mut images: ResMut<Assets<Image>>) {
    let bare = overhead::paint();
    commands.insert_resource(overhead::BareMap(bare.clone()));
    let blanks = Map::VARIANTS.iter().map(|_| (RgbaImage::new(4, 4), RgbaImage::new(4, 4)));
    let [color_maps, relief_maps] = tile_maps(blanks).map(|maps| images.add(maps));
    let island_map = images.add(mipmapped(vec![bare], TextureFormat::Rgba8Unorm));
    commands.insert_resource(Textures { color_maps, relief_maps, island_map });
}

/// Nobody sees the world's first frame, which only has its shaders compiled. The second waits for the tiles.
fn finish(
    shot: Res<Shot>,
    mut painting: ResMut<Painting>,
    mut textures: ResMut<Textures>,
    mut images: ResMut<Assets<Image>>,
) -> Result {
    if let Some(thread) = painting.0.take_if(|_| shot.is_drawn) {
        let maps = thread.join().map_err(|_| "the textures could not be painted")?;
        [textures.color_maps, textures.relief_maps] = maps.map(|maps| images.add(maps));
    }
    Ok(())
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
