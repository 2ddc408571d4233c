//! The textures of the full-screen passes. Unlike Bevy's cached ones, they keep what a frame leaves in them.

use bevy::prelude::*;
use bevy::render::render_resource::*;
use bevy::render::renderer::RenderDevice;

use super::pipeline::{COLOR_FORMAT, MEAN_FORMAT, OCCLUSION_FORMAT};
use super::settings::{Pass, Passes};

/// The bloom's largest level has about this many pixels along the diagonal, whatever the picture's size.
const BLOOM_DIAGONAL: f32 = 420.0;
const BLOOM_LEVELS: u32 = 6;

#[derive(Resource, Default)]
pub struct Targets {
    pub occlusion: Vec<TextureView>,
    /// The bloom's levels, largest first. Bevy's own bloom cannot be shared between the tiles of a photo.
    pub bloom: Vec<TextureView>,
    /// The mean of the earlier samples, and the mean that includes this frame's.
    pub means: Vec<TextureView>,
}

impl Targets {
    pub fn fit(&mut self, device: &RenderDevice, passes: &Passes, size: UVec2) {
        let fit = |views: &mut Vec<TextureView>, pass, format, sizes: &[UVec2]| {
            let sizes = if passes.list.contains(&pass) { sizes } else { &[] };
            if !views
                .iter()
                .map(|view| UVec2::new(view.texture().width(), view.texture().height()))
                .eq(sizes.iter().copied())
            {
                *views = sizes.iter().map(|&size| create(device, size, format)).collect();
            }
        };
        fit(
            &mut self.occlusion,
            Pass::Occlusion,
            OCCLUSION_FORMAT,
            &[if passes.halves_occlusion { (size + 1) / 2 } else { size }],
        );
        fit(&mut self.means, Pass::Average, MEAN_FORMAT, &[size; 2]);
        self.means.reverse();
        if !passes.keeps_bloom {
            let largest = (size.as_vec2().normalize() * BLOOM_DIAGONAL).round().as_uvec2();
            let levels: Vec<_> = (0..BLOOM_LEVELS).map(|level| (largest >> level).max(UVec2::ONE)).collect();
            fit(&mut self.bloom, Pass::Shrink, COLOR_FORMAT, &levels);
        }
    }
}

fn create(device: &RenderDevice, size: UVec2, format: TextureFormat) -> TextureView {
    let descriptor = TextureDescriptor {
        label: Some("post"),
        size: Extent3d { width: size.x, height: size.y, depth_or_array_layers: 1 },
        mip_level_count: 1,
        sample_count: 1,
        dimension: TextureDimension::D2,
        format,
        usage: TextureUsages::RENDER_ATTACHMENT | TextureUsages::TEXTURE_BINDING,
        view_formats: &[],
    };
    device.create_texture(&descriptor).create_view(&default())
}
