//! A bounding volume hierarchy that finds which of many boxes touch a given box.

use bevy_rapier3d::parry::bounding_volume::Aabb;
use bevy_rapier3d::parry::partitioning::{Bvh, BvhBuildStrategy};

use super::Bounds;

pub struct BoxTree(Bvh);

impl BoxTree {
    fn aabb(bounds: Bounds) -> Aabb {
        Aabb::new(bounds.min.to_array().into(), bounds.max.to_array().into())
    }

    pub fn new(boxes: impl Iterator<Item = Bounds>) -> Self {
        Self(Bvh::from_iter(BvhBuildStrategy::Binned, boxes.map(Self::aabb).enumerate()))
    }

    /// Returns the indices of the boxes that touch `bounds`. They refer to the list that the tree was built from.
    pub fn touching(&self, bounds: Bounds) -> impl Iterator<Item = u32> {
        let wanted = Self::aabb(bounds);
        self.0.leaves(move |node| {
            node.aabb().mins.cmple(wanted.maxs).all() && wanted.mins.cmple(node.aabb().maxs).all()
        })
    }
}
