//! A jetty: upper storeys that stand out over the ground floor on joists and brackets, on two opposite sides.
//!
//! The ground floor is what steps back, so the house keeps the size that it was drawn with.

use bevy::math::{Isometry3d, Rect, Vec2, Vec3};

use super::super::builder::{Builder, divide};
use super::super::holes::is_removed;
use super::super::house::{Claim, Plan};
use crate::build::structure::{Building, Feature, FeatureKind, House, Walling};
use crate::common::noise::chance;

const OUT: f32 = 0.42;

/// Returns the jetties that a house would choose for itself.
pub fn usual(house: &House, seed: u32) -> impl Iterator<Item = Feature> {
    let likelihood = match house.walling {
        _ if house.is_plain || !house.features.has_own_additions => 0.0,
        Walling::Timber => 0.8,
        Walling::Plaster => 0.3,
        Walling::Stone | Walling::Columns => 0.0,
    };
    let count = [1.0, 0.35].into_iter().filter(|share| chance(seed, [12]) < likelihood * share).count();
    (0..count).map(|side| Feature::on_wall(FeatureKind::Jetty, side as f32 / 4.0, 0.0))
}

/// Returns the axis of the house's mass along which a jetty stands out.
fn axis(house: &House, jetty: Feature) -> usize {
    1 - house.mass_side(house.locate(jetty.around).0) % 2
}

/// Returns how far the ground floor stands back, along and across the ridge.
pub fn setback(house: &House, seed: u32) -> Vec2 {
    let own = usual(house, seed).filter(|jetty| !is_removed(Building::House(house), *jetty));
    let placed = house.features.placed.iter().copied().filter(|feature| feature.kind == FeatureKind::Jetty);
    let mut setback = Vec2::ZERO;
    for axis in own
        .chain(placed)
        .map(|jetty| axis(house, jetty))
        .filter(|&axis| house.storeys().0 > 1 && house.ridge().1[axis] >= 1.95)
    {
        setback[axis] = OUT;
    }
    setback
}

pub fn claim(plan: &Plan, feature: Feature) -> Option<Claim> {
    let (own, side) = (axis(plan.house, feature), plan.house.locate(feature.around).0);
    let is_taken = plan
        .claims
        .iter()
        .any(|other| other.feature.kind == FeatureKind::Jetty && axis(plan.house, other.feature) == own);
    let claim = Claim {
        feature,
        frame: plan.house.side(side).0,
        side,
        area: Rect::default(),
        hole: None,
        depth: 0.0,
        wing: None,
    };
    (plan.body.setback[own] > 0.0 && !is_taken).then_some(claim)
}

pub fn lay(builder: &mut Builder, plan: &Plan, claim: &Claim) {
    let own = axis(plan.house, claim.feature);
    builder.outside_of(&plan.wings(), |builder| {
        for wall in plan.walls(&plan.body).filter(|wall| wall.storey == 0 && 1 - wall.side % 2 == own) {
            let (half, trim, lift) = (plan.body.half[1 - own], builder.trim, 0.005 * own as f32);
            builder.at(wall.frame * Isometry3d::from_xyz(0.0, wall.high + lift, 0.0), |builder| {
                for (_, left, right) in divide(-half - 0.03, half + 0.03, 3.0) {
                    builder.cuboid(
                        trim.tinted(2.0),
                        [left.max(0.05 - half), -0.07, -0.25],
                        [right.min(half - 0.05), 0.06, OUT - 0.05],
                    );
                    builder.cuboid(trim, [left, -0.09, OUT + 0.04], [right, 0.13, OUT - 0.14]);
                }
                for (_, from, to) in divide(0.1 - wall.half, wall.half - 0.1, 0.75) {
                    let x = from.midpoint(to);
                    builder.cuboid(trim.tinted(0.7), [x - 0.06, -0.21, -0.1], [x + 0.06, -0.08, OUT + 0.09]);
                }
                let posts = divide(0.12 - wall.half, wall.half - 0.12, 1.9)
                    .map(|(_, x, _)| x)
                    .chain([wall.half - 0.12]);
                for x in posts.filter(|&x| {
                    wall.holes.iter().all(|hole| (x - hole.center().x).abs() > hole.half_size().x + 0.14)
                }) {
                    builder.triangle(
                        trim,
                        Vec3::new(x, -0.09, -0.05),
                        [Vec3::Y * -0.7, Vec3::Z * (OUT + 0.05)],
                        0.15,
                    );
                }
            });
        }
    });
}
