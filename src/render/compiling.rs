//! What a frame does while its pipelines are being compiled on other threads.
//!
//! The window keeps its last whole picture, and the game and its interface go on. A photo has no earlier picture to
//! keep, and neither has a new canvas, so those frames wait. A live picture goes on without a shadow or an outline that
//! is not ready.
//!
//! Many drivers finish compiling a pipeline only when it first draws. Those that the picture can do without therefore
//! take turns, one to a frame.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use bevy::ecs::system::SystemParamItem;
use bevy::ecs::system::lifetimeless::SRes;
use bevy::platform::collections::HashSet;
use bevy::prelude::*;
use bevy::render::render_phase::{
    CachedRenderPipelinePhaseItem, RenderCommand, RenderCommandResult, TrackedRenderPass,
};
use bevy::render::render_resource::{
    CachedPipeline, CachedPipelineState, CachedRenderPipelineId, PipelineCache, PipelineDescriptor,
};
use bevy::render::{Extract, Render, RenderApp, RenderSystems};

use super::{Restyling, Shot};

pub fn plugin(app: &mut App) {
    let compiling = Compiling { is_busy: Arc::new(AtomicBool::new(true)), keeps_last: default() };
    app.insert_resource(compiling.clone());
    app.sub_app_mut(RenderApp)
        .insert_resource(compiling)
        .init_resource::<Pictures>()
        .init_resource::<Turns>()
        .add_systems(ExtractSchedule, extract)
        .add_systems(
            Render,
            (wait, take_turns).chain().after(RenderSystems::Prepare).before(RenderSystems::Render),
        )
        .add_systems(Render, report.in_set(RenderSystems::Cleanup));
}

/// What the render world says about its last frame.
#[derive(Resource, Clone)]
pub struct Compiling {
    is_busy: Arc<AtomicBool>,
    keeps_last: Arc<AtomicBool>,
}

impl Compiling {
    /// Whether the frame left something out because its pipeline was not ready.
    pub fn get(&self) -> bool {
        self.is_busy.load(Ordering::Relaxed)
    }

    /// Whether it therefore left the picture as it was.
    pub fn keeps_last_picture(&self) -> bool {
        self.keeps_last.load(Ordering::Relaxed)
    }
}

#[derive(Resource, Default)]
pub(super) struct Pictures {
    /// The image that this frame draws the live picture into, unless it draws a photo or nothing.
    live: Option<AssetId<Image>>,
    /// The image that has the last whole live picture.
    whole: Option<AssetId<Image>>,
    rehearsed: Vec<AssetId<Shader>>,
}

impl Pictures {
    fn can_keep_last(&self) -> bool {
        self.live.is_some() && self.live == self.whole
    }

    /// Whether a pipeline is only being rehearsed, or belongs to the pass that has this shader def.
    fn is_spare(&self, pipeline: &CachedPipeline, pass: &str) -> bool {
        let PipelineDescriptor::RenderPipelineDescriptor(own) = &pipeline.descriptor else { return false };
        own.vertex.shader_defs.contains(&pass.into()) || self.rehearsed.contains(&own.vertex.shader.id())
    }

    /// Whether this frame lacks something, and must leave the last picture as it is.
    pub fn keeps_last(&self, pipelines: &PipelineCache) -> bool {
        let is_needed = |pipeline: &CachedPipeline| !self.is_spare(pipeline, "PREPASS_PIPELINE");
        self.can_keep_last()
            && pipelines.waiting_pipelines().filter_map(|id| pipelines.pipelines().nth(id)).any(is_needed)
    }
}

fn is_compiling(pipelines: &PipelineCache) -> bool {
    pipelines.waiting_pipelines().next().is_some()
}

fn extract(shot: Extract<Res<Shot>>, restyling: Extract<Res<Restyling>>, mut pictures: ResMut<Pictures>) {
    pictures.rehearsed = restyling.rehearsed().collect();
    pictures.live = (shot.is_drawn && !shot.is_photo).then(|| shot.target.id());
}

fn wait(pictures: Res<Pictures>, mut pipelines: ResMut<PipelineCache>) {
    pipelines.process_queue();
    if !pictures.can_keep_last() {
        for id in Vec::from_iter(pipelines.waiting_pipelines()) {
            pipelines.block_on_render_pipeline(CachedRenderPipelineId::new(id));
        }
    }
}

/// The pipelines that may draw, and those that must wait for their first draw, by their places in the cache.
#[derive(Resource, Default)]
pub(super) struct Turns {
    begun: HashSet<usize>,
    waiting: HashSet<usize>,
}

fn take_turns(pictures: Res<Pictures>, pipelines: Res<PipelineCache>, mut turns: ResMut<Turns>) {
    let (Turns { begun, waiting }, mut is_taken) = (&mut *turns, false);
    waiting.clear();
    for (id, pipeline) in pipelines.pipelines().enumerate() {
        let is_ready = matches!(pipeline.state, CachedPipelineState::Ok(_));
        if is_ready && begun.contains(&id) {
            continue;
        }
        let may_wait = pictures.can_keep_last() && pictures.is_spare(pipeline, "NORMAL_PREPASS");
        if is_ready && !(may_wait && std::mem::replace(&mut is_taken, true)) {
            begun.insert(id);
        } else {
            begun.remove(&id);
            waiting.extend(may_wait.then_some(id));
        }
    }
}

/// Skips a draw whose pipeline is waiting for its turn.
pub(super) struct InTurn;

impl<P: CachedRenderPipelinePhaseItem> RenderCommand<P> for InTurn {
    type Param = SRes<Turns>;
    type ViewQuery = ();
    type ItemQuery = ();

    fn render<'w>(
        item: &P,
        _: (),
        _: Option<()>,
        turns: SystemParamItem<'w, '_, Self::Param>,
        _: &mut TrackedRenderPass<'w>,
    ) -> RenderCommandResult {
        match turns.waiting.contains(&item.cached_pipeline().id()) {
            true => RenderCommandResult::Skip,
            false => RenderCommandResult::Success,
        }
    }
}

fn report(
    compiling: Res<Compiling>,
    pipelines: Res<PipelineCache>,
    turns: Res<Turns>,
    mut pictures: ResMut<Pictures>,
) {
    compiling.is_busy.store(is_compiling(&pipelines) || !turns.waiting.is_empty(), Ordering::Relaxed);
    compiling.keeps_last.store(pictures.keeps_last(&pipelines), Ordering::Relaxed);
    if !is_compiling(&pipelines) {
        pictures.whole = pictures.live.or(pictures.whole);
    }
}
