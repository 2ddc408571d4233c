//! Makes a software renderer start on a pass's pixels while it is still processing the vertices.
//!
//! Mesa runs all of a pass's vertices on one thread, and the other cores wait for it. A timestamp makes it hand over
//! the triangles that it has so far. Nothing reads the times.

use std::sync::{Mutex, PoisonError};

use bevy::prelude::*;
use bevy::render::render_phase::TrackedRenderPass;
use bevy::render::renderer::RenderDevice;
use bevy::render::view::RetainedViewEntity;
use bevy::render::{Render, RenderApp, RenderStartup, RenderSystems};
use wgpu::{Features, QuerySet, QuerySetDescriptor, QueryType};

use crate::render::Profile;

/// The number of indices before a view's first flush. The total doubles for each later one, since the cores split each
/// flush by tiles of the picture, and a small flush often lies in one tile.
const FIRST: usize = 6000;
const MOST_IN_A_FRAME: u32 = 256;

pub fn plugin(app: &mut App) {
    let restart = |mut flusher: ResMut<Flusher>| flusher.tally = default();
    app.sub_app_mut(RenderApp)
        .add_systems(RenderStartup, create)
        .add_systems(Render, restart.in_set(RenderSystems::PrepareResources));
}

#[derive(Resource)]
pub struct Flusher {
    timestamps: Option<QuerySet>,
    tally: Mutex<Tally>,
}

#[derive(Default)]
struct Tally {
    flushes: u32,
    view: Option<RetainedViewEntity>,
    /// The number of indices drawn in that view so far. The next flush comes when it reaches `due`.
    indices: usize,
    due: usize,
}

fn create(mut commands: Commands, device: Res<RenderDevice>, profile: Res<Profile>) {
    let helps = *profile == Profile::Software
        && device.features().contains(Features::TIMESTAMP_QUERY | Features::TIMESTAMP_QUERY_INSIDE_PASSES);
    let description =
        QuerySetDescriptor { label: Some("flusher"), ty: QueryType::Timestamp, count: MOST_IN_A_FRAME };
    let timestamps = helps.then(|| device.wgpu_device().create_query_set(&description));
    commands.insert_resource(Flusher { timestamps, tally: default() });
}

impl Flusher {
    pub fn count(&self, view: RetainedViewEntity, indices: usize, pass: &mut TrackedRenderPass) {
        let Some(timestamps) = &self.timestamps else { return };
        let mut tally = self.tally.lock().unwrap_or_else(PoisonError::into_inner);
        if tally.view.replace(view) != Some(view) {
            (tally.indices, tally.due) = (0, FIRST);
        }
        tally.indices += indices;
        if tally.indices >= tally.due && tally.flushes < MOST_IN_A_FRAME {
            pass.wgpu_pass().write_timestamp(timestamps, tally.flushes);
            (tally.flushes, tally.due) = (tally.flushes + 1, 2 * tally.indices);
        }
    }
}
