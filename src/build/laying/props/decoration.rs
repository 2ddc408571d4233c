//! Rugs, pictures, the clock, a pot plant, and what gives light. The light is glowing blocks, so it uses up no lamp.

use std::f32::consts::FRAC_PI_2;

use bevy::math::Vec3;

use super::super::builder::{Builder, RolePaint};
use super::super::features::{flame, iron};
use super::{LINEN, brass, matt};
use crate::build::structure::{PlantKind, Role};
use crate::build::{Material, Shape};

pub fn rug(builder: &mut Builder, shape: Shape, size: Vec3) {
    let (dyed, cream) = (builder.roof, matt(0xecdcb8));
    for (layer, (paint, border)) in
        [(dyed, 0.0), (cream, 0.2), (dyed.tinted(2.0), 0.34)].into_iter().enumerate()
    {
        builder.standing(
            shape,
            paint,
            [0.0; 3],
            [size.x - border, 0.012 + 0.003 * layer as f32, size.z - border],
        );
    }
    let motifs: &[f32] = if shape == Shape::Cube { &[-0.56, 0.0, 0.56] } else { &[0.0] };
    for &x in motifs {
        builder.placed([x, 0.0, 0.0], FRAC_PI_2 / 2.0, |builder| {
            builder.slab(cream, [0.0; 3], [0.36, 0.021, 0.36]);
            builder.slab(dyed.tinted(-2.0), [0.0; 3], [0.18, 0.024, 0.18]);
        });
    }
}

/// Lays a framed view of the sun over the sea, with a sail.
pub fn picture(builder: &mut Builder) {
    let (sky, across) = (builder.one_of(0, &[0xf4b484, 0xa4cce8, 0xe8a0ac]), 0.17 * builder.variation([204]));
    builder.slab(builder.trim, [0.0, 0.0, -0.005], [0.7, 0.54, 0.04]);
    builder.slab(sky, [0.0, 0.05, 0.012], [0.6, 0.44, 0.012]);
    builder.pole(matt(0xfff0b4), [across, 0.27, 0.012], [across, 0.27, 0.022], 0.15);
    builder.slab(builder.one_of(1, &[0x4c84ac, 0x4c9c9c]), [0.0, 0.05, 0.02], [0.596, 0.18, 0.012]);
    let mast = Vec3::new(across - 0.2 * across.signum(), 0.19, 0.026);
    builder.triangle(matt(LINEN), mast, [Vec3::Y * 0.18, Vec3::X * 0.09], 0.01);
    builder.slab(builder.roof, [mast.x + 0.03, 0.15, 0.026], [0.14, 0.03, 0.01]);
}

pub fn clock(builder: &mut Builder) {
    builder.slab(builder.trim, [0.0; 3], [0.42, 0.36, 0.3]);
    builder.slab(builder.walls, [0.0, 0.36, 0.0], [0.3, 1.04, 0.22]);
    builder.slab(builder.trim.tinted(-3.0), [0.0, 0.5, 0.11], [0.18, 0.78, 0.012]);
    builder.slab(brass(), [0.0, 0.72, 0.12], [0.015, 0.55, 0.012]);
    builder.pole(brass(), [0.0, 0.68, 0.11], [0.0, 0.68, 0.135], 0.12);
    builder.slab(builder.trim, [0.0, 1.4, 0.0], [0.4, 0.4, 0.28]);
    builder.standing(Shape::Cone, builder.walls, [0.0, 1.8, 0.0], [0.3, 0.1, 0.24]);
    builder.pole(matt(LINEN), [0.0, 1.6, 0.13], [0.0, 1.6, 0.15], 0.3);
    for tip in [Vec3::new(-0.06, 1.645, 0.155), Vec3::new(0.085, 1.68, 0.155)] {
        builder.beam(iron(), [Vec3::new(0.0, 1.6, 0.155), tip], [0.016, 0.01], Vec3::Z);
    }
}

pub fn pot_plant(builder: &mut Builder) {
    builder.disc(matt(0xc87850), [0.0; 3], 0.26, 0.26);
    builder.disc(matt(0xd48860), [0.0, 0.24, 0.0], 0.32, 0.07);
    builder.disc(builder.trim, [0.0, 0.3, 0.0], 0.035, 0.2);
    builder.greenery(PlantKind::Bush, 0, [0.0, 0.6, 0.0], [0.48, 0.52, 0.48]);
}

pub fn candle(builder: &mut Builder) {
    builder.disc(brass(), [0.0; 3], 0.13, 0.02);
    builder.disc(matt(0xfff4dc), [0.0, 0.02, 0.0], 0.05, 0.17);
    builder.standing(Shape::Octahedron, flame(), [0.0, 0.19, 0.0], [0.045, 0.09, 0.045]);
}

pub fn hanging_lamp(builder: &mut Builder) {
    // It is nearly white, since its light turns warm as it bounces off the wood.
    let shade = RolePaint::of(Role::Trim, Material::Glow, 0xfceedc);
    for side in 0..6 {
        builder.placed([0.0; 3], side as f32 * FRAC_PI_2 / 1.5, |builder| {
            builder.slab(shade, [0.0, 0.03, 0.14], [0.16, 0.24, 0.01]);
            builder.slab(iron(), [0.084, 0.02, 0.145], [0.018, 0.26, 0.018]);
        });
    }
    builder.disc(shade, [0.0, 0.02, 0.0], 0.28, 0.012);
    builder.standing(Shape::Cone, iron(), [0.0, 0.27, 0.0], [0.4, 0.1, 0.4]);
    builder.disc(iron(), [0.0, 0.35, 0.0], 0.02, 0.18);
}
