//! A turret: a slim eight-sided tower on a corner of the top storey, with a pointed roof.

use std::f32::consts::{PI, TAU};

use bevy::math::{Isometry3d, Rect, Vec2, Vec3};

use super::super::builder::{Builder, RolePaint, divide, turned_about_y};
use super::super::house::{Claim, Plan};
use super::super::masonry::fieldstone;
use super::super::tower_roof;
use super::{dressed_stone, window};
use crate::build::Shape;
use crate::build::structure::{Feature, Joinery, Walling};

const RADIUS: f32 = 0.92;
/// How far its middle is outside each of the corner's walls.
const OUT: f32 = 0.26;
/// How far its walls rise above the house's.
const ABOVE: f32 = 1.25;
const WINDOW: f32 = 1.0;

pub fn claim(plan: &Plan, feature: Feature) -> Option<Claim> {
    let (side, along) = plan.house.locate(feature.around);
    let ((frame, length), foot) = (plan.house.side(side), plan.body.height - plan.body.storey());
    let corner = (length / 2.0).copysign(along);
    let frame = frame * Isometry3d::from_xyz(corner + OUT.copysign(along), foot, OUT);
    let is_taken = plan.claims.iter().any(|other| {
        other.feature.kind == feature.kind && other.frame.translation.distance(frame.translation) < 2.0
    });
    let area = Rect::new(corner - 0.45, foot, corner + 0.45, plan.body.height + 2.0);
    (!is_taken && length > 2.5).then_some(Claim {
        feature,
        frame,
        side,
        area,
        hole: None,
        depth: RADIUS,
        wing: None,
    })
}

pub fn lay(builder: &mut Builder, plan: &Plan, claim: &Claim) {
    let height = plan.body.storey() + ABOVE;
    let trim = if plan.house.walling == Walling::Stone { dressed_stone() } else { builder.trim };
    builder.outside_of(&[plan.body], |builder| {
        for index in 0..8 {
            let frame = turned_about_y(index as f32 * TAU / 8.0) * Isometry3d::from_xyz(0.0, 0.0, RADIUS);
            builder.at(claim.frame * frame, |builder| face(builder, plan, index, height, trim));
        }
    });
    builder.at(claim.frame, |builder| {
        let drop = builder.drop_at(Vec3::ZERO);
        if claim.frame.translation.y < 0.5 {
            builder.rod(
                fieldstone(),
                [Vec3::Y * -(drop.clamp(0.0, 12.0) + 0.3), Vec3::Y * 0.04],
                2.0 * RADIUS + 0.2,
            );
        } else {
            // The corbels shrink toward the corner of the storey below.
            let below =
                if plan.body.storeys == 2 { plan.body.setback.element_sum() / 2.0 } else { 0.0 } + OUT;
            let inward = Vec3::new(-claim.area.center().x.signum(), 0.0, -1.0) * below;
            for step in 0..4 {
                let (centre, across) =
                    (inward * step as f32 / 3.5, (2.0 * RADIUS + 0.16) * (1.0 - 0.23 * step as f32));
                builder.upright(
                    Shape::Cylinder,
                    trim.tinted(0.6 * (step & 1) as f32),
                    centre.with_y(-0.09 - 0.22 * step as f32).into(),
                    [across, 0.22, across],
                );
            }
        }
        builder.upright(
            Shape::Cylinder,
            trim,
            [0.0, height, 0.0],
            [2.0 * RADIUS + 0.25, 0.12, 2.0 * RADIUS + 0.25],
        );
        builder.at(Isometry3d::from_xyz(0.0, height, 0.0), |builder| tower_roof::cone(builder, RADIUS, 1.17));
    });
}

/// Lays one of the eight faces. Its window is in the upper row or the lower, in turn.
fn face(builder: &mut Builder, plan: &Plan, index: i32, height: f32, trim: RolePaint) {
    let (half, is_stone) = (RADIUS * (PI / 8.0).tan(), plan.house.walling == Walling::Stone);
    let joinery = if plan.joinery == Joinery::Leaded { Joinery::Leaded } else { Joinery::Cottage };
    let sills = [height - WINDOW - 0.35, (height - 2.0 * WINDOW - 0.9).clamp(0.15, 1.0)];
    let sill = sills[index as usize % 2];
    for [from, to] in [[0.0, sill], [sill + WINDOW, height]] {
        for (row, low, high) in divide(from, to, if is_stone { 0.5 } else { 9.0 }) {
            let tint = if is_stone { builder.variation([index, row, 36]) } else { 0.0 };
            builder.cuboid(builder.walls.tinted(tint), [-half, low, 0.0], [half, high, -0.14]);
        }
    }
    builder.at(Isometry3d::from_xyz(0.0, sill, 0.0), |builder| {
        window::glazing(builder, joinery, Vec2::new(2.0 * half, WINDOW), -0.06)
    });
    let post = [0.0, height].map(|y| Vec3::new(half, y, -0.03));
    builder.beam(trim, post, [0.12, 0.12], Vec3::new(0.4, 0.0, 1.0));
    for y in [0.06, sills[1] - 0.04, sills[1] + WINDOW + 0.04, sills[0] - 0.04, height - 0.3] {
        builder.cuboid(trim, [-half, y - 0.05, 0.035], [half, y + 0.05, -0.1]);
    }
}
