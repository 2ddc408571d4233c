//! The features of buildings and walls. Each has one file, in which it claims its place and lays its pieces.

mod arch;
mod balcony;
mod bay;
mod chimney;
mod cross_gable;
mod door;
mod dormer;
pub mod flag;
pub mod gate;
pub mod jetty;
pub mod lantern;
mod lean_to;
mod outside_stairs;
mod porch;
mod shop_front;
mod turret;
pub mod window;
mod window_box;

use bevy::math::Vec2;

use super::builder::{Builder, RolePaint};
use super::clipping::Clipping;
use super::house::{Claim, Plan};
use crate::build::structure::{Building, Feature, FeatureKind, Joinery, Role};
use crate::build::{Material, Paint};

/// A feature that needs only a flat piece of wall, so that a tower or a free wall can have it too. It is laid around
/// the middle of its foot on the wall's outer face, with +Z outward.
#[derive(Clone, Copy)]
pub struct Fitting {
    pub kind: FeatureKind,
    pub size: Vec2,
    /// The thickness of the wall.
    pub depth: f32,
    pub joinery: Joinery,
    /// Whether it is on a house, where a window may have shutters and flowers, and a door opens inward.
    pub is_homely: bool,
    /// Whether a porch or an upper storey keeps the rain off, so that a door needs no hood.
    pub is_sheltered: bool,
}

impl FeatureKind {
    /// Returns the width and the height of a fitting. The other kinds can only be on a house.
    pub(super) fn size(self, joinery: Joinery) -> Option<Vec2> {
        Some(match self {
            Self::Window => joinery.window_size(),
            Self::Door | Self::Balcony => joinery.door_size(),
            Self::Arch => arch::SIZE,
            Self::Gate => gate::SIZE,
            Self::ShopFront => shop_front::SIZE,
            Self::Bay => bay::SIZE,
            Self::Flag | Self::Lantern => Vec2::splat(0.15),
            _ => return None,
        })
    }

    /// Returns whether a fitting of this kind needs a hole in the wall.
    pub(super) fn is_pierced(self) -> bool {
        !matches!(self, Self::Flag | Self::Lantern)
    }
}

impl Fitting {
    /// Returns the fitting for a feature on a tower or a free wall.
    pub fn bare(feature: Feature, size: Vec2, depth: f32) -> Self {
        let joinery = feature.family.unwrap_or_default();
        Self { kind: feature.kind, size, depth, joinery, is_homely: false, is_sheltered: true }
    }

    pub fn lay(self, builder: &mut Builder) {
        match self.kind {
            FeatureKind::Window => window::lay(builder, self),
            FeatureKind::Arch => arch::lay(builder, self),
            FeatureKind::Gate => gate::lay(builder, self),
            FeatureKind::ShopFront => shop_front::lay(builder, self),
            FeatureKind::Bay => bay::lay(builder, self),
            FeatureKind::Balcony => balcony::lay(builder, self),
            FeatureKind::Flag => flag::on_wall(builder),
            FeatureKind::Lantern => lantern::on_bracket(builder),
            _ => door::lay(builder, self),
        }
    }
}

/// Returns the place that a feature would take on a house, if the house has such a place.
pub fn claim(plan: &Plan, feature: Feature) -> Option<Claim> {
    use FeatureKind::*;
    match feature.kind {
        Chimney => chimney::claim(plan, feature),
        Flag if feature.is_on_roof => Some(plan.claim_roof(feature, 0.4)),
        Dormer => dormer::claim(plan, feature),
        _ if feature.is_on_roof || !Building::House(plan.house).has_walls() => None,
        CrossGable => cross_gable::claim(plan, feature),
        Jetty => jetty::claim(plan, feature),
        LeanTo => lean_to::claim(plan, feature),
        OutsideStairs => outside_stairs::claim(plan, feature),
        Porch => porch::claim(plan, feature),
        Turret => turret::claim(plan, feature),
        kind => {
            let claim = plan.claim_wall(feature, kind.size(feature.family.unwrap_or(plan.joinery))?)?;
            let depth = if matches!(kind, Bay | Balcony | ShopFront) { 0.9 } else { 0.0 };
            Some(Claim { hole: kind.is_pierced().then(|| claim.area.size()), depth, ..claim })
        }
    }
}

/// Lays a feature of a house.
pub fn lay(builder: &mut Builder, plan: &Plan, claim: &Claim) {
    use FeatureKind::*;
    match claim.feature.kind {
        Chimney => chimney::lay(builder, plan, claim),
        CrossGable => cross_gable::lay(builder, plan, claim),
        Dormer => dormer::lay(builder, plan, claim),
        Flag if claim.feature.is_on_roof => builder.at(claim.frame, flag::on_mast),
        Jetty => jetty::lay(builder, plan, claim),
        LeanTo => lean_to::lay(builder, plan, claim),
        OutsideStairs => outside_stairs::lay(builder, plan, claim),
        Porch => porch::lay(builder, plan, claim),
        Turret => turret::lay(builder, plan, claim),
        kind => builder.at(claim.frame, |builder| {
            builder.clipped(Clipping::None, |builder| fitting(plan, claim, kind).lay(builder))
        }),
    }
}

fn fitting(plan: &Plan, claim: &Claim, kind: FeatureKind) -> Fitting {
    let is_over = |other: &Claim| {
        let reach = other.area.width() / 2.0 + 0.6;
        let is_near =
            other.side == claim.side && (other.area.center().x - claim.area.center().x).abs() < reach;
        matches!(other.feature.kind, FeatureKind::Porch | FeatureKind::Balcony) && is_near
    };
    let is_recessed =
        plan.body.setback[1 - plan.house.mass_side(claim.side) % 2] > 0.0 && claim.area.min.y < 1.0;
    Fitting {
        kind,
        size: claim.hole.unwrap_or_default(),
        depth: claim.wing.map_or(plan.body.wall, |wing| wing.wall),
        joinery: claim.feature.family.unwrap_or(plan.joinery),
        is_homely: true,
        is_sheltered: is_recessed || plan.claims.iter().any(is_over),
    }
}

pub fn pane() -> RolePaint {
    RolePaint(Role::Trim, Paint { is_window: true, ..Material::Glass.into() })
}

pub fn flame() -> RolePaint {
    RolePaint::of(Role::Trim, Material::Glow, 0xffc670)
}

pub fn iron() -> RolePaint {
    RolePaint::of(Role::Trim, Material::BlackRubber, 0x3a3434)
}

fn white_wood() -> RolePaint {
    RolePaint::of(Role::Trim, Material::Wood, 0xf4ecdc)
}

/// Returns the pale stone that is cut for arches, sills and cornices.
fn dressed_stone() -> RolePaint {
    RolePaint::of(Role::Trim, Material::Stone, 0xd8ccb4)
}

impl Builder<'_> {
    /// Returns the paint of the doors and shutters.
    pub fn accent(&self) -> RolePaint {
        RolePaint(Role::Trim, self.structure.accent())
    }

    /// Returns a key for the fitting that is being laid. It depends on its height and direction, which stay the same
    /// while a side is dragged.
    fn fitting_key(&self) -> i32 {
        let sill = self.to_world(bevy::math::Vec3::ZERO);
        let out = self.to_world(bevy::math::Vec3::Z) - sill;
        (out.x * 2.0 + out.z * 5.0 + sill.y.floor() * 11.0).round() as i32
    }
}
