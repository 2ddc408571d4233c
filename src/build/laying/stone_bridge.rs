//! The stone bridge that carries a paved path over a pond or a stream.

use bevy::math::{Isometry3d, Quat, Vec2, Vec3, Vec3Swizzles};

use super::builder::{Builder, divide};
use super::masonry::{RING, fieldstone};
use super::path_row::Row;
use crate::build::Shape;
use crate::build::land::Land;

/// The number of rows by which a bridge reaches onto each bank.
const ABUTMENT: usize = 4;
/// The most rows that one arch spans.
const LONGEST_ARCH: f32 = 13.0;
const PARAPET: f32 = 0.3;
const COURSE: f32 = 0.4;

/// Turns each bridge over inland water to stone. It begins on the banks, and is humped to make room for an arch.
pub fn raise(rows: &mut [Row], land: &Land) {
    let is_wet = |row: &Row| land.inland_water(row.frame.translation.xz()).is_some() && row.drop > 0.4;
    let (mut spans, mut start) = (Vec::new(), 0_usize);
    for span in rows.chunk_by(|a, b| (a.drop > 0.4) == (b.drop > 0.4)) {
        // A path that ends in the water stays a wooden pier.
        if span.iter().any(is_wet) && start > 0 && start + span.len() < rows.len() {
            spans.push(start.saturating_sub(ABUTMENT)..(start + span.len() + ABUTMENT).min(rows.len()));
        }
        start += span.len();
    }
    spans.into_iter().for_each(|span| rows[span].iter_mut().for_each(|row| row.is_on_stone = true));
    for span in rows.chunk_by_mut(|a, b| a.is_on_stone == b.is_on_stone).filter(|span| span[0].is_on_stone) {
        let (length, ends) =
            (span.len() as f32, [&span[0], &span[span.len() - 1]].map(|row| row.frame.translation.y));
        for (index, row) in span.iter_mut().enumerate() {
            let share = (index as f32 + 0.5) / length;
            let deck = ends[0]
                + (ends[1] - ends[0]) * share
                + 4.0 * share * (1.0 - share) * (length * 0.065).min(1.4);
            let lift = (deck - row.frame.translation.y).max(0.0);
            (row.frame.translation.y, row.drop) = (row.frame.translation.y + lift, row.drop + lift);
        }
    }
}

/// Lays one row's paving and parapets. `slope` is the deck's rise for each metre.
pub fn deck(builder: &mut Builder, row: &Row, reach: f32, half: f32, slope: f32) {
    let (tilt, length) = (Quat::from_rotation_z(slope.atan()), 2.0 * reach * slope.hypot(1.0));
    for (index, left, right) in divide(-half, half, 0.55 + 0.25 * (row.key & 1) as f32) {
        let paint = builder.walls.tinted(1.2 * builder.variation([row.key, index, 122]));
        let (centre, size) =
            (Vec3::new(0.0, -0.07, (left + right) / 2.0), Vec3::new(length, 0.2, right - left));
        builder.solid(Shape::Cube, paint, centre, size, tilt);
    }
    for side in [-1, 1] {
        let z = side as f32 * (half + PARAPET / 2.0);
        for (course, y) in [(0, -0.06), (1, 0.27)] {
            let centre = Vec3::new(0.06 * (2 * course - 1) as f32, y, z);
            builder.stone(
                fieldstone().tinted(1.0),
                [row.key + 9 * course, 150 + side],
                centre,
                Vec3::new(length, 0.34, PARAPET),
                tilt,
            );
        }
        let cap = Vec3::new(length + 0.02, 0.2, PARAPET + 0.12);
        builder.stone(builder.walls, [row.key, 153 + side], Vec3::new(0.0, 0.5, z), cap, tilt);
    }
}

/// Lays the arches under a run of rows, and the masonry between them and the deck.
pub fn arches(builder: &mut Builder, span: &[Row], half: f32) {
    let (land, depth) = (builder.site.land, 2.0 * (half + PARAPET));
    // This is the height, for each row, down to which its masonry reaches.
    let mut bottoms = Vec::from_iter(span.iter().map(|row| row.frame.translation.y - row.drop - 0.4));
    for (_, from, to) in
        divide(ABUTMENT as f32 - 1.0, span.len() as f32 - ABUTMENT as f32 + 1.0, LONGEST_ARCH)
    {
        let rows = from.round() as usize..to.round() as usize;
        let (first, middle, last) =
            (&span[rows.start], &span[rows.start.midpoint(rows.end)], &span[rows.end - 1]);
        let centre = Vec3::from(first.frame.translation.midpoint(last.frame.translation));
        let (crown, width) = (
            middle.frame.translation.y - RING - 0.1,
            first.frame.translation.xz().distance(last.frame.translation.xz()),
        );
        let floor = land.water_level(centre.xz()).max(land.height(centre.xz())) - 0.15;
        let inner = Vec2::new(width / 2.0 - 0.1, (crown - floor).min(width / 2.0));
        if inner.min_element() < 0.25 {
            continue;
        }
        let frame = Isometry3d::new(centre.with_y(crown - inner.y), middle.frame.rotation);
        builder.at(frame, |builder| builder.arch(builder.walls, first.key + 5000, inner, depth + 0.1));
        for index in rows {
            // The masonry stops inside the ring, at its height under the row's nearer edge.
            let out = (span[index].frame.translation.xz().distance(centre.xz()) - span[index].length / 2.0)
                .max(0.0);
            let share = out / inner.x;
            if share < 0.95 {
                bottoms[index] = crown - inner.y + (inner.y + 0.05) * (1.0 - share * share).sqrt();
            }
        }
    }
    for (row, bottom) in span.iter().zip(bottoms) {
        let fill = (row.frame.translation.y - bottom).min(60.0);
        builder.at(row.frame, |builder| {
            for (course, top, foot) in divide(0.15, fill, COURSE.max(fill / 12.0)) {
                let size = Vec3::new(row.length + 0.08, foot - top, depth - 0.04);
                let centre = Vec3::NEG_Y * (top + foot) / 2.0;
                builder.stone(
                    fieldstone().tinted(1.0),
                    [row.key, 160 + course],
                    centre,
                    size,
                    Quat::IDENTITY,
                );
            }
        });
    }
}
