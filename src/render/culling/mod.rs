//! Spares a software renderer the triangles that would not change the picture.
//!
//! It pays about half a microsecond for each, and testing one here costs a twentieth of that. A GPU draws them faster
//! than they could be tested, so none of this runs for one, nor for a photo.

mod depths;
mod drawing;
mod faces;
mod handover;
mod lens;
mod shadows;
mod sight;
mod wiping;

use std::ops::Range;

use bevy::camera::visibility::VisibilitySystems;
use bevy::light::SimulationLightSystems;
use bevy::platform::collections::HashMap;
use bevy::prelude::*;
use bevy::render::sync_world::MainEntity;
use bevy::render::view::RetainedViewEntity;

use super::{Profile, Shot};
pub use faces::{FacedMesh, MeshFaces};

pub fn plugin(app: &mut App) {
    app.init_resource::<MeshFaces>()
        .init_resource::<Trimmed>()
        .init_resource::<shadows::KeptShadows>()
        .add_plugins((drawing::plugin, handover::plugin, wiping::plugin))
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

/// What is left to draw in this frame. It moves to the render world.
#[derive(Resource, Default)]
struct Trimmed {
    indices: Vec<u16>,
    /// A mesh that is not listed is drawn whole.
    ranges: HashMap<(RetainedViewEntity, MainEntity), Range<u32>>,
    /// A shadow map that is not listed is cleared whole.
    stale_tiles: HashMap<RetainedViewEntity, shadows::Tiles>,
}

impl Trimmed {
    /// Says whether there were any.
    fn add<'a>(
        &mut self,
        view: RetainedViewEntity,
        entity: Entity,
        faces: impl Iterator<Item = &'a faces::Face>,
    ) -> bool {
        let start = self.indices.len() as u32;
        faces.for_each(|face| self.indices.extend_from_slice(face.indices()));
        let range = start..self.indices.len() as u32;
        !range.is_empty() && self.ranges.insert((view, entity.into()), range).is_none()
    }
}
