//! The one material of everything that is drawn.

mod bindings;
mod copies;
mod key;
mod order;
mod pipelines;
mod restyling;
mod samplers;
mod variant;

use std::sync::Arc;

use bevy::ecs::system::SystemParam;
use bevy::mesh::MeshVertexBufferLayoutRef;
use bevy::pbr::{MaterialPipeline, MaterialPipelineKey, MeshPipelineKey};
use bevy::prelude::*;
use bevy::render::render_resource::{DepthBiasState, RenderPipelineDescriptor, SpecializedMeshPipelineError};
use bevy::shader::ShaderRef;

use super::blocks::Class;
use super::mesh;
use super::shaders::Program;
use crate::build::Sampling;
use key::Key;
pub use restyling::Restyling;
pub use variant::Kind;
use variant::{Style, Variant};

/// A flat model, such as a rug or a poster, lies exactly in the surface that it was put on. This draws it in front.
const MODEL_BIAS: DepthBiasState = DepthBiasState { constant: 256, slope_scale: 1.0, clamp: 0.0 };

pub fn plugin(app: &mut App) {
    app.add_plugins((
        MaterialPlugin::<Surface>::default(),
        bindings::plugin,
        copies::plugin,
        order::plugin,
        pipelines::plugin,
        restyling::plugin,
        samplers::plugin,
    ));
}

/// The highlight that marks blocks as something other than a plain part of the build.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Tint {
    #[default]
    None,
    Held,
    Ghost,
    Selected,
    /// Marks the parts of a blueprint that come later. `Next` marks those that come next.
    Planned,
    Next,
    /// Marks mirror planes and the selection box.
    Guide,
}

impl Tint {
    /// Returns the glow colour, with the opacity in w.
    fn value(self) -> Vec4 {
        match self {
            Self::None => Vec4::W,
            Self::Held => Vec4::new(0.06, 1.1, 0.14, 1.0),
            Self::Ghost => Vec4::new(0.22, 0.2, 0.18, 0.66),
            Self::Selected => Vec4::new(0.35, 1.0, 2.2, 0.5),
            Self::Planned => Vec4::new(0.2, 0.55, 1.1, 0.36),
            Self::Next => Vec4::new(2.2, 1.0, 0.15, 0.72),
            Self::Guide => Vec4::new(0.5, 0.9, 1.3, 0.2),
        }
    }

    pub fn is_see_through(self) -> bool {
        self.value().w < 1.0
    }
}

#[derive(Asset, TypePath, Clone)]
pub struct Surface {
    kind: Kind,
    pub(super) class: Class,
    style: Style,
    pub tint: Tint,
    /// Whether its meshes are already in world space, so that the shader need not read their transforms.
    pub is_at_origin: bool,
    /// A model's texture, or what the water mirrors.
    pub picture: Option<Handle<Image>>,
    pub(super) sampling: Sampling,
    /// The instances of a batch, or the paints of slabs.
    pub(super) table: Arc<[u32]>,
}

impl Surface {
    fn variant(&self) -> Variant {
        Variant::new(self.kind, self.class, self.style, self.is_at_origin)
    }
}

/// Makes surfaces in the current style.
#[derive(SystemParam)]
pub struct Surfaces<'w> {
    pub assets: ResMut<'w, Assets<Surface>>,
    style: Res<'w, Style>,
}

impl Surfaces<'_> {
    pub fn add(&mut self, kind: Kind) -> Handle<Surface> {
        self.add_with(kind, |_| {})
    }

    pub fn add_with(&mut self, kind: Kind, adjust: impl FnOnce(&mut Surface)) -> Handle<Surface> {
        let mut surface = Surface {
            kind,
            class: default(),
            style: *self.style,
            tint: Tint::None,
            is_at_origin: false,
            picture: None,
            sampling: default(),
            table: default(),
        };
        adjust(&mut surface);
        self.assets.add(surface)
    }
}

impl Material for Surface {
    fn prepass_vertex_shader() -> ShaderRef {
        Program::Prepass.path().into()
    }

    fn prepass_fragment_shader() -> ShaderRef {
        Program::Prepass.path().into()
    }

    fn alpha_mode(&self) -> AlphaMode {
        match self.kind {
            _ if self.tint.is_see_through() || self.class == Class::Clear => AlphaMode::Blend,
            // Masked meshes are drawn after opaque ones, so the sky and the sea are shaded only where they show.
            Kind::Sky | Kind::Sea => AlphaMode::Mask(0.0),
            Kind::CutOutModel | Kind::Shells => AlphaMode::Mask(0.5),
            Kind::InlandWater => AlphaMode::Blend,
            Kind::Beam => AlphaMode::Add,
            Kind::Puffs => AlphaMode::Premultiplied,
            _ => AlphaMode::Opaque,
        }
    }

    fn specialize(
        _: &MaterialPipeline,
        pipeline: &mut RenderPipelineDescriptor,
        layout: &MeshVertexBufferLayoutRef,
        key: MaterialPipelineKey<Self>,
    ) -> Result<(), SpecializedMeshPipelineError> {
        let Key { geometry, shading } = key.bind_group_data;
        let attributes = [
            Mesh::ATTRIBUTE_POSITION.at_shader_location(0),
            Mesh::ATTRIBUTE_NORMAL.at_shader_location(1),
            Mesh::ATTRIBUTE_UV_0.at_shader_location(2),
            mesh::PAINT.at_shader_location(3),
            mesh::MAPPING.at_shader_location(4),
            mesh::LIT_AT.at_shader_location(5),
            mesh::EDGES.at_shader_location(6),
        ];
        pipeline.vertex.buffers =
            vec![layout.0.get_layout(&attributes[..if geometry.is_baked() { 7 } else { 4 }])?];
        pipeline.primitive.cull_mode = geometry.culled_face;
        if let Some(depth) = &mut pipeline.depth_stencil
            && geometry.is_model()
        {
            depth.bias = MODEL_BIAS;
        }

        let mut defs = geometry.shader_defs(key.mesh_key.contains(MeshPipelineKey::DEPTH_PREPASS));
        if let Some(variant) = shading {
            pipeline.vertex.shader = key::shader_of(variant);
            defs.extend(variant.shader_defs());
        }
        if let Some(fragment) = &mut pipeline.fragment {
            fragment.shader = pipeline.vertex.shader.clone();
            fragment.shader_defs.extend(defs.clone());
        }
        pipeline.vertex.shader_defs.extend(defs);
        Ok(())
    }
}
