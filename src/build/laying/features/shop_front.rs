//! A shop's wide window, with a striped awning, a counter of goods and a hanging sign.

use bevy::math::{Quat, Vec2, Vec3};

use super::super::builder::{Builder, RolePaint, divide};
use super::{Fitting, iron, window};
use crate::build::structure::{Joinery, Role};
use crate::build::{Material, Shape};

pub const SIZE: Vec2 = Vec2::new(2.2, 1.45);
const CANVAS: [u32; 4] = [0xc4503c, 0x3f7f78, 0x4a6fa8, 0xd89a38];
const GOODS: [u32; 4] = [0xd8482e, 0xe8a838, 0x88b048, 0xc88a4c];

pub fn lay(builder: &mut Builder, shop: Fitting) {
    let (half, top, key) = (shop.size.x / 2.0, shop.size.y, builder.fitting_key());
    let pick = ((builder.variation([key, 26]) + 1.0) * 1.99) as usize;
    let cloth = |color| RolePaint::of(Role::Trim, Material::Plaster, color);
    window::surround(builder, Fitting { joinery: Joinery::Cottage, ..shop });
    window::glazing(builder, Joinery::Cottage, shop.size, -0.1);
    builder.cuboid(
        builder.trim.tinted(2.0),
        [-half - 0.1, -0.07, 0.5],
        [half + 0.1, 0.03, -shop.depth - 0.1],
    );
    let (wall, edge) = (Vec2::new(0.02, top + 0.42), Vec2::new(1.05, top - 0.02));
    let stripes = ((half + 0.2) / 0.14) as i32 | 1;
    for (index, left, right) in divide(-half - 0.2, half + 0.2, (shop.size.x + 0.4) / stripes as f32) {
        let (paint, x) = (cloth(if index % 2 == 0 { CANVAS[pick] } else { 0xf8f0e0 }), left.midpoint(right));
        builder.beam(
            paint,
            [wall, edge].map(|end| Vec3::new(x, end.y, end.x)),
            [right - left, 0.025],
            Vec3::Y,
        );
        builder.cuboid(
            paint,
            [left, edge.y - 0.13 - 0.04 * (index & 1) as f32, edge.x - 0.02],
            [right, edge.y + 0.01, edge.x],
        );
    }
    for x in [-half - 0.14, half + 0.14] {
        builder.beam(
            iron(),
            [Vec3::new(x, top - 0.55, 0.0), Vec3::new(x, edge.y - 0.02, edge.x - 0.05)],
            [0.03, 0.03],
            Vec3::X,
        );
        builder.triangle(
            builder.trim,
            Vec3::new(x * 0.85, -0.07, 0.0),
            [Vec3::Y * -0.36, Vec3::Z * 0.42],
            0.07,
        );
    }
    for (index, left, right) in divide(0.1 - half, half - 0.1, 0.7) {
        builder.cuboid(builder.trim.tinted(4.0), [left + 0.05, 0.03, 0.1], [right - 0.05, 0.15, 0.46]);
        for (piece, from, to) in divide(left + 0.08, right - 0.08, 0.18) {
            let centre =
                Vec3::new(from.midpoint(to), 0.18, 0.28 + 0.06 * builder.variation([index, piece, 27]));
            builder.solid(
                Shape::Sphere,
                cloth(GOODS[(pick + index as usize) % 4]),
                centre,
                Vec3::splat(0.19),
                Quat::IDENTITY,
            );
        }
    }
    let post = Vec3::new(half + 0.42, top + 0.5, 0.0);
    builder.beam(iron(), [post, post + Vec3::Z * 0.95], [0.035, 0.035], Vec3::X);
    builder.beam(iron(), [post + Vec3::Y * 0.3, post + Vec3::Z * 0.6], [0.02, 0.02], Vec3::X);
    let board = post + Vec3::new(0.0, -0.29, 0.56);
    builder.solid(Shape::Cube, builder.accent(), board, Vec3::new(0.05, 0.52, 0.62), Quat::IDENTITY);
    let emblem = [Shape::Sphere, Shape::Octahedron, Shape::Cone, Shape::Sphere][pick];
    builder.solid(
        emblem,
        RolePaint(Role::Trim, Material::Gold.into()),
        board,
        Vec3::new(0.13, 0.32, 0.32),
        Quat::IDENTITY,
    );
}
