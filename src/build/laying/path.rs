//! A path: paving where the ground is gentle, steps where it climbs, and a bridge over water or a drop.

use bevy::math::{Quat, Vec3, Vec3Swizzles};

use super::builder::{Builder, RolePaint, divide};
use super::clipping::Clipping;
use super::path_row::Row;
use super::stone_bridge;
use super::stroke::Stroke;
use crate::build::structure::{Form, Path, PathStyle, Role};
use crate::build::{Material, Shape};

const ROW: f32 = 0.5;
/// The most that one row may rise over the next.
const HIGHEST_STEP: f32 = 0.4;
/// A steeper rise from row to row is laid as a step.
const STEEPEST_PAVING: f32 = 0.11;
/// A shallower dip between two drawn points is followed, and not bridged.
const SHALLOW: f32 = 0.8;

pub fn lay(builder: &mut Builder, path: &Path) {
    let (rows, half) = (rows(builder, path), path.width / 2.0);
    let older =
        builder.site.neighbours.iter().filter(|other| other.is_older).filter_map(|other| {
            match &other.structure.form {
                Form::Path(other) => Some((Stroke::of_path(other), other.width / 2.0)),
                _ => None,
            }
        });
    let older: Vec<_> = older.collect();
    let height = |index: usize| rows[index.min(rows.len() - 1)].frame.translation.y;
    builder.clipped(Clipping::None, |builder| {
        for (index, row) in rows.iter().enumerate() {
            let middle = Vec3::from(row.frame.translation);
            if builder.site.is_indoors(middle + Vec3::Y * 0.4, 0.0) {
                continue;
            }
            let near: Vec<_> = older
                .iter()
                .filter(|(other, reach)| other.comes_within(reach + half + 0.5, middle.xz()))
                .collect();
            let is_paved =
                |point: Vec3| near.iter().any(|(other, reach)| other.comes_within(reach + 0.1, point.xz()));
            let rise = (height(index + 1) - height(index.saturating_sub(1))) / 2.0;
            // The outside of a bend is longer than its middle.
            let bend = rows
                .get(index + 1)
                .map_or(0.0, |next| next.frame.rotation.angle_between(row.frame.rotation))
                .min(0.6);
            let reach = (row.length + bend * half) / 2.0;
            builder.at(row.frame, |builder| match path.style {
                _ if row.is_on_stone => stone_bridge::deck(builder, row, reach, half, rise / row.length),
                _ if row.is_bridge() => planks(builder, row, reach, half, rise),
                _ if rise.abs() > STEEPEST_PAVING || row.drop > 0.16 => step(builder, row, reach, half),
                PathStyle::Paving => paving(builder, row, reach, half, is_paved),
                PathStyle::SteppingStones if index % 3 != 1 && !is_paved(middle) => {
                    stepping_stone(builder, row, half, index)
                }
                PathStyle::SteppingStones => {}
            });
        }
    });
    rows.chunk_by(|a, b| a.is_bridge() == b.is_bridge())
        .filter(|span| span[0].is_bridge())
        .for_each(|span| bridge(builder, span, half));
    rows.chunk_by(|a, b| a.is_on_stone == b.is_on_stone).filter(|span| span[0].is_on_stone).for_each(
        |span| builder.clipped(Clipping::None, |builder| stone_bridge::arches(builder, span, half)),
    );
}

fn rows(builder: &Builder, path: &Path) -> Vec<Row> {
    let stroke = Stroke::of_path(path);
    let mut rows = Vec::new();
    for leg in &stroke.legs {
        for (index, start, end) in divide(leg.start, leg.end, ROW) {
            let mut frame = stroke.frame((start + end) / 2.0);
            // Use the highest ground across the row, so that no part of the path is buried.
            let across =
                [-0.4, 0.0, 0.4].map(|share| builder.site.ground(frame * (Vec3::Z * share * path.width)));
            let ground = across.into_iter().fold(f32::MIN, f32::max);
            let line = frame.translation.y;
            frame.translation.y = if line - ground > SHALLOW { line } else { ground }
                .max(builder.site.land.lowest_dry(frame.translation.xz()));
            rows.push(Row {
                key: leg.key + index,
                frame,
                length: end - start,
                drop: ground,
                is_on_stone: false,
                is_grounded: frame.translation.y - ground < 0.1,
            });
        }
    }
    // Raise any row that is too far below its neighbour, so that every step can be climbed.
    for (index, other) in (1..rows.len())
        .map(|index| (index, index - 1))
        .chain((1..rows.len()).rev().map(|index| (index - 1, index)))
    {
        rows[index].frame.translation.y =
            rows[index].frame.translation.y.max(rows[other].frame.translation.y - HIGHEST_STEP);
    }
    rows.iter_mut().for_each(|row| row.drop = row.frame.translation.y - row.drop);
    if path.style == PathStyle::Paving {
        stone_bridge::raise(&mut rows, builder.site.land);
    }
    // A bridge with land at both ends rises toward its middle. A pier stays level.
    let (count, mut start) = (rows.len(), 0);
    for span in rows.chunk_by_mut(|a, b| a.is_bridge() == b.is_bridge()) {
        let length = span.len() as f32;
        if span[0].is_bridge() && start > 0 && start + span.len() < count {
            for (index, row) in span.iter_mut().enumerate() {
                let share = (index as f32 + 0.5) / length;
                let lift = 4.0 * share * (1.0 - share) * (length * 0.03).min(1.0);
                (row.frame.translation.y, row.drop) = (row.frame.translation.y + lift, row.drop + lift);
            }
        }
        start += span.len();
    }
    rows
}

/// Lays a row of flat stones in a bed of earth.
fn paving(builder: &mut Builder, row: &Row, reach: f32, half: f32, is_paved: impl Fn(Vec3) -> bool) {
    let earth = RolePaint::of(Role::Walls, Material::Plaster, 0x8a7558);
    let bed = 0.016 + 0.005 * builder.variation([row.key, 120]);
    builder.cuboid(earth, [-reach - 0.03, -0.4, -half + 0.04], [reach + 0.03, bed, half - 0.04]);
    let count = (half * 2.0 / 0.52).round().max(1.0) as i32 + (row.key & 1);
    let joint = |builder: &Builder, index: i32| {
        let slip =
            if index == 0 || index == count { 0.14 } else { 0.26 } * builder.variation([row.key, index, 121]);
        ((index as f32 + slip) / count as f32 * 2.0 - 1.0) * half
    };
    for index in 0..count {
        let (left, right) = (joint(builder, index), joint(builder, index + 1));
        let [tint, lift, yaw, shift] =
            [122, 123, 124, 125].map(|part| builder.variation([row.key, index, part]));
        let centre = Vec3::new(0.025 * shift, 0.008 * lift - 0.035, (left + right) / 2.0);
        if !is_paved(builder.to_world(centre)) {
            let size = Vec3::new(row.length - 0.05, 0.16, right - left - 0.05);
            builder.solid(
                Shape::Cube,
                builder.walls.tinted(tint * 1.2),
                centre,
                size,
                Quat::from_rotation_y(0.09 * yaw),
            );
        }
    }
}

fn stepping_stone(builder: &mut Builder, row: &Row, half: f32, index: usize) {
    let [tint, wide, yaw, shift] = [122, 126, 124, 125].map(|part| builder.variation([row.key, part]));
    let [x, side] = if index.is_multiple_of(3) { [0.125, 1.0] } else { [-0.125, -1.0] };
    let centre = Vec3::new(x, -0.06 + 0.005 * tint, half * (0.16 * side + 0.12 * shift));
    let size = Vec3::new(0.62 + 0.05 * wide, 0.22, half * (1.1 - 0.15 * wide));
    builder.solid(
        Shape::Cylinder,
        builder.walls.tinted(tint),
        centre,
        size,
        Quat::from_rotation_y(0.4 * yaw),
    );
}

fn step(builder: &mut Builder, row: &Row, reach: f32, half: f32) {
    for (index, left, right) in divide(-half, half, 0.9 + 0.7 * (row.key & 1) as f32) {
        let [tint, lift] = [122, 123].map(|part| builder.variation([row.key, index, part]));
        let depth = builder.drop_at(Vec3::Z * (left + right) / 2.0).clamp(0.0, 4.0) + 0.6;
        builder.cuboid(
            builder.walls.tinted(tint),
            [-reach - 0.03, -depth, left + 0.01 * lift],
            [reach + 0.03, 0.05 + 0.008 * lift, right + 0.01 * tint],
        );
    }
}

fn planks(builder: &mut Builder, row: &Row, reach: f32, half: f32, rise: f32) {
    let slope = if rise.abs() > 1.5 * STEEPEST_PAVING { 0.0 } else { rise / ROW };
    for (index, x) in [(0, -reach / 2.0), (1, reach / 2.0)] {
        let [tint, shift, lift] = [122, 125, 123].map(|part| builder.variation([row.key, index, part]));
        let (centre, size) = (
            Vec3::new(x, x * slope + 0.01 + 0.004 * lift, 0.04 * shift),
            Vec3::new(reach - 0.02, 0.07, 2.0 * half + 0.3),
        );
        builder.solid(
            Shape::Cube,
            builder.trim.tinted(tint * 1.3),
            centre,
            size,
            Quat::from_rotation_z(slope.atan()),
        );
    }
}

/// Lays the beams, rails and posts for a run of planks.
fn bridge(builder: &mut Builder, span: &[Row], half: f32) {
    let stations: Vec<_> = divide(0.0, span.len() as f32 - 1.0, 4.0)
        .map(|(_, at, _)| at.round() as usize)
        .chain([span.len() - 1])
        .collect();
    let dark = builder.trim.tinted(-2.2);
    for side in [-1.0, 1.0] {
        let feet: Vec<Vec3> =
            stations.iter().map(|&index| span[index].frame * (Vec3::Z * side * (half + 0.06))).collect();
        builder.rail(builder.trim.tinted(-0.8), &feet);
        for pair in feet.windows(2) {
            builder.beam(dark, [pair[0], pair[1]].map(|end| end - Vec3::Y * 0.13), [0.13, 0.2], Vec3::Y);
        }
        for &foot in &feet {
            let depth = builder.drop_at(foot).min(300.0) + 0.4;
            builder.rod(dark, [foot + Vec3::Y * 0.12, foot - Vec3::Y * depth.max(0.3)], 0.22);
        }
    }
    for row in stations.iter().map(|&index| &span[index]).filter(|row| row.drop > 1.8) {
        let ends = [Vec3::new(0.0, -0.3, -half), Vec3::new(0.0, -1.5, half)].map(|end| row.frame * end);
        builder.beam(dark, ends, [0.08, 0.1], Vec3::Y);
    }
}
