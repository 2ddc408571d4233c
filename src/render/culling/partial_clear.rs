//! Clears only the stale tiles of a shadow map, where Bevy would clear all of it.

use bevy::core_pipeline::core_3d::CORE_3D_DEPTH_FORMAT;
use bevy::core_pipeline::{Core3d, FullscreenShader};
use bevy::pbr::{EARLY_SHADOW_PASS, ShadowView, ViewLightEntities, per_view_shadow_pass};
use bevy::prelude::*;
use bevy::render::render_resource::*;
use bevy::render::renderer::{RenderContext, ViewQuery};
use bevy::render::view::ExtractedView;
use bevy::render::{RenderApp, RenderStartup};

use super::trimmed::{TILES, Trimmed};

pub fn plugin(app: &mut App) {
    app.sub_app_mut(RenderApp)
        .add_systems(RenderStartup, create_pipeline)
        .add_systems(Core3d, wipe.before(per_view_shadow_pass::<EARLY_SHADOW_PASS>));
}

#[derive(Resource)]
struct Pipeline(CachedRenderPipelineId);

/// Creates the pipeline that clears depth, by drawing a full-screen triangle at the farthest depth.
fn create_pipeline(mut commands: Commands, cache: Res<PipelineCache>, fullscreen: Res<FullscreenShader>) {
    commands.insert_resource(Pipeline(cache.queue_render_pipeline(RenderPipelineDescriptor {
        vertex: fullscreen.to_vertex_state(),
        depth_stencil: Some(DepthStencilState {
            format: CORE_3D_DEPTH_FORMAT,
            depth_write_enabled: Some(true),
            depth_compare: Some(CompareFunction::Always),
            stencil: default(),
            bias: default(),
        }),
        ..default()
    })));
}

fn wipe(
    lights: ViewQuery<&ViewLightEntities>,
    maps: Query<(&ShadowView, &ExtractedView)>,
    trimmed: Res<Trimmed>,
    pipeline: Res<Pipeline>,
    cache: Res<PipelineCache>,
    mut context: RenderContext,
) {
    let Some(pipeline) = cache.get_render_pipeline(pipeline.0) else { return };
    for (map, view) in maps.iter_many(&lights.into_inner().lights) {
        let Some(stale) = trimmed.stale_tiles.get(&view.retained_view_entity) else { continue };
        // Bevy clears an attachment only on its first use, so taking it here stops the shadow pass from clearing it.
        let attachment = RenderPassDepthStencilAttachment {
            depth_ops: Some(Operations { load: LoadOp::Load, store: StoreOp::Store }),
            ..map.depth_attachment.get_attachment(StoreOp::Store)
        };
        let mut pass = (context.command_encoder()).begin_render_pass(&RenderPassDescriptor {
            depth_stencil_attachment: Some(attachment),
            ..default()
        });
        pass.set_pipeline(pipeline);
        let (side, mut top) = (view.viewport.z / TILES, 0);
        for rows in stale.0.chunk_by(|a, b| a == b) {
            let (mut left, height) = (rows[0], rows.len() as u32);
            while left != 0 {
                let first = left.trailing_zeros();
                let width = (left >> first).trailing_ones();
                pass.set_scissor_rect(first * side, top * side, width * side, height * side);
                pass.draw(0..3, 0..1);
                left &= u64::MAX.unbounded_shl(first + width);
            }
            top += height;
        }
    }
}
