//! Paints the textures of the scenery at start-up.

mod overhead;
mod tiles;

use bevy::prelude::*;
use bevy::render::render_resource::TextureFormat;
use bevy::winit::WinitPlugin;
use image::{Rgba, RgbaImage};
use strum::VariantArray;

use super::{GrowthBudget, StillGrowing};
use crate::game::frame::Step;
use crate::platform::{IS_BROWSER, Job, map_in_parallel, progress};
use crate::render::{Map, Shot, Textures, mipmapped};

pub use tiles::clouds;

const SIDE: u32 = 512;
/// A window starts with drafts of this side, which take a sixteenth of the time to paint.
const DRAFT_SIDE: u32 = 128;
/// The frames that are drawn with the drafts before the final textures are begun.
const HEAD_START: u32 = 4;

pub fn plugin(app: &mut App) {
    let is_draft = app.is_plugin_added::<WinitPlugin>();
    let job = Some(paint_all(if is_draft { DRAFT_SIDE } else { SIDE }));
    app.insert_resource(Painting { job, is_draft, frames: 0 }).add_systems(PreStartup, begin).add_systems(
        Update,
        (
            finish.in_set(Step::Present),
            (overhead::follow_land, overhead::follow_build).chain().in_set(Step::Show),
        ),
    );
}

#[derive(Resource)]
struct Painting {
    /// The background job that paints the tiling textures.
    job: Option<Job<[Image; 2]>>,
    /// Whether the final textures have not been begun.
    is_draft: bool,
    frames: u32,
}

fn paint_all(side: u32) -> Job<[Image; 2]> {
    Job::spawn(move || tile_maps(map_in_parallel(Map::VARIANTS, |&map| paint_tile(map, side)).into_iter()))
}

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

/// Swaps in the textures that have been painted. The first frame waits for some, and a photo for the final ones.
fn finish(
    shot: Res<Shot>,
    budget: GrowthBudget,
    mut growing: ResMut<StillGrowing>,
    mut painting: ResMut<Painting>,
    mut textures: ResMut<Textures>,
    mut images: ResMut<Assets<Image>>,
) -> Result {
    growing.0 |= painting.is_draft || painting.job.is_some();
    if !shot.is_drawn {
        return Ok(());
    }
    painting.frames = painting.frames.saturating_add(1);
    // A browser cannot wait for the final textures, so it must not give up the draft for them.
    let needs_draft = IS_BROWSER && painting.job.is_some();
    if painting.is_draft && !needs_draft && (budget.is_endless() || painting.frames > HEAD_START) {
        (painting.job, painting.is_draft) = (Some(paint_all(SIDE)), false);
    }
    let must_wait = !IS_BROWSER && (painting.frames == 1 || budget.is_endless());
    if let Some(job) = painting.job.take_if(|job| must_wait || job.is_finished()) {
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
fn paint_tile(map: Map, side: u32) -> (RgbaImage, RgbaImage) {
    let uv = |x: u32, y: u32| (UVec2::new(x, y).as_vec2() + 0.5) / side as f32;
    let Some((texel_at, depth)) = tiles::recipe(map) else {
        return (
            RgbaImage::new(side, side),
            RgbaImage::from_fn(side, side, |x, y| bytes(tiles::patterns(uv(x, y)))),
        );
    };
    let rows = (0..side).inspect(|_| progress::give_way());
    let texels: Vec<_> = rows.flat_map(|y| (0..side).map(move |x| uv(x, y))).map(texel_at).collect();
    let at = |x: u32, y: u32| &texels[(y % side * side + x % side) as usize];
    let color =
        RgbaImage::from_fn(side, side, |x, y| bytes(root_of_linear(at(x, y).color).extend(at(x, y).height)));
    let relief = RgbaImage::from_fn(side, side, |x, y| {
        let rise = Vec2::new(
            at(x + 1, y).height - at(x + side - 1, y).height,
            at(x, y + 1).height - at(x, y + side - 1).height,
        );
        let slope = rise * depth * side as f32 / 2.0;
        bytes(((slope * 64.0 + 128.0) / 255.0).extend(at(x, y).roughness).extend(1.0))
    });
    (color, relief)
}
