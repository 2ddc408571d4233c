//! Binds what `bindings.wgsl` declares.
//!
//! `AsBindGroup` is not derived, so that all surfaces can share one buffer for the frame's uniform. A derived uniform
//! would have to be prepared again for each surface in each frame.

use bevy::ecs::system::SystemParamItem;
use bevy::ecs::system::lifetimeless::SRes;
use bevy::prelude::*;
use bevy::render::erased_render_asset::prepare_erased_assets;
use bevy::render::render_asset::{RenderAssets, prepare_assets};
use bevy::render::render_resource::binding_types::*;
use bevy::render::render_resource::*;
use bevy::render::renderer::RenderDevice;
use bevy::render::texture::{FallbackImage, GpuImage};
use bevy::render::{Render, RenderApp, RenderSystems};

use super::Surface;
use super::key::Key;
use super::samplers::{Filtering, Samplers};
use crate::build::{Sampling, Wrap};
use crate::render::frame::FrameBuffer;
use crate::render::light_buffers::LightBuffers;
use crate::render::sky::SkyCube;
use crate::render::{Profile, Textures};
use crate::scene::Quality;

pub fn plugin(app: &mut App) {
    // This empty system orders images before surfaces. A surface that had to wait for a new image would miss a frame.
    let images_first =
        (|| {}).after(prepare_assets::<GpuImage>).before(prepare_erased_assets::<MeshMaterial3d<Surface>>);
    app.sub_app_mut(RenderApp).add_systems(Render, images_first.in_set(RenderSystems::PrepareAssets));
}

impl AsBindGroup for Surface {
    type Data = Key;
    type Param = (
        SRes<FrameBuffer>,
        SRes<Samplers>,
        SRes<Textures>,
        SRes<SkyCube>,
        SRes<RenderAssets<GpuImage>>,
        SRes<FallbackImage>,
        SRes<LightBuffers>,
    );

    fn label() -> &'static str {
        "surface"
    }

    fn bind_group_data(&self) -> Self::Data {
        Key { geometry: self.variant().geometry(), shading: Some(self.variant()) }
    }

    fn unprepared_bind_group(
        &self,
        _: &BindGroupLayout,
        device: &RenderDevice,
        (frame, samplers, textures, sky, images, fallback, light): &mut SystemParamItem<'_, '_, Self::Param>,
        _: bool,
    ) -> Result<UnpreparedBindGroup, AsBindGroupError> {
        use TextureViewDimension::{Cube, D2, D2Array, D3};
        let texture = |dimension, handle: &Handle<Image>| {
            let image = images.get(handle).ok_or(AsBindGroupError::RetryNextUpdate)?;
            Ok::<_, AsBindGroupError>(OwnedBindingResource::TextureView(
                dimension,
                image.texture_view.clone(),
            ))
        };
        let buffer = |usage, contents: &[u8]| {
            OwnedBindingResource::Buffer(device.create_buffer_with_data(&BufferInitDescriptor {
                label: None,
                contents,
                usage,
            }))
        };
        let whole = |dimension, texture: &Texture| {
            OwnedBindingResource::TextureView(dimension, texture.create_view(&default()))
        };
        // A buffer cannot be empty.
        let table = if self.table.is_empty() { &[0; 12] } else { &*self.table };
        let sampler = |filtering, sampling| {
            OwnedBindingResource::Sampler(SamplerBindingType::Filtering, samplers.get(filtering, sampling))
        };
        let usual =
            self.style.quality.pick([Filtering::Bilinear, Filtering::Trilinear, Filtering::Trilinear]);
        let for_patterns = match (self.style.profile, self.style.quality) {
            (Profile::Software, Quality::Low) if self.variant().is_quick() => Filtering::Magnified,
            // Anisotropic filtering is nearly free on a GPU, and ruinous in software.
            (Profile::Gpu, Quality::Medium | Quality::High) => Filtering::Anisotropic,
            _ => usual,
        };
        let resources = [
            OwnedBindingResource::Buffer(Buffer::clone(frame)),
            buffer(BufferUsages::UNIFORM, bytemuck::bytes_of(&self.tint.value())),
            buffer(BufferUsages::STORAGE, bytemuck::cast_slice(table)),
            texture(Cube, &sky.0)?,
            texture(D2Array, &textures.color_maps)?,
            texture(D2Array, &textures.relief_maps)?,
            texture(D2, &textures.island_map)?,
            match &self.picture {
                Some(picture) => texture(D2, picture)?,
                None => OwnedBindingResource::TextureView(D2, fallback.d2.texture_view.clone()),
            },
            sampler(for_patterns, Sampling::default()),
            sampler(usual, Sampling { wrap: [Wrap::Clamp; 2], ..default() }),
            whole(D3, &light.pages),
            whole(D3, &light.probes),
            whole(D2Array, &light.lamp_maps),
            OwnedBindingResource::Sampler(SamplerBindingType::Comparison, light.comparing.clone()),
            OwnedBindingResource::Buffer(light.tree.clone()),
            sampler(for_patterns, self.sampling),
        ];
        Ok(UnpreparedBindGroup { bindings: BindingResources((0..).zip(resources).collect()) })
    }

    fn bind_group_layout_entries(_: &RenderDevice, _: bool) -> Vec<BindGroupLayoutEntry> {
        let float = TextureSampleType::Float { filterable: true };
        let entries = (
            uniform_buffer_sized(false, None),
            uniform_buffer_sized(false, None),
            storage_buffer_read_only_sized(false, None),
            texture_cube(float),
            texture_2d_array(float),
            texture_2d_array(float),
            texture_2d(float),
            texture_2d(float),
            sampler(SamplerBindingType::Filtering),
            sampler(SamplerBindingType::Filtering),
            texture_3d(TextureSampleType::Uint),
            texture_3d(TextureSampleType::Uint),
            texture_2d_array(TextureSampleType::Depth),
            sampler(SamplerBindingType::Comparison),
            storage_buffer_read_only_sized(false, None).visibility(ShaderStages::FRAGMENT),
            sampler(SamplerBindingType::Filtering),
        );
        BindGroupLayoutEntries::sequential(ShaderStages::VERTEX_FRAGMENT, entries).to_vec()
    }
}
