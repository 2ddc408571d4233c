//! Lays a house. A [`Plan`] is worked out first, in which each feature claims its place, and the blocks follow from it.

mod character;
mod covering;
mod facing;
mod framing;
mod furnishing;
mod gable;
mod interior;
pub mod joins;
mod plan;
pub mod roof;
mod rooms;
mod sag;
mod suites;
mod terrace;
mod usual_openings;
mod walls;

pub use covering::Covering;
pub use interior::{FLOOR, floors};
pub use plan::{Claim, Plan};
pub use sag::Sag;

use bevy::math::Vec3;

use super::builder::{Builder, RolePaint};
use super::clipping::Clipping;
use super::{columns, features, foundation};
use crate::build::structure::{House, HouseRoof, Mass, Role, Walling};

pub fn lay(builder: &mut Builder, house: &House) {
    let plan = Plan::new(builder.structure, house, builder.site);
    if let Some(paint) = joins::shared_roof(builder.structure, builder.site) {
        builder.roof = RolePaint(Role::Roof, paint);
    }
    builder.outside_of(&plan.wings(), |builder| shell(builder, &plan, &plan.body, 0));
    if house.walling == Walling::Columns {
        columns::around_house(builder, house);
    } else {
        interior::lay(builder, &plan);
        furnishing::lay(builder, &plan);
    }
    for claim in &plan.claims {
        builder.as_feature(claim.feature, |builder| features::lay(builder, &plan, claim));
    }
}

/// Lays the foundation, the walls and the roof of one mass. `key` keeps its stones from repeating another's.
pub fn shell(builder: &mut Builder, plan: &Plan, mass: &Mass, key: i32) {
    if mass.frame.translation.y == 0.0 {
        let corner =
            |[x, z]: [f32; 2]| mass.frame * Vec3::new(x * mass.half_at(0).x, 0.0, z * mass.half_at(0).y);
        foundation::lay(builder, &[[-1.0, 1.0], [1.0, 1.0], [1.0, -1.0], [-1.0, -1.0]].map(corner));
    }
    if plan.house.walling != Walling::Columns {
        plan.walls(mass).for_each(|wall| walls::lay(builder, plan, &wall, key));
    }
    if mass.roof == HouseRoof::Flat {
        return terrace::lay(builder, plan, mass);
    }
    gable::lay(builder, plan, mass, key);
    builder.sagging(plan.sag, |builder| {
        builder.clipped(Clipping::Roof, |builder| roof::lay(builder, mass, key))
    });
}
