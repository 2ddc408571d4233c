//! A rowing boat, and what lies about a quay.

use std::f32::consts::FRAC_PI_6;

use bevy::math::{Quat, Vec3};

use super::super::builder::{Builder, divide};
use super::{LINEN, matt, straw};

/// The stations of the hull from the stern to the bow, each with its half width and how far its sheer rises.
const STATIONS: [(f32, f32, f32); 6] = [
    (-1.55, 0.42, 0.03),
    (-0.8, 0.6, 0.0),
    (0.0, 0.64, 0.0),
    (0.7, 0.53, 0.02),
    (1.22, 0.3, 0.06),
    (1.58, 0.02, 0.11),
];

pub fn rowing_boat(builder: &mut Builder) {
    for pair in STATIONS.windows(2) {
        // Each strake laps over the one below it. The top one is painted.
        for (strake, (flare, y)) in [(0.8, 0.09), (0.91, 0.26), (1.0, 0.43)].into_iter().enumerate() {
            let paint = [builder.walls, matt(LINEN), builder.roof][strake];
            for side in [-1.0, 1.0] {
                let ends = [0, 1]
                    .map(|end| Vec3::new(side * pair[end].1 * flare, y + pair[end].2 * flare, pair[end].0));
                let lap = (ends[1] - ends[0]).normalize() * 0.015;
                builder.beam(paint, [ends[0] - lap, ends[1] + lap], [0.2, 0.06], Vec3::new(side, -0.3, 0.0));
            }
        }
        let ([back, front], [aft, fore]) = ([pair[0].0, pair[1].0], [pair[0].1 * 0.86, pair[1].1 * 0.86]);
        let (floor, narrow) = (builder.walls.tinted(-1.5), aft.min(fore));
        // The air between the bottom and the floorboards keeps them above the water.
        for [low, high] in [[0.02, 0.06], [0.21, 0.24]] {
            builder.cuboid(floor, [-narrow, low, back], [narrow, high, front]);
        }
        for side in [-1.0, 1.0] {
            let (wide, to_narrow) = if aft > fore { (back, front - back) } else { (front, back - front) };
            let legs = [Vec3::Z * to_narrow, Vec3::X * side * (aft - fore).abs()];
            builder.triangle(floor, Vec3::new(side * narrow, 0.19, wide), legs, 0.1);
        }
    }
    builder.slab(builder.roof, [0.0, 0.03, -1.55], [0.84, 0.53, 0.06]);
    builder.slab(builder.trim, [0.0, 0.05, 1.58], [0.09, 0.66, 0.09]);
    for (z, width) in [(-1.3, 0.9), (0.0, 1.2), (0.9, 0.82)] {
        builder.slab(builder.walls, [0.0, 0.38, z], [width, 0.04, 0.26]);
    }
    for x in [-0.36, 0.36] {
        builder.pole(builder.trim, [x * 0.5, 0.45, 1.0], [x, 0.45, -0.9], 0.04);
        builder.slab(builder.trim, [x * 1.03, 0.44, -1.1], [0.13, 0.02, 0.46]);
    }
}

/// Lays a net that is hung up to dry, with its floats.
pub fn net(builder: &mut Builder) {
    let twine = builder.roof;
    let knot = |x: f32, share: f32| {
        Vec3::new(x, 1.62 - share * (1.1 + 0.25 * (1.0 - x * x)), 0.06 * (x * 6.0).sin() * share)
    };
    [-1.05, 1.05].into_iter().for_each(|x| builder.disc(builder.trim, [x, -0.1, 0.0], 0.08, 1.9));
    builder.pole(builder.walls, [-1.15, 1.65, 0.0], [1.15, 1.65, 0.0], 0.06);
    for (index, left, right) in divide(-0.95, 0.95, 0.16) {
        builder.beam(twine, [knot(left, 0.0), knot(left, 1.0)], [0.014, 0.014], Vec3::Z);
        if index % 2 == 0 {
            builder.ball(matt(0xf0a848), knot(left.midpoint(right), 1.0).into(), [0.1, 0.08, 0.08]);
        }
    }
    for row in 1..=8 {
        for (_, left, right) in divide(-0.95, 0.8, 0.45) {
            builder.beam(twine, [left, right].map(|x| knot(x, row as f32 / 8.0)), [0.014, 0.012], Vec3::Z);
        }
    }
}

pub fn bollard(builder: &mut Builder) {
    builder.disc(builder.trim, [0.0, -0.05, 0.0], 0.26, 0.58);
    builder.ball(builder.roof, [0.0, 0.53, 0.0], [0.34, 0.14, 0.34]);
    [0.2, 0.26, 0.32].into_iter().for_each(|y| builder.ball(straw(), [0.0, y, 0.0], [0.36, 0.09, 0.36]));
}

pub fn lobster_pot(builder: &mut Builder) {
    let arch = |x: f32, step: u8| {
        Vec3::new(x, 0.04, 0.0)
            + Quat::from_rotation_x(f32::from(step) * FRAC_PI_6) * Vec3::NEG_Z * Vec3::new(1.0, 0.39, 0.23)
    };
    builder.slab(builder.walls, [0.0; 3], [0.7, 0.04, 0.5]);
    for step in 0..6 {
        builder.beam(builder.walls, [arch(-0.35, step), arch(0.35, step)], [0.03, 0.015], arch(0.0, step));
        for x in [-0.32, 0.0, 0.32] {
            builder.beam(builder.trim, [arch(x, step), arch(x, step + 1)], [0.025, 0.03], Vec3::X);
        }
    }
    builder.ball(matt(0xd85038), [0.0, 0.09, 0.0], [0.28, 0.1, 0.13]);
}
