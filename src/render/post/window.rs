//! Puts the picture of the world and the interface into the window, in one pass.

use bevy::core_pipeline::Core2d;
use bevy::core_pipeline::upscaling::upscaling;
use bevy::prelude::*;
use bevy::render::extract_component::{ExtractComponent, ExtractComponentPlugin};
use bevy::render::render_asset::RenderAssets;
use bevy::render::render_resource::binding_types::{sampler, texture_2d};
use bevy::render::render_resource::*;
use bevy::render::renderer::{RenderContext, ViewQuery};
use bevy::render::texture::{FallbackImage, GpuImage};
use bevy::render::view::{ViewTarget, prepare_view_targets};
use bevy::render::{Render, RenderApp, RenderSystems};

use super::pipeline::PostPipeline;
use crate::render::shaders::Program;

pub fn plugin(app: &mut App) {
    app.add_plugins(ExtractComponentPlugin::<Backdrop>::default());
    app.sub_app_mut(RenderApp)
        .init_resource::<Pipeline>()
        .add_systems(Render, prepare.in_set(RenderSystems::PrepareResources).after(prepare_view_targets))
        .add_systems(
            Render,
            super::skip_copy::<Backdrop>.after(RenderSystems::Prepare).before(RenderSystems::Render),
        )
        .add_systems(Core2d, draw.after(upscaling));
}

/// An image that shows wherever this entity's camera has drawn nothing.
#[derive(Component, ExtractComponent, Clone, PartialEq, Default)]
pub struct Backdrop(pub Handle<Image>);

/// The pipeline, with the window format that it was made for.
#[derive(Resource, Default)]
struct Pipeline(Option<(TextureFormat, CachedRenderPipelineId)>);

fn layout() -> BindGroupLayoutDescriptor {
    let picture = || texture_2d(TextureSampleType::Float { filterable: true });
    let entries = BindGroupLayoutEntries::sequential(
        ShaderStages::FRAGMENT,
        (picture(), picture(), sampler(SamplerBindingType::Filtering)),
    );
    BindGroupLayoutDescriptor::new("window", &entries)
}

fn prepare(
    views: Query<&ViewTarget, With<Backdrop>>,
    post: Res<PostPipeline>,
    cache: Res<PipelineCache>,
    mut pipeline: ResMut<Pipeline>,
) {
    let format = views.iter().find_map(ViewTarget::out_texture_view_format);
    if let Some(format) = format.filter(|&format| pipeline.0.is_none_or(|(known, _)| known != format)) {
        let id = cache.queue_render_pipeline(RenderPipelineDescriptor {
            layout: vec![layout()],
            vertex: post.vertex.clone(),
            fragment: Some(FragmentState {
                shader: post.programs.get(Program::Window),
                targets: vec![Some(format.into())],
                ..default()
            }),
            ..default()
        });
        pipeline.0 = Some((format, id));
    }
}

fn draw(
    view: ViewQuery<(&ViewTarget, &Backdrop)>,
    pipeline: Res<Pipeline>,
    post: Res<PostPipeline>,
    cache: Res<PipelineCache>,
    images: Res<RenderAssets<GpuImage>>,
    fallback: Res<FallbackImage>,
    mut context: RenderContext,
) {
    let (target, backdrop) = view.into_inner();
    let Some(compiled) = pipeline.0.and_then(|(_, id)| cache.get_render_pipeline(id)) else { return };
    let backdrop = &images.get(&backdrop.0).unwrap_or(&fallback.d2).texture_view;
    let entries = BindGroupEntries::sequential((backdrop, target.main_texture_view(), &post.sampler));
    let bindings =
        context.render_device().create_bind_group(None, &cache.get_bind_group_layout(&layout()), &entries);
    // Bevy presents the window only if its attachment has been taken.
    let Some(window) = target.out_texture_color_attachment(Some(LinearRgba::BLACK)) else { return };
    let mut pass = context
        .command_encoder()
        .begin_render_pass(&RenderPassDescriptor { color_attachments: &[Some(window)], ..default() });
    pass.set_pipeline(compiled);
    pass.set_bind_group(0, &bindings, &[]);
    pass.draw(0..3, 0..1);
}
