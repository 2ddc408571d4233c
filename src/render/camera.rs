//! The camera that draws the world into an image, for the window to show or a photo to keep.

use bevy::asset::RenderAssetUsages;
use bevy::camera::visibility::{RenderLayers, VisibilitySystems};
use bevy::camera::{CameraUpdateSystems, Hdr, RenderTarget, ShadowLodOrigin, SubCameraView};
use bevy::core_pipeline::prepass::NormalPrepass;
use bevy::core_pipeline::tonemapping::{DebandDither, Tonemapping};
use bevy::light::cluster::ClusterConfig;
use bevy::light::{ShadowFilteringMethod, SimulationLightSystems};
use bevy::post_process::dof::{DepthOfField, DepthOfFieldMode};
use bevy::prelude::*;
use bevy::render::render_resource::{Extent3d, TextureDimension, TextureFormat, TextureUsages};

use super::{Adapter, Profile, Shot};
use crate::game::frame::Step;
use crate::scene::{Eye, Filter, Graphics, Quality, SceneSettings};

pub const NEAR: f32 = 0.05;
const FAR: f32 = 100_000.0;
/// The blur of the horizon at the strongest depth of field, as a fraction of the picture's height.
const HORIZON_BLUR: f32 = 0.035;
/// The largest radius of the lens, in metres. A wider lens would look through walls beside the eye.
const WIDEST_APERTURE: f32 = 1.0;

pub fn plugin(app: &mut App) {
    app.init_resource::<Canvas>()
        .add_systems(Startup, spawn)
        .add_systems(Update, (follow_eye, aim_at_target, set_effects).chain().in_set(Step::Show))
        .add_systems(
            PostUpdate,
            keep_shape
                .after(CameraUpdateSystems)
                .before(VisibilitySystems::UpdateFrusta)
                .before(SimulationLightSystems::UpdateDirectionalLightCascades),
        );
}

#[derive(Component)]
pub struct SceneCamera;

/// Which pictures an entity is in.
#[derive(Clone, Copy)]
pub enum Layer {
    World,
    /// What the sea mirrors.
    Reflection,
    /// Aids to building, which photos leave out.
    Overlay,
}

impl Layer {
    pub fn only(self) -> RenderLayers {
        RenderLayers::layer(self as usize)
    }

    pub fn mirrored() -> RenderLayers {
        Self::World.only().with(Self::Reflection as usize)
    }
}

/// The live picture of the world.
#[derive(Resource)]
pub struct Canvas {
    pub image: Handle<Image>,
    size: UVec2,
    /// The size that the picture is stretched to, if it is shown in a window.
    pub stretched_size: UVec2,
    /// Whether drawing is paused, so that the last picture stays.
    pub is_paused: bool,
}

impl Canvas {
    pub fn resize(&mut self, size: UVec2, images: &mut Assets<Image>) {
        if size != self.size {
            (self.image, self.size) = (images.add(render_target(size, TextureFormat::Rgba8UnormSrgb)), size);
        }
    }

    pub fn size(&self) -> UVec2 {
        self.size
    }

    /// Returns the size at which the player sees the picture.
    pub fn full_size(&self) -> UVec2 {
        self.size.max(self.stretched_size)
    }
}

impl FromWorld for Canvas {
    fn from_world(world: &mut World) -> Self {
        let mut canvas =
            Self { image: default(), size: UVec2::ZERO, stretched_size: UVec2::ZERO, is_paused: false };
        canvas.resize(UVec2::splat(32), &mut world.resource_mut());
        canvas
    }
}

pub fn render_target(size: UVec2, format: TextureFormat) -> Image {
    let size = Extent3d { width: size.x.max(1), height: size.y.max(1), depth_or_array_layers: 1 };
    let mut image = Image::new_uninit(size, TextureDimension::D2, format, RenderAssetUsages::default());
    image.texture_descriptor.usage |= TextureUsages::RENDER_ATTACHMENT;
    image
}

fn spawn(mut commands: Commands, canvas: Res<Canvas>, profile: Res<Profile>) {
    // The sky covers every pixel. Clearing first is free on a GPU, and takes milliseconds in software.
    let clear_color = if *profile == Profile::Software { ClearColorConfig::None } else { Color::NONE.into() };
    let depth_usages = TextureUsages::RENDER_ATTACHMENT | TextureUsages::TEXTURE_BINDING;
    commands.spawn((
        SceneCamera,
        Camera3d { depth_texture_usages: depth_usages.into(), ..default() },
        Camera { order: -1, clear_color, msaa_writeback: MsaaWriteback::Off, ..default() },
        RenderTarget::from(canvas.image.clone()),
        Layer::World.only(),
        ShadowLodOrigin,
        Hdr,
        // The grade pass does the tone mapping and the dithering.
        Tonemapping::None,
        DebandDither::Disabled,
    ));
}

/// Moves the camera to the eye. Each sample of a fine photo looks through another part of the lens, which blurs what is
/// out of focus.
fn follow_eye(
    eye: Res<Eye>,
    scene: Res<SceneSettings>,
    shot: Res<Shot>,
    camera: Single<(&mut Transform, &mut Projection, &mut Camera), With<SceneCamera>>,
) {
    let (mut transform, mut projection, mut camera) = camera.into_inner();
    let half_height = scene.lens.focus * (eye.shown_fov().to_radians() / 2.0).tan();
    let on_lens = shot.lens_jitter() * (HORIZON_BLUR * scene.lens.blur * half_height).min(WIDEST_APERTURE);
    *transform = Transform::from_translation(eye.position + eye.rotation() * on_lens.extend(0.0))
        .with_rotation(eye.rotation());
    if let Projection::Perspective(lens) = &mut *projection {
        (lens.fov, lens.near, lens.far) = (eye.shown_fov().to_radians(), NEAR, FAR);
        lens.near_clip_plane = Vec4::new(0.0, 0.0, -1.0, -NEAR);
    }
    let shift = on_lens * Vec2::new(-1.0, 1.0) / half_height * shot.picture.y as f32 / 2.0;
    let part = SubCameraView {
        full_size: shot.picture,
        offset: shot.origin.as_vec2() + shift + shot.pixel_jitter(),
        size: shot.size,
    };
    camera.sub_camera_view = (shot.is_tile() || shot.sample.is_some()).then_some(part);
}

/// Restores the whole picture's aspect ratio. Bevy takes it from the tile, which would give each tile other shadow
/// maps.
fn keep_shape(shot: Res<Shot>, mut projection: Single<&mut Projection, With<SceneCamera>>) {
    if let Projection::Perspective(lens) = &mut **projection {
        lens.aspect_ratio = shot.picture.x as f32 / shot.picture.y as f32;
    }
}

fn aim_at_target(
    shot: Res<Shot>,
    camera: Single<(&mut Camera, &mut RenderTarget, &mut RenderLayers), With<SceneCamera>>,
) {
    let (mut camera, mut target, mut layers) = camera.into_inner();
    camera.is_active = shot.is_drawn;
    if target.as_image() != Some(&shot.target) {
        *target = shot.target.clone().into();
    }
    layers.set_if_neq(if shot.is_photo {
        Layer::World.only()
    } else {
        Layer::World.only().with(Layer::Overlay as usize)
    });
}

fn set_effects(
    mut commands: Commands,
    scene: Res<SceneSettings>,
    graphics: Res<Graphics>,
    eye: Res<Eye>,
    adapter: Res<Adapter>,
    shot: Res<Shot>,
    camera: Single<(Entity, Has<DepthOfField>, Has<NormalPrepass>), With<SceneCamera>>,
) {
    let (camera, is_blurred, has_normals) = *camera;
    let mut camera = commands.entity(camera);
    if graphics.is_changed() {
        camera.insert(Msaa::from_samples(adapter.at_most(graphics.msaa).into()));
        match graphics.quality {
            Quality::Low => camera.insert((ShadowFilteringMethod::Hardware2x2, ClusterConfig::Single)),
            _ => camera.insert((ShadowFilteringMethod::Gaussian, ClusterConfig::default())),
        };
    }

    match (scene.filters.contains(&Filter::Outline), has_normals) {
        (true, false) => _ = camera.insert(NormalPrepass),
        (false, true) => _ = camera.remove::<NormalPrepass>(),
        _ => {}
    }
    if scene.lens.blur > 0.0 && shot.sample.is_none() {
        camera.insert(depth_of_field(&scene, &eye, &shot));
    } else if is_blurred {
        camera.remove::<DepthOfField>();
    }
}

/// Picks the aperture that blurs the horizon by a share of the picture, whatever the focus.
fn depth_of_field(scene: &SceneSettings, eye: &Eye, shot: &Shot) -> DepthOfField {
    let usual = DepthOfField::default();
    let focal_length = usual.sensor_height / 2.0 / (eye.shown_fov().to_radians() / 2.0).tan();
    // Bevy measures the blur relative to the tile's height, and not the picture's.
    let share = HORIZON_BLUR * scene.lens.blur * shot.picture.y as f32 / shot.size.y as f32;
    DepthOfField {
        mode: DepthOfFieldMode::Gaussian,
        focal_distance: scene.lens.focus,
        aperture_f_stops: focal_length.powi(2) / (usual.sensor_height * share * scene.lens.focus),
        max_circle_of_confusion_diameter: 1.5 * share * shot.size.y as f32,
        max_depth: 5000.0,
        ..usual
    }
}
