//! Spares a software renderer the triangles that would not change the picture.
//!
//! It pays about half a microsecond for each, and testing one here costs a twentieth of that. A GPU draws them faster
//! than they could be tested, so none of this runs for one, nor for a photo.

mod depths;
mod drawing;
mod faces;
mod flushing;
mod lens;
mod partial_clear;
mod shadows;
mod sight;
mod trimmed;

use bevy::camera::visibility::VisibilitySystems;
use bevy::light::SimulationLightSystems;
use bevy::prelude::*;

use super::{Profile, Shot};
pub use faces::{FacedMesh, MeshFaces};
use trimmed::Trimmed;

pub fn plugin(app: &mut App) {
    app.init_resource::<MeshFaces>()
        .init_resource::<Trimmed>()
        .init_resource::<shadows::KeptShadows>()
        .add_plugins((drawing::plugin, flushing::plugin, partial_clear::plugin))
        .add_systems(PreStartup, faces::begin)
        .add_systems(
            PostUpdate,
            (
                (
                    shadows::hold_still
                        .after(SimulationLightSystems::UpdateDirectionalLightCascades)
                        .before(SimulationLightSystems::UpdateLightFrusta),
                    sight::cull.after(VisibilitySystems::CheckVisibility),
                    shadows::cull.after(SimulationLightSystems::CheckLightVisibility),
                )
                    .run_if(is_wanted),
                shadows::forget.run_if(not(is_wanted)),
            ),
        )
        .add_systems(Last, faces::forget);
}

fn is_wanted(profile: Res<Profile>, shot: Res<Shot>) -> bool {
    *profile == Profile::Software && shot.is_drawn && !shot.is_photo
}
