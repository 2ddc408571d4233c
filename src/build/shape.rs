//! The five solids, each standing in a 1 m box centred on the origin.

use bevy::math::Vec3;

use super::solid::{Detail, Solid, Vertex};
use crate::names::named_enum;

named_enum! {
    #[derive(Default)]
    pub enum Shape as "shape" {
        #[default]
        Cube,
        Tetrahedron,
        Octahedron,
        Cone,
        Sphere,
    }
}

impl Shape {
    /// The base, then the tip. The solid is its own mirror image across x = 0.
    pub const TETRAHEDRON: [Vec3; 4] = [
        Vec3::new(-0.5, -0.5, 0.366_025_4),
        Vec3::new(0.0, -0.5, -0.5),
        Vec3::new(0.5, -0.5, 0.366_025_4),
        Vec3::new(0.0, 0.316_496_6, 0.077_350_27),
    ];

    pub fn is_curved(self) -> bool {
        matches!(self, Self::Cone | Self::Sphere)
    }

    /// The outward normal at a point on the surface.
    pub fn normal_at(self, point: Vec3) -> Vec3 {
        match self {
            Self::Sphere => point.normalize_or(Vec3::Y),
            Self::Cone if point.y < -0.499 => Vec3::NEG_Y,
            Self::Cone => (point.with_y(0.0).normalize_or_zero() + Vec3::Y / 2.0).normalize(),
            _ => {
                let height = |vertex: &&Vertex| vertex.normal.dot(point - vertex.position);
                let corners = Solid::of(self, Detail::Full).vertices.iter();
                corners.max_by(|a, b| height(a).total_cmp(&height(b))).map_or(Vec3::Y, |vertex| vertex.normal)
            }
        }
    }

    /// The greatest value of `point · direction` over the solid.
    pub fn support(self, direction: Vec3) -> f32 {
        match self {
            Self::Cube => direction.abs().element_sum() / 2.0,
            Self::Tetrahedron => {
                let heights = Self::TETRAHEDRON.map(|corner| corner.dot(direction));
                heights.into_iter().fold(f32::MIN, f32::max)
            }
            Self::Octahedron => direction.abs().max_element() / 2.0,
            Self::Cone => direction.y.max(direction.x.hypot(direction.z) - direction.y) / 2.0,
            Self::Sphere => direction.length() / 2.0,
        }
    }
}
