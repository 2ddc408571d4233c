//! What stands in a garden or a field.

use bevy::math::{Quat, Vec3};

use super::super::builder::{Builder, divide};
use super::super::features::iron;
use super::{matt, straw};
use crate::build::Shape;
use crate::common::noise::around;

pub fn vegetable_bed(builder: &mut Builder) {
    builder.slab(matt(0x6c503c), [0.0, -0.1, 0.0], [2.1, 0.28, 1.1]);
    builder.legs([1.06, 0.56], 0.28, 0.09);
    for side in [-1.0, 1.0] {
        builder.slab(builder.walls, [0.0, -0.1, side * 0.56], [2.1, 0.32, 0.05]);
        builder.slab(builder.walls, [side * 1.06, -0.1, 0.0], [0.05, 0.32, 1.1]);
    }
    for (row, z) in (0..).zip([-0.33, 0.0, 0.33]) {
        for (index, from, to) in divide(-0.98, 0.98, 0.4) {
            let (x, size) = (from.midpoint(to), 0.26 + 0.04 * builder.variation([row, index, 209]));
            if row == 1 {
                builder.ball(matt(0xec8430), [x, 0.19, z], [0.1; 3]);
                for lean in (0..3).map(|leaf| around(leaf as f32 / 3.0) * 0.08) {
                    builder.beam(
                        matt(0x6cac48),
                        [Vec3::new(x, 0.2, z), Vec3::new(x, 0.42, z) + lean],
                        [0.05, 0.012],
                        lean,
                    );
                }
            } else {
                let leaves = builder.one_of(row, &[0x84b858, 0x9c6ca0, 0x6ca070]);
                builder.ball(leaves.tinted(-1.5), [x, 0.21, z], [size * 1.25, size * 0.45, size * 1.25]);
                builder.ball(leaves.tinted(2.0), [x, 0.27, z], [size * 0.8; 3]);
            }
        }
    }
}

pub fn hay_bale(builder: &mut Builder, size: Vec3) {
    builder.slab(straw(), [0.0; 3], size.into());
    for x in [-0.25, 0.25] {
        builder.slab(builder.trim, [x, 0.0, 0.0], [0.025, size.y + 0.008, size.z + 0.016]);
    }
}

pub fn beehive(builder: &mut Builder) {
    builder.legs([0.22, 0.22], 0.36, 0.06);
    builder.slab(builder.walls, [0.0, 0.35, 0.0], [0.6, 0.05, 0.6]);
    for (layer, width) in [0.54, 0.53, 0.48, 0.39, 0.25].into_iter().enumerate() {
        builder.ball(straw(), [0.0, 0.46 + 0.1 * layer as f32, 0.0], [width, 0.19, width]);
    }
    builder.ball(iron(), [0.0, 0.45, 0.245], [0.1, 0.08, 0.06]);
}

pub fn scarecrow(builder: &mut Builder) {
    let coat = builder.roof;
    builder.disc(builder.trim, [0.0, -0.1, 0.0], 0.07, 1.6);
    builder.standing(Shape::Cone, straw(), [0.0, 0.55, 0.0], [0.42, 0.5, 0.26]);
    builder.slab(coat, [0.0, 0.78, 0.0], [0.42, 0.62, 0.24]);
    builder.slab(matt(0xf4d890), [0.1, 0.88, 0.12], [0.12, 0.12, 0.015]);
    builder.pole(coat, [-0.52, 1.3, 0.0], [0.52, 1.34, 0.0], 0.17);
    builder.ball(matt(0xe4cc9c), [0.0, 1.57, 0.0], [0.34; 3]);
    builder.disc(straw(), [0.0, 1.68, 0.0], 0.6, 0.03);
    builder.standing(Shape::Cone, straw(), [0.0, 1.7, 0.0], [0.34, 0.3, 0.34]);
    for side in [-1.0, 1.0] {
        builder.ball(iron(), [side * 0.06, 1.6, 0.15], [0.045; 3]);
        let tuft = Quat::from_rotation_z(side * std::f32::consts::FRAC_PI_2);
        builder.solid(
            Shape::Cone,
            straw(),
            Vec3::new(side * 0.55, 1.32 + 0.02 * side, 0.0),
            Vec3::new(0.2, 0.22, 0.16),
            tuft,
        );
    }
}
