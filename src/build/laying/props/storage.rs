//! Cupboards and shelves, with what is kept on them.

use bevy::math::{Quat, Vec3};

use super::super::builder::{Builder, divide};
use super::super::features::iron;
use super::tableware::{BINDINGS, jug};
use super::{GLAZES, LINEN, brass, copper, matt};
use crate::build::Shape;

/// Lays a pair of panelled doors in the plane at `z`.
fn doors(builder: &mut Builder, width: f32, [low, high]: [f32; 2], z: f32) {
    for side in [-1.0, 1.0] {
        let x = side * width / 4.0;
        builder.slab(builder.walls.tinted(0.7), [x, low, z], [width / 2.0 - 0.02, high - low, 0.03]);
        builder.slab(builder.roof, [x, low + 0.09, z + 0.012], [width / 2.0 - 0.2, high - low - 0.18, 0.025]);
        builder.slab(brass(), [side * 0.05, low.midpoint(high), z + 0.03], [0.025, 0.06, 0.03]);
    }
}

pub fn wardrobe(builder: &mut Builder, size: Vec3) {
    builder.slab(builder.trim, [0.0; 3], [size.x - 0.02, 0.12, size.z - 0.02]);
    builder.slab(builder.walls, [0.0, 0.12, -0.01], [size.x - 0.08, size.y - 0.2, size.z - 0.08]);
    builder.slab(builder.trim, [0.0, size.y - 0.09, 0.0], [size.x, 0.09, size.z]);
    doors(builder, size.x - 0.16, [0.2, size.y - 0.17], size.z / 2.0 - 0.05);
}

/// Lays open shelves of this size that stand on `foot`, with a board at each of the heights.
fn shelving(builder: &mut Builder, [x, y, z]: [f32; 3], size: Vec3, boards: &[f32]) {
    builder.slab(builder.trim, [x, y, z - size.z / 2.0 + 0.015], [size.x - 0.06, size.y - 0.02, 0.02]);
    builder.slab(builder.walls, [x, y + size.y - 0.06, z], [size.x + 0.04, 0.06, size.z + 0.02]);
    for side in [-1.0, 1.0] {
        builder.slab(builder.walls, [x + side * (size.x / 2.0 - 0.02), y, z], [0.04, size.y - 0.05, size.z]);
    }
    for height in boards {
        builder.slab(builder.walls, [x, height - 0.03, z], [size.x - 0.06, 0.03, size.z - 0.02]);
    }
}

pub fn dresser(builder: &mut Builder) {
    builder.slab(builder.walls, [0.0, 0.0, -0.01], [1.14, 0.78, 0.4]);
    builder.slab(builder.trim, [0.0, 0.78, 0.0], [1.2, 0.05, 0.45]);
    doors(builder, 1.04, [0.1, 0.72], 0.19);
    shelving(builder, [0.0, 0.83, -0.11], Vec3::new(1.14, 1.02, 0.22), &[1.19, 1.5]);
    for (index, x) in (0..).zip([-0.36, -0.12, 0.12, 0.36]) {
        let glaze = builder.one_of(index & 1, &GLAZES[1..]);
        builder.pole(matt(LINEN), [x, 1.61, -0.17], [x, 1.614, -0.155], 0.22);
        builder.pole(glaze, [x, 1.613, -0.16], [x, 1.616, -0.148], 0.13);
        builder.disc(
            builder.one_of(index + 2, &GLAZES),
            [x, 1.19, -0.09],
            0.1,
            0.1 + 0.05 * (index & 1) as f32,
        );
    }
    builder.placed([-0.33, 0.83, 0.06], 0.4, |builder| jug(builder, 7));
    builder.disc(matt(LINEN), [0.28, 0.83, 0.06], 0.24, 0.07);
}

pub fn bookcase(builder: &mut Builder, size: Vec3) {
    let boards = [0.1, 0.52, 0.94, 1.36];
    shelving(builder, [0.0; 3], size - Vec3::X * 0.04, &boards);
    for (row, y) in (0..).zip(boards) {
        let end = 0.22 + 0.2 * builder.variation([row, 201]);
        let side = if row % 2 == 0 { 1.0 } else { -1.0 };
        for (index, from, to) in divide(-0.43, end, 0.085) {
            let (key, binding) = (row * 20 + index, builder.one_of(row * 20 + index, &BINDINGS));
            let height = 0.27 + 0.05 * builder.variation([key, 202]);
            builder.slab(binding, [side * from.midpoint(to), y, 0.02], [to - from - 0.006, height, 0.2]);
        }
        if end < 0.28 {
            let (centre, binding) =
                (Vec3::new(side * (end + 0.075), y + 0.135, 0.02), builder.one_of(row + 90, &BINDINGS));
            builder.solid(
                Shape::Cube,
                binding,
                centre,
                Vec3::new(0.05, 0.27, 0.19),
                Quat::from_rotation_z(side * 0.35),
            );
        }
    }
}

pub fn chest(builder: &mut Builder) {
    builder.slab(builder.walls, [0.0; 3], [0.86, 0.38, 0.46]);
    let across = Quat::from_rotation_z(std::f32::consts::FRAC_PI_2);
    builder.solid(
        Shape::Cylinder,
        builder.walls.tinted(0.7),
        Vec3::Y * 0.38,
        Vec3::new(0.32, 0.88, 0.47),
        across,
    );
    for x in [-0.28, 0.28] {
        builder.slab(iron(), [x, 0.0, 0.0], [0.06, 0.38, 0.485]);
        builder.solid(Shape::Cylinder, iron(), Vec3::new(x, 0.38, 0.0), Vec3::new(0.35, 0.06, 0.5), across);
    }
    builder.slab(brass(), [0.0, 0.3, 0.24], [0.08, 0.11, 0.025]);
}

pub fn shelf(builder: &mut Builder) {
    builder.slab(builder.walls, [0.0, 0.14, 0.0], [1.0, 0.04, 0.22]);
    for x in [-0.38, 0.38] {
        builder.triangle(builder.trim, Vec3::new(x, 0.14, -0.11), [Vec3::Y * -0.14, Vec3::Z * 0.17], 0.04);
    }
    builder.placed([-0.33, 0.18, 0.0], 0.0, |builder| jug(builder, 1));
    for (index, x) in (2..).zip([0.0, 0.18, 0.36]) {
        let height = 0.15 + 0.04 * builder.variation([index, 203]);
        builder.disc(builder.one_of(index, &GLAZES), [x, 0.18, 0.0], 0.13, height);
        builder.disc(builder.trim, [x, 0.18 + height, 0.0], 0.09, 0.025);
    }
}

pub fn pan_rack(builder: &mut Builder) {
    builder.slab(builder.trim, [0.0, 0.48, -0.03], [0.9, 0.07, 0.04]);
    for (x, width) in [(-0.28, 0.28), (0.0, 0.22), (0.22, 0.16)] {
        let middle = 0.3 - width / 2.0;
        builder.slab(iron(), [x, 0.29, 0.0], [0.03, 0.23, 0.02]);
        builder.pole(copper(), [x, middle, -0.03], [x, middle, 0.04], width);
    }
    builder.slab(builder.roof, [0.38, 0.14, 0.0], [0.1, 0.38, 0.025]);
}
