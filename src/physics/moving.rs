//! The collider and the physical properties that Rapier gets for a moving block.

use bevy::prelude::*;
use bevy_rapier3d::prelude::{
    CoefficientCombineRule, Collider, ColliderMassProperties, Friction, Restitution,
};

use super::shapes;
use crate::build::{Block, PhysicalProperties, Shape};

const CLEARANCE: f32 = 0.015;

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
    shapes::convex(&Block { scale, ..block.clone() }).into()
}
