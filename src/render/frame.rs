//! The one uniform that every surface reads: sky, lights and the look's sliders.

use bevy::light::{CascadeShadowConfig, Cascades, SimulationLightSystems};
use bevy::prelude::*;
use bevy::render::extract_resource::{ExtractResource, ExtractResourcePlugin};
use bevy::render::render_resource::{Buffer, BufferDescriptor, BufferUsages, ShaderType, encase};
use bevy::render::renderer::RenderDevice;
use bevy::render::{Render, RenderApp, RenderStartup, RenderSystems};

use super::blocks::{FINISH_BITS, finishes};
use super::daylight::{self, Daylight};
use super::lamps::{self, GpuLamp, ListedLamps};
use super::upload::Uploader;
use super::{Lighting, SceneCamera, Shot};
use crate::build::land;
use crate::build::{Build, MAX_LAMPS};
use crate::render::light::{SHAPE_TABLE_ROWS, shape_table};
use crate::scene::{Clock, Eye, SceneSettings};

/// The flashlight is half as strong this many metres away.
const FLASHLIGHT_REACH: f32 = 22.0;

pub fn plugin(app: &mut App) {
    app.init_resource::<MirroredPond>()
        .insert_resource(Frame(None))
        .add_plugins(ExtractResourcePlugin::<Frame>::default())
        .add_systems(
            PostUpdate,
            describe.after(lamps::list).after(SimulationLightSystems::UpdateLightFrusta),
        );
    app.sub_app_mut(RenderApp)
        .add_systems(RenderStartup, create_buffer)
        .add_systems(Render, upload.in_set(RenderSystems::PrepareResources));
}

#[derive(Resource, ExtractResource, Clone)]
pub struct Frame(pub Option<Box<FrameUniform>>);

/// The pond whose reflection is being drawn, if any.
#[derive(Resource, Default)]
pub struct MirroredPond {
    pub level: Option<f32>,
}

#[derive(Resource, Deref)]
pub struct FrameBuffer(Buffer);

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
    first_page: Vec3,
    sample: f32,
    jitter: Vec3,
    now: f32,
    eye: Vec3,
    pub is_photo: f32,
    tile: Vec4,
    shadow_from_world: Mat4,
    shadow_texel: f32,
    shadow_reach: f32,
    mirrored_level: f32,
    waves: [Vec4; 4],
    finishes: [Vec4; 2 << FINISH_BITS],
    shapes: [Vec4; SHAPE_TABLE_ROWS],
    flashlight: GpuLamp,
    lamps: [GpuLamp; MAX_LAMPS + 1],
}

fn describe(
    mut frame: ResMut<Frame>,
    build: Res<Build>,
    scene: Res<SceneSettings>,
    clock: Res<Clock>,
    eye: Res<Eye>,
    time: Res<Time>,
    listed: Res<ListedLamps>,
    lighting: Res<Lighting>,
    shot: Res<Shot>,
    pond: Res<MirroredPond>,
    camera: Single<Entity, With<SceneCamera>>,
    sun: Single<(&Cascades, &CascadeShadowConfig)>,
) {
    let shadow = sun.0.cascades.get(&*camera).and_then(|maps| maps.first().cloned()).unwrap_or_default();
    let mut lamps = [GpuLamp::default(); MAX_LAMPS + 1];
    lamps[..listed.0.len()].copy_from_slice(&listed.0);

    let (shading, torch) = (&scene.shading, &scene.flashlight);
    let (cone_scale, cone_offset) = torch.cones.ramp();
    let terms = [shading.ambient, shading.diffuse, shading.specular].map(f32::from);
    frame.0 = Some(Box::new(FrameUniform {
        sky: Daylight::of(&scene),
        to_sun: scene.sun.direction(),
        time: clock.seconds(),
        to_light: daylight::to_light(&scene),
        night: daylight::night(&scene),
        phong: Vec3::from(terms).extend(shading.shininess),
        gooch: Vec4::new(shading.gooch_blue, shading.gooch_yellow, shading.gooch_alpha, shading.gooch_beta),
        toon_bands: shading.toon_bands.into(),
        toon_rim: shading.toon_rim,
        mirror_mix: shading.mirror_mix,
        glass_ratio: shading.glass_ratio,
        sea_level: build.land().sea_level(),
        island_size: land::SIZE,
        underwater: build.land().is_under_water(eye.position, clock.seconds()).into(),
        backdrop_alpha: (!scene.is_transparent()).into(),
        first_page: lighting.found.first_page,
        sample: shot.sample.unwrap_or(0) as f32,
        jitter: shot.light_jitter(),
        now: time.elapsed_secs_wrapped(),
        eye: eye.position,
        is_photo: shot.is_photo.into(),
        tile: Vec4::from((shot.origin.as_vec2(), shot.picture.as_vec2())),
        shadow_from_world: shadow.clip_from_world,
        shadow_texel: shadow.texel_size,
        shadow_reach: sun.1.bounds[0],
        mirrored_level: pond.level.unwrap_or(-1e5),
        shapes: shape_table(),
        waves: land::WAVES,
        finishes: finishes(),
        flashlight: GpuLamp {
            position: eye.position,
            inverse_range_squared: FLASHLIGHT_REACH.powi(-2),
            color: torch.color.linear() * torch.strength * f32::from(torch.on),
            cone_scale,
            direction: *eye.ray().direction,
            cone_offset,
            ..default()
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

fn upload(frame: Res<Frame>, buffer: Res<FrameBuffer>, uploader: Uploader) -> Result {
    if let Some(uniform) = &frame.0 {
        let mut bytes = encase::UniformBuffer::new(Vec::<u8>::new());
        bytes.write(&**uniform)?;
        uploader.values(&buffer, &bytes.into_inner());
    }
    Ok(())
}
