//! Stairs that climb along the outside of a wall to a door on the first floor.

use bevy::math::{Rect, Vec3};

use super::super::builder::{Builder, divide};
use super::super::house::{Claim, Plan};
use crate::build::structure::{Feature, FeatureKind};

const WIDTH: f32 = 1.05;
/// Half the length of the landing.
const LANDING: f32 = 0.75;
/// The run for each metre of rise.
const GOING: f32 = 1.15;

/// Returns the direction along the wall in which the stairs go down: toward the middle of the side.
fn downward(claim: &Claim, plan: &Plan) -> f32 {
    -(plan.house.side(claim.side).0.inverse() * claim.frame).translation.x.signum()
}

pub fn claim(plan: &Plan, feature: Feature) -> Option<Claim> {
    let storey = plan.body.storey();
    let door = plan.claim_wall(Feature { height: storey, ..feature }, plan.joinery.door_size())?;
    let x = door.area.center().x;
    let foot = x + downward(&door, plan) * (LANDING + storey * GOING);
    let ground = plan.house.place.to_world(plan.house.side(door.side).0 * Vec3::new(foot, 0.0, WIDTH / 2.0));
    let fits = plan.body.storeys > 1
        && foot.abs() < plan.house.side(door.side).1 / 2.0 + 0.9
        && plan.stretches(door.side, 1).len() == 1
        && (ground.y - plan.site.ground(ground)).abs() < 0.45;
    // A window can still look out over the lower half of the flight.
    let area = door.area.union(Rect::new(x, 1.0, x.midpoint(foot), storey));
    fits.then_some(Claim { feature, area, hole: Some(door.area.size()), depth: WIDTH, ..door })
}

pub fn lay(builder: &mut Builder, plan: &Plan, claim: &Claim) {
    let (way, rise, trim) = (downward(claim, plan), plan.body.storey(), builder.trim);
    let (boards, run) = (trim.tinted(2.5), rise * GOING);
    builder.at(claim.frame, |builder| {
        super::fitting(plan, claim, FeatureKind::OutsideStairs).lay(builder);
        builder.cuboid(boards, [-LANDING, -0.05, -0.07], [LANDING, 0.07, WIDTH]);
        for (index, start, end) in divide(0.0, 1.0, 0.22 / rise) {
            let (from, to, top) = (LANDING + run * start, LANDING + run * end, 0.07 - rise * end);
            builder.cuboid(
                boards.tinted(builder.variation([index, 35])),
                [way * (from - 0.02), top - 0.07, 0.06],
                [way * (to + 0.03), top, WIDTH - 0.03],
            );
        }
        let (head, foot) = (
            Vec3::new(way * LANDING, 0.0, WIDTH - 0.05),
            Vec3::new(way * (LANDING + run), -rise, WIDTH - 0.05),
        );
        for z in [0.08, WIDTH - 0.02] {
            builder.beam(trim, [head, foot].map(|end| end.with_z(z) - Vec3::Y * 0.14), [0.24, 0.07], Vec3::Z);
        }
        let far = head.with_x(-way * (LANDING - 0.05));
        builder.rail(trim, &[far.with_z(0.0), far, head, head.midpoint(foot), foot]);
        for post in [far, head] {
            let depth = builder.drop_at(post).clamp(0.0, 12.0) + 0.2;
            builder.beam(trim, [post - Vec3::Y * depth, post - Vec3::Y * 0.05], [0.14, 0.14], Vec3::X);
        }
    });
}
