//! A spatial hash of the space that a set of blocks occupies.

use bevy::math::{IVec3, Vec3};
use bevy::platform::collections::HashMap;

use super::{Block, Bounds};

#[derive(Clone, Debug, Default)]
pub struct Space(HashMap<IVec3, Vec<Bounds>>);

impl Space {
    fn cell(point: Vec3) -> IVec3 {
        (point / 4.0).floor().as_ivec3()
    }

    pub fn add(&mut self, block: &Block) {
        let bounds = block.outer_bounds().grown(0.06);
        let (low, high) = (Self::cell(bounds.min), Self::cell(bounds.max));
        for (y, z) in (low.y..=high.y).flat_map(|y| (low.z..=high.z).map(move |z| (y, z))) {
            (low.x..=high.x).for_each(|x| self.0.entry(IVec3::new(x, y, z)).or_default().push(bounds));
        }
    }

    pub fn contains(&self, point: Vec3) -> bool {
        self.0.get(&Self::cell(point)).is_some_and(|near| near.iter().any(|bounds| bounds.contains(point)))
    }
}
