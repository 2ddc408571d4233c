//! The solids, each standing in a 1 m box centred on the origin.

use bevy::math::Vec3;

use super::solid::{Detail, Solid, Vertex};
use crate::common::names::named_enum;

pub struct ShapeTraits {
    /// Whether the shape is curved, and so has coarser meshes for when it is far away.
    pub is_curved: bool,
    /// Whether the shape is its own mirror image across z. Every shape is symmetric across x.
    pub is_symmetric_in_z: bool,
    /// How its icon is turned, in radians, and how much of its tile it fills.
    pub icon: (f32, f32),
}

/// Declares the shapes and their traits. Shaders know a shape only by its mesh, so there can be any number.
macro_rules! shapes {
    ($($(#[$meta:meta])* $name:ident $curved:literal $symmetric:literal $icon:expr;)*) => {
        named_enum! {
            #[derive(Default)]
            pub enum Shape as "shape" { $($(#[$meta])* $name,)* }
        }

        impl Shape {
            pub fn traits(self) -> ShapeTraits {
                match self {
                    $(Self::$name => ShapeTraits { is_curved: $curved, is_symmetric_in_z: $symmetric, icon: $icon },)*
                }
            }
        }
    };
}

shapes! {
    //          curved symmetric icon
    #[default]
    Cube        false  true      (0.65, 0.6);
    Tetrahedron false  false     (0.75, 0.85);
    Octahedron  false  true      (0.4, 0.95);
    Cone        true   true      (0.0, 0.8);
    Sphere      true   true      (0.0, 0.8);
    Cylinder    true   true      (0.0, 0.68);
    Wedge       false  false     (0.9, 0.62);
}

impl Shape {
    /// The three corners of the tetrahedron's base, and then its tip. It is its own mirror image across x = 0.
    pub const TETRAHEDRON: [Vec3; 4] = [
        Vec3::new(-0.5, -0.5, 0.366_025_4),
        Vec3::new(0.0, -0.5, -0.5),
        Vec3::new(0.5, -0.5, 0.366_025_4),
        Vec3::new(0.0, 0.316_496_6, 0.077_350_27),
    ];

    pub fn is_curved(self) -> bool {
        self.traits().is_curved
    }

    /// The outward normal at a point on the surface.
    pub fn normal_at(self, point: Vec3) -> Vec3 {
        match self {
            Self::Sphere => point.normalize_or(Vec3::Y),
            Self::Cone if point.y < -0.499 => Vec3::NEG_Y,
            Self::Cone => (point.with_y(0.0).normalize_or_zero() + Vec3::Y / 2.0).normalize(),
            Self::Cylinder if point.y.abs() > 0.499 => Vec3::Y * point.y.signum(),
            Self::Cylinder => point.with_y(0.0).normalize_or(Vec3::X),
            _ => {
                let height = |vertex: &&Vertex| vertex.normal.dot(point - vertex.position);
                let corners = Solid::of(self, Detail::Full).vertices.iter();
                corners.max_by(|a, b| height(a).total_cmp(&height(b))).map_or(Vec3::Y, |vertex| vertex.normal)
            }
        }
    }

    pub fn contains(self, point: Vec3) -> bool {
        let (out, is_level) = (point.x.hypot(point.z), point.y.abs() <= 0.5);
        match self {
            Self::Cube => point.abs().max_element() <= 0.5,
            Self::Sphere => point.length() <= 0.5,
            Self::Cone => is_level && out <= 0.25 - point.y / 2.0,
            Self::Cylinder => is_level && out <= 0.5,
            _ => Solid::of(self, Detail::Full)
                .vertices
                .iter()
                .all(|vertex| vertex.normal.dot(point - vertex.position) <= 0.0),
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
            Self::Cylinder => (direction.y.abs() + direction.x.hypot(direction.z)) / 2.0,
            Self::Wedge => {
                (direction.x.abs() + (direction.y - direction.z).abs().max(-direction.y - direction.z)) / 2.0
            }
        }
    }
}
