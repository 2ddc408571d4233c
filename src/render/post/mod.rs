//! Full-screen passes: contact shading, bloom, the grade, the player's filters, and the mean of a fine photo.

mod pipeline;
mod settings;
mod targets;
mod window;

use bevy::core_pipeline::prepass::ViewPrepassTextures;
use bevy::core_pipeline::tonemapping::tonemapping;
use bevy::core_pipeline::upscaling::ViewUpscalingPipeline;
use bevy::core_pipeline::{Core3d, Core3dSystems};
use bevy::prelude::*;
use bevy::render::extract_component::{ComponentUniforms, DynamicUniformIndex};
use bevy::render::render_resource::*;
use bevy::render::renderer::{RenderContext, RenderDevice, ViewQuery};
use bevy::render::view::{ExtractedView, ViewDepthTexture, ViewTarget, prepare_view_targets};
use bevy::render::{Render, RenderApp, RenderStartup, RenderSystems};

use super::compiling::Pictures;
use crate::scene::Filter;
use pipeline::{PassKey, PostPipeline};
use settings::Pass;
use settings::{Passes, Screen};
use targets::Targets;
pub use window::{Backdrop, plugin as window_plugin};

pub fn plugin(app: &mut App) {
    app.add_plugins(settings::plugin);
    app.sub_app_mut(RenderApp)
        .init_resource::<SpecializedRenderPipelines<PostPipeline>>()
        .init_resource::<Targets>()
        .add_systems(RenderStartup, pipeline::create)
        .add_systems(Render, prepare.in_set(RenderSystems::PrepareResources).after(prepare_view_targets))
        .add_systems(Render, skip_copy::<Passes>.after(RenderSystems::Prepare).before(RenderSystems::Render))
        .add_systems(Core3d, draw.after(tonemapping).in_set(Core3dSystems::PostProcess));
}

/// Removes Bevy's final copy to the output from views with the component `Own`, whose own pass writes the output.
fn skip_copy<Own: Component>(mut commands: Commands, views: Query<Entity, With<Own>>) {
    views.iter().for_each(|view| _ = commands.entity(view).remove::<ViewUpscalingPipeline>());
}

#[derive(Component)]
struct Prepared(Vec<(PassKey, CachedRenderPipelineId)>);

fn prepare(
    mut commands: Commands,
    views: Query<(Entity, &Passes, &Msaa, &ExtractedView, &ViewTarget)>,
    pipeline: Res<PostPipeline>,
    cache: Res<PipelineCache>,
    device: Res<RenderDevice>,
    mut pipelines: ResMut<SpecializedRenderPipelines<PostPipeline>>,
    mut targets: ResMut<Targets>,
) {
    for (entity, passes, msaa, view, target) in &views {
        targets.fit(&device, passes, view.viewport.zw());
        let run = passes
            .list
            .iter()
            .filter(|pass| !(passes.keeps_bloom && matches!(pass, Pass::Shrink | Pass::Spread)));
        let mut keys = Vec::from_iter(run.map(|&pass| PassKey {
            pass,
            multisampled: *msaa != Msaa::Off,
            is_halved: passes.halves_occlusion
                && matches!(pass, Pass::Occlusion | Pass::Grade { occluded: true, .. }),
            output: None,
        }));
        keys.last_mut().into_iter().for_each(|last| last.output = target.out_texture_view_format());
        commands.entity(entity).insert(Prepared(
            keys.into_iter().map(|key| (key, pipelines.specialize(&cache, &pipeline, key))).collect(),
        ));
    }
}

type PostView<'a> = (
    &'a Prepared,
    &'a ViewTarget,
    &'a ViewDepthTexture,
    Option<&'a ViewPrepassTextures>,
    &'a DynamicUniformIndex<Screen>,
);

fn draw(
    view: ViewQuery<PostView<'static>>,
    pipeline: Res<PostPipeline>,
    cache: Res<PipelineCache>,
    targets: Res<Targets>,
    screens: Res<ComponentUniforms<Screen>>,
    pictures: Res<Pictures>,
    mut context: RenderContext,
) {
    if pictures.keeps_last(&cache) {
        return;
    }
    let (prepared, target, depth, prepass, screen_index) = view.into_inner();
    let Some(screen) = screens.uniforms().binding() else { return };
    for &(key, id) in &prepared.0 {
        let extras = match key.pass {
            Pass::Grade { blooms, .. } => {
                [targets.occlusion.first(), targets.bloom.first().filter(|_| blooms)]
            }
            Pass::Filter(Filter::Outline) | Pass::Halo => {
                [prepass.and_then(ViewPrepassTextures::normal_view), None]
            }
            Pass::Average => [targets.means.first(), None],
            _ => [None; 2],
        };
        let extras = (4..)
            .zip(extras)
            .filter_map(|(binding, view)| Some(BindGroupEntry { binding, resource: view?.into_binding() }));
        let (extras, layout) = (Vec::from_iter(extras), key.layout());
        let Some(compiled) =
            cache.get_render_pipeline(id).filter(|_| 4 + extras.len() == layout.entries.len())
        else {
            continue;
        };
        let mut run = |source: &TextureView, destinations: &[&TextureView], load| {
            let shared =
                BindGroupEntries::sequential((screen.clone(), source, &pipeline.sampler, depth.view()));
            let entries = [&shared[..], &extras].concat();
            let bindings = context.render_device().create_bind_group(
                None,
                &cache.get_bind_group_layout(&layout),
                &entries,
            );
            let mut pass = begin_pass(context.command_encoder(), "post", destinations, load);
            pass.set_pipeline(compiled);
            pass.set_bind_group(0, &bindings, &[screen_index.index()]);
            pass.draw(0..3, 0..1);
        };
        let (picture, levels) = (target.main_texture_view(), &targets.bloom);
        match key.pass {
            Pass::Occlusion => run(picture, &[&targets.occlusion[0]], default()),
            Pass::Shrink => {
                for (larger, smaller) in [picture].into_iter().chain(levels).zip(levels) {
                    run(larger, &[smaller], default());
                }
            }
            Pass::Spread => levels.windows(2).rev().for_each(|pair| run(&pair[1], &[&pair[0]], LoadOp::Load)),
            pass => {
                let swap = target.post_process_write();
                let destination =
                    target.out_texture().filter(|_| key.output.is_some()).unwrap_or(swap.destination);
                let mean = targets.means.get(1).filter(|_| pass == Pass::Average);
                run(swap.source, &Vec::from_iter([destination].into_iter().chain(mean)), default());
            }
        }
    }
}

/// Starts a pass that covers all of its targets.
pub(super) fn begin_pass<'a>(
    encoder: &'a mut CommandEncoder,
    label: &str,
    targets: &[&TextureView],
    load: LoadOp<wgpu::Color>,
) -> wgpu::RenderPass<'a> {
    let ops = Operations { load, store: StoreOp::Store };
    let attachments: Vec<_> = targets
        .iter()
        .map(|view| Some(RenderPassColorAttachment { view, depth_slice: None, resolve_target: None, ops }))
        .collect();
    encoder.begin_render_pass(&RenderPassDescriptor {
        label: Some(label),
        color_attachments: &attachments,
        ..default()
    })
}
