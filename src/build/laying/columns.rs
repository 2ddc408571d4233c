//! Lays columns in place of walls, as for a porch, a temple or a bandstand.

use std::f32::consts::TAU;

use bevy::math::{Isometry3d, Quat, Vec3};

use super::builder::{Builder, divide, turned_about_y};
use super::clipping::Clipping;
use crate::build::Shape;
use crate::build::structure::{House, Tower};

const STEP: f32 = 0.17;

/// The thickness of a column's shaft.
pub fn girth(height: f32) -> f32 {
    (height / 8.5).clamp(0.16, 2.0)
}

/// The height of the beam that columns of this height carry.
pub fn beam_height(height: f32) -> f32 {
    girth(height) * 1.05
}

impl Builder<'_> {
    /// Lays a base, a shaft and a capital. The shaft is made of separate drums, so that it can tumble.
    pub fn column(&mut self, key: i32, foot: Vec3, height: f32, girth: f32) {
        let (trim, slab) = (self.trim, girth * 0.24);
        self.at(Isometry3d::from_translation(foot), |builder| {
            for (middle, ring, width) in
                [(slab / 2.0, slab * 1.4, 1.0), (height - slab / 2.0, height - slab * 1.4, 0.95)]
            {
                builder.upright(
                    Shape::Cube,
                    trim,
                    [0.0, middle, 0.0],
                    [girth * 1.45 * width, slab, girth * 1.45 * width],
                );
                builder.upright(
                    Shape::Cylinder,
                    trim.tinted(0.5),
                    [0.0, ring, 0.0],
                    [girth * 1.24 * width, slab * 0.8, girth * 1.24 * width],
                );
            }
            for (index, low, high) in divide(slab * 1.8, height - slab * 1.8, height / 3.0) {
                let (width, paint) = (
                    girth * (1.0 - 0.05 * index as f32),
                    builder.walls.tinted(0.25 * builder.variation([key, index, 90])),
                );
                builder.upright(
                    Shape::Cylinder,
                    paint,
                    [0.0, (low + high) / 2.0, 0.0],
                    [width, high - low, width],
                );
            }
        });
    }
}

/// Returns the number of steps. A low building has a single low one, so that a walker still fits under its roof.
fn steps(height: f32) -> i32 {
    if height > 3.6 { 3 } else { 1 }
}

fn floor_height(height: f32) -> f32 {
    if steps(height) == 1 { 0.08 } else { STEP * steps(height) as f32 }
}

pub fn around_house(builder: &mut Builder, house: &House) {
    let (height, half) = (house.size.y, house.size / 2.0);
    let (girth, beam, floor) =
        (girth(height).min(half.x.min(half.z) * 0.5), beam_height(height), floor_height(height));
    builder.clipped(Clipping::Inner, |builder| {
        for step in 0..steps(height) {
            let (out, top) = (0.1 + 0.42 * step as f32, floor - STEP * step as f32);
            for (row, back, front) in divide(-half.z - out, half.z + out, if step == 0 { 1.8 } else { 60.0 })
            {
                for (column, left, right) in divide(-half.x - out, half.x + out, 1.8) {
                    let paint = builder
                        .trim
                        .tinted(0.4 * builder.variation([row, column, step, 91]) - 0.3 * step as f32);
                    builder.cuboid(paint, [left, top - STEP - 0.03, back], [right, top, front]);
                }
            }
        }
    });
    let inset = girth * 0.75;
    for side in 0..4 {
        let (frame, length) = house.side(side);
        let reach = length / 2.0 - inset;
        // An odd number of bays leaves the middle free to walk in by.
        let bays = (((2.0 * reach / (girth * 3.0 + 0.9)).round() as i32 - 1).max(0) & !1) + 1;
        builder.at(frame, |builder| {
            for (index, left, right) in divide(-reach, reach, 2.0 * reach / bays as f32) {
                let key = side as i32 * 100 + index;
                builder.column(key, Vec3::new(left, floor, -inset), height - beam - floor, girth);
                let (ends, paint) = (
                    [left - girth * 0.55, right - girth * 0.55],
                    builder.walls.tinted(0.3 * builder.variation([key, 92])),
                );
                builder.cuboid(
                    paint,
                    [ends[0], height - beam, girth * 0.55 - inset],
                    [ends[1], height - beam * 0.3, -girth * 0.55 - inset],
                );
            }
            for (_, left, right) in divide(-length / 2.0 - 0.06, length / 2.0 - inset * 2.0, 2.4) {
                builder.cuboid(
                    builder.trim,
                    [left, height - beam * 0.3, 0.06],
                    [right, height + 0.02, -inset * 2.0],
                );
            }
        });
    }
}

pub fn around_tower(builder: &mut Builder, tower: &Tower) {
    let (height, radius) = (tower.height, tower.radius_at(tower.height));
    let (girth, beam, floor) = (girth(height).min(radius * 0.3), beam_height(height), floor_height(height));
    for step in 0..steps(height) {
        let (across, top) = (2.0 * (tower.radius + 0.15 + 0.42 * step as f32), floor - STEP * step as f32);
        builder.upright(
            Shape::Cylinder,
            builder.trim.tinted(-0.3 * step as f32),
            [0.0, top - 0.1, 0.0],
            [across, 0.2, across],
        );
    }
    let ring = radius - girth * 0.7;
    let count = ((TAU * ring / (girth * 2.6 + 0.9)) as i32).max(4) & !1;
    for index in 0..count {
        builder.at(turned_about_y((index as f32 + 0.5) / count as f32 * TAU), |builder| {
            builder.column(index, Vec3::new(0.0, floor, ring), height - beam - floor, girth);
        });
    }
    let stones = count.max(8) * 2;
    for index in 0..stones {
        let turn = Quat::from_rotation_y(index as f32 / stones as f32 * TAU);
        let length = 2.0 * (radius + 0.05) * (TAU / 2.0 / stones as f32).tan();
        for (paint, low, high, extra) in
            [(builder.walls, beam, beam * 0.3, 0.0), (builder.trim, beam * 0.3, -0.02, 0.2)]
        {
            let size =
                Vec3::new(length + extra * 0.1, low - high + 0.004 * (index & 1) as f32, girth * 1.2 + extra);
            builder.solid(
                Shape::Cube,
                paint,
                turn * Vec3::new(0.0, height - (low + high) / 2.0, ring),
                size,
                turn,
            );
        }
    }
}
