//! Lays uneven stonework: courses, arches and piers.

use std::f32::consts::PI;

use bevy::math::{EulerRot, Quat, Rect, Vec2, Vec3};

use super::builder::{Builder, RolePaint, divide};
use crate::build::structure::Role;
use crate::build::{Material, Shape};

/// The depth of an arch's ring, from its inside to its outside.
pub const RING: f32 = 0.45;

/// Returns the stone for footings, chimneys and steps, which is the same whatever the walls are made of.
pub fn fieldstone() -> RolePaint {
    RolePaint::of(Role::Walls, Material::Stone, 0xb2a590)
}

/// Returns the key, start and end of each stone in a course from `from` to `to`.
///
/// Joints are counted from `origin`, so those at one end stay put while the other end is dragged.
pub fn course(
    builder: &Builder,
    key: i32,
    [from, to]: [f32; 2],
    origin: f32,
    length: f32,
) -> Vec<(i32, f32, f32)> {
    let joint = |index: i32| {
        origin + (index as f32 + 0.5 * (key & 1) as f32 + 0.22 * builder.variation([key, index, 1])) * length
    };
    let first = ((from - origin) / length).floor() as i32 - 1;
    let mut stones = Vec::new();
    let mut start = from;
    for index in first.. {
        // No sliver is left at either end.
        let end = if joint(index) > to - 0.3 * length { to } else { joint(index) };
        if end == to || end > start + 0.3 * length {
            stones.push((index, std::mem::replace(&mut start, end), end));
        }
        if end == to {
            break;
        }
    }
    stones
}

/// Splits a range into courses that are `height` high on average, some thick and some thin. Returns the index, bottom
/// and top of each.
pub fn uneven_rows(builder: &Builder, key: i32, [from, to]: [f32; 2], height: f32) -> Vec<(i32, f32, f32)> {
    let count = divide(from, to, height).count() as i32;
    let bed = |row: i32, level: f32| {
        level + if row == 0 || row == count { 0.0 } else { 0.22 * height * builder.variation([key, row, 11]) }
    };
    divide(from, to, height).map(|(row, low, high)| (row, bed(row, low), bed(row + 1, high))).collect()
}

/// Returns the rectangles that remain when the holes are cut out of `rect`.
pub fn without(rect: Rect, holes: impl IntoIterator<Item = Rect>) -> Vec<Rect> {
    let mut left = vec![rect];
    for hole in holes {
        let around = |rect: Rect| {
            let cut = rect.intersect(hole);
            let parts = [
                Rect { min: rect.min, max: Vec2::new(cut.min.x, rect.max.y) },
                Rect { min: Vec2::new(cut.max.x, rect.min.y), max: rect.max },
                Rect { min: Vec2::new(cut.min.x, rect.min.y), max: Vec2::new(cut.max.x, cut.min.y) },
                Rect { min: Vec2::new(cut.min.x, cut.max.y), max: Vec2::new(cut.max.x, rect.max.y) },
            ];
            if cut.is_empty() {
                vec![rect]
            } else {
                parts.into_iter().filter(|part| part.size().min_element() > 0.01).collect()
            }
        };
        if !rect.intersect(hole).is_empty() {
            left = left.into_iter().flat_map(around).collect();
        }
    }
    left
}

impl Builder<'_> {
    /// Lays a stone with a random tint, depth and lean. The depth varies along Z.
    pub fn stone(&mut self, paint: RolePaint, key: [i32; 2], centre: Vec3, size: Vec3, turn: Quat) {
        let [tint, proud, yaw, pitch, swell, odd] =
            [2, 3, 4, 5, 6, 9].map(|part| self.variation([key[0], key[1], part]));
        let lean = Quat::from_euler(EulerRot::YXZ, yaw * 0.022 / size.x.max(0.6), pitch * 0.03, 0.0);
        let size = size + Vec3::new(0.0, 0.004 * swell, 0.045 * proud);
        self.solid(Shape::Cube, paint.tinted(tint).weathered(odd), centre, size, turn * lean);
    }

    /// Lays a square stack of stones from `foot` up. Each stone is about `course` high.
    pub fn pier(&mut self, paint: RolePaint, key: i32, foot: Vec3, height: f32, side: f32, course: f32) {
        for (index, low, high) in divide(0.0, height.min(300.0), course.max(height / 24.0)) {
            let size = Vec3::new(side + 0.03 * self.variation([key, index, 7]), high - low + 0.01, side);
            let turn = Quat::from_rotation_y(0.04 * self.variation([key, index, 8]));
            self.stone(paint, [key, index], foot + Vec3::Y * (low + high) / 2.0, size, turn);
        }
    }

    /// Lays a ring of stones over half an ellipse, which springs from y = 0 on either side of the origin.
    pub fn arch(&mut self, paint: RolePaint, key: i32, inner: Vec2, depth: f32) {
        let count = ((inner.element_sum() * 1.57 + 0.7) / 0.36) as i32 | 1;
        let point = |share: f32, out: f32| (Vec2::from_angle(share * PI) * (inner + out)).extend(0.0);
        for index in 0..count {
            let [start, end] = [index, index + 1].map(|joint| joint as f32 / count as f32);
            let (chord, is_keystone) =
                (point(start, RING * 0.8) - point(end, RING * 0.8), index == count / 2);
            let extra = if is_keystone { 0.12 } else { 0.0 };
            let size = Vec3::new(chord.length(), RING + extra, depth + extra + 0.025 * (index & 1) as f32);
            let turn = Quat::from_rotation_z(chord.truncate().to_angle());
            self.stone(paint, [key, index], point((start + end) / 2.0, (RING + extra) / 2.0), size, turn);
        }
    }
}

/// Half the width of the gap that a course whose underside is at `height` leaves for an arch's ring.
pub fn arch_gap(inner: Vec2, height: f32) -> Option<f32> {
    let share = height.max(0.0) / (inner.y + 0.04);
    (share < 1.0).then(|| (inner.x + 0.08) * (1.0 - share * share).sqrt())
}
