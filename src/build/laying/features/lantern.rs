//! A lantern. Its flame is a glowing block, so it uses up no lamp.

use bevy::math::{Quat, Vec3};

use super::super::builder::Builder;
use super::{flame, iron};
use crate::build::Shape;

pub fn lay(builder: &mut Builder, at: Vec3) {
    builder.solid(Shape::Cube, flame(), at, Vec3::new(0.13, 0.19, 0.13), Quat::IDENTITY);
    builder.solid(
        Shape::Octahedron,
        iron(),
        at + Vec3::Y * 0.11,
        Vec3::new(0.3, 0.2, 0.3),
        Quat::from_rotation_y(0.785),
    );
    builder.solid(
        Shape::Cube,
        iron(),
        at - Vec3::new(0.0, 0.105, 0.05),
        Vec3::new(0.17, 0.03, 0.3),
        Quat::IDENTITY,
    );
}

/// Lays a larger lantern that hangs from an arm on the wall.
pub fn on_bracket(builder: &mut Builder) {
    let (arm, at) = (Vec3::Y * 0.3, Vec3::Z * 0.5);
    builder.beam(iron(), [arm - Vec3::Z * 0.12, arm + at * 1.15], [0.035, 0.035], Vec3::X);
    builder.beam(iron(), [Vec3::Z * -0.08, arm + at * 0.6], [0.025, 0.025], Vec3::X);
    builder.solid(Shape::Cube, flame(), at, Vec3::new(0.18, 0.26, 0.18), Quat::IDENTITY);
    builder.solid(
        Shape::Octahedron,
        iron(),
        at + Vec3::Y * 0.15,
        Vec3::new(0.4, 0.3, 0.4),
        Quat::from_rotation_y(0.785),
    );
    builder.solid(Shape::Cube, iron(), at - Vec3::Y * 0.145, Vec3::new(0.22, 0.035, 0.22), Quat::IDENTITY);
}

/// Lays a lantern on a short post, for the top of a wall.
pub fn on_post(builder: &mut Builder) {
    builder.rod(iron(), [Vec3::Y * -0.6, Vec3::Y * 0.3], 0.05);
    lay(builder, Vec3::new(0.0, 0.42, 0.0));
}
