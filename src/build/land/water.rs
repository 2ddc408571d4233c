//! The water on the land: the sea, and the ponds and streams above it.

use bevy::math::{IVec2, Vec2, Vec3, Vec3Swizzles};

use super::sea::{self, CREST};
use super::surface::Land;

impl Land {
    /// Returns the level of inland water at a node. It reaches a little way under the banks.
    pub fn node_water(&self, node: IVec2) -> Option<f32> {
        self.terrain()?.changed_node(node)?.water
    }

    /// Returns the level of a pond or a stream at a point, even if the bank there is higher and therefore dry.
    pub fn inland_water(&self, at: Vec2) -> Option<f32> {
        self.node_water(at.round().as_ivec2()).filter(|level| *level > sea::LEVEL)
    }

    /// Returns the level of still water at a point, even if the ground there is higher and therefore dry.
    pub fn water_level(&self, at: Vec2) -> f32 {
        self.inland_water(at).unwrap_or(self.sea_level())
    }

    /// Returns the water level at a point, or `None` if the ground there is dry.
    pub fn water(&self, at: Vec2) -> Option<f32> {
        Some(self.water_level(at)).filter(|level| *level > self.height(at))
    }

    /// Like [`Self::water_level`], with the waves as they are at that time.
    pub fn water_surface(&self, at: Vec2, seconds: f32) -> f32 {
        self.inland_water(at).unwrap_or_else(|| self.sea_level() + sea::swell(at, seconds))
    }

    /// Returns the velocity of the water in metres a second. Only a stream has any.
    pub fn current(&self, at: Vec2) -> Vec3 {
        let level = self.terrain().map_or(Vec2::ZERO, |terrain| terrain.current(at.round().as_ivec2()));
        Vec3::new(level.x, 0.0, level.y)
    }

    /// Returns the level of inland water that is still enough to freeze, or for lilies to grow in.
    pub fn still_water(&self, at: Vec2) -> Option<f32> {
        self.inland_water(at).filter(|_| self.current(at).length() < 0.2)
    }

    pub fn is_under_water(&self, point: Vec3, seconds: f32) -> bool {
        point.y < self.water_surface(point.xz(), seconds)
    }

    /// Returns whether the seabed can be seen from `eye`. The sea is opaque from above.
    pub fn shows_seabed(&self, eye: Vec3) -> bool {
        eye.y < self.sea_level() + 2.0 * CREST
    }
}
