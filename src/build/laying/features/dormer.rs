//! A dormer: a window that stands upright in a slope, under a roof of its own.

use bevy::math::{Isometry3d, Rect, Vec2, Vec3};

use super::super::builder::Builder;
use super::super::house::{self, Claim, Plan};
use super::Fitting;
use crate::build::structure::{Feature, FeatureKind, HouseRoof, Joinery, Mass};

const HALF: f32 = 0.66;
const WINDOW: Vec2 = Vec2::new(0.8, 0.9);
/// The wall over its window, in metres.
const HEAD: f32 = 0.16;

pub fn claim(plan: &Plan, feature: Feature) -> Option<Claim> {
    // One that would rise above the ridge slides down the slope until it fits.
    (0..40).map(|step| feature.height - 0.25 * step as f32).take_while(|&height| height > -0.25).find_map(
        |height| {
            let claim = plan.claim_roof(Feature { height, ..feature }, 2.0 * HALF + 0.4);
            fitted(plan, Claim { feature, ..claim })
        },
    )
}

fn fitted(plan: &Plan, claim: Claim) -> Option<Claim> {
    let roof = |x: f32, inward: f32| plan.body.roof_over(claim.frame * Vec3::new(x, 0.0, -inward));
    let (base, slope) = (roof(0.0, 0.0), (roof(0.0, 0.3) - roof(0.0, 0.0)) / 0.3);
    let (is_thatched, style) = (plan.cover > 0.3, plan.chance([9]));
    let (pitch, sill) =
        (if style < 0.3 { 50.0_f32 } else { 40.0 }, base + plan.cover * slope.hypot(1.0) + 0.05);
    let steps = (1..=30).map(|step| step as f32 * 0.2);
    let ridge = steps.clone().map(|inward| roof(0.0, inward)).fold(0.0, f32::max);
    let rise = HALF * pitch.to_radians().tan();
    let size = WINDOW.min(Vec2::new(9.0, ridge - sill - HEAD - rise + 0.05));
    let height = sill + size.y + HEAD;
    let length = steps.into_iter().find(|&inward| roof(0.0, inward) >= (height + rise + 0.3).min(ridge))?;
    // Both of its cheeks must stand on this slope, and not hang over a hip.
    let is_on_slope = [-HALF - 0.1, HALF + 0.1].iter().all(|&x| roof(x, length) > height);
    if slope < 0.25 || size.y < 0.55 || !is_on_slope {
        return None;
    }
    let roof = match plan.body.roof {
        _ if is_thatched => HouseRoof::Gable,
        HouseRoof::Hip | HouseRoof::HalfHip if style > 0.55 => HouseRoof::Hip,
        _ => HouseRoof::Gable,
    };
    let curve =
        if is_thatched || plan.body.roof == HouseRoof::Mansard { -0.9 } else { plan.body.curve.max(0.0) };
    let front = claim.frame * Isometry3d::from_xyz(0.0, -base, 0.0);
    let wing = Mass {
        wall: 0.14,
        storeys: 1,
        roof,
        pitch,
        curve,
        ..plan.wing(front, Vec2::new(length, HALF), height)
    };
    let (x, top) = (claim.area.center().x, plan.body.height);
    let area = Rect::new(x - HALF - 0.1, top + base + 0.25, x + HALF + 0.1, top + height + rise);
    Some(Claim {
        frame: front * Isometry3d::from_xyz(0.0, sill, 0.0),
        area,
        hole: Some(size),
        wing: Some(wing),
        ..claim
    })
}

pub fn lay(builder: &mut Builder, plan: &Plan, claim: &Claim) {
    let Some(wing) = claim.wing else { return };
    builder.outside_of(&[plan.body], |builder| house::shell(builder, plan, &wing, 200));
    let window = super::fitting(plan, claim, FeatureKind::Window);
    // A stone arch or a cornice would be too heavy for so light a wall.
    let joinery = if window.joinery == Joinery::Leaded { Joinery::Leaded } else { Joinery::Cottage };
    builder.at(claim.frame, |builder| Fitting { joinery, is_homely: false, ..window }.lay(builder));
}
