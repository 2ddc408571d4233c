//! The collider and the physical properties that Rapier gets for a moving block.

use bevy::prelude::*;
use bevy_rapier3d::prelude::{
    CoefficientCombineRule, Collider, ColliderMassProperties, Friction, Restitution,
};

use super::shapes;
use crate::build::{Block, PhysicalProperties, Shape};

const CLEARANCE: f32 = 0.015;
/// A moving block collides as if it were at least this many metres thick, since Rapier can give a sliver no mass.
const THINNEST: f32 = 0.01;

pub fn components(physical: PhysicalProperties) -> (ColliderMassProperties, Friction, Restitution) {
    (
        ColliderMassProperties::Density(physical.density),
        Friction::coefficient(physical.friction),
        Restitution { coefficient: physical.bounce, combine_rule: CoefficientCombineRule::Max },
    )
}

/// The collider of a block that moves.
pub fn collider(block: &Block) -> Collider {
    // Shrink cubes a little sideways. Neighbours would otherwise jam, and hold up a cube with nothing under it.
    let is_level =
        Vec3::AXES.map(|axis| block.shape() == Shape::Cube && (block.rotation * axis).y.abs() < 0.01);
    let scale = Vec3::select(is_level.into(), block.scale * (1.0 - CLEARANCE), block.scale);
    let size = scale.abs().max(Vec3::splat(THINNEST));
    let shape = shapes::convex(&Block { scale: size.copysign(scale), ..block.clone() });
    // The hull of a very flat solid can come out with no volume.
    match shape.mass_properties(1.0).mass() > 1e-3 * size.element_product() {
        true => shape.into(),
        false => Collider::cuboid(size.x / 2.0, size.y / 2.0, size.z / 2.0),
    }
}

/// Returns the slight turn that a needle starts with. With its thickened collider, it could otherwise balance on its tip.
pub fn tipping(blocks: &[Block]) -> Option<Vec3> {
    let [block] = blocks else { return None };
    let size = block.scale.abs();
    let is_needle = size.element_sum() < 1.01 * size.max_element();
    is_needle.then(|| block.rotation * Vec3::AXES[(size.max_position() + 1) % 3] * 0.2)
}
