//! An open archway, and the ring of stones that arched windows and doors share with it.

use std::f32::consts::PI;

use bevy::math::{Quat, Vec2, Vec3};

use super::super::builder::{Builder, divide};
use super::{Fitting, door, dressed_stone};

pub const SIZE: Vec2 = Vec2::new(1.8, 2.4);

pub fn lay(builder: &mut Builder, arch: Fitting) {
    ring(builder, arch.size, arch.depth, 0.34);
    door::threshold(builder, arch);
}

/// Lines a square hole with jambs and a round head. The stones are `width` wide, which hides the hole's corners.
pub fn ring(builder: &mut Builder, size: Vec2, depth: f32, width: f32) {
    let inner = Vec2::new(size.x / 2.0 - 0.03, (size.x / 2.0).min(0.62).min(size.y * 0.45));
    let (spring, paint, through) = (size.y - 0.03 - inner.y, dressed_stone(), depth + 0.09);
    for (key, side) in [(40, -1.0), (41, 1.0)] {
        for (row, low, high) in divide(0.0, spring, if size.y < 1.6 { 1.0 } else { 0.6 }) {
            let wide = width * if row % 2 == 0 { 0.75 } else { 1.1 };
            let centre = Vec3::new(side * (inner.x + wide / 2.0), low.midpoint(high), -depth / 2.0);
            builder.stone(paint, [key, row], centre, Vec3::new(wide, high - low, through), Quat::IDENTITY);
        }
    }
    let count = ((inner.element_sum() * 5.5) as i32).max(5) | 1;
    let point = |share: f32, out: f32| Vec2::from_angle(share * PI) * (inner + out) + Vec2::Y * spring;
    let thickness = width.max(0.42 * inner.y + 0.08);
    for index in 0..count {
        let [start, end] = [index, index + 1].map(|joint| joint as f32 / count as f32);
        let chord = point(start, thickness) - point(end, thickness);
        let proud = if index == count / 2 { 0.07 } else { 0.0 };
        let (centre, turn) =
            (point(start.midpoint(end), (thickness + proud) / 2.0), Quat::from_rotation_z(chord.to_angle()));
        builder.stone(
            paint,
            [42, index],
            centre.extend(-depth / 2.0),
            Vec3::new(chord.length(), thickness + proud, through + proud),
            turn,
        );
    }
}
