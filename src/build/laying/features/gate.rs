//! A pair of gates that stand open: in an archway of a building, or in a gap in a wall.

use bevy::math::{Isometry3d, Quat, Vec2, Vec3};

use super::super::builder::{Builder, RolePaint, divide};
use super::{Fitting, arch, iron};

pub const SIZE: Vec2 = Vec2::new(2.2, 2.4);

pub fn lay(builder: &mut Builder, gate: Fitting) {
    arch::lay(builder, gate);
    builder.at(Isometry3d::from_xyz(0.0, 0.0, 0.1), |builder| {
        leaves(builder, gate.size.x / 2.0, gate.size.y - 0.2, 2.7)
    });
}

/// Lays two leaves that are hinged `half` to each side, and swung toward +Z by `swing` radians.
pub fn leaves(builder: &mut Builder, half: f32, height: f32, swing: f32) {
    let wood: RolePaint = builder.accent();
    for side in [-1.0, 1.0] {
        let turn = Quat::from_rotation_y(side * swing + if side > 0.0 { std::f32::consts::PI } else { 0.0 });
        builder.at(Isometry3d::new(Vec3::X * side * (half - 0.04), turn), |builder| {
            // The boards rise toward the middle, so that the closed pair would have a curved top.
            for (index, from, to) in divide(0.0, half - 0.05, 0.22) {
                let top = height * (0.8 + 0.2 * (to / half * 1.5).sin());
                builder.cuboid(
                    wood.tinted(builder.variation([index, 25])),
                    [from + 0.012, 0.1, -0.022],
                    [to - 0.012, top, 0.022],
                );
            }
            for share in [0.22, 0.66] {
                builder.cuboid(
                    iron(),
                    [0.0, height * share, -0.034],
                    [half * 0.88, height * share + 0.06, 0.034],
                );
            }
        });
    }
}
