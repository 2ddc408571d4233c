//! The five solids as Rapier shapes.

use std::sync::LazyLock;

use bevy::math::Vec3;
use rapier3d::parry::shape::SharedShape;
use strum::VariantArray;

use crate::build::{Detail, Shape, Solid};

/// The true solid in its 1 m box.
pub fn unit(shape: Shape) -> &'static SharedShape {
    static ALL: LazyLock<Vec<SharedShape>> =
        LazyLock::new(|| Shape::VARIANTS.iter().map(|&shape| scaled(shape, Vec3::ONE)).collect());
    &ALL[shape as usize]
}

/// Exact, except for a sphere or cone that is squashed out of round.
pub fn scaled(shape: Shape, scale: Vec3) -> SharedShape {
    let half = scale.abs() / 2.0;
    let cuboid = || SharedShape::cuboid(half.x, half.y, half.z);
    match shape {
        Shape::Cube => cuboid(),
        Shape::Sphere if half.min_element() == half.max_element() => SharedShape::ball(half.x),
        Shape::Cone if half.x == half.z && scale.y > 0.0 => SharedShape::cone(half.y, half.x),
        _ => {
            let corners: Vec<_> = Solid::of(shape, Detail::Medium)
                .vertices
                .iter()
                .map(|vertex| vertex.position * scale)
                .collect();
            SharedShape::convex_hull(&corners).unwrap_or_else(cuboid)
        }
    }
}
