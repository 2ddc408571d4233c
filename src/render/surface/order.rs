//! Draws near things first, so that what they hide is never shaded. Bevy orders opaque meshes by their pipelines.

use bevy::camera::primitives::Aabb;
use bevy::core_pipeline::core_3d::Opaque3d;
use bevy::prelude::*;
use bevy::render::batching::sort_binned_render_phase;
use bevy::render::render_phase::ViewBinnedRenderPhases;
use bevy::render::sync_world::MainEntityHashMap;
use bevy::render::{Extract, Render, RenderApp, RenderSystems};

use super::{Kind, Surface};
use crate::scene::Eye;

/// Land is sorted as if it were this many metres farther, since it lies mostly behind what stands on it.
const LAND_BEHIND: f32 = 70.0;

pub fn plugin(app: &mut App) {
    app.sub_app_mut(RenderApp).init_resource::<Bands>().add_systems(ExtractSchedule, measure).add_systems(
        Render,
        sort.in_set(RenderSystems::PhaseSort).after(sort_binned_render_phase::<Opaque3d>),
    );
}

/// The distance band of each visible mesh. Within one band, meshes that share a pipeline stay together.
#[derive(Resource, Default)]
struct Bands(MainEntityHashMap<u32>);

fn measure(
    mut bands: ResMut<Bands>,
    eye: Extract<Res<Eye>>,
    surfaces: Extract<Res<Assets<Surface>>>,
    shown: Extract<Query<(Entity, &ViewVisibility, &GlobalTransform, &Aabb, &MeshMaterial3d<Surface>)>>,
) {
    bands.0.clear();
    for (entity, _, place, bounds, surface) in shown.iter().filter(|(_, visibility, ..)| visibility.get()) {
        let is_land = surfaces.get(&surface.0).is_some_and(|surface| surface.kind.when_near() == Kind::Land);
        let distance = place.transform_point(bounds.center.into()).distance(eye.position);
        bands.0.insert(entity.into(), (2.0 * (distance + LAND_BEHIND * f32::from(is_land)).sqrt()) as u32);
    }
}

fn sort(bands: Res<Bands>, mut phases: ResMut<ViewBinnedRenderPhases<Opaque3d>>) {
    for phase in phases.values_mut() {
        phase.batchable_meshes.sort_by_cached_key(|_, bin| {
            bin.entities().keys().filter_map(|entity| bands.0.get(entity)).min().copied()
        });
    }
}
