//! What stands in a street or a market.

use std::f32::consts::{FRAC_PI_2, PI, TAU};

use bevy::math::{Isometry3d, Quat, Vec3};

use super::super::builder::{Builder, RolePaint, divide};
use super::super::features::iron;
use super::{LINEN, PRODUCE, lettering, matt, straw};
use crate::build::structure::Role;
use crate::build::{Material, Paint, Shape};
use crate::common::noise::around;

pub fn bench(builder: &mut Builder) {
    builder.legs([0.68, 0.19], 0.42, 0.07);
    for x in [-0.68, 0.68] {
        builder.beam(
            builder.trim,
            [Vec3::new(x, 0.4, -0.19), Vec3::new(x, 0.9, -0.26)],
            [0.06, 0.06],
            Vec3::X,
        );
        builder.slab(builder.trim, [x, 0.35, 0.0], [0.06, 0.07, 0.46]);
    }
    for (index, z) in (0..).zip([-0.14, 0.02, 0.18]) {
        builder.slab(
            builder.walls.tinted(builder.variation([index, 206])),
            [0.0, 0.42, z],
            [1.6, 0.04, 0.14],
        );
    }
    for (y, z) in [(0.57, -0.175), (0.75, -0.2)] {
        builder.slab(builder.walls, [0.0, y, z], [1.6, 0.13, 0.035]);
    }
}

pub fn crate_of(builder: &mut Builder, size: Vec3) {
    builder.slab(builder.walls, [0.0, 0.01, 0.0], (size - Vec3::new(0.05, 0.012, 0.05)).into());
    builder.legs([size.x / 2.0 - 0.04, size.z / 2.0 - 0.04], size.y + 0.004, 0.08);
    for side in 0..4 {
        builder.placed([0.0; 3], side as f32 * FRAC_PI_2, |builder| {
            let (end, z, batten) = (size.x / 2.0 - 0.07, size.z / 2.0 - 0.02, builder.trim.tinted(2.0));
            builder.beam(
                batten,
                [Vec3::new(-end, 0.07, z), Vec3::new(end, size.y - 0.07, z)],
                [0.07, 0.02],
                Vec3::Z,
            );
            [0.0, size.y - 0.07]
                .into_iter()
                .for_each(|y| builder.slab(batten, [0.0, y, z], [2.0 * end, 0.07, 0.03]));
        });
    }
}

pub fn barrel(builder: &mut Builder) {
    builder.disc(builder.walls.tinted(-1.0), [0.0; 3], 0.52, 0.85);
    builder.disc(builder.walls.tinted(-0.6), [0.0, 0.1, 0.0], 0.57, 0.65);
    builder.disc(builder.walls, [0.0, 0.26, 0.0], 0.61, 0.33);
    for (y, width) in [(0.07, 0.58), (0.23, 0.62), (0.58, 0.62), (0.74, 0.58)] {
        builder.disc(iron(), [0.0, y, 0.0], width, 0.04);
    }
}

pub fn sack(builder: &mut Builder) {
    let burlap = matt(0xd4bc8c);
    builder.ball(burlap, [0.0, 0.15, 0.0], [0.5, 0.36, 0.45]);
    builder.ball(burlap, [0.01, 0.3, 0.0], [0.42, 0.46, 0.38]);
    builder.disc(builder.roof, [0.01, 0.51, 0.0], 0.12, 0.03);
    builder.solid(
        Shape::Cone,
        burlap,
        Vec3::new(0.01, 0.54, 0.0),
        Vec3::new(0.2, 0.16, 0.18),
        Quat::from_rotation_x(PI),
    );
}

/// Lays a round wall of stones, in `rows` courses.
fn ring(builder: &mut Builder, radius: f32, rows: i32, course: f32) {
    let count = (radius * TAU / 0.5).round();
    for (row, index) in (0..rows).flat_map(|row| (0..count as i32).map(move |index| (row, index))) {
        let turn = Quat::from_rotation_y((index as f32 + 0.5 * row as f32) / count * TAU);
        let size = Vec3::new((radius + 0.1) * TAU / count, course, if row + 1 == rows { 0.3 } else { 0.24 });
        let centre = turn * Vec3::new(0.0, course * (row as f32 + 0.5) - 0.1, radius);
        builder.stone(builder.walls, [row, index], centre, size, turn);
    }
}

fn water() -> RolePaint {
    RolePaint::of(Role::Trim, Material::Turquoise, 0x58b4cc)
}

pub fn well(builder: &mut Builder) {
    ring(builder, 0.68, 3, 0.3);
    builder.disc(water(), [0.0; 3], 1.2, 0.35);
    for side in [-1.0, 1.0] {
        builder.slab(builder.trim, [side * 0.68, 0.75, 0.0], [0.12, 1.65, 0.12]);
        let tiles = RolePaint(Role::Roof, Paint { material: Material::Shingle, ..builder.roof.1 });
        let slope = Quat::from_rotation_x(side * 0.7);
        builder.solid(
            Shape::Cube,
            tiles,
            Vec3::new(0.0, 2.3, side * 0.4),
            Vec3::new(1.8 + 0.01 * side, 0.07, 1.08),
            slope,
        );
    }
    builder.pole(builder.trim, [-0.92, 2.65, 0.0], [0.92, 2.65, 0.0], 0.12);
    builder.pole(builder.trim.tinted(2.0), [-0.85, 1.6, 0.0], [0.85, 1.6, 0.0], 0.09);
    builder.pole(straw(), [-0.16, 1.6, 0.0], [0.16, 1.6, 0.0], 0.16);
    builder.slab(iron(), [0.86, 1.36, 0.0], [0.03, 0.26, 0.04]);
    builder.disc(straw(), [0.0, 1.2, 0.07], 0.02, 0.4);
    builder.disc(builder.trim.tinted(3.0), [0.0, 0.98, 0.07], 0.24, 0.24);
}

pub fn fountain(builder: &mut Builder) {
    let (stone, spray) = (builder.walls.tinted(1.0), RolePaint::of(Role::Trim, Material::Glass, 0xd8f4ff));
    ring(builder, 1.25, 2, 0.3);
    builder.disc(water(), [0.0; 3], 2.35, 0.36);
    for (y, width, height) in
        [(0.0, 0.55, 0.5), (0.5, 0.28, 1.1), (0.92, 0.7, 0.1), (1.02, 1.2, 0.12), (1.55, 0.55, 0.09)]
    {
        builder.disc(stone, [0.0, y, 0.0], width, height);
    }
    builder.disc(water(), [0.0, 1.1, 0.0], 1.06, 0.05);
    builder.ball(stone, [0.0, 1.76, 0.0], [0.22, 0.3, 0.22]);
    for out in (0..6).map(|index| around(index as f32 / 6.0)) {
        let jet = [(0.56, 1.13), (0.76, 0.92), (0.88, 0.35)].map(|(far, y)| (out * far).with_y(y));
        jet.windows(2).for_each(|pair| builder.rod(spray, [pair[0], pair[1]], 0.05));
    }
}

/// Lays a tray that is heaped with one kind of produce.
fn tray(builder: &mut Builder, key: i32) {
    let produce = matt(PRODUCE[(builder.structure.seed as usize + key as usize) % PRODUCE.len()]);
    builder.slab(builder.walls, [0.0; 3], [0.48, 0.1, 0.62]);
    for (column, row) in (0..3).flat_map(|column| (0..4).map(move |row| (column, row))) {
        let luck = builder.variation([key, column, row]);
        let centre = [0.14 * (column - 1) as f32, 0.13 + 0.015 * luck, 0.14 * row as f32 - 0.21];
        builder.ball(produce.tinted(luck), centre, [0.15; 3]);
    }
}

pub fn stall(builder: &mut Builder) {
    builder.legs([1.1, 0.7], 2.15, 0.08);
    builder.slab(builder.trim, [0.0, 0.1, 0.35], [2.16, 0.68, 0.66]);
    builder.slab(builder.walls, [0.0, 0.78, 0.36], [2.34, 0.05, 0.84]);
    builder.slab(builder.roof, [0.0, 0.42, 0.7], [2.1, 0.36, 0.03]);
    for index in 0..4 {
        let place =
            Isometry3d::new(Vec3::new(0.54 * index as f32 - 0.81, 0.89, 0.4), Quat::from_rotation_x(0.22));
        builder.at(place, |builder| tray(builder, index));
    }
    for (index, left, right) in divide(-1.2, 1.2, 0.27) {
        let (stripe, x) = (if index % 2 == 0 { builder.roof } else { matt(LINEN) }, left.midpoint(right));
        for side in [-1.0, 1.0] {
            let eave = Vec3::new(x, 2.08, side * 0.92);
            builder.beam(stripe, [Vec3::new(x, 2.48, 0.0), eave], [0.025, right - left], Vec3::X);
            let scallop = Vec3::new(right - left, 0.02, 0.18);
            builder.solid(
                Shape::Cylinder,
                stripe,
                eave - Vec3::Y * 0.06,
                scallop,
                Quat::from_rotation_x(FRAC_PI_2),
            );
        }
    }
}

pub fn handcart(builder: &mut Builder) {
    builder.slab(builder.walls, [0.0, 0.5, 0.3], [0.84, 0.05, 1.3]);
    for side in [-1.0, 1.0] {
        builder.slab(builder.roof, [side * 0.42, 0.52, 0.3], [0.04, 0.28, 1.32]);
        builder.slab(builder.roof, [0.0, 0.52, 0.3 + side * 0.63], [0.82, 0.27, 0.04]);
        builder.pole(builder.trim, [side * 0.34, 0.47, 0.8], [side * 0.34, 0.56, -1.0], 0.06);
        builder.slab(builder.trim, [side * 0.34, 0.0, -0.35], [0.05, 0.5, 0.05]);
        builder.pole(iron(), [side * 0.48, 0.38, 0.45], [side * 0.53, 0.38, 0.45], 0.76);
        builder.pole(builder.walls, [side * 0.47, 0.38, 0.45], [side * 0.54, 0.38, 0.45], 0.68);
        builder.pole(builder.trim, [0.0, 0.38, 0.45], [side * 0.58, 0.38, 0.45], 0.12);
    }
    for (index, [x, z]) in (0..).zip([[-0.18, 0.0], [0.16, 0.28], [-0.14, 0.62], [0.2, 0.7]]) {
        builder.ball(matt(0xec8c30).tinted(builder.variation([index, 207])), [x, 0.72, z], [0.4, 0.33, 0.4]);
        builder.slab(matt(0x5c7c3c), [x, 0.87, z], [0.035, 0.06, 0.035]);
    }
}

pub fn signpost(builder: &mut Builder, text: &str) {
    let half = (lettering::width(text) / 2.0 + 0.1).max(0.4);
    builder.slab(builder.trim, [0.0, -0.1, 0.0], [0.12, 2.2, 0.12]);
    builder.ball(builder.trim, [0.0, 2.13, 0.0], [0.15; 3]);
    builder.slab(builder.roof, [0.0, 1.64, 0.08], [2.0 * half, 0.32, 0.04]);
    for tip in [-0.16, 0.16] {
        builder.triangle(builder.roof, Vec3::new(half, 1.8, 0.08), [Vec3::Y * tip, Vec3::X * 0.18], 0.04);
    }
    builder.placed([0.0, 1.8, 0.104], 0.0, |builder| lettering::lay(builder, matt(LINEN), text));
}
