//! Doors of each family. A door stands open, so that it can be walked through.

use bevy::math::{Isometry3d, Quat, Vec2, Vec3};

use super::super::builder::{Builder, Landmark, divide};
use super::super::holes::HIGHEST_STEPS;
use super::super::masonry::fieldstone;
use super::{Fitting, dressed_stone, iron, lantern, white_wood, window};
use crate::build::Shape;
use crate::build::structure::{FeatureKind, Joinery};

impl Joinery {
    pub(in crate::build::laying) fn door_size(self) -> Vec2 {
        if self == Self::Arched { Vec2::new(1.2, 2.38) } else { Vec2::new(1.1, 2.15) }
    }
}

pub fn lay(builder: &mut Builder, door: Fitting) {
    let (half, top) = (door.size.x / 2.0, door.size.y);
    window::surround(builder, door);
    leaf(builder, door);
    if door.kind != FeatureKind::Door {
        return builder.cuboid(builder.trim, [-half, -0.05, 0.05], [half, 0.075, -door.depth - 0.01]);
    }
    threshold(builder, door);
    if !door.is_sheltered {
        hood(builder, door);
    }
    lantern::lay(builder, Vec3::new(half + 0.36, top.min(2.15) - 0.42, 0.2));
}

fn leaf(builder: &mut Builder, Fitting { size, depth, joinery, is_homely, .. }: Fitting) {
    let (width, top) = (size.x * 0.85, size.y.min(2.15) - 0.08);
    // A tower's stair needs the room inside, so its door opens outward.
    let (hinge, swing) = if is_homely { (-depth - 0.06, 2.75) } else { (0.05, -1.9) };
    builder.at(
        Isometry3d::new(Vec3::new(0.04 - size.x / 2.0, 0.0, hinge), Quat::from_rotation_y(swing)),
        |builder| {
            let paint = if joinery == Joinery::Leaded { builder.trim.tinted(1.5) } else { builder.accent() };
            builder.cuboid(paint, [0.0, 0.13, -0.025], [width, top, 0.025]);
            for height in [0.25, 0.78] {
                match joinery {
                    Joinery::Sash => builder.cuboid(
                        paint.tinted(1.5),
                        [0.14, top * (height - 0.1), -0.037],
                        [width - 0.14, top * (height + 0.16), 0.037],
                    ),
                    _ => builder.cuboid(
                        iron(),
                        [0.01, top * height, -0.035],
                        [width * 0.7, top * height + 0.06, 0.035],
                    ),
                }
            }
        },
    );
}

/// Lays the sill, and steps from it down to the ground if the drop is small.
pub fn threshold(builder: &mut Builder, Fitting { size, depth, .. }: Fitting) {
    let (half, sill) = (size.x / 2.0, builder.to_world(Vec3::ZERO));
    builder.marked(Landmark::Door(sill, builder.to_world(Vec3::Z) - sill), |builder| {
        builder.cuboid(
            fieldstone().tinted(1.0),
            [-half - 0.1, -0.2, 0.42],
            [half + 0.1, 0.066, -depth - 0.01],
        );
    });
    let drop = builder.drop_at(Vec3::Z * 0.9);
    let is_served = drop > 0.7 && builder.site.is_way_in(sill, 0.8);
    for (index, high, low) in
        divide(0.0, drop, 0.22).take_while(|_| (0.2..HIGHEST_STEPS).contains(&drop) && !is_served)
    {
        let (out, half) = (0.42 + 0.32 * index as f32, half + 0.15 + 0.004 * index as f32);
        let paint = fieldstone().tinted(builder.variation([index, 24]));
        builder.cuboid(paint, [-half, -high - 0.02, out - 0.05], [half, -drop.max(low) - 0.3, out + 0.32]);
    }
}

fn hood(builder: &mut Builder, Fitting { size, joinery, .. }: Fitting) {
    let (half, top) = (size.x / 2.0, size.y);
    match joinery {
        Joinery::Arched => return,
        Joinery::Sash => {
            for side in [-1.0, 1.0] {
                let legs = [Vec3::Y * 0.32, Vec3::X * side * (half + 0.3)];
                builder.triangle(dressed_stone(), Vec3::new(0.0, top + 0.19, 0.05), legs, 0.26);
                builder.cuboid(
                    white_wood(),
                    [side * (half + 0.07), 0.0, 0.09],
                    [side * (half + 0.2), top + 0.1, -0.08],
                );
            }
            return;
        }
        Joinery::Cottage => {
            let (centre, size) = (Vec3::new(0.0, top + 0.29, 0.36), Vec3::new(size.x + 0.6, 0.8, 0.08));
            builder.solid(Shape::Cube, builder.roof, centre, size, Quat::from_rotation_x(-1.22));
        }
        Joinery::Leaded => {
            for side in [-1.0, 1.0] {
                let turn =
                    Quat::from_rotation_y(side * std::f32::consts::FRAC_PI_2) * Quat::from_rotation_x(-1.05);
                builder.solid(
                    Shape::Cube,
                    builder.roof,
                    Vec3::new(side * 0.42, top + 0.36, 0.3),
                    Vec3::new(0.74 + 0.01 * side, 1.02, 0.08),
                    turn,
                );
            }
        }
    }
    for x in [-half - 0.14, half + 0.14] {
        builder.beam(
            builder.trim,
            [Vec3::new(x, top - 0.35, 0.0), Vec3::new(x, top + 0.15, 0.55)],
            [0.07, 0.07],
            Vec3::X,
        );
    }
}
