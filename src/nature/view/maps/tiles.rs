//! The recipe of each tiling texture.

use bevy::prelude::*;

use crate::build::patterns::{Texel, cell, rough};
use crate::build::{Rgb, patterns as building};
use crate::common::noise::{Noise, ramp};
use crate::render::Map;

type Recipe = fn(Vec2) -> Texel;

/// Returns a map's recipe and the depth of its relief, as a fraction of the tile's width. `Map::Patterns` has none,
/// since it is not a surface.
pub fn recipe(map: Map) -> Option<(Recipe, f32)> {
    match map {
        Map::Rock => Some((rock, 0.028)),
        Map::Turf => Some((turf, 0.006)),
        Map::Bark => Some((bark, 0.03)),
        Map::Leaves => Some((leaves, 0.02)),
        Map::Mushroom => Some((mushroom, 0.012)),
        Map::Water => Some((water, 0.075)),
        Map::Patterns => None,
        Map::Chiselled => Some((building::chiselled, 0.016)),
        Map::Bricks => Some((building::bricks, 0.006)),
        Map::Trowelled => Some((building::trowelled, 0.004)),
        Map::Planks => Some((building::planks, 0.004)),
        Map::Tiles => Some((building::tiles, 0.012)),
        Map::Straw => Some((building::straw, 0.01)),
        Map::Slates => Some((building::slates, 0.008)),
        Map::Shingles => Some((building::shingles, 0.01)),
    }
}

fn srgb(hex: u32) -> Vec3 {
    Rgb::hex(hex).unit()
}

fn warp(uv: Vec2, seed: u32, repeats: i32, amount: f32) -> Vec2 {
    uv + Vec2::new(rough(uv, seed, [repeats; 2], 2), rough(uv, seed + 1, [repeats; 2], 2)) * amount
}

fn rock(uv: Vec2) -> Texel {
    let warped = warp(uv, 10, 6, 0.03);
    let (slab, chip) = (cell(warped, 12, [5, 5]), cell(warped, 13, [17, 17]));
    let (grit, stain) = (rough(uv, 14, [32, 32], 4), rough(uv, 15, [4, 4], 3));
    // Most joints are closed, or the rock would read as paving.
    let open = ramp(-0.1, 0.3, rough(uv, 16, [7, 7], 2));
    let joint = 1.0 - (1.0 - ramp(0.0, 0.06 + 0.06 * open, slab.border)) * (0.12 + 0.88 * open);
    let lean = slab.offset.dot(Vec2::from_angle(slab.value * 40.0));
    let flake = (chip.value - 0.5) * ramp(0.0, 0.2, chip.border);
    let height = 0.16
        + joint * (0.47 + (0.26 * (slab.value - 0.5) + 0.2 * lean) * ramp(0.0, 0.15, slab.border))
        + 0.16 * flake
        + 0.1 * grit;
    let stone = srgb(0x8f8480).lerp(srgb(0xb8a692), 0.7 * stain + 0.3 + 0.35 * slab.value);
    let lichen = ramp(0.3, 0.42, grit * 0.7 - stain * 0.6) * joint;
    let color = stone.lerp(srgb(0xc4bc94), lichen * 0.5) * (0.74 + 0.26 * joint + 0.14 * grit + 0.08 * flake);
    Texel { color, height, roughness: 0.82 + 0.2 * grit }
}

/// The turf is nearly grey, since the shader tints it.
fn turf(uv: Vec2) -> Texel {
    let (clumps, blades) = (rough(uv, 20, [9, 9], 3), rough(uv, 21, [96, 96], 2));
    let speck = cell(uv, 22, [26, 26]);
    let daisy =
        ramp(0.24, 0.16, speck.offset.length()) * ramp(0.3, 0.25, speck.value) * ramp(0.0, 0.1, clumps);
    let green = Vec3::new(0.69 + 0.1 * clumps, 0.7, 0.68) * (1.0 + 0.16 * clumps + 0.2 * blades);
    Texel {
        color: green.lerp(Vec3::new(1.0, 0.95, 1.0), daisy),
        height: 0.5 + 0.36 * clumps + 0.3 * blades,
        roughness: 0.95,
    }
}

fn bark(uv: Vec2) -> Texel {
    let plate = cell(warp(uv, 30, 8, 0.02), 32, [14, 3]);
    let fibre = rough(uv, 33, [64, 8], 2);
    let height = 0.2 + 0.6 * ramp(0.0, 0.35, plate.border) + 0.14 * fibre;
    let color = srgb(0x4a3428).lerp(srgb(0x96785c), height * (0.75 + 0.4 * plate.value));
    Texel { color, height, roughness: 0.95 - 0.2 * height }
}

/// Each leaf samples one spot: u picks its hue, and v how deep in the crown it is.
fn leaves(uv: Vec2) -> Texel {
    let mottle = rough(uv, 40, [24, 24], 1);
    let hue = Vec3::new(0.8, 0.94, 0.9).lerp(Vec3::new(1.0, 0.98, 0.7), 1.0 - (2.0 * uv.x - 1.0).abs());
    let depth = 0.55 + 0.42 * ramp(0.0, 0.9, uv.y);
    Texel { color: hue * (depth + 0.05 * mottle), height: 0.5 + 0.3 * mottle, roughness: 0.8 }
}

/// The cap seen from above fills the left half, and the stem the right.
fn mushroom(uv: Vec2) -> Texel {
    if uv.x > 0.5 {
        let fibre = rough(uv, 50, [64, 4], 1);
        return Texel {
            color: srgb(0xf0e2c8) * (0.95 + 0.08 * fibre),
            height: 0.5 + 0.2 * fibre,
            roughness: 0.85,
        };
    }
    let wart = cell(uv, 51, [12, 6]);
    let spot = ramp(0.03, 0.0, wart.offset.length() - 0.16 - 0.14 * wart.value);
    let cap = srgb(0xc8261c)
        .lerp(srgb(0xee6a2c), ((uv - Vec2::new(0.25, 0.5)) * Vec2::new(4.0, 2.0)).length_squared().min(1.0));
    Texel { color: cap.lerp(srgb(0xfff4e0), spot), height: 0.3 + 0.5 * spot, roughness: 0.4 + 0.5 * spot }
}

/// The height channel gives both the ripples and the pattern of the foam.
fn water(uv: Vec2) -> Texel {
    let warped = warp(uv, 60, 4, 0.04);
    let crests = Noise::tiling(62, IVec2::new(5, 9)).ridged(warped * Vec2::new(5.0, 9.0), 2);
    let height = 0.25 + 0.42 * crests + 0.42 * rough(warped, 63, [7, 12], 4);
    Texel { color: Vec3::new(0.9, 0.94, 0.95) + 0.08 * height, height, roughness: 0.17 - 0.08 * height }
}

pub fn clouds(uv: Vec2, octaves: u32) -> f32 {
    rough(uv, 72, [5, 5], octaves)
}

/// Returns four noise patterns, one in each channel: clouds, veins, cells and grain.
pub fn patterns(uv: Vec2) -> Vec4 {
    let warped = warp(uv, 70, 6, 0.07);
    let clouds = clouds(uv, 5);
    let veins = ramp(0.1, 0.0, cell(warped, 73, [7, 7]).border) * ramp(-0.35, 0.15, clouds);
    let facet = cell(uv, 74, [9, 9]);
    let glint = facet.value + 0.5 * facet.offset.dot(Vec2::from_angle(facet.value * 50.0));
    Vec4::new(0.5 + 0.75 * clouds, veins, glint, 0.5 + 0.6 * rough(uv, 75, [128, 128], 2))
}
