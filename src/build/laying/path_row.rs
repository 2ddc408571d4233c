//! The strips that a path is divided into.

use bevy::math::Isometry3d;

/// A strip across a path.
pub struct Row {
    pub key: i32,
    /// A level frame at the height of the walking surface, with x along the path.
    pub frame: Isometry3d,
    pub length: f32,
    /// The height of the walking surface above the ground.
    pub drop: f32,
    /// Whether the row is part of a stone bridge.
    pub is_on_stone: bool,
    /// Whether the row was drawn on dry ground. If it is raised to ease a climb, it becomes a solid step.
    pub is_grounded: bool,
}

impl Row {
    /// Returns whether the row is part of a wooden bridge.
    pub fn is_bridge(&self) -> bool {
        self.drop > if self.is_grounded { 3.5 } else { 0.55 } && !self.is_on_stone
    }
}
