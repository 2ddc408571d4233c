//! A bay window: three lights that stand out from the wall, on a plinth or on brackets, under a little roof.

use bevy::math::{Isometry3d, Quat, Vec2, Vec3};

use super::super::builder::{Builder, RolePaint};
use super::super::masonry::fieldstone;
use super::{Fitting, white_wood, window};
use crate::build::structure::Joinery;

pub const SIZE: Vec2 = Vec2::new(1.9, 1.3);
/// How far it stands out, and how far its slanted sides run along the wall.
const OUT: f32 = 0.6;
const SLANT: f32 = 0.42;

pub fn lay(builder: &mut Builder, bay: Fitting) {
    let (half, top) = (bay.size.x / 2.0, bay.size.y);
    let wood = if bay.joinery == Joinery::Sash { white_wood() } else { builder.trim };
    let corners = [[-half, -0.05], [SLANT - half, OUT], [half - SLANT, OUT], [half, -0.05]]
        .map(|[x, z]| Vec3::new(x, 0.0, z));
    for pair in corners.windows(2) {
        let step = pair[1] - pair[0];
        builder.at(
            Isometry3d::new(pair[0].midpoint(pair[1]), Quat::from_rotation_y((-step.z).atan2(step.x))),
            |builder| {
                let joinery = if bay.joinery == Joinery::Arched { Joinery::Cottage } else { bay.joinery };
                window::glazing(builder, joinery, Vec2::new(step.length(), top), -0.04);
            },
        );
    }
    for corner in corners {
        builder.beam(
            wood,
            [corner, corner + Vec3::Y * top].map(|end| end - Vec3::Z * 0.03),
            [0.13, 0.13],
            Vec3::Z,
        );
    }
    let slab = |builder: &mut Builder, paint: RolePaint, [low, high]: [f32; 2], grown: f32, back: f32| {
        let (front, flat) = (OUT + grown, half - SLANT + grown * 0.5);
        builder.cuboid(paint, [-flat, low, back], [flat, high, front]);
        for side in [-1.0, 1.0] {
            let legs = [Vec3::Z * (front + 0.1), Vec3::X * side * (SLANT + 0.08 + grown)];
            builder.triangle(paint, Vec3::new(side * flat, low.midpoint(high), -0.1), legs, high - low);
        }
    };
    slab(builder, wood, [-0.08, 0.03], 0.09, -0.1);
    slab(builder, wood, [top - 0.04, top + 0.14], 0.07, -0.1);
    for y in [-0.01, top + 0.01] {
        builder.cuboid(wood, [-half - 0.08, y - 0.05, -0.04], [half + 0.08, y + 0.05, -bay.depth - 0.05]);
    }
    let drop = builder.drop_at(Vec3::Z * OUT);
    if drop < 1.5 {
        slab(builder, fieldstone().tinted(1.2), [-drop - 0.2, -0.08], 0.0, -0.1);
    } else {
        slab(builder, builder.walls, [-0.4, -0.08], 0.0, -0.1);
        for x in [SLANT - half + 0.1, half - SLANT - 0.1] {
            builder.triangle(
                builder.trim,
                Vec3::new(x, -0.4, -0.07),
                [Vec3::Y * -0.45, Vec3::Z * (OUT + 0.04)],
                0.14,
            );
        }
    }
    let slope = [Vec3::new(0.0, top + 0.13, OUT + 0.22), Vec3::new(0.0, top + 0.52, -0.08)];
    let (up, width) = (slope[1] - slope[0], half + 0.2);
    let turn = Quat::from_rotation_x(up.z.atan2(up.y));
    builder.solid(
        crate::build::Shape::Cube,
        builder.roof,
        slope[0].midpoint(slope[1]),
        Vec3::new(2.0 * width, up.length(), 0.08),
        turn,
    );
    for x in [0.16 - half, half - 0.16] {
        builder.triangle(
            wood,
            Vec3::new(x, top + 0.13, -0.07),
            [Vec3::Y * 0.34, Vec3::Z * (OUT + 0.15)],
            0.08,
        );
    }
}
