//! The sky's cube map, painted again on the GPU whenever the sun moves.

use std::ops::Range;

use bevy::asset::RenderAssetUsages;
use bevy::core_pipeline::schedule::camera_driver;
use bevy::prelude::*;
use bevy::render::extract_resource::{ExtractResource, ExtractResourcePlugin};
use bevy::render::render_asset::RenderAssets;
use bevy::render::render_resource::binding_types::{sampler, texture_cube, uniform_buffer_sized};
use bevy::render::render_resource::*;
use bevy::render::renderer::{RenderContext, RenderGraph, RenderGraphSystems};
use bevy::render::texture::GpuImage;
use bevy::render::{RenderApp, RenderStartup};
use bevy::shader::ShaderDefVal;

use super::daylight::Daylight;
use super::frame::{Frame, FrameBuffer};
use super::shaders::{Program, Programs};
use crate::game::frame::Step;
use crate::scene::{Graphics, Quality};

const FORMAT: TextureFormat = TextureFormat::Rgba16Float;

pub fn plugin(app: &mut App) {
    app.init_resource::<SkyCube>()
        .add_plugins(ExtractResourcePlugin::<SkyCube>::default())
        .add_systems(Update, resize.in_set(Step::Show));
    app.sub_app_mut(RenderApp)
        .add_systems(RenderStartup, create_pipelines)
        .add_systems(RenderGraph, paint.in_set(RenderGraphSystems::Render).before(camera_driver));
}

/// The sky's cube map. It is replaced when the quality changes, which also makes every surface bind it again.
#[derive(Resource, ExtractResource, Clone, Default)]
pub struct SkyCube(pub Handle<Image>);

fn resize(
    graphics: Res<Graphics>,
    mut made_for: Local<Option<Quality>>,
    mut cube: ResMut<SkyCube>,
    mut images: ResMut<Assets<Image>>,
) {
    if made_for.replace(graphics.quality) == Some(graphics.quality) {
        return;
    }
    let side: u32 = graphics.quality.pick([256, 512, 1024]);
    let size = Extent3d { width: side, height: side, depth_or_array_layers: 6 };
    let mut image = Image::new_uninit(size, TextureDimension::D2, FORMAT, RenderAssetUsages::RENDER_WORLD);
    image.texture_descriptor.mip_level_count = side.ilog2() - 1;
    image.texture_descriptor.usage |= TextureUsages::RENDER_ATTACHMENT;
    image.texture_view_descriptor =
        Some(TextureViewDescriptor { dimension: Some(TextureViewDimension::Cube), ..default() });
    cube.0 = images.add(image);
}

#[derive(Resource)]
struct SkyPipelines {
    layouts: [BindGroupLayoutDescriptor; 2],
    paint: CachedRenderPipelineId,
    blur: CachedRenderPipelineId,
}

fn create_pipelines(mut commands: Commands, cache: Res<PipelineCache>, programs: Res<Programs>) {
    let frame = BindGroupLayoutEntries::single(ShaderStages::FRAGMENT, uniform_buffer_sized(false, None));
    let sharper =
        (texture_cube(TextureSampleType::Float { filterable: true }), sampler(SamplerBindingType::Filtering));
    let sharper = BindGroupLayoutEntries::sequential(ShaderStages::FRAGMENT, sharper);
    let layouts = [
        BindGroupLayoutDescriptor::new("sky frame", &frame),
        BindGroupLayoutDescriptor::new("sky level", &sharper),
    ];
    let queue = |entry_point: &'static str, layout: &[_]| {
        let shader_defs = vec![ShaderDefVal::UInt("MATERIAL_BIND_GROUP".into(), 0)];
        cache.queue_render_pipeline(RenderPipelineDescriptor {
            layout: layout.to_vec(),
            vertex: VertexState {
                shader: programs.get(Program::SkyBake),
                shader_defs: shader_defs.clone(),
                ..default()
            },
            fragment: Some(FragmentState {
                shader: programs.get(Program::SkyBake),
                shader_defs,
                entry_point: Some(entry_point.into()),
                targets: vec![Some(FORMAT.into())],
            }),
            ..default()
        })
    };
    let (paint, blur) = (queue("paint", &layouts[..1]), queue("blur", &layouts));
    commands.insert_resource(SkyPipelines { layouts, paint, blur });
}

/// What each face of the cube was last painted for.
#[derive(Default)]
struct Painted {
    faces: [Option<(TextureId, Vec3, Daylight)>; 6],
    next: u32,
}

impl Painted {
    /// Returns the faces to paint in this frame. While the sun moves slowly, one face a frame keeps up with it.
    fn faces_to_paint(&mut self, wanted: (TextureId, Vec3, Daylight), is_photo: bool) -> Option<Range<u32>> {
        if self.faces == [Some(wanted); 6] && self.next == 0 {
            return None;
        }
        let is_near = |(texture, to_sun, _): (TextureId, Vec3, Daylight)| {
            texture == wanted.0 && to_sun != wanted.1 && to_sun.distance(wanted.1) < 0.02
        };
        let creeps = !is_photo
            && self.faces.iter().all(|face| face.is_some_and(|face| face == wanted || is_near(face)));
        let faces = if creeps { self.next..self.next + 1 } else { 0..6 };
        faces.clone().for_each(|face| self.faces[face as usize] = Some(wanted));
        self.next = faces.end % 6;
        Some(faces)
    }
}

fn paint(
    frame: Res<Frame>,
    buffer: Res<FrameBuffer>,
    cube: Res<SkyCube>,
    images: Res<RenderAssets<GpuImage>>,
    pipelines: Res<SkyPipelines>,
    cache: Res<PipelineCache>,
    mut painted: Local<Painted>,
    mut context: RenderContext,
) {
    let ready = [pipelines.paint, pipelines.blur].map(|id| cache.get_render_pipeline(id));
    let (Some(frame), Some(cube), [Some(paint), Some(blur)]) = (&frame.0, images.get(&cube.0), ready) else {
        return;
    };
    let Some(faces) =
        painted.faces_to_paint((cube.texture.id(), frame.to_sun, frame.sky), frame.is_photo > 0.0)
    else {
        return;
    };
    // The blurred levels are painted only together with the last face.
    let levels = if faces.end == 6 { cube.texture.mip_level_count() } else { 1 };

    let device = context.render_device().clone();
    let layouts = pipelines.layouts.each_ref().map(|layout| cache.get_bind_group_layout(layout));
    let frame_group =
        device.create_bind_group(None, &layouts[0], &BindGroupEntries::single(buffer.as_entire_binding()));
    let smooth = device.create_sampler(&SamplerDescriptor {
        mag_filter: FilterMode::Linear,
        min_filter: FilterMode::Linear,
        ..default()
    });
    let view = |level, dimension, faces: Range<u32>| {
        cube.texture.create_view(&TextureViewDescriptor {
            dimension: Some(dimension),
            base_mip_level: level,
            mip_level_count: Some(1),
            base_array_layer: faces.start,
            array_layer_count: Some(faces.len() as u32),
            ..default()
        })
    };
    for level in 0..levels {
        let sharper = level.checked_sub(1).map(|level| {
            let sharper = view(level, TextureViewDimension::Cube, 0..6);
            device.create_bind_group(None, &layouts[1], &BindGroupEntries::sequential((&sharper, &smooth)))
        });
        for face in if level == 0 { faces.clone() } else { 0..6 } {
            let target = view(level, TextureViewDimension::D2, face..face + 1);
            let mut pass = super::post::begin_pass(context.command_encoder(), "sky", &[&target], default());
            pass.set_pipeline(if sharper.is_some() { blur } else { paint });
            pass.set_bind_group(0, &frame_group, &[]);
            if let Some(sharper) = &sharper {
                pass.set_bind_group(1, sharper, &[]);
            }
            pass.draw(0..3, face..face + 1);
        }
    }
}
