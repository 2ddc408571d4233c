//! Axis-aligned boxes.

use super::Block;
use bevy::math::{Ray3d, Vec3};
use bevy::math::{Rect, Vec2, Vec3Swizzles};
use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Bounds {
    pub min: Vec3,
    pub max: Vec3,
}

impl Bounds {
    pub fn around(centre: Vec3, half_size: Vec3) -> Self {
        Self { min: centre - half_size, max: centre + half_size }
    }

    /// Returns a box that holds all the space over and under an area.
    pub fn column(area: Rect) -> Self {
        let at = |corner: Vec2, y: f32| Vec3::new(corner.x, y, corner.y);
        Self { min: at(area.min, -Block::FARTHEST), max: at(area.max, Block::FARTHEST) }
    }

    /// Returns the area that the box covers, as seen from above.
    pub fn area(self) -> Rect {
        Rect { min: self.min.xz(), max: self.max.xz() }
    }

    pub fn spanning(a: Vec3, b: Vec3) -> Self {
        Self { min: a.min(b), max: a.max(b) }
    }

    pub fn enclosing(all: impl IntoIterator<Item = Self>) -> Option<Self> {
        all.into_iter().reduce(Self::union)
    }

    pub fn of_points(points: impl IntoIterator<Item = Vec3>) -> Option<Self> {
        Self::enclosing(points.into_iter().map(|point| Self::spanning(point, point)))
    }

    pub fn union(self, other: Self) -> Self {
        Self { min: self.min.min(other.min), max: self.max.max(other.max) }
    }

    pub fn grown(self, margin: f32) -> Self {
        Self { min: self.min - margin, max: self.max + margin }
    }

    pub fn centre(self) -> Vec3 {
        (self.min + self.max) / 2.0
    }

    pub fn size(self) -> Vec3 {
        self.max - self.min
    }

    pub fn touches(self, other: Self) -> bool {
        self.min.cmple(other.max).all() && other.min.cmple(self.max).all()
    }

    pub fn contains(self, point: Vec3) -> bool {
        self.touches(Self { min: point, max: point })
    }

    pub fn distance_to(self, point: Vec3) -> f32 {
        point.clamp(self.min, self.max).distance(point)
    }

    /// Returns the distance along the ray at which it enters the box, or `None` if it misses.
    pub fn entry(self, ray: Ray3d) -> Option<f32> {
        // Dividing by zero would give NaN for a ray in the plane of a side.
        let pace = ray.direction.recip().clamp(Vec3::splat(-1e20), Vec3::splat(1e20));
        let padded = self.grown(1e-4);
        let (a, b) = ((padded.min - ray.origin) * pace, (padded.max - ray.origin) * pace);
        let entry = a.min(b).max_element().max(0.0);
        (entry <= a.max(b).min_element()).then_some(entry)
    }
}
