//! A lamp as a source of light in the world.

use crate::build::{Block, Bounds, Lamp};
use bevy::math::Vec3;

/// A lamp's light in the world.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Light {
    pub lamp: Lamp,
    pub position: Vec3,
    pub direction: Vec3,
}

impl Light {
    pub fn of(block: &Block) -> Option<Self> {
        let lamp = *block.as_lamp()?;
        let position = block.position + block.rotation * lamp.style.flame();
        Some(Self { lamp, position, direction: block.rotation * Vec3::NEG_Y })
    }

    /// Returns whether both lights can use the same map.
    pub fn has_reach_of(&self, other: &Self) -> bool {
        let reach = |light: &Self| (light.position, light.direction, light.lamp.range, light.zoom());
        reach(self) == reach(other)
    }

    pub fn reaches(&self, region: Bounds) -> bool {
        let (offset, radius) = (region.centre() - self.position, region.size().length() / 2.0);
        let in_cone = self.lamp.cones.is_none_or(|cones| {
            let spread = cones.outer.to_radians() + (radius / offset.length()).min(1.0).asin();
            offset.length() <= radius || offset.angle_between(self.direction) <= spread
        });
        in_cone && region.distance_to(self.position) < self.lamp.range
    }

    /// Returns the magnification of the lamp's map. A spotlight's map covers only its cone, and so is sharper.
    pub fn zoom(&self) -> f32 {
        self.lamp.cones.map_or(1.0, |cones| 1.0 + 0.9 / cones.outer.to_radians().tan())
    }

    /// The map's x.
    pub fn across(&self) -> Vec3 {
        self.direction.any_orthonormal_vector()
    }

    pub(super) fn axes(&self) -> [Vec3; 3] {
        [self.across(), self.direction.cross(self.across()), self.direction]
    }
}
