//! How far a lamp's light gets in each direction.

use bevy::math::{Vec2, Vec2Swizzles, Vec3, Vec3Swizzles};

use super::blocks::Blocks;
use super::source::Light;
use super::tree::{MAX_CASTERS, Tree};
use crate::build::{Lamp, MAX_LAMPS};

pub const LAMP_MAP_SIDE: usize = 128;
/// The number of lamp maps. The first stops no light, and is used by lamps that have no map of their own.
pub const LAMP_MAPS: usize = MAX_LAMPS + 1;

/// Folds a point between the two halves of an octahedral map, whose far half lies in the map's corners.
fn folded(at: Vec2) -> Vec2 {
    (1.0 - at.yx().abs()) * at.signum()
}

#[derive(Clone)]
pub struct LampMap {
    pub light: Light,
    /// The distance to the nearest block in each texel's direction, where `u16::MAX` is the lamp's range.
    pub distances: Vec<u16>,
}

impl LampMap {
    pub(super) fn trace(light: Light, blocks: &Blocks) -> Self {
        let Light { position, lamp: Lamp { range, .. }, .. } = light;
        let mut casters = blocks.casters_near(position, range, MAX_CASTERS);
        casters.retain(|caster| light.reaches(caster.bounds));
        let (tree, [x, y, z], zoom) = (Tree::new(casters), light.axes(), light.zoom());
        let distance = |index: usize| {
            let texel = Vec2::new((index % LAMP_MAP_SIDE) as f32, (index / LAMP_MAP_SIDE) as f32);
            let at = ((texel + 0.5) / LAMP_MAP_SIDE as f32 * 2.0 - 1.0) / zoom;
            let ahead = 1.0 - at.abs().element_sum();
            let at = if ahead < 0.0 { folded(at) } else { at };
            let direction = (x * at.x + y * at.y + z * ahead).normalize();
            (tree.distance(position, direction, range) / range * f32::from(u16::MAX)) as u16
        };
        Self { light, distances: (0..LAMP_MAP_SIDE * LAMP_MAP_SIDE).map(distance).collect() }
    }

    /// Returns the lamp's light on a surface, by the formula of `lamps.wgsl`.
    pub(super) fn shine(&self, point: Vec3, normal: Vec3) -> Vec3 {
        let Light { lamp, position, direction } = self.light;
        let (outward, distance) = (point - position).normalize_and_length();
        let (scale, offset) = lamp.cones.map_or((0.0, 1.0), |cones| cones.ramp());
        let cone = (outward.dot(direction) * scale + offset).clamp(0.0, 1.0);
        let fade = (1.0 - (distance / lamp.range).powi(4)).max(0.0);
        let strength =
            lamp.strength * cone * fade * fade * -outward.dot(normal) / (distance * distance + 0.3);
        if strength < 1e-3 {
            return Vec3::ZERO;
        }
        let seen = Vec3::from(self.light.axes().map(|axis| axis.dot(outward)));
        let at = seen.xy() / seen.abs().element_sum();
        let at = if seen.z < 0.0 { folded(at) } else { at } * self.light.zoom();
        let texel =
            ((at + 1.0) / 2.0 * LAMP_MAP_SIDE as f32).as_usizevec2().min([LAMP_MAP_SIDE - 1; 2].into());
        let free =
            f32::from(self.distances[texel.y * LAMP_MAP_SIDE + texel.x]) / f32::from(u16::MAX) * lamp.range;
        if distance <= free { lamp.color.linear() * strength } else { Vec3::ZERO }
    }
}
