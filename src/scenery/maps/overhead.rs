//! The island seen from above: its depths, and where turf, sand, worn earth and foam lie.

use std::sync::Arc;

use bevy::platform::collections::HashMap;
use bevy::prelude::*;
use image::{Rgba, RgbaImage};

use crate::island::groves::PLANTS;
use crate::island::species::Species;
use crate::island::{self, sea, turf_at};
use crate::life::{Ground, PLOT, Plot};
use crate::noise::{Noise, ramp};
use crate::render::IslandPatches;
use crate::scene::SceneSettings;

const SIDE: u32 = 512;
const TEXEL: f32 = island::SIZE / SIDE as f32;

/// The map with nothing built.
#[derive(Resource)]
pub struct BareMap(pub RgbaImage);

fn place(texel: UVec2) -> Vec2 {
    (texel.as_vec2() + 0.5) * TEXEL - island::SIZE / 2.0
}

fn texel_at(at: Vec2) -> UVec2 {
    ((at + island::SIZE / 2.0) / TEXEL).round().as_uvec2().min(UVec2::splat(SIDE))
}

pub fn paint() -> RgbaImage {
    let mut map = RgbaImage::from_fn(SIDE, SIDE, |x, y| bare(place(UVec2::new(x, y))));
    for rock in PLANTS.iter().filter(|plant| plant.species == Species::Boulder).map(|plant| plant.transform) {
        let radius = ((0.72 * rock.scale.x).powi(2) - (rock.translation.y - sea::LEVEL).powi(2)).sqrt();
        let [low, high] = [-1.0, 1.0].map(|side| texel_at(rock.translation.xz() + side * (radius + 2.0)));
        for texel in (low.y..high.y).flat_map(|y| (low.x..high.x).map(move |x| UVec2::new(x, y))) {
            add_foam(
                &mut map[texel.into()],
                place(texel),
                1.0 - (place(texel).distance(rock.translation.xz()) - radius) / 2.0,
            );
        }
    }
    map
}

fn bare(at: Vec2) -> Rgba<u8> {
    let height = island::height(at);
    let over_sea = height - sea::LEVEL;
    if over_sea < -10.0 {
        return super::bytes(Vec4::new(0.0, 0.0, 1.0, 1.0));
    }
    let sand = ramp(2.3, 1.2, over_sea + 2.0 * Noise::new(81).rough(at / 21.0, 2));
    let rises = (0..6).map(|step| {
        let reach = if step % 2 == 0 { 2.5 } else { 6.0 };
        (island::height(at + Vec2::from_angle(step as f32 * 1.047) * reach) - height) / reach
    });
    let openness = 1.0 - (rises.sum::<f32>() * 0.3).clamp(0.0, 0.45);
    super::bytes(Vec4::new((over_sea + 10.0) / 12.0, turf_at(at), sand, openness))
}

fn add_foam(texel: &mut Rgba<u8>, at: Vec2, foam: f32) {
    if island::height(at) < sea::LEVEL {
        texel[1] = texel[1].max((foam * 255.0) as u8);
    }
}

pub fn follow_build(
    (ground, scene, bare): (Res<Ground>, Res<SceneSettings>, Res<BareMap>),
    mut patches: ResMut<IslandPatches>,
    mut painted: Local<HashMap<IVec2, (Arc<Plot>, bool)>>,
) {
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
            let (mut texel, land) = (bare.0[(first.x + x, first.y + y)], island::height(at));
            if land < sea::LEVEL {
                add_foam(&mut texel, at, plot.foam(at));
            } else if scene.weathering {
                let wear = plot.wear(Vec3::new(at.x, land, at.y));
                texel[2] = texel[2].max((f32::from(texel[1]) * (4.0 * wear).min(1.0)) as u8);
                texel[1] = (f32::from(texel[1]) * (1.0 - wear)) as u8;
            }
            texel
        });
        patches.0.push((first, patch));
    }
}
