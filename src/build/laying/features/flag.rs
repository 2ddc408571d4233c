//! A flag: on a mast, or as a banner on a pole from a wall.

use bevy::math::{Quat, Vec3};

use super::super::builder::{Builder, RolePaint};
use super::iron;
use crate::build::structure::Role;
use crate::build::{Material, Shape};

const COLORS: [[u32; 2]; 4] =
    [[0xc8402f, 0xf4c850], [0x3860a8, 0xf8f0e0], [0x3f8858, 0xf4c850], [0x7c4478, 0xf8f0e0]];

fn cloths(builder: &Builder) -> [RolePaint; 2] {
    COLORS[((builder.variation([28]) + 1.0) * 1.99) as usize]
        .map(|color| RolePaint::of(Role::Trim, Material::Plaster, color))
}

fn knob(builder: &mut Builder, at: Vec3) {
    builder.solid(
        Shape::Sphere,
        RolePaint(Role::Trim, Material::Gold.into()),
        at,
        Vec3::splat(0.12),
        Quat::IDENTITY,
    );
}

/// Lays a mast that stands at the origin, with a pennant that ripples away from it.
pub fn on_mast(builder: &mut Builder) {
    let (top, cloths) = (Vec3::Y * 2.5, cloths(builder));
    builder.rod(builder.trim, [Vec3::Y * -0.4, top], 0.07);
    knob(builder, top);
    let point = |index: i32| {
        top + Vec3::new(
            0.26 * index as f32,
            -0.42 - 0.012 * (index * index) as f32,
            0.1 * (index as f32 * 1.3).sin(),
        )
    };
    for index in 0..6 {
        builder.beam(
            cloths[usize::from(index == 1)],
            [point(index), point(index + 1)],
            [0.66 - 0.1 * index as f32, 0.02],
            Vec3::Z,
        );
    }
}

pub fn on_wall(builder: &mut Builder) {
    let ([field, device], end) = (cloths(builder), Vec3::Z * 1.05);
    builder.rod(iron(), [Vec3::Z * -0.15, end], 0.045);
    builder.beam(iron(), [Vec3::new(0.0, 0.4, -0.08), end * 0.8], [0.02, 0.02], Vec3::X);
    knob(builder, end);
    builder.cuboid(field, [-0.012, -1.0, 0.25], [0.012, -0.01, 0.93]);
    for (z, leg) in [(0.25, 0.34), (0.93, -0.34)] {
        builder.triangle(field, Vec3::new(0.0, -1.0, z), [Vec3::Y * -0.32, Vec3::Z * leg], 0.024);
    }
    builder.solid(
        Shape::Cube,
        device,
        Vec3::new(0.0, -0.5, 0.59),
        Vec3::new(0.036, 0.3, 0.3),
        Quat::from_rotation_x(0.785),
    );
}
