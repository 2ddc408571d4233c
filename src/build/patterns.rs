//! The patterns of the building materials. They are nearly grey, since a block's colour tints them.

use bevy::prelude::*;

use crate::build::Pattern;
use crate::common::noise::{Cell, Noise, hash, ramp};

pub struct Texel {
    /// The colour in sRGB.
    pub color: Vec3,
    pub height: f32,
    pub roughness: f32,
}

pub fn rough(uv: Vec2, seed: u32, repeats: [i32; 2], octaves: u32) -> f32 {
    Noise::tiling(seed, repeats.into()).rough(uv * IVec2::from(repeats).as_vec2(), octaves)
}

pub fn cell(uv: Vec2, seed: u32, repeats: [i32; 2]) -> Cell {
    Noise::tiling(seed, repeats.into()).cell(uv * IVec2::from(repeats).as_vec2())
}

/// Returns the function that gives a pattern's texel at a uv.
pub fn recipe(pattern: Pattern) -> fn(Vec2) -> Texel {
    match pattern {
        Pattern::Chiselled => chiselled,
        Pattern::Bricks => bricks,
        Pattern::Trowelled => trowelled,
        Pattern::Planks => planks,
        Pattern::Tiles => tiles,
        Pattern::Straw => straw,
        Pattern::Slates => slates,
        Pattern::Shingles => shingles,
    }
}

/// One tile of a pattern as a plain picture, to be multiplied by a colour.
pub fn picture(pattern: Pattern, side: u32) -> image::RgbImage {
    let texel_at = recipe(pattern);
    image::RgbImage::from_fn(side, side, |x, y| {
        let Texel { color, height, .. } = texel_at((UVec2::new(x, y).as_vec2() + 0.5) / side as f32);
        // The picture has no relief, so darken the deep parts instead.
        let shade = color * 1.13 * (0.7 + 0.3 * ramp(0.0, 0.5, height));
        image::Rgb(shade.to_array().map(|channel| (channel * 255.0) as u8))
    })
}

/// Returns a nearly grey texel. A positive `warmth` shifts it toward red, and a negative one toward blue.
fn grey(shade: f32, warmth: f32, height: f32) -> Texel {
    Texel { color: (1.0 + Vec3::new(1.0, 0.0, -1.2) * warmth) * shade * 0.89, height, roughness: 0.9 }
}

/// Finds the cell that holds `uv` in a grid with staggered rows. Returns two random values from −0.5 to 0.5 for that
/// cell, and the position within it.
fn staggered(uv: Vec2, [columns, rows]: [i32; 2], stagger: f32) -> (Vec2, Vec2) {
    let row = (uv.y * rows as f32) as i32;
    let along = uv.x * columns as f32 + (row as f32 * stagger).fract();
    let bits = hash(0, [along as i32 % columns, row]);
    (
        Vec2::new((bits & 255) as f32, (bits >> 8 & 255) as f32) / 255.0 - 0.5,
        Vec2::new(along.fract(), (uv.y * rows as f32).fract()),
    )
}

pub fn chiselled(uv: Vec2) -> Texel {
    let (flake, grit, stain) =
        (cell(uv, 200, [9, 11]), rough(uv, 201, [48, 48], 2), rough(uv, 202, [5, 5], 2));
    let lean = flake.offset.dot(Vec2::from_angle(flake.value * 40.0)) * ramp(0.0, 0.25, flake.border);
    grey(
        0.97 + 0.07 * stain + 0.05 * grit + 0.05 * lean,
        0.03 * stain,
        0.5 + 0.36 * lean + 0.09 * grit + 0.2 * stain,
    )
}

pub fn bricks(uv: Vec2) -> Texel {
    let ((traits, at), grit) = (staggered(uv, [6, 16], 0.5), rough(uv, 210, [48, 48], 2));
    let inside = ((0.5 - (at - 0.5).abs()) / Vec2::new(6.0, 16.0)).min_element() * 2.0;
    let face = ramp(0.003, 0.016, inside + 0.004 * grit);
    grey(0.96 + 0.2 * traits.x + 0.07 * grit, 0.07 * traits.y, face * (0.88 + 0.12 * grit))
}

pub fn trowelled(uv: Vec2) -> Texel {
    let (sweeps, stain) = (rough(uv, 220, [14, 18], 3), rough(uv, 221, [3, 3], 2));
    grey(0.98 + 0.035 * stain + 0.022 * sweeps, -0.015 * stain, 0.5 + 0.5 * sweeps)
}

/// Returns a texel of wooden planks, whose grain runs along u.
pub fn planks(uv: Vec2) -> Texel {
    let (traits, at) = staggered(uv, [1, 8], 0.0);
    let grain = rough(uv + Vec2::X * traits.y, 230, [4, 88], 2);
    let board = ramp(0.0, 0.055, 0.5 - (at.y - 0.5).abs());
    grey(
        (0.98 + 0.1 * traits.x + 0.11 * grain) * (0.68 + 0.32 * board),
        0.03 * traits.y,
        board * (0.7 + 0.25 * grain),
    )
}

/// Returns a texel of round-ended roof tiles, with each row overlapping the one below. +v points up the roof.
pub fn tiles(uv: Vec2) -> Texel {
    let end = |across: f32| 0.42 * (1.0 - (1.0 - (2.0 * across - 1.0).powi(2) * 0.96).sqrt());
    let (mut traits, mut at) = staggered(uv, [8, 8], 0.5);
    let mut under_next = 1.0 + end((at.x + 0.5).fract()) - at.y;
    if at.y < end(at.x) {
        under_next = end(at.x) - at.y;
        (traits, at) = staggered(uv.with_y((uv.y + 0.875).fract()), [8, 8], 0.5);
        at.y += 1.0;
    }
    let (gap, grit) = (ramp(0.0, 0.06, 0.5 - (at.x - 0.5).abs()), rough(uv, 240, [24, 24], 2));
    let lit = (0.66 + 0.34 * ramp(0.0, 0.28, under_next)) * (0.78 + 0.22 * gap);
    grey(
        lit * (1.03 + 0.13 * traits.x + 0.04 * grit),
        0.05 * traits.y,
        0.85 - 0.45 * at.y + 0.12 * gap + 0.1 * traits.x,
    )
}

/// Returns a texel of square-ended pieces in overlapping rows. `ragged` is how much their lengths differ.
fn lapped(uv: Vec2, columns: i32, ragged: f32) -> (Vec2, Texel) {
    let (mut traits, mut at) = staggered(uv, [columns, 8], 0.5);
    let end = ragged * (traits.y + 0.5);
    let mut under_next = 1.0 - at.y;
    if at.y < end {
        under_next = end - at.y;
        (traits, at) = staggered(uv.with_y((uv.y + 0.875).fract()), [columns, 8], 0.5);
        at.y += 1.0;
    }
    let gap = ramp(0.0, 0.012 * columns as f32 / 2.0, 0.5 - (at.x - 0.5).abs());
    let lit = (0.7 + 0.3 * ramp(0.0, 0.2, under_next)) * (0.7 + 0.3 * gap);
    (
        traits,
        grey(
            lit * (1.02 + 0.2 * traits.x),
            0.04 * traits.y,
            0.8 - 0.45 * at.y + 0.12 * gap + 0.12 * traits.x,
        ),
    )
}

/// Returns a texel of split slates. +v points up the roof.
pub fn slates(uv: Vec2) -> Texel {
    let ((_, slate), cleft) = (lapped(uv, 6, 0.12), rough(uv, 260, [14, 30], 2));
    Texel { color: slate.color * (1.0 + 0.06 * cleft), height: slate.height + 0.08 * cleft, ..slate }
}

/// Returns a texel of wooden shingles, whose grain runs up the roof along +v.
pub fn shingles(uv: Vec2) -> Texel {
    let (traits, shingle) = lapped(uv, 12, 0.35);
    let grain = rough(uv + Vec2::Y * traits.x, 270, [96, 6], 2);
    Texel { color: shingle.color * (1.0 + 0.13 * grain), height: shingle.height + 0.1 * grain, ..shingle }
}

/// Returns a texel of thatch, whose stalks run along v.
pub fn straw(uv: Vec2) -> Texel {
    let (stalks, bundles) = (rough(uv, 250, [110, 7], 2), rough(uv, 251, [16, 4], 2));
    // Each course ends in a ragged fringe, which shades the one below it.
    let up = (uv.y * 4.0 + 0.35 * stalks + 0.3 * bundles).rem_euclid(1.0);
    let shade = 1.0 - 0.13 * ramp(0.55, 1.0, up);
    grey(
        (0.98 + 0.17 * stalks + 0.08 * bundles) * shade,
        0.03 * bundles,
        0.7 + 0.3 * stalks + 0.3 * bundles - 0.4 * up,
    )
}
