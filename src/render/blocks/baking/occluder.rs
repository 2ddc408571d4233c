//! Which faces of a structure are hidden by its other blocks.

use crate::build::{Bounds, Shape};
use bevy::math::Affine3A;
use bevy::prelude::*;

/// A face of more square metres than this may show between the blocks on it, so it is kept unless one block covers it.
pub const BACKING: f32 = 0.7;

/// The free space that a face needs in front of it to be drawn from near and from far, in metres.
pub const CLEARANCES: [f32; 2] = [0.004, 0.035];

/// A block that may hide the faces of other blocks.
pub struct Occluder {
    pub(super) shape: Shape,
    pub(super) bounds: Bounds,
    pub(super) to_local: Affine3A,
}

impl Occluder {
    pub(super) fn contains(&self, point: Vec3) -> bool {
        self.bounds.contains(point) && self.shape.contains(self.to_local.transform_point3(point))
    }
}
