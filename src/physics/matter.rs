//! How heavy, slippery and bouncy each material is.

use bevy::math::Vec3;
use rapier3d::prelude::*;

use super::shapes;
use crate::build::{Block, Family, Material, Shape};

const CLEARANCE: f32 = 0.015;

/// In tonnes for each cubic metre, so water is 1.
pub fn density(material: Material) -> f32 {
    match material.family() {
        Family::Plastic => 0.55,
        Family::Rubber => 1.2,
        Family::Stone => 2.7,
        Family::Metal if material == Material::Gold => 19.3,
        Family::Metal => 8.5,
    }
}

/// A block's collider on a body whose origin is at `origin`.
pub fn collider(block: &Block, origin: Vector) -> ColliderBuilder {
    let (friction, bounce) = match block.material.family() {
        Family::Plastic => (0.55, 0.15),
        Family::Rubber => (1.0, 0.8),
        Family::Stone => (0.65, 0.05),
        Family::Metal => (0.45, 0.1),
    };
    // Cubes that touch side by side would jam, and hold up one that has nothing under it.
    let is_level =
        Vec3::AXES.map(|axis| block.shape == Shape::Cube && (block.rotation * axis).y.abs() < 0.01);
    let scale = Vec3::select(is_level.into(), block.scale * (1.0 - CLEARANCE), block.scale);
    ColliderBuilder::new(shapes::convex(&Block { scale, ..block.clone() }))
        .position(Pose::from_parts(block.position - origin, block.rotation))
        .density(density(block.material))
        .friction(friction)
        .restitution(bounce)
        .restitution_combine_rule(CoefficientCombineRule::Max)
}
