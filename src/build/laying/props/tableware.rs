//! Small things that stand on a table or a shelf.

use bevy::math::Vec3;

use super::super::builder::{Builder, RolePaint};
use super::{GLAZES, LINEN, PRODUCE, matt};
use crate::common::noise::around;

pub const BINDINGS: [u32; 6] = [0xa8483c, 0x48688c, 0x54805c, 0xd4ac5c, 0x7c5478, 0xe4d8bc];

/// Lays a handle on the −X side of a vessel of this radius.
fn handle(builder: &mut Builder, paint: RolePaint, radius: f32, [low, high]: [f32; 2]) {
    builder.slab(paint, [-radius - 0.035, low, 0.0], [0.018, high - low, 0.025]);
    for y in [low, high - 0.018] {
        builder.slab(paint, [-radius - 0.005, y, 0.0], [0.06, 0.018, 0.023]);
    }
}

pub fn jug(builder: &mut Builder, key: i32) {
    let glaze = builder.one_of(key, &GLAZES);
    builder.ball(glaze, [0.0, 0.09, 0.0], [0.18, 0.2, 0.18]);
    builder.disc(glaze, [0.0, 0.15, 0.0], 0.1, 0.1);
    builder.disc(matt(LINEN), [0.0, 0.245, 0.0], 0.115, 0.02);
    handle(builder, glaze, 0.07, [0.11, 0.23]);
}

pub fn tankard(builder: &mut Builder) {
    builder.disc(builder.trim, [0.0; 3], 0.095, 0.12);
    builder.ball(matt(LINEN), [0.0, 0.12, 0.0], [0.095, 0.045, 0.095]);
    handle(builder, builder.trim, 0.045, [0.025, 0.1]);
}

pub fn plate(builder: &mut Builder) {
    builder.disc(builder.one_of(0, &GLAZES[1..]), [0.0; 3], 0.26, 0.016);
    builder.disc(matt(LINEN), [0.0; 3], 0.2, 0.02);
    builder.triangle(matt(0xf4cc5c), Vec3::new(-0.06, 0.04, -0.04), [Vec3::X * 0.11, Vec3::Z * 0.08], 0.04);
    builder.ball(builder.one_of(1, &PRODUCE), [0.04, 0.045, 0.04], [0.06; 3]);
}

pub fn fruit_bowl(builder: &mut Builder) {
    let glaze = builder.one_of(0, &GLAZES);
    builder.disc(glaze, [0.0; 3], 0.16, 0.03);
    builder.disc(glaze, [0.0, 0.03, 0.0], 0.3, 0.045);
    for index in 0..5 {
        let centre =
            if index == 4 { Vec3::Y * 0.14 } else { (around(index as f32 / 4.0) * 0.075).with_y(0.095) };
        builder.ball(builder.one_of(index + 1, &PRODUCE), centre.into(), [0.09; 3]);
    }
}

pub fn bread(builder: &mut Builder) {
    builder.slab(builder.trim, [0.0; 3], [0.36, 0.02, 0.22]);
    builder.ball(matt(0xd89850), [0.0, 0.06, 0.0], [0.28, 0.13, 0.15]);
    for x in [-0.06, 0.0, 0.06] {
        builder.ball(matt(0xf8e0b0), [x, 0.105 - x.abs() * 0.2, 0.0], [0.025, 0.045, 0.09]);
    }
}

pub fn books(builder: &mut Builder) {
    for index in 0..3 {
        builder.placed([0.0, 0.046 * index as f32, 0.0], 0.25 * builder.variation([index, 205]), |builder| {
            let (width, binding) = (0.25 - 0.02 * index as f32, builder.one_of(index, &BINDINGS));
            builder.slab(binding, [0.0; 3], [width, 0.045, 0.17]);
            builder.slab(matt(LINEN), [0.0, 0.009, 0.006], [width + 0.004, 0.027, 0.163]);
        });
    }
}

pub fn vase(builder: &mut Builder) {
    let glaze = builder.one_of(0, &GLAZES);
    builder.ball(glaze, [0.0, 0.075, 0.0], [0.14, 0.17, 0.14]);
    builder.disc(glaze, [0.0, 0.13, 0.0], 0.07, 0.08);
    for index in 0..5 {
        let head =
            (around(index as f32 * 0.382) * 0.04 * (index as f32).sqrt()).with_y(0.39 - 0.02 * index as f32);
        builder.beam(matt(0x64984c), [Vec3::Y * 0.18, head], [0.01, 0.01], Vec3::X);
        builder.ball(
            builder.one_of(index & 1, &[0xf8d458, 0xf08cac, 0xfff4e4, 0xe8604c]),
            head.into(),
            [0.075, 0.055, 0.075],
        );
    }
}
