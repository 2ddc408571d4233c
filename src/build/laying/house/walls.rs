//! One storey of a house's wall: a core of plaster, faced with stones or a timber frame.

use bevy::math::{Quat, Rect, Vec2, Vec3};

use super::super::builder::{Builder, RolePaint, divide};
use super::super::masonry::{fieldstone, uneven_rows, without};
use super::facing::{RECESS, core, face_with_stones};
use super::framing;
use super::plan::{Plan, Wall};
use crate::build::structure::Walling;

const COURSE: f32 = 0.4;
const FOOTING: f32 = 0.62;

/// Lays a wall. It is built facing +Z, around the middle of its foot.
pub fn lay(builder: &mut Builder, plan: &Plan, wall: &Wall, key: i32) {
    let (mass, walling, key) =
        (&wall.mass, plan.house.walling, key + (wall.side as u32 + 4 * wall.storey) as i32);
    let is_on_roof = mass.frame.translation.y > 0.0;
    let (stone, stone_top) = match walling {
        _ if is_on_roof => (builder.walls, 0.0),
        Walling::Stone => (builder.walls, mass.height),
        Walling::Timber if mass.storeys > 1 && builder.variation([30]) > -0.2 => {
            (fieldstone().tinted(1.4), mass.storey())
        }
        _ => (fieldstone().tinted(0.6), FOOTING.min(mass.height / 3.0)),
    };
    let (foot, faced) =
        (if wall.storey == 0 && !is_on_roof { -0.06 } else { wall.low }, stone_top.min(wall.high));
    builder.at(wall.frame, |builder| {
        builder.cut_at(-mass.wall, |builder| {
            plaster(builder, wall, core(builder, plan.house));
            for (row, low, high) in uneven_rows(builder, key, [foot, faced], COURSE) {
                let rect = Rect::new(0.16 - wall.half, low, wall.half - 0.16, high);
                face_with_stones(builder, stone, key * 200 + row, rect, &wall.holes);
            }
            // Where the wall runs on into a neighbour's, there is no corner to dress.
            let beyond = builder.to_world(Vec3::new(-wall.half - 0.3, wall.low + 0.5, -0.5));
            let has_corner = !builder.site.is_indoors(beyond, 0.0);
            let is_framed = walling == Walling::Timber || is_on_roof;
            let has_quoins = plan.house.is_plain || wall.storey == 0 || plan.chance([31]) < 0.5;
            let corner_top =
                if is_framed || !(has_quoins || walling == Walling::Stone) { faced } else { wall.high };
            if has_corner {
                corner_stones(builder, wall, stone.tinted(0.7), [foot, corner_top]);
            }
            if is_framed {
                framing::lay(builder, plan, wall, key, stone_top.max(wall.low), has_corner);
            } else if walling == Walling::Plaster && !plan.house.is_plain {
                worn_patch(builder, wall, key, stone_top.max(wall.low));
            }
            if !is_on_roof {
                panelling(builder, wall, has_corner);
            }
            if wall.storey + 1 == mass.storeys {
                // The wall plate closes the gap under the roof.
                let (lift, tall) = (0.006 * (wall.side & 1) as f32, if is_on_roof { 0.08 } else { 0.17 });
                builder.cuboid(
                    builder.trim,
                    [-wall.half - 0.05, wall.high - tall - lift, 0.04],
                    [wall.half + 0.05, wall.high + 0.03 + lift, -mass.wall - 0.03],
                );
            }
        })
    });
}

/// Lays the plaster in panels, so that the wall breaks up when it falls. Each side fills one corner.
fn plaster(builder: &mut Builder, wall: &Wall, paint: RolePaint) {
    let right = wall.half - if wall.mass.is_open(wall.side + 1) { 0.0 } else { wall.mass.wall };
    for part in without(Rect::new(RECESS - wall.half, wall.low, right, wall.high), wall.holes.iter().copied())
    {
        for (_, left, right) in divide(part.min.x, part.max.x, 1.6) {
            for (_, low, high) in divide(part.min.y, part.max.y, 1.7) {
                builder.cuboid(paint, [left, low, -RECESS], [right, high, -wall.mass.wall]);
            }
        }
    }
}

/// Lays a few stones that show where the plaster has fallen off.
fn worn_patch(builder: &mut Builder, wall: &Wall, key: i32, low: f32) {
    for (patch, from, to) in divide(0.5 - wall.half, wall.half - 0.5, 2.4) {
        let [across, up, wear] = [0, 1, 2].map(|part| builder.variation([key, patch, 32, part]));
        // Plaster falls off near the ground and under the eaves, where it gets wet.
        let height = if up < 0.2 { low + 0.1 } else { wall.high - 0.85 };
        let start = Vec2::new(from.midpoint(to) + across * (to - from) * 0.3, height);
        for (index, [x, y]) in (0..).zip([
            [0.0, 0.0],
            [0.42, 0.0],
            [0.2, 1.0],
            [-0.22, 1.0],
            [-0.44, 0.0],
            [0.02, 2.0],
            [0.64, 1.0],
        ]) {
            let size = Vec2::new(0.36 + 0.04 * builder.variation([key, patch, index]), 0.17);
            let rect = Rect::from_center_size(start + Vec2::new(x, y * 0.2 + 0.1), size);
            let is_free = wall.holes.iter().all(|hole| hole.inflate(0.12).intersect(rect).is_empty());
            if (index as f32) < 4.0 + 4.0 * wear && is_free && rect.center().x.abs() < wall.half - 0.55 {
                let centre = rect.center().extend(-RECESS - 0.015);
                builder.stone(
                    fieldstone().tinted(1.2),
                    [key * 20 + patch + 600, index],
                    centre,
                    size.extend(0.1),
                    Quat::IDENTITY,
                );
            }
        }
    }
}

/// Lays the indoor woodwork: a post in the left corner, and boards along the foot of the wall.
fn panelling(builder: &mut Builder, wall: &Wall, has_corner: bool) {
    let (thickness, inner) = (wall.mass.wall, wall.half - wall.mass.wall);
    if has_corner {
        builder.cuboid(
            builder.trim,
            [-inner - 0.02, wall.low, 0.02 - thickness],
            [0.12 - inner, wall.high - 0.1, -0.12 - thickness],
        );
    }
    let boards = without(Rect::new(-inner, wall.low, inner, wall.low + 0.8), wall.holes.iter().copied());
    for part in boards.into_iter().filter(|_| wall.high - wall.low > 2.0) {
        builder.cuboid(
            builder.trim.tinted(3.0),
            [part.min.x, part.min.y, 0.01 - thickness],
            [part.max.x, part.max.y, -0.018 - thickness],
        );
    }
}

/// Lays the stones of the left corner, alternately long and short.
fn corner_stones(builder: &mut Builder, wall: &Wall, paint: RolePaint, [foot, top]: [f32; 2]) {
    for (row, low, high) in divide(foot, top, COURSE) {
        let (row, side) = (row + 7 * wall.storey as i32, wall.side as i32);
        let [along, back] = if (row + side) % 2 == 0 { [0.46, 0.28] } else { [0.28, 0.46] };
        // Its inner corner must stay inside the two walls.
        let size = Vec3::new(along, high - low - 0.015, back).min(Vec3::new(0.36, 9.0, 0.5).max(Vec3::new(
            0.9 - 2.0 * back,
            9.0,
            0.0,
        )));
        let centre = Vec3::new(size.x / 2.0 - wall.half - 0.045, low.midpoint(high), 0.045 - size.z / 2.0);
        builder.stone(paint, [side + 900, row], centre, size, Quat::IDENTITY);
    }
}
