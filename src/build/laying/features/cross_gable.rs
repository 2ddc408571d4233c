//! A cross gable: a bay that stands out from a side for the full height of the house, with its gable to the front.

use bevy::math::{Isometry3d, Rect, Vec2, Vec3};

use super::super::builder::Builder;
use super::super::house::{self, Claim, Plan};
use crate::build::structure::{Feature, HouseRoof, Mass};

const OUT: f32 = 0.75;
const WIDTHS: [f32; 2] = [2.5, 4.4];

pub fn claim(plan: &Plan, feature: Feature) -> Option<Claim> {
    let ((side, along), body) = (plan.house.locate(feature.around), &plan.body);
    let ((frame, length), depth) = (plan.house.side(side), plan.house.side((side + 1) % 4).1);
    let (is_flat, pitch) = (body.roof == HouseRoof::Flat, body.pitch.max(45.0) + 3.0);
    let under_ridge = if is_flat { f32::MAX } else { 2.0 * (body.rise() - 0.1) / pitch.to_radians().tan() };
    let half = (length * 0.46).min(WIDTHS[1] * (0.8 + 0.2 * plan.chance([10]))).min(under_ridge) / 2.0;
    let rise = if is_flat { 0.0 } else { half * pitch.to_radians().tan() };
    // It slides toward the middle until the roof behind it is high enough to take its ridge.
    let farthest = (length / 2.0 - half - 0.45).max(0.0);
    let mut places = (0..=10).map(|step| along.clamp(-farthest, farthest) * (1.0 - step as f32 / 10.0));
    let along = places.find(|&along| body.roof_over(frame * Vec3::new(along, 0.0, -depth / 2.0)) >= rise)?;
    let front = frame * Isometry3d::from_xyz(along, 0.0, OUT);
    let roof = match body.roof {
        HouseRoof::Flat => HouseRoof::Flat,
        HouseRoof::HalfHip if plan.chance([11]) < 0.5 => HouseRoof::HalfHip,
        _ => HouseRoof::Gable,
    };
    let wing = Mass { roof, pitch, ..plan.wing(front, Vec2::new(depth / 2.0 + OUT, half), body.height) };
    let area = Rect::new(along - half, body.height + 0.2, along + half, body.height + rise + 0.3);
    (2.0 * half >= WIDTHS[0]).then_some(Claim {
        feature,
        frame: front,
        side,
        area,
        hole: None,
        depth: OUT,
        wing: Some(wing),
    })
}

pub fn lay(builder: &mut Builder, plan: &Plan, claim: &Claim) {
    let Some(wing) = claim.wing else { return };
    builder.outside_of(&[plan.body], |builder| {
        house::shell(builder, plan, &wing, 100);
        builder.at(wing.frame, |builder| house::floors(builder, &wing));
    });
}
