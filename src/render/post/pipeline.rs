//! The pipeline and bindings of each full-screen pass.

use bevy::core_pipeline::FullscreenShader;
use bevy::prelude::*;
use bevy::render::render_resource::binding_types::*;
use bevy::render::render_resource::*;
use bevy::render::renderer::RenderDevice;

use super::settings::Screen;
use crate::render::shaders::{Program, Programs};
use crate::scene::Filter;

pub const OCCLUSION_FORMAT: TextureFormat = TextureFormat::R8Unorm;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Pass {
    Occlusion,
    Grade {
        occluded: bool,
    },
    Filter(Filter),
    /// The outline in its other style.
    Halo,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct PassKey {
    pub pass: Pass,
    pub multisampled: bool,
}

impl PassKey {
    /// Whether it reads the normals or the occlusion, besides colour and depth.
    pub fn reads_extra(self) -> bool {
        matches!(self.pass, Pass::Grade { occluded: true } | Pass::Filter(Filter::Outline) | Pass::Halo)
    }

    pub fn layout(self) -> BindGroupLayoutDescriptor {
        let exact = TextureSampleType::Float { filterable: false };
        let shared = (
            uniform_buffer::<Screen>(true),
            texture_2d(TextureSampleType::Float { filterable: true }),
            sampler(SamplerBindingType::Filtering),
            if self.multisampled { texture_depth_2d_multisampled() } else { texture_depth_2d() },
        );
        let mut entries = BindGroupLayoutEntries::sequential(ShaderStages::FRAGMENT, shared).to_vec();
        if self.reads_extra() {
            let multisampled = self.multisampled && !matches!(self.pass, Pass::Grade { .. });
            let extra = if multisampled { texture_2d_multisampled(exact) } else { texture_2d(exact) };
            entries.push(extra.build(4, ShaderStages::FRAGMENT));
        }
        BindGroupLayoutDescriptor::new("post", &entries)
    }
}

#[derive(Resource)]
pub struct PostPipeline {
    vertex: VertexState,
    programs: Programs,
    pub sampler: Sampler,
}

pub fn create(
    mut commands: Commands,
    device: Res<RenderDevice>,
    fullscreen: Res<FullscreenShader>,
    programs: Res<Programs>,
) {
    let smooth =
        SamplerDescriptor { mag_filter: FilterMode::Linear, min_filter: FilterMode::Linear, ..default() };
    commands.insert_resource(PostPipeline {
        vertex: fullscreen.to_vertex_state(),
        programs: programs.clone(),
        sampler: device.create_sampler(&smooth),
    });
}

impl SpecializedRenderPipeline for PostPipeline {
    type Key = PassKey;

    fn specialize(&self, key: PassKey) -> RenderPipelineDescriptor {
        let (program, entry_point) = match key.pass {
            Pass::Occlusion => (Program::Occlusion, "occlusion"),
            Pass::Grade { .. } => (Program::Grade, "grade"),
            Pass::Filter(Filter::Outline) | Pass::Halo => (Program::Outline, "outline"),
            Pass::Filter(filter) => (Program::Filters, filter.into()),
        };
        let switches = [
            ("MULTISAMPLED", key.multisampled),
            ("OCCLUSION", key.pass == Pass::Grade { occluded: true }),
            ("HALO", key.pass == Pass::Halo),
        ];
        let format = if key.pass == Pass::Occlusion { OCCLUSION_FORMAT } else { TextureFormat::Rgba16Float };
        RenderPipelineDescriptor {
            label: Some(entry_point.into()),
            layout: vec![key.layout()],
            vertex: self.vertex.clone(),
            fragment: Some(FragmentState {
                shader: self.programs.get(program),
                shader_defs: switches
                    .into_iter()
                    .filter(|(_, on)| *on)
                    .map(|(name, _)| name.into())
                    .collect(),
                entry_point: Some(entry_point.into()),
                targets: vec![Some(format.into())],
            }),
            ..default()
        }
    }
}
