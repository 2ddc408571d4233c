//! Lays the supports of a building above the ground: a footing for a small drop, or pillars and arches for a large one.

use bevy::math::{Isometry3d, Quat, Vec2, Vec3};

use super::builder::{Builder, divide};
use super::masonry::{RING, arch_gap, course, fieldstone};

/// The deepest drop in metres that gets a solid footing. A deeper one gets pillars and arches.
const DEEPEST_FOOTING: f32 = 2.2;
const LONGEST_BAY: f32 = 3.4;
const PILLAR: f32 = 0.7;
const THICKNESS: f32 = 0.5;
const COURSE: f32 = 0.45;

/// Lays a foundation. `outline` runs around the foot of the walls, anticlockwise as seen from above.
pub fn lay(builder: &mut Builder, outline: &[Vec3]) {
    for (side, &from) in outline.iter().enumerate() {
        let to = outline[(side + 1) % outline.len()];
        let turn = Quat::from_rotation_y((from.z - to.z).atan2(to.x - from.x));
        let length = from.distance(to);
        for (index, start, end) in divide(PILLAR / 2.0, length - PILLAR / 2.0, LONGEST_BAY) {
            let frame =
                Isometry3d::new(from + turn * Vec3::new((start + end) / 2.0, 0.0, 0.04 - PILLAR / 2.0), turn);
            builder.at(frame, |builder| {
                bay(builder, (side as i32 * 40 + index) * 20 + 10_000, (end - start) / 2.0)
            });
        }
    }
}

/// Lays one bay along x, including the pillar at its left end.
fn bay(builder: &mut Builder, key: i32, half: f32) {
    let drops =
        [-half, 0.0, half].map(|x| builder.drop_at(Vec3::X * x).max(builder.drop_at(Vec3::new(x, 0.0, 0.3))));
    let (least, most) = (drops.into_iter().fold(f32::MAX, f32::min), drops.into_iter().fold(0.0, f32::max));
    if most < 0.1 {
        return;
    }
    let stone = fieldstone().tinted(0.5);
    if drops[0] > 0.1 {
        let depth = (drops[0] + 0.4).min(300.0);
        builder.pier(stone, key, Vec3::new(-half, -depth, 0.0), depth - 0.05, PILLAR, 0.55);
    }
    let inner = Vec2::new(half - PILLAR / 2.0, (half - PILLAR / 2.0).min(0.9));
    let spring = inner.y + RING + 0.2;
    let has_arch = most > DEEPEST_FOOTING && (least > spring * 0.6 || most > 6.0);
    if has_arch && inner.x > 0.25 {
        builder.at(Isometry3d::from_xyz(0.0, -spring, 0.0), |builder| {
            builder.arch(stone.tinted(1.2), key + 1, inner, THICKNESS + 0.1)
        });
    }
    for (row, top, bottom) in divide(0.05, if has_arch { spring } else { most + 0.35 }, COURSE) {
        let gap = arch_gap(inner, spring - bottom).filter(|_| has_arch && inner.x > 0.25);
        for span in gap.map_or(vec![[-half, half]], |gap| vec![[-half, -gap], [gap, half]]) {
            for (index, left, right) in course(builder, key + 2 + row, span, 0.0, 0.9) {
                let centre = Vec3::new((left + right) / 2.0, -(top + bottom) / 2.0, 0.04);
                if [left, right].into_iter().any(|x| builder.drop_at(Vec3::new(x, 0.0, 0.3)) > top - 0.05) {
                    builder.stone(
                        stone,
                        [key + 2 + row, index],
                        centre,
                        Vec3::new(right - left, bottom - top, THICKNESS),
                        Quat::IDENTITY,
                    );
                }
            }
        }
    }
}
