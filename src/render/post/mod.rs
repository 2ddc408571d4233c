//! Full-screen passes: contact shading, the grade, and the player's filters.

mod pipeline;
mod settings;

use bevy::core_pipeline::prepass::ViewPrepassTextures;
use bevy::core_pipeline::tonemapping::tonemapping;
use bevy::core_pipeline::{Core3d, Core3dSystems};
use bevy::prelude::*;
use bevy::render::extract_component::{ComponentUniforms, DynamicUniformIndex};
use bevy::render::render_resource::*;
use bevy::render::renderer::{RenderContext, RenderDevice, ViewQuery};
use bevy::render::texture::{CachedTexture, TextureCache};
use bevy::render::view::{ExtractedView, ViewDepthTexture, ViewTarget};
use bevy::render::{Render, RenderApp, RenderStartup, RenderSystems};

use crate::scene::Filter;
use pipeline::{OCCLUSION_FORMAT, Pass, PassKey, PostPipeline};
use settings::{Passes, Screen};

pub fn plugin(app: &mut App) {
    app.add_plugins(settings::plugin);
    app.sub_app_mut(RenderApp)
        .init_resource::<SpecializedRenderPipelines<PostPipeline>>()
        .add_systems(RenderStartup, pipeline::create)
        .add_systems(Render, prepare.in_set(RenderSystems::PrepareResources))
        .add_systems(Core3d, draw.after(tonemapping).in_set(Core3dSystems::PostProcess));
}

#[derive(Component)]
struct Prepared {
    passes: Vec<(PassKey, CachedRenderPipelineId)>,
    occlusion: Option<CachedTexture>,
}

fn prepare(
    mut commands: Commands,
    views: Query<(Entity, &Passes, &Msaa, &ExtractedView)>,
    (pipeline, cache, device): (Res<PostPipeline>, Res<PipelineCache>, Res<RenderDevice>),
    mut pipelines: ResMut<SpecializedRenderPipelines<PostPipeline>>,
    mut textures: ResMut<TextureCache>,
) {
    for (entity, passes, msaa, view) in &views {
        let keys = passes.0.iter().map(|&pass| PassKey { pass, multisampled: *msaa != Msaa::Off });
        let occlusion = passes.0.contains(&Pass::Occlusion).then(|| {
            let descriptor = TextureDescriptor {
                label: Some("occlusion"),
                size: Extent3d { width: view.viewport.z, height: view.viewport.w, depth_or_array_layers: 1 },
                mip_level_count: 1,
                sample_count: 1,
                dimension: TextureDimension::D2,
                format: OCCLUSION_FORMAT,
                usage: TextureUsages::RENDER_ATTACHMENT | TextureUsages::TEXTURE_BINDING,
                view_formats: &[],
            };
            textures.get(&device, descriptor)
        });
        let passes = keys.map(|key| (key, pipelines.specialize(&cache, &pipeline, key))).collect();
        commands.entity(entity).insert(Prepared { passes, occlusion });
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
    (pipeline, cache): (Res<PostPipeline>, Res<PipelineCache>),
    screens: Res<ComponentUniforms<Screen>>,
    mut context: RenderContext,
) {
    let (prepared, target, depth, prepass, screen_index) = view.into_inner();
    let Some(screen) = screens.uniforms().binding() else { return };
    let occlusion = prepared.occlusion.as_ref().map(|texture| &texture.default_view);
    for &(key, id) in &prepared.passes {
        let extra = match key.pass {
            Pass::Grade { .. } => occlusion,
            Pass::Filter(Filter::Outline) | Pass::Halo => prepass.and_then(ViewPrepassTextures::normal_view),
            _ => None,
        };
        let Some(compiled) = cache.get_render_pipeline(id).filter(|_| extra.is_some() == key.reads_extra())
        else {
            continue;
        };
        let (source, destination) = match (key.pass, occlusion) {
            (Pass::Occlusion, Some(occlusion)) => (target.main_texture_view(), occlusion),
            _ => {
                let swap = target.post_process_write();
                (swap.source, swap.destination)
            }
        };
        let mut entries =
            BindGroupEntries::sequential((screen.clone(), source, &pipeline.sampler, depth.view())).to_vec();
        entries.extend(extra.map(|extra| BindGroupEntry { binding: 4, resource: extra.into_binding() }));
        let layout = cache.get_bind_group_layout(&key.layout());
        let bindings = context.render_device().create_bind_group(None, &layout, &entries);

        let mut pass = begin_pass(context.command_encoder(), "post", destination);
        pass.set_pipeline(compiled);
        pass.set_bind_group(0, &bindings, &[screen_index.index()]);
        pass.draw(0..3, 0..1);
    }
}

/// Starts a pass that fills all of `target`.
pub(super) fn begin_pass<'a>(
    encoder: &'a mut CommandEncoder,
    label: &str,
    target: &TextureView,
) -> wgpu::RenderPass<'a> {
    let attachment =
        RenderPassColorAttachment { view: target, depth_slice: None, resolve_target: None, ops: default() };
    encoder.begin_render_pass(&RenderPassDescriptor {
        label: Some(label),
        color_attachments: &[Some(attachment)],
        ..default()
    })
}
