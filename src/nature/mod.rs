//! What lives on the island, as plain data. It follows from the build and the clock, so a render repeats.
//!
//! Nothing here has a collider or is part of the build, so none of it is aimed at, saved or exported.

pub mod ducks;
pub mod falling;
mod ground;
pub mod gulls;
mod hazards;
pub mod ivy;
pub mod meadow;
pub mod people;
mod plot;
pub mod sheep;
pub mod swarms;
#[cfg(test)]
mod tests;
pub mod view;

use bevy::prelude::*;

pub use ground::Ground;
pub use plot::{PLOT, Plot, TALLEST};

use crate::game::frame::Step;
use crate::scene::{Life, SceneSettings};

pub fn plugin(app: &mut App) {
    app.add_plugins(people::plugin)
        .init_resource::<Life>()
        .init_resource::<Ground>()
        .init_resource::<hazards::Hazards>()
        .init_resource::<sheep::Flock>()
        .init_resource::<gulls::Gulls>()
        .add_systems(
            Update,
            (ground::survey, hazards::watch, sheep::find_pasture, gulls::follow)
                .chain()
                .in_set(Step::Remesh)
                .run_if(is_alive),
        );
}

pub fn is_alive(life: Res<Life>, scene: Res<SceneSettings>) -> bool {
    scene.is_island() && !life.is_off
}
