//! A porch: a gabled roof on posts in front of a door.

use bevy::math::{Isometry3d, Rect, Vec2, Vec3};

use super::super::builder::Builder;
use super::super::house::{Claim, Plan, roof};
use super::super::masonry::fieldstone;
use crate::build::structure::{Feature, FeatureKind, HouseRoof, Mass};

const HALF: f32 = 1.0;
const OUT: f32 = 1.35;
const HEIGHT: f32 = 2.35;

/// A porch goes to the nearest door on its side. One that the player has placed may also stand where there is none.
pub fn claim(plan: &Plan, feature: Feature) -> Option<Claim> {
    let ((side, along), is_placed) =
        (plan.house.locate(feature.around), plan.house.features.placed.contains(&feature));
    let gap = |door: &&Claim| (door.area.center().x - along).abs();
    let doors = plan
        .doors()
        .filter(|door| door.side == side && door.area.min.y < 0.5 && door.feature.kind != FeatureKind::Gate);
    let door =
        doors.filter(|door| !is_placed || gap(door) < 1.5).min_by(|a, b| gap(a).total_cmp(&gap(b))).copied();
    let bare =
        || plan.claim_wall(Feature { height: 0.0, ..feature }, Vec2::new(1.1, 2.15)).filter(|_| is_placed);
    let claim = door.or_else(bare)?;
    let x = claim.area.center().x;
    let area = Rect::new(x - HALF + 0.15, 0.0, x + HALF - 0.15, HEIGHT + 0.7);
    Some(Claim { feature, area, hole: None, depth: OUT, ..claim })
}

pub fn lay(builder: &mut Builder, plan: &Plan, claim: &Claim) {
    // Under a jetty it must reach past the storey above.
    let out = OUT + plan.body.setback[1 - plan.house.mass_side(claim.side) % 2] * 0.5;
    let front = claim.frame * Isometry3d::from_xyz(0.0, 0.0, out);
    let mass =
        Mass { roof: HouseRoof::Gable, pitch: 38.0, ..plan.wing(front, Vec2::new(out + 0.9, HALF), HEIGHT) };
    let obstacles = [plan.wings(), vec![plan.body]].concat();
    builder.outside_of(&obstacles, |builder| roof::lay(builder, &mass, 400));
    let trim = builder.trim;
    builder.at(front, |builder| {
        builder.cuboid(trim, [-HALF - 0.06, HEIGHT - 0.1, -0.15], [HALF + 0.06, HEIGHT + 0.05, -0.01]);
        builder.cuboid(trim, [-0.055, HEIGHT, -0.13], [0.055, HEIGHT + mass.rise() - 0.03, -0.03]);
        for side in [-1.0, 1.0] {
            let post = Vec3::new(side * (HALF - 0.08), 0.0, -0.08);
            let depth = builder.drop_at(post).clamp(0.0, 12.0) + 0.15;
            builder.pier(
                fieldstone().tinted(0.8),
                410 + side as i32,
                post - Vec3::Y * depth,
                depth + 0.45,
                0.3,
                0.5,
            );
            builder.beam(trim, [post + Vec3::Y * 0.4, post + Vec3::Y * HEIGHT], [0.15, 0.15], Vec3::X);
            builder.cuboid(
                trim,
                [post.x - 0.06, HEIGHT - 0.09, 0.1],
                [post.x + 0.06, HEIGHT + 0.04, -out - 0.08],
            );
            for step in [Vec3::X * side * -0.36, Vec3::Z * -0.4] {
                builder.beam(
                    trim,
                    [post + Vec3::Y * (HEIGHT - 0.48), post + step + Vec3::Y * (HEIGHT - 0.06)],
                    [0.08, 0.08],
                    step.cross(Vec3::Y),
                );
            }
        }
    });
}
