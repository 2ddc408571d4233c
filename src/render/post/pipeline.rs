//! The pipeline and bindings of each full-screen pass.

use bevy::core_pipeline::FullscreenShader;
use bevy::prelude::*;
use bevy::render::render_resource::binding_types::*;
use bevy::render::render_resource::*;
use bevy::render::renderer::RenderDevice;

use super::settings::{Pass, Screen};
use crate::render::shaders::{Program, Programs};
use crate::scene::Filter;

pub const OCCLUSION_FORMAT: TextureFormat = TextureFormat::R8Unorm;
pub const COLOR_FORMAT: TextureFormat = TextureFormat::Rgba16Float;
pub const MEAN_FORMAT: TextureFormat = TextureFormat::Rgba32Float;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct PassKey {
    pub pass: Pass,
    pub multisampled: bool,
    /// Whether it writes or reads contact shading at half the size of the picture.
    pub is_halved: bool,
    /// The format of the camera's image, if this is the last pass, which draws straight into it.
    pub output: Option<TextureFormat>,
}

impl PassKey {
    /// Whether it reads the normals, the occlusion or earlier samples, besides colour and depth.
    pub fn reads_extra(self) -> bool {
        matches!(
            self.pass,
            Pass::Grade { occluded: true, .. } | Pass::Average | Pass::Filter(Filter::Outline) | Pass::Halo
        )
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
            let multisampled = self.multisampled && !matches!(self.pass, Pass::Grade { .. } | Pass::Average);
            let extra = if multisampled { texture_2d_multisampled(exact) } else { texture_2d(exact) };
            entries.push(extra.build(4, ShaderStages::FRAGMENT));
        }
        if matches!(self.pass, Pass::Grade { blooms: true, .. }) {
            entries.push(
                texture_2d(TextureSampleType::Float { filterable: true }).build(5, ShaderStages::FRAGMENT),
            );
        }
        BindGroupLayoutDescriptor::new("post", &entries)
    }
}

#[derive(Resource)]
pub struct PostPipeline {
    pub vertex: VertexState,
    pub programs: Programs,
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
            Pass::Shrink => (Program::Bloom, "shrink"),
            Pass::Spread => (Program::Bloom, "spread"),
            Pass::Average => (Program::Average, "average"),
            Pass::Grade { .. } => (Program::Grade, "grade"),
            Pass::Filter(Filter::Outline) | Pass::Halo => (Program::Outline, "outline"),
            Pass::Filter(filter) => (Program::Filters, filter.into()),
        };
        let switches = [
            ("MULTISAMPLED", key.multisampled),
            ("OCCLUSION", matches!(key.pass, Pass::Grade { occluded: true, .. })),
            ("BLOOM", matches!(key.pass, Pass::Grade { blooms: true, .. })),
            ("SMOOTHING", matches!(key.pass, Pass::Grade { smooths: true, .. })),
            ("HALVED", key.is_halved),
            ("HALO", key.pass == Pass::Halo),
        ];
        let targets = match key.pass {
            Pass::Occlusion => vec![OCCLUSION_FORMAT.into()],
            Pass::Spread => {
                vec![ColorTargetState { blend: Some(BlendState::ALPHA_BLENDING), ..COLOR_FORMAT.into() }]
            }
            Pass::Average => vec![key.output.unwrap_or(COLOR_FORMAT).into(), MEAN_FORMAT.into()],
            _ => vec![key.output.unwrap_or(COLOR_FORMAT).into()],
        };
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
                targets: targets.into_iter().map(Some).collect(),
            }),
            ..default()
        }
    }
}
