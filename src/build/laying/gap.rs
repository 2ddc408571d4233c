//! The place where a path goes through a wall.

use bevy::math::Vec2;

/// An opening in a wall where a path or stairs go through.
#[derive(Clone, Copy)]
pub struct Gap {
    pub along: f32,
    pub half: f32,
}

impl Gap {
    pub fn covers(self, along: f32, margin: f32) -> bool {
        (along - self.along).abs() < self.half + margin
    }

    pub(super) fn arch(self) -> Vec2 {
        Vec2::new(self.half, self.half.min(1.2))
    }
}
