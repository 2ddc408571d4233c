//! Writes texels into a part of a texture on the GPU.

use bevy::prelude::*;
use bevy::render::render_resource::*;
use bevy::render::renderer::RenderQueue;

pub fn write<T: bytemuck::Pod>(
    queue: &RenderQueue,
    texture: &Texture,
    origin: UVec3,
    size: UVec3,
    texels: &[T],
) {
    let bytes_per_row = Some(size.x * size_of::<T>() as u32);
    queue.write_texture(
        TexelCopyTextureInfo {
            origin: Origin3d { x: origin.x, y: origin.y, z: origin.z },
            ..texture.as_image_copy()
        },
        bytemuck::cast_slice(texels),
        TexelCopyBufferLayout { offset: 0, bytes_per_row, rows_per_image: Some(size.y) },
        extent(size),
    );
}

pub fn extent(size: UVec3) -> Extent3d {
    Extent3d { width: size.x, height: size.y, depth_or_array_layers: size.z }
}
