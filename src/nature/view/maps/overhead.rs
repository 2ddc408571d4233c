//! The island seen from above: its depths, and where turf, sand, worn earth and foam lie.

use std::sync::Arc;

use bevy::platform::collections::HashMap;
use bevy::prelude::*;
use image::{Rgba, RgbaImage, imageops};

use crate::build::Build;
use crate::build::land::species::Species;
use crate::build::land::{self, Cover, Land, LandWatcher, TileKey};
use crate::nature::{Ground, PLOT, Plot};
use crate::render::IslandPatches;
use crate::scene::SceneSettings;

const SIDE: u32 = 512;
const TEXEL: f32 = land::SIZE / SIDE as f32;
/// A texel depends on the land and the boulders up to this many metres away.
const MARGIN: f32 = 8.0;

/// The state that the island's map on the GPU was last painted from.
#[derive(Resource)]
pub struct IslandMap {
    /// The map with nothing built on the land.
    bare: RgbaImage,
    watcher: LandWatcher,
    /// The plots that have been painted over the bare map, each with whether weathering was on.
    plots: HashMap<IVec2, (Arc<Plot>, bool)>,
}

impl Default for IslandMap {
    fn default() -> Self {
        Self { bare: RgbaImage::new(SIDE, SIDE), watcher: default(), plots: default() }
    }
}

impl IslandMap {
    /// Returns the texture before any land is painted. The map is its upper half, and the covers are its lower half.
    pub fn blank() -> RgbaImage {
        RgbaImage::new(SIDE, 2 * SIDE)
    }
}

fn place(texel: UVec2) -> Vec2 {
    (texel.as_vec2() + 0.5) * TEXEL - land::SIZE / 2.0
}

fn texel_at(at: Vec2) -> UVec2 {
    ((at + land::SIZE / 2.0) / TEXEL).round().as_uvec2().min(UVec2::splat(SIDE))
}

/// Returns the texels of an area. `max` is exclusive.
fn texels(area: Rect) -> URect {
    URect { min: texel_at(area.min), max: texel_at(area.max) }
}

/// Repaints the parts of the map where the land has changed.
pub fn follow_land(build: Res<Build>, mut map: ResMut<IslandMap>, mut patches: ResMut<IslandPatches>) {
    let land = build.land();
    for changed in merged(map.watcher.changes(land)) {
        let (area, near) = (changed.inflate(MARGIN), texels(changed.inflate(1.5)));
        let covers = RgbaImage::from_fn(near.width(), near.height(), |x, y| {
            covers(place(near.min + UVec2::new(x, y)), land)
        });
        patches.0.push((near.min + UVec2::Y * SIDE, covers));
        let (first, patch) = (texels(area).min, paint(area, land));
        imageops::replace(&mut map.bare, &patch, first.x.into(), first.y.into());
        patches.0.push((first, patch));
        Ground::keys(area).for_each(|key| _ = map.plots.remove(&key));
    }
}

/// Joins the areas that touch, since their margins would be painted several times over.
fn merged(areas: Vec<Rect>) -> Vec<Rect> {
    let mut merged = Vec::<Rect>::new();
    for area in areas {
        let touching = merged.extract_if(.., |other| !other.intersect(area).is_empty());
        let joined = touching.fold(area, |joined, other| joined.union(other));
        merged.push(joined);
    }
    merged
}

fn covers(at: Vec2, land: &Land) -> Rgba<u8> {
    let [field, crops] = [Cover::Field, Cover::Crops].map(|cover| land.share_of(at, cover));
    super::bytes(Vec4::new(land.sandiness(at), field + crops, crops, land.dampness(at)))
}

fn paint(area: Rect, land: &Land) -> RgbaImage {
    let whole = texels(area);
    let mut patch = RgbaImage::from_fn(whole.width(), whole.height(), |x, y| {
        bare(place(whole.min + UVec2::new(x, y)), land)
    });
    let plants = Vec::from_iter(TileKey::touching(&[area], MARGIN).flat_map(|key| land.plants_in(key)));
    for rock in plants.iter().filter(|plant| plant.species == Species::Boulder).map(|plant| plant.transform) {
        let radius = ((0.72 * rock.scale.x).powi(2) - (rock.translation.y - land.sea_level()).powi(2)).sqrt();
        if radius.is_nan() {
            continue;
        }
        let middle = rock.translation.xz();
        let URect { min, max } =
            texels(Rect::from_center_half_size(middle, Vec2::splat(radius + 2.0))).intersect(whole);
        for texel in (min.y..max.y).flat_map(|y| (min.x..max.x).map(move |x| UVec2::new(x, y))) {
            if land.height(place(texel)) < land.sea_level() {
                add_foam(
                    &mut patch[(texel - whole.min).into()],
                    1.0 - (place(texel).distance(middle) - radius) / 2.0,
                );
            }
        }
    }
    patch
}

fn bare(at: Vec2, land: &Land) -> Rgba<u8> {
    let height = land.height(at);
    let over_sea = height - land.sea_level();
    if over_sea < -10.0 {
        return super::bytes(Vec4::new(0.0, 0.0, 1.0, 1.0));
    }
    let rises = (0..6).map(|step| {
        let reach = if step % 2 == 0 { 2.5 } else { 6.0 };
        (land.height(at + Vec2::from_angle(step as f32 * 1.047) * reach) - height) / reach
    });
    let openness = 1.0 - (rises.sum::<f32>() * 0.3).clamp(0.0, 0.45);
    super::bytes(Vec4::new((over_sea + 10.0) / 12.0, land.turf(at), land.loose_ground(at), openness))
}

fn add_foam(texel: &mut Rgba<u8>, foam: f32) {
    texel[1] = texel[1].max((foam * 255.0) as u8);
}

/// Paints foam and worn earth around what is built.
pub fn follow_build(
    ground: Res<Ground>,
    scene: Res<SceneSettings>,
    mut map: ResMut<IslandMap>,
    mut patches: ResMut<IslandPatches>,
) {
    let (land, IslandMap { bare, plots: painted, .. }) = (&ground.land, &mut *map);
    for (key, plot) in ground.plots() {
        if painted
            .get(&key)
            .is_some_and(|(known, weathering)| Arc::ptr_eq(known, plot) && *weathering == scene.weathering)
        {
            continue;
        }
        painted.insert(key, (plot.clone(), scene.weathering));
        let (first, side) = (texel_at(Ground::area(key).min), (PLOT / TEXEL).round() as u32);
        let patch = RgbaImage::from_fn(side, side, |x, y| {
            let at = place(first + UVec2::new(x, y));
            let (mut texel, point) = (bare[(first.x + x, first.y + y)], land.point(at));
            if point.y < land.sea_level() {
                add_foam(&mut texel, plot.foam(at, land));
            } else if scene.weathering {
                let wear = plot.wear(point);
                texel[2] = texel[2].max((f32::from(texel[1]) * (4.0 * wear).min(1.0)) as u8);
                texel[1] = (f32::from(texel[1]) * (1.0 - wear)) as u8;
            }
            texel
        });
        patches.0.push((first, patch));
    }
}
