//! The textures and the buffer that hold the solver's light on the GPU.

use bevy::prelude::*;
use bevy::render::render_resource::*;
use bevy::render::renderer::RenderDevice;
use bevy::render::{MainWorld, RenderApp, RenderStartup};

use super::Lighting;
use super::upload::{Uploader, extent};
use crate::render::light::{LAMP_MAP_SIDE, LAMP_MAPS, MAX_BRICKS, MAX_TREE_ROWS, PAGES, Row, TEXEL_SIDE};

/// The number of bricks along each side of the probes' texture.
pub const ATLAS_BRICKS: usize = 8;
const _: () = assert!(ATLAS_BRICKS.pow(3) == MAX_BRICKS);
const LAMP_MAP: UVec3 = UVec3::new(LAMP_MAP_SIDE as u32, LAMP_MAP_SIDE as u32, 1);

pub fn plugin(app: &mut App) {
    app.sub_app_mut(RenderApp).add_systems(RenderStartup, create).add_systems(ExtractSchedule, upload);
}

#[derive(Resource)]
pub struct LightBuffers {
    pub pages: Texture,
    pub probes: Texture,
    pub lamp_maps: Texture,
    pub comparing: Sampler,
    pub tree: Buffer,
}

fn create(mut commands: Commands, device: Res<RenderDevice>, uploader: Uploader) {
    let texture = |label, size, dimension, format| {
        device.create_texture(&TextureDescriptor {
            label: Some(label),
            size: extent(size),
            mip_level_count: 1,
            sample_count: 1,
            dimension,
            format,
            usage: TextureUsages::TEXTURE_BINDING | TextureUsages::COPY_DST,
            view_formats: &[],
        })
    };
    let atlas = UVec3::splat((ATLAS_BRICKS * TEXEL_SIDE) as u32);
    let buffers = LightBuffers {
        pages: texture("pages", PAGES.as_uvec3(), TextureDimension::D3, TextureFormat::R16Uint),
        probes: texture("probes", atlas, TextureDimension::D3, TextureFormat::Rgba32Uint),
        lamp_maps: texture(
            "lamp maps",
            LAMP_MAP.with_z(LAMP_MAPS as u32),
            TextureDimension::D2,
            TextureFormat::Depth16Unorm,
        ),
        comparing: device.create_sampler(&SamplerDescriptor {
            mag_filter: FilterMode::Linear,
            min_filter: FilterMode::Linear,
            compare: Some(CompareFunction::LessEqual),
            ..default()
        }),
        tree: device.create_buffer(&BufferDescriptor {
            label: Some("tree"),
            size: (MAX_TREE_ROWS * size_of::<Row>()) as u64,
            usage: BufferUsages::STORAGE | BufferUsages::COPY_DST,
            mapped_at_creation: false,
        }),
    };
    uploader.texels(&buffers.lamp_maps, UVec3::ZERO, LAMP_MAP, &[u16::MAX; LAMP_MAP_SIDE * LAMP_MAP_SIDE]);
    commands.insert_resource(buffers);
}

/// Uploads the new light. During extraction the last frame has been submitted, so it arrives with this frame's uniform.
fn upload(mut main: ResMut<MainWorld>, buffers: Option<Res<LightBuffers>>, uploader: Uploader) {
    let Some(buffers) = buffers else { return };
    for changes in main.resource_mut::<Lighting>().found.uploads.drain(..) {
        if let Some((_, pages)) = changes.pages {
            uploader.texels(&buffers.pages, UVec3::ZERO, PAGES.as_uvec3(), &pages);
        }
        for (slot, texels) in changes.bricks {
            let place = [1, ATLAS_BRICKS, ATLAS_BRICKS.pow(2)]
                .map(|step| (slot / step % ATLAS_BRICKS * TEXEL_SIDE) as u32);
            uploader.texels(&buffers.probes, place.into(), UVec3::splat(TEXEL_SIDE as u32), &texels);
        }
        for (layer, map) in changes.lamp_maps.into_iter().filter_map(|(layer, map)| Some((layer, map?))) {
            uploader.texels(&buffers.lamp_maps, UVec3::Z * layer as u32, LAMP_MAP, &map.distances);
        }
        if let Some(rows) = changes.tree {
            uploader.values(&buffers.tree, &rows);
        }
    }
}
