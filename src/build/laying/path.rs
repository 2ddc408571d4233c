//! A path: paving where the ground is gentle, steps where it climbs, and a bridge over water or a drop.

use bevy::math::{Quat, Vec3, Vec3Swizzles};

use super::builder::{Builder, divide};
use super::clipping::Clipping;
use super::distance_from;
use super::path_row::Row;
use super::paved_area::PavedArea;
use super::paving::{self, Strip};
use super::stone_bridge;
use super::stroke::Stroke;
use crate::build::Shape;
use crate::build::structure::{Form, Path, PathStyle};

const ROW: f32 = 0.5;
/// The most that one row may rise over the next.
const HIGHEST_STEP: f32 = 0.4;
/// A steeper rise from row to row is laid as a step.
const STEEPEST_PAVING: f32 = 0.11;
/// A shallower dip between two drawn points is followed, and not bridged.
const SHALLOW: f32 = 0.8;

pub fn lay(builder: &mut Builder, path: &Path) {
    let (rows, half) = (rows(builder, path), path.width / 2.0);
    let others = builder.site.neighbours.iter().filter_map(|other| match &other.structure.form {
        Form::Path(path) => Some((PavedArea::of(path), other.is_older)),
        _ => None,
    });
    let (own, others) = (PavedArea::of(path), Vec::from_iter(others));
    // A path fades out toward an end, unless that leads to a building, to stairs or to another path.
    let leads_nowhere = [rows.first(), rows.last()].map(|row| {
        let end = row.map_or(Vec3::ZERO, |row| row.frame.translation.into());
        !own.line.is_closed
            && rows.len() > 6
            && builder.site.neighbours.iter().all(|other| distance_from(other.structure)(end) > 1.5)
    });
    let height = |index: usize| rows[index.min(rows.len() - 1)].frame.translation.y;
    builder.clipped(Clipping::None, |builder| {
        for (index, row) in rows.iter().enumerate() {
            let middle = Vec3::from(row.frame.translation);
            if builder.site.is_indoors(middle + Vec3::Y * 0.4, 0.0) {
                continue;
            }
            let near =
                Vec::from_iter(others.iter().filter(|(other, _)| other.covers(middle.xz(), half + 1.3)));
            let is_paved =
                |point: Vec3| near.iter().any(|(other, is_older)| *is_older && other.covers(point.xz(), 0.0));
            let is_joined = |point: Vec3| {
                own.encloses(point.xz()) || near.iter().any(|(other, _)| other.covers(point.xz(), 0.3))
            };
            let to_ends = [index, rows.len() - 1 - index].into_iter().zip(leads_nowhere);
            let fade = to_ends
                .filter(|(_, is_free)| *is_free)
                .map(|(count, _)| 0.75 - 0.25 * count as f32)
                .fold(0.0, f32::max);
            // A path widens where it runs into an older one, as feet cut the corners.
            let to_older =
                near.iter().filter(|(_, is_older)| *is_older).map(|(other, _)| other.distance(middle.xz()));
            let flare = 0.5 * (1.0 - to_older.fold(1.0, f32::min).max(0.0)).powi(2);
            let rise = (height(index + 1) - height(index.saturating_sub(1))) / 2.0;
            // The outside of a bend is longer than its middle.
            let bend = rows
                .get(index + 1)
                .map_or(0.0, |next| next.frame.rotation.angle_between(row.frame.rotation))
                .min(0.6);
            let reach = (row.length + bend * half) / 2.0;
            let strip =
                Strip { row, reach, half: half + flare, fade, is_paved: &is_paved, is_joined: &is_joined };
            builder.at(row.frame, |builder| match path.style {
                _ if row.is_on_stone => stone_bridge::deck(builder, row, reach, half, rise / row.length),
                _ if row.is_bridge() => planks(builder, row, reach, half, rise),
                PathStyle::Track if rise.abs() < 2.0 * STEEPEST_PAVING && row.drop < 0.16 => {
                    paving::track(builder, &strip)
                }
                _ if rise.abs() > STEEPEST_PAVING || row.drop > 0.16 => step(builder, row, reach, half),
                PathStyle::Paving | PathStyle::Cobbles => paving::stones(builder, path.style, &strip),
                PathStyle::SteppingStones if index % 3 != 1 && !is_paved(middle) => {
                    paving::stepping_stone(builder, row, half, index)
                }
                PathStyle::SteppingStones | PathStyle::Track => {}
            });
        }
        if path.is_square() {
            paving::square(builder, path, &own, |point| {
                others.iter().any(|(other, is_older)| *is_older && other.covers(point.xz(), -0.15))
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
    if matches!(path.style, PathStyle::Paving | PathStyle::Cobbles) {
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
