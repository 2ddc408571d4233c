//! Windows of each family.

use bevy::math::{Quat, Vec2, Vec3};

use super::super::builder::{Builder, RolePaint, divide};
use super::{Fitting, arch, dressed_stone, iron, pane, white_wood, window_box};
use crate::build::Shape;
use crate::build::structure::Joinery;

impl Joinery {
    pub(in crate::build::laying) fn window_size(self) -> Vec2 {
        match self {
            Self::Cottage => Vec2::new(0.86, 1.1),
            Self::Arched => Vec2::new(0.8, 1.35),
            Self::Leaded => Vec2::new(1.2, 1.0),
            Self::Sash => Vec2::new(0.88, 1.4),
        }
    }
}

pub fn lay(builder: &mut Builder, window: Fitting) {
    let Fitting { size, depth, joinery, .. } = window;
    let (half, top) = (size.x / 2.0, size.y);
    let sill = match joinery {
        Joinery::Cottage | Joinery::Leaded => builder.trim.tinted(0.8),
        Joinery::Arched | Joinery::Sash => dressed_stone(),
    };
    surround(builder, window);
    builder.cuboid(sill, [-half - 0.14, -0.06, 0.13], [half + 0.14, 0.04, -depth - 0.07]);
    glazing(builder, joinery, size, -0.1);
    if !window.is_homely {
        return;
    }
    let key = builder.fitting_key();
    if joinery == Joinery::Cottage {
        for side in [-1.0, 1.0] {
            let ajar = 0.2 + 0.14 * builder.variation([key, side as i32, 19]);
            let (centre, size) =
                (Vec3::new(side * (half + 0.22), top / 2.0, 0.1), Vec3::new(0.33, top - 0.1, 0.045));
            builder.solid(Shape::Cube, builder.accent(), centre, size, Quat::from_rotation_y(side * -ajar));
        }
    }
    if builder.variation([key, 20]) > 0.2 {
        window_box::lay(builder, half, key);
    }
}

/// Lays the jambs and the head around a window or a door.
pub fn surround(builder: &mut Builder, Fitting { size, depth, joinery, .. }: Fitting) {
    let (half, top) = (size.x / 2.0, size.y);
    if joinery == Joinery::Arched {
        return arch::ring(builder, size, depth, 0.2);
    }
    let paint = if joinery == Joinery::Sash { white_wood() } else { builder.trim };
    for side in [-1.0, 1.0] {
        builder.cuboid(
            paint,
            [side * (half - 0.05), 0.0, 0.045],
            [side * (half + 0.06), top, -depth - 0.025],
        );
    }
    if joinery == Joinery::Sash {
        builder.cuboid(paint, [-half - 0.07, top - 0.05, 0.055], [half + 0.07, top + 0.12, -depth - 0.04]);
        builder.cuboid(dressed_stone(), [-half - 0.17, top + 0.1, 0.15], [half + 0.17, top + 0.19, -0.1]);
    } else {
        builder.cuboid(
            paint.tinted(0.5),
            [-half - 0.16, top - 0.05, 0.075],
            [half + 0.16, top + 0.13, -depth - 0.04],
        );
    }
}

/// Lays the glass and its bars in the plane at `z`.
pub fn glazing(builder: &mut Builder, joinery: Joinery, size: Vec2, z: f32) {
    let (half, top) = (size.x / 2.0, size.y);
    builder.cuboid(pane(), [-half, 0.02, z + 0.01], [half, top - 0.02, z - 0.01]);
    let upright = |builder: &mut Builder, paint: RolePaint, widest: f32, thickness: f32| {
        for (_, x, _) in divide(-half, half, widest).skip(1) {
            builder.cuboid(paint, [x - thickness, 0.0, z + 0.035], [x + thickness, top, z - 0.035]);
        }
    };
    let across = |builder: &mut Builder, paint: RolePaint, share: f32, thickness: f32| {
        builder.cuboid(paint, [-half, top * share, z + 0.028], [half, top * share + thickness, z - 0.028]);
    };
    match joinery {
        Joinery::Cottage => {
            upright(builder, white_wood(), 0.5, 0.022);
            across(builder, white_wood(), 0.58, 0.045);
        }
        Joinery::Arched => {
            upright(builder, builder.accent(), 0.5, 0.028);
            across(builder, builder.accent(), 1.0 - half.min(0.45) / top - 0.04, 0.055);
        }
        Joinery::Sash => {
            upright(builder, white_wood(), 0.32, 0.014);
            across(builder, white_wood(), 0.48, 0.055);
            across(builder, white_wood(), 0.74, 0.025);
        }
        Joinery::Leaded => {
            upright(builder, builder.trim, 0.65, 0.04);
            // Each light has one large diamond of lead.
            for (_, left, right) in divide(-half, half, 0.65) {
                let corners =
                    [[left, 0.5], [left.midpoint(right), 1.0], [right, 0.5], [left.midpoint(right), 0.0]];
                for index in 0..4 {
                    let ends =
                        [index, (index + 1) % 4].map(|at| Vec3::new(corners[at][0], corners[at][1] * top, z));
                    builder.beam(iron(), ends, [0.018, 0.034], Vec3::Z);
                }
            }
        }
    }
}

/// Lays a small window on the face of a gable. It has no hole behind it, so the attic stays sealed.
pub fn attic_light(builder: &mut Builder, joinery: Joinery, centre: Vec3, side: f32) {
    let is_round = matches!(joinery, Joinery::Arched | Joinery::Sash);
    let (shape, turn) = if is_round {
        (Shape::Cylinder, Quat::from_rotation_x(std::f32::consts::FRAC_PI_2))
    } else {
        (Shape::Cube, Quat::IDENTITY)
    };
    let plate = |builder: &mut Builder, paint, side: f32, out: f32| {
        let size = if is_round { Vec3::new(side, 0.1 + out, side) } else { Vec3::new(side, side, 0.1 + out) };
        builder.solid(shape, paint, centre + Vec3::Z * (out - 0.1) / 2.0, size, turn);
    };
    plate(builder, if is_round { dressed_stone() } else { builder.trim }, side + 0.1, 0.045);
    plate(builder, iron(), side - 0.1, 0.05);
    let glass = (side - 0.1) * if is_round { 0.72 } else { 1.0 };
    builder.solid(
        Shape::Cube,
        pane(),
        centre + Vec3::Z * 0.06,
        Vec3::new(glass, glass, 0.012),
        Quat::IDENTITY,
    );
    for size in [Vec3::new(side - 0.06, 0.04, 0.03), Vec3::new(0.04, side - 0.06, 0.036)] {
        builder.solid(Shape::Cube, white_wood(), centre + Vec3::Z * 0.065, size, Quat::IDENTITY);
    }
}
