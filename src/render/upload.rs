//! Writes into buffers and textures on the GPU, and counts the bytes.

use bevy::ecs::system::SystemParam;
use bevy::prelude::*;
use bevy::render::render_resource::*;
use bevy::render::renderer::RenderQueue;
use bytemuck::Pod;

use super::counts::Tally;

#[derive(SystemParam)]
pub struct Uploader<'w> {
    queue: Res<'w, RenderQueue>,
    tally: Res<'w, Tally>,
}

impl Uploader<'_> {
    /// Writes texels into a part of a texture.
    pub fn texels<T: Pod>(&self, texture: &Texture, origin: UVec3, size: UVec3, texels: &[T]) {
        let bytes_per_row = Some(size.x * size_of::<T>() as u32);
        self.tally.upload(size_of_val(texels));
        self.queue.write_texture(
            TexelCopyTextureInfo {
                origin: Origin3d { x: origin.x, y: origin.y, z: origin.z },
                ..texture.as_image_copy()
            },
            bytemuck::cast_slice(texels),
            TexelCopyBufferLayout { offset: 0, bytes_per_row, rows_per_image: Some(size.y) },
            extent(size),
        );
    }

    /// Writes values at the start of a buffer.
    pub fn values<T: Pod>(&self, buffer: &Buffer, values: &[T]) {
        self.tally.upload(size_of_val(values));
        self.queue.write_buffer(buffer, 0, bytemuck::cast_slice(values));
    }
}

pub fn extent(size: UVec3) -> Extent3d {
    Extent3d { width: size.x, height: size.y, depth_or_array_layers: size.z }
}
