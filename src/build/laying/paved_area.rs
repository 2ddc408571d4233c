//! The ground that a path covers: a band along its line, and for a square all that the line encloses.

use bevy::math::{DVec2, Vec2, Vec3Swizzles};

use super::stroke::Stroke;
use crate::build::structure::Path;
use crate::common::polygon::contains;

pub struct PavedArea {
    pub line: Stroke,
    pub half: f32,
    /// The outline of a square. An ordinary path has none.
    outline: Vec<DVec2>,
}

impl PavedArea {
    pub fn of(path: &Path) -> Self {
        let corners = if path.is_square() { &path.points[..] } else { &[] };
        let outline = corners.iter().map(|point| point.xz().as_dvec2()).collect();
        Self { line: Stroke::of_path(path), half: path.width / 2.0, outline }
    }

    pub fn encloses(&self, point: Vec2) -> bool {
        contains(&self.outline, point.as_dvec2())
    }

    pub fn covers(&self, point: Vec2, margin: f32) -> bool {
        self.encloses(point) || self.line.comes_within(self.half + margin, point)
    }

    /// Returns the distance to its edge, which is negative within it.
    pub fn distance(&self, point: Vec2) -> f32 {
        if self.encloses(point) { -self.half } else { self.line.nearest(point).1 - self.half }
    }
}
