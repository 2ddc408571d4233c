//! Dragging out a line, wall, room or box of blocks.

use bevy::prelude::*;

use super::Stamp;
use super::kit::Span;
use crate::physics::Hit;

/// The most blocks along one side.
const LONGEST: i32 = 64;

#[derive(Resource, Default)]
pub struct Spanning(pub Option<Stretch>);

pub struct Stretch {
    span: Span,
    unit: Stamp,
    start: Vec3,
    /// The surface that it started on: the axis across it, and which way is out.
    across: (usize, i32),
    /// Layers away from that surface. The wheel sets it.
    layers: i32,
    /// The last block, counted in blocks from the first.
    end: IVec3,
    stamp: Stamp,
}

impl Stretch {
    pub(super) fn start((unit, start): (Stamp, Vec3), hit: Option<Hit>, span: Span) -> Self {
        let normal = hit.map_or(Vec3::Y, |hit| hit.normal);
        let axis = normal.abs().max_position();
        let layers = if matches!(span, Span::Line | Span::Box) { 1 } else { 3 };
        Self {
            span,
            stamp: unit.clone(),
            unit,
            start,
            across: (axis, normal[axis].signum() as i32),
            layers,
            end: IVec3::ZERO,
        }
    }

    pub fn size(&self) -> IVec3 {
        self.end.abs() + 1
    }

    pub fn count(&self) -> usize {
        self.stamp.blocks.len()
    }

    /// Stretches to where `ray` points, and gives the blocks with their offset.
    pub(super) fn follow(&mut self, ray: Ray3d, notches: i32) -> (Stamp, Vec3) {
        self.layers = (self.layers + notches).clamp(1, LONGEST);
        let (axis, outward) = self.across;
        let pitch = self.unit.room.size();
        let reach =
            if self.span == Span::Line { self.along_nearest_axis(ray) } else { self.over_surface(ray) };
        let mut end = reach.map_or(self.end, |reach| {
            (reach / pitch).round().as_ivec3().clamp(IVec3::splat(1 - LONGEST), IVec3::splat(LONGEST - 1))
        });
        if self.span == Span::Wall {
            end[axis] = 0;
            end *= IVec3::AXES[end.abs().max_position()];
        }
        if self.span != Span::Line {
            end[axis] = outward * (self.layers - 1);
        }
        if std::mem::replace(&mut self.end, end) != end {
            self.stamp =
                Stamp::new(self.cells().map(|cell| self.unit.blocks[0].moved(cell.as_vec3() * pitch)));
        }
        (self.stamp.clone(), self.start)
    }

    /// From the first block to where the ray meets the plane that it stands on.
    fn over_surface(&self, ray: Ray3d) -> Option<Vec3> {
        let out = Vec3::AXES[self.across.0] * self.across.1 as f32;
        let foot = self.start - out * self.unit.room.size() / 2.0;
        Some(ray.get_point(ray.intersect_plane(foot, InfinitePlane3d::new(out))?) - foot)
    }

    /// A line can also leave the surface, so it takes the axis that the ray passes closest to.
    fn along_nearest_axis(&self, ray: Ray3d) -> Option<Vec3> {
        let on_surface =
            self.over_surface(ray).filter(|reach| reach.abs().cmple(self.unit.room.size() / 2.0).all());
        let from_start = ray.origin - self.start;
        let closest = |axis: Vec3| {
            let lean = axis.dot(*ray.direction);
            let reach =
                axis * (axis.dot(from_start) - lean * ray.direction.dot(from_start)) / (1.0 - lean * lean);
            let alignment = (reach - from_start).normalize().dot(*ray.direction);
            // Up and straight ahead look alike from behind a block, and up is what the eye means.
            let favour = if axis == Vec3::Y { 0.002 } else { 0.0 };
            (alignment.is_finite() && reach[self.across.0] * self.across.1 as f32 >= 0.0)
                .then_some((alignment + favour, reach))
        };
        let best = Vec3::AXES.into_iter().filter_map(closest).max_by(|a, b| a.0.total_cmp(&b.0));
        on_surface.map(|_| Vec3::ZERO).or(best.map(|(_, reach)| reach))
    }

    fn cells(&self) -> impl Iterator<Item = IVec3> {
        let size = self.size();
        let cell =
            move |index| IVec3::new(index % size.x, index / (size.x * size.z), index / size.x % size.z);
        let is_kept = move |cell: &IVec3| {
            let on_side = |axis: usize| cell[axis] == 0 || cell[axis] == size[axis] - 1;
            match self.span {
                Span::HollowBox => (0..3).any(on_side),
                Span::Room => (0..3).filter(|&axis| axis != self.across.0).any(on_side),
                _ => true,
            }
        };
        (0..size.element_product()).map(cell).filter(is_kept).map(|cell| cell * self.end.signum())
    }
}
