//! The timber frame of a wall: posts beside each opening, rails between them, and braces where there is room.

use bevy::math::{Rect, Vec3};

use super::super::builder::{Builder, divide};
use super::super::masonry::without;
use super::plan::{Plan, Wall};

const POST: f32 = 0.15;

/// How the panels between the posts are filled.
#[derive(Clone, Copy, PartialEq)]
enum Infill {
    Rails,
    Crosses,
    Studs,
}

pub fn lay(builder: &mut Builder, plan: &Plan, wall: &Wall, key: i32, low: f32, has_corner: bool) {
    let (trim, half, high) = (builder.trim, wall.half, wall.high);
    if high - low < 0.5 {
        return;
    }
    let corner = (wall.mass.wall * 0.7).max(0.13);
    if has_corner {
        builder.cuboid(trim.tinted(-0.4), [-half - 0.015, low, 0.015], [corner - half, high, -corner]);
    }
    if wall.mass.frame.translation.y > 0.0 {
        return;
    }
    let infill = match plan.chance([33]) {
        _ if plan.house.is_plain => Infill::Rails,
        ..0.35 => Infill::Rails,
        ..0.7 => Infill::Crosses,
        _ => Infill::Studs,
    };
    let storey = Rect::new(0.2 - half, low, half - 0.2, high);
    let holes = Vec::from_iter(wall.holes.iter().copied().filter(|hole| !hole.intersect(storey).is_empty()));
    for part in without(Rect::new(storey.min.x, low, storey.max.x, low + 0.17), holes.iter().copied()) {
        builder.cuboid(trim, [part.min.x, part.min.y, 0.0], [part.max.x, part.max.y, -0.1]);
    }
    let brace = |builder: &mut Builder, [from, to]: [[f32; 2]; 2], z: f32| {
        builder.beam(trim, [from, to].map(|[x, y]| Vec3::new(x, y, z)), [0.12, 0.06], Vec3::Z)
    };
    for hole in holes.iter().filter(|hole| infill == Infill::Crosses && hole.min.y > low + 0.65) {
        brace(builder, [[hole.min.x, low + 0.14], [hole.max.x, hole.min.y - 0.08]], -0.055);
        brace(builder, [[hole.max.x, low + 0.14], [hole.min.x, hole.min.y - 0.08]], -0.06);
    }
    let bays =
        without(storey, holes.iter().map(|hole| Rect::new(hole.min.x, low - 1.0, hole.max.x, high + 1.0)));
    let widest = if infill == Infill::Studs { 0.62 } else { 1.5 };
    for (_, left, right) in bays.into_iter().flat_map(|bay| divide(bay.min.x, bay.max.x, widest)) {
        let key = (left * 2.0) as i32 + key * 300;
        let ends_at_hole = holes.iter().any(|hole| (hole.min.x - right).abs() < 0.01);
        let starts_at_hole = holes.iter().any(|hole| (hole.max.x - left).abs() < 0.01);
        let posts = [
            (left > storey.min.x + 0.01, left + if starts_at_hole { POST / 2.0 } else { 0.0 }),
            (ends_at_hole, right - POST / 2.0),
        ];
        for (_, x) in posts.into_iter().filter(|(wanted, _)| *wanted && right - left > 2.2 * POST) {
            // No hewn post is quite upright.
            let [tint, lean] = [31, 34].map(|part| builder.variation([key, part]));
            let ends =
                [Vec3::new(x - 0.02 * lean, low + 0.1, -0.05), Vec3::new(x + 0.02 * lean, high, -0.05)];
            builder.beam(trim.tinted(tint), ends, [POST, 0.078], Vec3::Z);
        }
        let is_outer = left < storey.min.x + 0.01 || right > storey.max.x - 0.01;
        let [foot, head] = if left + right < 0.0 { [right, left] } else { [left, right] };
        if right - left > 0.75 && (is_outer || infill == Infill::Crosses) {
            brace(builder, [[foot, low + 0.12], [head, high - 0.2]], -0.055);
        } else if right - left > 0.75 {
            let middle = low.midpoint(high);
            builder.cuboid(trim, [left, middle - 0.06, -0.025], [right, middle + 0.06, -0.085]);
        }
    }
}
