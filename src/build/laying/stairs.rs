//! Stairs: a straight flight out of doors, and the spiral inside a tower.

use std::f32::consts::TAU;

use bevy::math::{Isometry3d, Quat, Vec3, Vec3Swizzles};

use super::builder::{Builder, RolePaint, divide, turned_about_y};
use crate::build::Shape;
use crate::build::structure::Stairs;

const RISER: f32 = 0.22;
/// The clearance in metres under a landing, which a walker needs while stepping up.
const HEADROOM: f32 = 2.65;
const STEPS_IN_A_TURN: f32 = 16.0;
const WIDEST_TREAD: f32 = 1.5;
/// Stairs that are more than this many metres above the ground stand on piers instead of a wall.
const HIGHEST_WALL: f32 = 3.2;

pub fn lay(builder: &mut Builder, stairs: &Stairs) {
    let (foot, head, half) = (stairs.foot(), stairs.head(), stairs.width / 2.0);
    let (run, rise) = (foot.xz().distance(head.xz()), head.y - foot.y);
    let steps = (rise / RISER).ceil().max((run / 1.2).ceil());
    let turn = Quat::from_rotation_y((foot.z - head.z).atan2(head.x - foot.x));
    builder.at(Isometry3d::new(foot, turn), |builder| {
        let stone = builder.walls;
        for (index, start, end) in divide(0.0, run, run / steps) {
            let top = rise * (index + 1) as f32 / steps + 0.04;
            for (column, left, right) in divide(-half, half, 1.3 + 0.9 * (index & 1) as f32) {
                let paint = stone.tinted(0.8 + 0.6 * builder.variation([index, column, 100]));
                builder.cuboid(
                    paint,
                    [start - 0.04, top - RISER - 0.02, left],
                    [end + 0.02, top + 0.002 * (index & 1) as f32, right],
                );
            }
            let under = Vec3::new((start + end) / 2.0, top - RISER, 0.0);
            let drop = builder.drop_at(under).min(300.0);
            let depth = if drop < HIGHEST_WALL || index % 8 >= 6 || index + 2 >= steps as i32 {
                drop + 0.3
            } else {
                0.45
            };
            for (row, high, low) in divide(0.0, depth, (depth / 12.0).max(0.6)).filter(|_| drop > 0.0) {
                let size = Vec3::new(end - start, low - high, 2.0 * half - 0.14);
                builder.stone(
                    stone,
                    [index, row],
                    under - Vec3::Y * (high + low) / 2.0,
                    size,
                    Quat::IDENTITY,
                );
            }
        }
        for z in [0.06 - half, half - 0.06].into_iter().filter(|_| rise > 0.9 && half > 0.45) {
            let line = |along: f32| Vec3::new(along, rise * along / run + 0.1, z);
            let posts: Vec<_> =
                divide(0.15, run - 0.15, 1.4).map(|(_, along, _)| along).chain([run - 0.15]).collect();
            builder.rail(builder.trim, &Vec::from_iter(posts.into_iter().map(line)));
        }
    });
}

impl Builder<'_> {
    /// Lays a railing, with a post at each point and rails between the posts.
    pub fn rail(&mut self, paint: RolePaint, feet: &[Vec3]) {
        for (index, &foot) in (0..).zip(feet) {
            self.beam(
                paint.tinted(self.variation([index, 101])),
                [foot - Vec3::Y * 0.2, foot + Vec3::Y],
                [0.1, 0.1],
                Vec3::X,
            );
        }
        for pair in feet.windows(2) {
            for (up, width) in [(0.88, 0.075), (0.45, 0.05)] {
                self.beam(paint, [pair[0] + Vec3::Y * up, pair[1] + Vec3::Y * up], [width, width], Vec3::Y);
            }
        }
    }
}

/// Lays a spiral stair that winds anticlockwise from the angle `first` up to a landing. `radius` gives its outer radius
/// at each height.
///
/// Returns the angle of the landing's middle.
pub fn spiral(
    builder: &mut Builder,
    paint: RolePaint,
    height: f32,
    first: f32,
    radius: impl Fn(f32) -> f32,
) -> f32 {
    let steps = (height / RISER).ceil() as i32;
    let step_angle = |outer: f32| (TAU / STEPS_IN_A_TURN).min(0.5 / (outer - WIDEST_TREAD / 2.0).max(0.1));
    let inner = |outer: f32| if outer > WIDEST_TREAD + 0.5 { outer - WIDEST_TREAD } else { 0.0 };
    let tread = |builder: &mut Builder, key: i32, angle: f32, top: f32| {
        let outer = radius(top);
        let half = (outer + 0.1) * (step_angle(outer) / 2.0).tan();
        // A tread that reaches the middle is two triangles, so that it does not overhang the steps below.
        builder.at(turned_about_y(angle), |builder| {
            let paint = paint.tinted(0.6 * builder.variation([key, 102]));
            if inner(outer) > 0.0 {
                return builder.cuboid(
                    paint,
                    [-half, top - 0.1, inner(outer) - 0.05],
                    [half, top, outer + 0.1],
                );
            }
            for side in [-1.0, 1.0] {
                builder.triangle(
                    paint,
                    Vec3::new(0.0, top - 0.05, outer + 0.1),
                    [Vec3::Z * -(outer + 0.1), Vec3::X * side * half * 1.12],
                    0.1,
                );
            }
        });
        step_angle(outer)
    };
    let mut angle = first;
    for step in 1..steps {
        angle += tread(builder, step, angle, height * step as f32 / steps as f32);
    }
    let (outer, start) = (radius(height), angle);
    let well = (HEADROOM / RISER).ceil() * step_angle(outer);
    let landing = ((TAU - well) / step_angle(outer)).round() as i32;
    for step in 0..landing {
        angle += tread(builder, steps + step, angle, height - 0.004 * (step & 1) as f32);
    }
    match inner(outer) {
        0.0 => divide(0.0, height + 1.0, 3.0)
            .for_each(|(_, low, high)| builder.rod(builder.trim, [Vec3::Y * low, Vec3::Y * high], 0.22)),
        middle => {
            builder.upright(
                Shape::Cylinder,
                paint,
                [0.0, height - 0.06, 0.0],
                [middle * 2.0, 0.1, middle * 2.0],
            );
            builder.rod(builder.trim, [Vec3::ZERO, Vec3::Y * (height - 0.1)], 0.4);
        }
    }
    start + 1.5 * step_angle(outer)
}
