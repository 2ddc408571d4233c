//! A trough of flowers under a window.

use bevy::math::{Quat, Vec3};

use super::super::builder::{Builder, divide};
use super::super::plant::plant_block;
use crate::build::Block;
use crate::build::structure::{PlantKind, Role};

pub fn lay(builder: &mut Builder, half: f32, key: i32) {
    builder.cuboid(builder.trim.tinted(1.6), [-half, -0.26, 0.03], [half, -0.07, 0.3]);
    let variety = ((builder.variation([key, 21]) + 1.0) * 30.0) as usize;
    let mut plant = |block: Block, position: Vec3, scale: Vec3, turn: f32| {
        builder.block(Block { position, scale, rotation: Quat::from_rotation_y(turn), ..block }, Role::Trim);
    };
    for (index, from, to) in divide(-half, half, 1.25) {
        let (x, width, turn) = (from.midpoint(to), to - from, index as f32 * 3.1);
        plant(
            plant_block(PlantKind::Bush, 0),
            Vec3::new(x, -0.04, 0.22),
            Vec3::new(width + 0.2, 0.42, 0.46),
            turn,
        );
        plant(
            plant_block(PlantKind::Flowers, variety),
            Vec3::new(x, 0.06, 0.23),
            Vec3::new(width + 0.14, 0.34, 0.48),
            turn,
        );
    }
}
