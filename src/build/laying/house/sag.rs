//! The dip in an old roof. It is deepest in the middle of the ridge, and nothing at the walls.

use bevy::math::{Mat3, Quat, Vec2, Vec3, Vec3Swizzles};

use crate::build::Block;
use crate::build::structure::Mass;

#[derive(Clone, Copy)]
pub struct Sag {
    /// The rotation from the house's space to one with x along the ridge.
    turn: Quat,
    half: Vec2,
    depth: f32,
}

impl Sag {
    /// Returns the sag of a house's roof. `age` is from 0 to 1.
    pub fn of(body: &Mass, age: f32) -> Self {
        let depth = (body.half.x * 0.075).min(body.rise() * 0.12).min(0.34) * (0.45 + 0.55 * age);
        Self { turn: body.frame.rotation.inverse(), half: body.half, depth }
    }

    fn moved(self, point: Vec3) -> Vec3 {
        let share = (self.turn * point).xz().abs() / self.half;
        point - Vec3::Y * self.depth * (1.0 - share.x * share.x) * (1.0 - share.y).max(0.0)
    }

    /// Returns the block moved and turned so that the ends of its two longest axes follow the dip.
    pub fn bent(self, block: Block) -> Block {
        let mut order = [0, 1, 2];
        order.sort_by(|&a, &b| block.scale[b].total_cmp(&block.scale[a]));
        let [first, second] = [order[0], order[1]].map(|axis| {
            [-0.5, 0.5].map(|end| {
                self.moved(block.position + block.rotation * Vec3::AXES[axis] * block.scale[axis] * end)
            })
        });
        let mut axes = [Vec3::ZERO; 3];
        axes[order[0]] = (first[1] - first[0]).normalize();
        axes[order[1]] = (second[1] - second[0]).reject_from(axes[order[0]]).normalize();
        axes[order[2]] = axes[(order[2] + 1) % 3].cross(axes[(order[2] + 2) % 3]);
        let rotation = Quat::from_mat3(&Mat3::from_cols(axes[0], axes[1], axes[2])).normalize();
        Block { position: first[0].midpoint(first[1]), rotation, ..block }
    }
}
