//! How far a lamp's light gets in each direction.

use bevy::math::{Vec2, Vec2Swizzles, Vec3, Vec3Swizzles};

use super::blocks::Blocks;
use super::tree::{MAX_CASTERS, Tree};
use crate::build::{Block, Bounds, Lamp, MAX_LAMPS};

pub const LAMP_MAP_SIDE: usize = 128;
/// The first stops nothing, and is for lamps that have no map.
pub const LAMP_MAPS: usize = MAX_LAMPS + 1;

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

    /// Whether one map serves both.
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

    /// A spotlight's map has only its cone, and so is sharper.
    pub fn zoom(&self) -> f32 {
        self.lamp.cones.map_or(1.0, |cones| 1.0 + 0.9 / cones.outer.to_radians().tan())
    }

    /// The map's x.
    pub fn across(&self) -> Vec3 {
        self.direction.any_orthonormal_vector()
    }

    fn axes(&self) -> [Vec3; 3] {
        [self.across(), self.direction.cross(self.across()), self.direction]
    }
}

/// Directions lie on an octahedron, whose far half is folded out into the map's corners.
fn folded(at: Vec2) -> Vec2 {
    (1.0 - at.yx().abs()) * at.signum()
}

#[derive(Clone)]
pub struct LampMap {
    pub light: Light,
    /// As shares of the lamp's range.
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

    /// The light on a surface, by the formula of `lamps.wgsl`.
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
