//! How heavy, slippery and bouncy each material is.

use bevy::prelude::*;
use bevy_rapier3d::prelude::{
    CoefficientCombineRule, Collider, ColliderMassProperties, Friction, Restitution,
};

use super::shapes;
use crate::build::{Block, Family, Material, Shape};

const CLEARANCE: f32 = 0.015;

pub struct Matter {
    /// In tonnes for each cubic metre, so water is 1.
    density: f32,
    friction: f32,
    bounce: f32,
}

impl Matter {
    pub fn of(material: Material) -> Self {
        let (density, friction, bounce) = match material.family() {
            Family::Plastic => (0.55, 0.55, 0.15),
            Family::Rubber => (1.2, 1.0, 0.8),
            Family::Stone => (2.7, 0.65, 0.05),
            Family::Metal if material == Material::Gold => (19.3, 0.45, 0.1),
            Family::Metal => (8.5, 0.45, 0.1),
        };
        Self { density, friction, bounce }
    }

    pub fn components(self) -> (ColliderMassProperties, Friction, Restitution) {
        (
            ColliderMassProperties::Density(self.density),
            Friction::coefficient(self.friction),
            Restitution { coefficient: self.bounce, combine_rule: CoefficientCombineRule::Max },
        )
    }
}

/// The collider of a block that moves.
pub fn collider(block: &Block) -> Collider {
    // Cubes that touch side by side would jam, and hold up one that has nothing under it.
    let is_level =
        Vec3::AXES.map(|axis| block.shape == Shape::Cube && (block.rotation * axis).y.abs() < 0.01);
    let scale = Vec3::select(is_level.into(), block.scale * (1.0 - CLEARANCE), block.scale);
    shapes::convex(&Block { scale, ..block.clone() }).into()
}
