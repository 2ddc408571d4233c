//! Tables, seats, beds and the stove.

use bevy::math::{Quat, Vec3};

use super::super::builder::{Builder, divide};
use super::super::features::{flame, iron};
use super::{LINEN, brass, copper, matt};
use crate::build::Shape;
use crate::common::noise::around;

pub fn table(builder: &mut Builder, size: Vec3) {
    builder.legs([size.x / 2.0 - 0.1, size.z / 2.0 - 0.09], size.y - 0.05, 0.08);
    builder.slab(builder.trim.tinted(1.0), [0.0, size.y - 0.16, 0.0], [size.x - 0.16, 0.11, size.z - 0.14]);
    builder.slab(builder.walls, [0.0, size.y - 0.06, 0.0], [size.x, 0.055, size.z]);
    builder.slab(builder.roof, [0.0, size.y - 0.008, 0.0], [size.x - 0.1, 0.01, 0.3]);
}

pub fn round_table(builder: &mut Builder, size: Vec3) {
    builder.disc(builder.trim, [0.0, 0.15, 0.0], 0.13, size.y - 0.2);
    for index in 0..3 {
        builder.rod(builder.trim, [Vec3::Y * 0.3, (around(index as f32 / 3.0) * 0.34).with_y(0.015)], 0.06);
    }
    builder.disc(builder.walls, [0.0, size.y - 0.06, 0.0], size.x, 0.055);
    builder.disc(matt(LINEN), [0.0, size.y - 0.008, 0.0], 0.6 * size.x, 0.01);
}

/// Lays a table with a row of drawers.
pub fn desk(builder: &mut Builder, size: Vec3) {
    builder.legs([size.x / 2.0 - 0.05, size.z / 2.0 - 0.05], size.y - 0.04, 0.055);
    builder.slab(builder.walls.tinted(-1.0), [0.0, size.y - 0.2, 0.0], [size.x - 0.07, 0.16, size.z - 0.07]);
    builder.slab(builder.walls, [0.0, size.y - 0.04, 0.0], [size.x, 0.04, size.z]);
    for (_, from, to) in divide(0.09 - size.x / 2.0, size.x / 2.0 - 0.09, 0.55) {
        let (x, front) = (from.midpoint(to), size.z / 2.0 - 0.03);
        builder.slab(builder.walls.tinted(0.7), [x, size.y - 0.175, front], [to - from - 0.03, 0.11, 0.02]);
        builder.slab(brass(), [x, size.y - 0.13, front + 0.02], [0.04, 0.025, 0.025]);
    }
}

pub fn counter(builder: &mut Builder, size: Vec3) {
    builder.slab(builder.trim, [0.0; 3], [size.x - 0.12, size.y - 0.06, size.z - 0.14]);
    builder.slab(builder.walls, [0.0, size.y - 0.07, 0.0], [size.x, 0.07, size.z]);
    for (_, from, to) in divide(0.1 - size.x / 2.0, size.x / 2.0 - 0.1, 0.65) {
        builder.slab(
            builder.roof,
            [from.midpoint(to), 0.18, size.z / 2.0 - 0.07],
            [to - from - 0.12, 0.62, 0.025],
        );
    }
}

pub fn chair(builder: &mut Builder) {
    builder.legs([0.18, 0.18], 0.41, 0.045);
    builder.slab(builder.walls, [0.0, 0.39, 0.0], [0.44, 0.04, 0.44]);
    builder.slab(builder.roof, [0.0, 0.43, 0.02], [0.35, 0.03, 0.34]);
    for x in [-0.18, 0.18] {
        builder.slab(builder.trim, [x, 0.42, -0.185], [0.045, 0.53, 0.045]);
    }
    for (y, height) in [(0.6, 0.06), (0.78, 0.12)] {
        builder.slab(builder.walls, [0.0, y, -0.185], [0.36, height, 0.025]);
    }
}

pub fn stool(builder: &mut Builder) {
    for out in (0..3).map(|index| around(index as f32 / 3.0)) {
        builder.rod(builder.trim, [(out * 0.1).with_y(0.42), out * 0.17], 0.05);
    }
    builder.disc(builder.walls, [0.0, 0.4, 0.0], 0.38, 0.06);
}

pub fn armchair(builder: &mut Builder) {
    let cloth = builder.roof;
    builder.legs([0.3, 0.28], 0.14, 0.07);
    builder.slab(cloth.tinted(-1.5), [0.0, 0.12, 0.0], [0.72, 0.22, 0.7]);
    builder.slab(cloth.tinted(0.7), [0.0, 0.34, 0.06], [0.5, 0.12, 0.61]);
    builder.slab(cloth, [0.0, 0.3, -0.28], [0.68, 0.61, 0.17]);
    builder.pole(cloth, [-0.35, 0.9, -0.28], [0.35, 0.9, -0.28], 0.19);
    for x in [-0.31, 0.31] {
        builder.slab(cloth, [x, 0.3, 0.02], [0.13, 0.28, 0.62]);
        builder.pole(cloth, [x, 0.58, -0.25], [x, 0.58, 0.36], 0.18);
    }
    builder.solid(
        Shape::Sphere,
        matt(LINEN),
        Vec3::new(0.03, 0.6, -0.12),
        Vec3::new(0.38, 0.32, 0.15),
        Quat::from_rotation_x(-0.3),
    );
}

pub fn bed(builder: &mut Builder, size: Vec3) {
    let (half, end, quilt) = (size.x / 2.0, size.z / 2.0 - 0.04, builder.roof);
    for (z, height) in [(-end, size.y), (end, 0.72)] {
        for x in [0.04 - half, half - 0.04] {
            builder.slab(builder.trim, [x, 0.0, z], [0.08, height - 0.08, 0.08]);
            builder.ball(builder.trim, [x, height - 0.05, z], [0.1; 3]);
        }
        builder.slab(builder.walls, [0.0, 0.25, z], [size.x - 0.12, height - 0.42, 0.04]);
    }
    builder.slab(builder.walls, [0.0, 0.18, 0.0], [size.x - 0.06, 0.14, size.z - 0.12]);
    builder.slab(matt(LINEN), [0.0, 0.32, 0.0], [size.x - 0.1, 0.16, size.z - 0.14]);
    // The quilt is a patchwork, with the sheet turned down over its top.
    for (row, back, front) in divide(0.68 - end, end - 0.04, 0.32) {
        for (column, left, right) in divide(0.015 - half, half - 0.015, 0.36) {
            let patch = if (row + column) % 2 == 0 { quilt } else { quilt.tinted(3.5) };
            builder.cuboid(patch, [left, 0.27, back], [right, 0.53, front]);
        }
    }
    builder.slab(matt(LINEN), [0.0, 0.29, 0.64 - end], [size.x - 0.01, 0.255, 0.2]);
    for (_, left, right) in divide(0.1 - half, half - 0.1, 0.9) {
        builder.ball(
            matt(LINEN),
            [left.midpoint(right), 0.53, 0.28 - end],
            [(right - left).min(0.7), 0.2, 0.42],
        );
    }
}

pub fn stove(builder: &mut Builder) {
    builder.slab(iron(), [0.0; 3], [0.78, 0.12, 0.48]);
    builder.slab(builder.roof, [0.0, 0.12, 0.0], [0.84, 0.66, 0.54]);
    builder.slab(iron(), [0.0, 0.78, 0.0], [0.9, 0.05, 0.6]);
    builder.slab(iron(), [-0.18, 0.26, 0.27], [0.34, 0.36, 0.03]);
    builder.slab(flame(), [-0.18, 0.33, 0.285], [0.22, 0.16, 0.02]);
    builder.slab(matt(LINEN), [0.21, 0.26, 0.27], [0.3, 0.36, 0.03]);
    builder.pole(brass(), [-0.38, 0.7, 0.3], [0.38, 0.7, 0.3], 0.025);
    builder.disc(iron(), [0.24, 0.83, -0.17], 0.14, 1.0);
    builder.pole(iron(), [0.24, 1.8, -0.11], [0.24, 1.8, -0.34], 0.15);
    let copper = copper();
    builder.ball(copper, [-0.18, 0.91, 0.05], [0.26, 0.2, 0.26]);
    builder.pole(copper, [-0.1, 0.9, 0.08], [0.02, 1.0, 0.14], 0.04);
    builder.ball(iron(), [-0.18, 1.02, 0.05], [0.05; 3]);
}
