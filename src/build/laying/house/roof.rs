//! A pitched roof: its slopes on boards and rafters, and the trim along its ridge, hips, verges and eaves.

use std::f32::consts::FRAC_PI_2;

use bevy::math::{Isometry3d, Quat, Vec2, Vec3};

use super::super::builder::{Builder, divide, turned_about_y};
use super::super::trapezoid::Trapezoid;
use super::covering::{BOARDS, Covering};
use crate::build::Shape;
use crate::build::structure::{HouseRoof, Mass, Section};

/// Returns how far a side of the roof moves in and up between two sections.
fn climb(pair: &[Section], side: usize) -> Vec2 {
    Vec2::new(pair[0].edge(side).0 - pair[1].edge(side).0, pair[1].height - pair[0].height)
}

fn slopes(pair: &[Section], side: usize) -> bool {
    climb(pair, side).x > 1e-3
}

pub fn lay(builder: &mut Builder, mass: &Mass, key: i32) {
    let (sections, covering) = (mass.sections(), Covering::of(builder.roof.1, mass.half.y));
    let layers: Vec<_> = sections.windows(2).collect();
    builder.at(mass.frame * Isometry3d::from_xyz(0.0, mass.height, 0.0), |builder| {
        for (index, &pair) in layers.iter().enumerate() {
            for side in (0..4).filter(|&side| slopes(pair, side)) {
                let (pitch, length) = (climb(pair, side).to_angle(), climb(pair, side).length());
                let shape =
                    Trapezoid { low: 0.0, high: length, spans: [pair[0].edge(side).1, pair[1].edge(side).1] };
                // Where the roof bends outward, the covering must be longer than the boards to close the bend.
                let mitre = |other: Option<&&[Section]>, sign: f32| {
                    let bend = other
                        .filter(|other| slopes(other, side))
                        .map(|other| climb(other, side).to_angle() - pitch);
                    covering.depth() * (bend.unwrap_or(0.0) * sign / 2.0).tan().max(0.0)
                };
                let below = index
                    .checked_sub(1)
                    .and_then(|index| layers.get(index))
                    .filter(|below| slopes(below, side));
                let covered = shape.between(-mitre(below, 1.0), length + mitre(layers.get(index + 1), -1.0));
                let key = key + (index * 4 + side) as i32;
                let foot = Vec3::new(0.0, pair[0].height, pair[0].edge(side).0);
                let frame = turned_about_y(side as f32 * FRAC_PI_2)
                    * Isometry3d::new(foot, Quat::from_rotation_x(pitch - FRAC_PI_2));
                let verges = [side + 3, side + 1].map(|end| !slopes(pair, end) && !mass.is_open(end));
                builder.at(frame, |builder| {
                    builder.cut_at(0.0, |builder| {
                        boards(builder, shape, mass.half.y > 1.2);
                        covering.lay(builder, key, covered);
                        edges(builder, &covering, covered, verges, below.is_none());
                    })
                });
                if slopes(pair, side + 1) {
                    let hip = [0, 1].map(|edge| {
                        let (out, [_, right]) = pair[edge].edge(side);
                        turned_about_y(side as f32 * FRAC_PI_2) * Vec3::new(right, pair[edge].height, out)
                    });
                    cap(builder, &covering, key + 40, hip, pitch * 0.75);
                }
            }
        }
        if let Some(&top) = layers.last() {
            let (Section { height, rect }, pitch) = (top[1], climb(top, 0).to_angle());
            let ridge = [rect.min.x - 0.05, rect.max.x + 0.05].map(|x| Vec3::new(x, height, rect.center().y));
            if mass.roof != HouseRoof::SingleSlope || covering.is_thatch {
                cap(builder, &covering, key + 80, ridge, pitch);
            }
        }
    });
}

fn boards(builder: &mut Builder, slope: Trapezoid, has_rafters: bool) {
    let spans = slope
        .spans
        .map(|[left, right]| if right - left > 0.2 { [left + 0.03, right - 0.03] } else { [left, right] });
    let boarded = Trapezoid { spans, high: slope.high + 0.02, ..slope };
    builder.panels(builder.trim.tinted(2.6), boarded, [2.0, 1.6], [0.0, BOARDS]);
    let [left, right] = slope.core();
    for (_, from, to) in divide(left + 0.2, right - 0.2, 1.5).filter(|_| has_rafters) {
        let x = from.midpoint(to);
        builder.cuboid(builder.trim, [x - 0.05, 0.04, -0.11], [x + 0.05, slope.high - 0.04, 0.01]);
    }
}

/// Lays a bargeboard along each verge. Thatch is rounded off there, and along its eave.
fn edges(builder: &mut Builder, covering: &Covering, slope: Trapezoid, verges: [bool; 2], is_eave: bool) {
    let (roll, middle) = (covering.depth() + 0.03, covering.depth() / 2.0);
    for end in (0..2).filter(|&end| verges[end]) {
        let line = |z: f32| {
            [(0, slope.low), (1, slope.high)].map(|(edge, y)| Vec3::new(slope.spans[edge][end], y, z))
        };
        if covering.is_thatch {
            builder.rod(builder.roof.tinted(-0.4), line(middle), roll);
            builder.solid(
                Shape::Sphere,
                builder.roof.tinted(-0.4),
                line(middle)[0],
                Vec3::splat(roll),
                Quat::IDENTITY,
            );
        } else {
            let [low, high] = line(-0.03);
            let inward = Vec3::X * (0.03 - 0.06 * end as f32);
            builder.beam(
                builder.trim,
                [low + inward, high + inward + Vec3::Y * 0.06],
                [0.09 + 0.008 * end as f32, 0.22],
                Vec3::Z,
            );
        }
    }
    if covering.is_thatch && is_eave {
        for (_, left, right) in divide(slope.spans[0][0], slope.spans[0][1], 2.4) {
            builder.rod(
                builder.roof.tinted(-0.4),
                [left, right].map(|x| Vec3::new(x, slope.low, middle)),
                roll,
            );
        }
    }
}

/// Caps the line where two slopes of this pitch meet. The cap is wide enough to span the gap between their coverings.
fn cap(builder: &mut Builder, covering: &Covering, key: i32, [from, to]: [Vec3; 2], pitch: f32) {
    let is_ridge = from.y == to.y;
    let (lift, width) = match covering.is_thatch {
        true if is_ridge => (covering.depth() * 0.75, covering.depth() * 1.9),
        true => (covering.depth() * 0.85, covering.depth() * 1.28),
        false => (covering.depth() * pitch.cos() + 0.02, 2.0 * covering.depth() * pitch.sin() + 0.1),
    };
    let (from, to) = (from + Vec3::Y * lift, to + Vec3::Y * lift);
    builder.cut_lower(lift + 0.01, |builder| {
        for (index, start, end) in divide(0.0, 1.0, 0.9 / from.distance(to).max(0.01)) {
            let [tint, swell] = [40, 41].map(|part| builder.variation([key, index, part]) * covering.mottle);
            let shade = if covering.is_thatch && !is_ridge { 0.0 } else { -0.8 };
            let width = width * (1.0 + 0.06 * swell + 0.08 * covering.mottle * (index & 1) as f32);
            builder.rod(
                builder.roof.tinted(tint * 0.5 + shade),
                [start, end + 0.02].map(|share| from.lerp(to, share)),
                width,
            );
        }
        for end in [from, to].into_iter().filter(|_| covering.is_thatch) {
            builder.solid(Shape::Sphere, builder.roof.tinted(-0.4), end, Vec3::splat(width), Quat::IDENTITY);
        }
    });
}
