//! Paints the textures of the scenery at start-up.

mod overhead;
mod tiles;

use bevy::prelude::*;
use bevy::render::render_resource::TextureFormat;
use image::{Rgba, RgbaImage};
use strum::VariantArray;

use crate::game::frame::Step;
use crate::platform::{Job, map_in_parallel};
use crate::render::{Map, Shot, Textures, mipmapped};

pub use tiles::clouds;

const SIDE: u32 = 512;

pub fn plugin(app: &mut App) {
    let painting =
        Job::spawn(|| tile_maps(map_in_parallel(Map::VARIANTS, |&map| paint_tile(map)).into_iter()));
    app.insert_resource(Painting(Some(painting))).add_systems(PreStartup, begin).add_systems(
        Update,
        (
            finish.in_set(Step::Present),
            (overhead::follow_land, overhead::follow_build).chain().in_set(Step::Show),
        ),
    );
}

/// The background job that paints the tiling textures. It takes a second, while the window opens and shaders compile.
#[derive(Resource)]
struct Painting(Option<Job<[Image; 2]>>);

fn tile_maps(tiles: impl Iterator<Item = (RgbaImage, RgbaImage)>) -> [Image; 2] {
    let (colors, reliefs) = tiles.unzip();
    [colors, reliefs].map(|layers| mipmapped(layers, TextureFormat::Rgba8Unorm))
}

fn begin(mut commands: Commands, mut images: ResMut<Assets<Image>>) {
    commands.init_resource::<overhead::IslandMap>();
    let blanks = Map::VARIANTS.iter().map(|_| (RgbaImage::new(4, 4), RgbaImage::new(4, 4)));
    let [color_maps, relief_maps] = tile_maps(blanks).map(|maps| images.add(maps));
    let island_map = images.add(mipmapped(vec![overhead::IslandMap::blank()], TextureFormat::Rgba8Unorm));
    commands.insert_resource(Textures { color_maps, relief_maps, island_map });
}

/// Waits for the painted textures and swaps them in. The world's first frame goes without them, since it only compiles
/// the shaders and is never seen.
fn finish(
    shot: Res<Shot>,
    mut painting: ResMut<Painting>,
    mut textures: ResMut<Textures>,
    mut images: ResMut<Assets<Image>>,
) -> Result {
    if let Some(job) = painting.0.take_if(|_| shot.is_drawn) {
        let maps = job.join().map_err(|_| "the textures could not be painted")?;
        [textures.color_maps, textures.relief_maps] = maps.map(|maps| images.add(maps));
    }
    Ok(())
}

fn bytes(channels: Vec4) -> Rgba<u8> {
    Rgba(channels.to_array().map(|channel| (channel * 255.0 + 0.5) as u8))
}

/// Approximates the square root of the linear colour to within two 8-bit steps, without a `powf` for each texel.
fn root_of_linear(srgb: Vec3) -> Vec3 {
    srgb * (0.85 + 0.15 * srgb)
}

/// Returns the colour map and the relief map of one layer.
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
