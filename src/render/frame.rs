//! The one uniform that every surface reads: sky, lights and the look's sliders.

use bevy::camera::primitives::{Frustum, Sphere};
use bevy::camera::visibility::VisibilitySystems;
use bevy::prelude::*;
use bevy::render::extract_resource::{ExtractResource, ExtractResourcePlugin};
use bevy::render::render_resource::{Buffer, BufferDescriptor, BufferUsages, ShaderType, encase};
use bevy::render::renderer::{RenderDevice, RenderQueue};
use bevy::render::{Render, RenderApp, RenderStartup, RenderSystems};

use super::SceneCamera;
use super::blocks::{FINISH_BITS, finishes};
use super::daylight::{self, Daylight};
use super::lamps::ShownLamp;
use crate::build::MAX_LAMPS;
use crate::island::{self, sea};
use crate::scene::{Clock, Eye, SceneSettings};

/// The flashlight is half as strong this many metres away.
const FLASHLIGHT_REACH: f32 = 22.0;

pub fn plugin(app: &mut App) {
    app.insert_resource(Frame(None))
        .add_plugins(ExtractResourcePlugin::<Frame>::default())
        .add_systems(PostUpdate, describe.after(VisibilitySystems::UpdateFrusta));
    app.sub_app_mut(RenderApp)
        .add_systems(RenderStartup, create_buffer)
        .add_systems(Render, upload.in_set(RenderSystems::PrepareResources));
}

#[derive(Resource, ExtractResource, Clone)]
pub struct Frame(pub Option<Box<FrameUniform>>);

#[derive(Resource, Deref)]
pub struct FrameBuffer(Buffer);

#[derive(ShaderType, Clone, Copy, Default)]
struct GpuLamp {
    position: Vec3,
    inverse_range_squared: f32,
    color: Vec3,
    cone_scale: f32,
    direction: Vec3,
    cone_offset: f32,
}

/// `frame.wgsl` says what the fields mean.
#[derive(ShaderType, Clone)]
pub struct FrameUniform {
    pub sky: Daylight,
    pub to_sun: Vec3,
    time: f32,
    to_light: Vec3,
    night: f32,
    phong: Vec4,
    gooch: Vec4,
    toon_bands: f32,
    toon_rim: f32,
    mirror_mix: f32,
    glass_ratio: f32,
    sea_level: f32,
    island_size: f32,
    underwater: f32,
    backdrop_alpha: f32,
    waves: [Vec4; 4],
    finishes: [Vec4; 2 << FINISH_BITS],
    flashlight: GpuLamp,
    lamps: [GpuLamp; MAX_LAMPS],
}

fn describe(
    mut frame: ResMut<Frame>,
    (scene, clock, eye): (Res<SceneSettings>, Res<Clock>, Res<Eye>),
    frustum: Single<&Frustum, With<SceneCamera>>,
    shown: Query<(&ShownLamp, &GlobalTransform)>,
) {
    let mut lamps = [GpuLamp::default(); MAX_LAMPS];
    let in_view = shown.iter().filter(|(lamp, place)| {
        frustum.intersects_sphere(&Sphere { center: place.translation_vec3a(), radius: lamp.range }, false)
    });
    for (slot, (lamp, place)) in lamps.iter_mut().zip(in_view) {
        let (cone_scale, cone_offset) = lamp.cones.map_or((0.0, 1.0), |cones| cones.ramp());
        *slot = GpuLamp {
            position: place.translation(),
            inverse_range_squared: lamp.range.powi(-2),
            color: lamp.color.linear() * lamp.strength,
            cone_scale,
            direction: *place.forward(),
            cone_offset,
        };
    }

    let (shading, torch) = (&scene.shading, &scene.flashlight);
    let (cone_scale, cone_offset) = torch.cones.ramp();
    let terms = [shading.ambient, shading.diffuse, shading.specular].map(f32::from);
    frame.0 = Some(Box::new(FrameUniform {
        sky: Daylight::of(&scene),
        to_sun: scene.sun.direction(),
        time: clock.seconds,
        to_light: daylight::to_light(&scene),
        night: daylight::night(&scene),
        phong: Vec3::from(terms).extend(shading.shininess),
        gooch: Vec4::new(shading.gooch_blue, shading.gooch_yellow, shading.gooch_alpha, shading.gooch_beta),
        toon_bands: shading.toon_bands.into(),
        toon_rim: shading.toon_rim,
        mirror_mix: shading.mirror_mix,
        glass_ratio: shading.glass_ratio,
        sea_level: sea::LEVEL,
        island_size: island::SIZE,
        underwater: (scene.is_island() && sea::covers(eye.position, clock.seconds)).into(),
        backdrop_alpha: (!scene.is_transparent()).into(),
        waves: sea::WAVES,
        finishes: finishes(),
        flashlight: GpuLamp {
            position: eye.position,
            inverse_range_squared: FLASHLIGHT_REACH.powi(-2),
            color: torch.color.linear() * torch.strength * f32::from(torch.on),
            cone_scale,
            direction: *eye.ray().direction,
            cone_offset,
        },
        lamps,
    }));
}

fn create_buffer(mut commands: Commands, device: Res<RenderDevice>) {
    commands.insert_resource(FrameBuffer(device.create_buffer(&BufferDescriptor {
        label: Some("frame"),
        size: FrameUniform::min_size().get(),
        usage: BufferUsages::UNIFORM | BufferUsages::COPY_DST,
        mapped_at_creation: false,
    })));
}

fn upload(frame: Res<Frame>, buffer: Res<FrameBuffer>, queue: Res<RenderQueue>) -> Result {
    if let Some(uniform) = &frame.0 {
        let mut bytes = encase::UniformBuffer::new(Vec::<u8>::new());
        bytes.write(&**uniform)?;
        queue.write_buffer(&buffer, 0, bytes.as_ref());
    }
    Ok(())
}
