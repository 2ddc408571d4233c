//! The camera that draws the world into an image, for the window to show or a photo to keep.

use bevy::asset::RenderAssetUsages;
use bevy::camera::visibility::RenderLayers;
use bevy::camera::{Hdr, RenderTarget, ShadowLodOrigin};
use bevy::core_pipeline::prepass::NormalPrepass;
use bevy::core_pipeline::tonemapping::{DebandDither, Tonemapping};
use bevy::light::ShadowFilteringMethod;
use bevy::light::cluster::ClusterConfig;
use bevy::post_process::bloom::Bloom;
use bevy::post_process::dof::{DepthOfField, DepthOfFieldMode};
use bevy::prelude::*;
use bevy::render::render_resource::{Extent3d, TextureDimension, TextureFormat, TextureUsages};

use super::{Adapter, Shutter};
use crate::frame::Step;
use crate::scene::{Eye, Filter, Graphics, Quality, SceneSettings};

pub const NEAR: f32 = 0.05;
const FAR: f32 = 100_000.0;

pub fn plugin(app: &mut App) {
    app.init_resource::<Canvas>()
        .add_systems(Startup, spawn)
        .add_systems(Update, (follow_eye, aim_at_target, set_effects).chain().in_set(Step::Show));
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
    /// The last picture stays, and nothing is drawn.
    pub standing: bool,
}

impl Canvas {
    pub fn resize(&mut self, size: UVec2, images: &mut Assets<Image>) {
        if size != self.size {
            (self.image, self.size) = (images.add(render_target(size, TextureFormat::Rgba8UnormSrgb)), size);
        }
    }

    /// The size that is being drawn in this frame.
    pub fn drawn_size(&self, shutter: &Shutter) -> UVec2 {
        shutter.target().map_or(self.size, |(_, size)| size)
    }
}

impl FromWorld for Canvas {
    fn from_world(world: &mut World) -> Self {
        let mut canvas = Self { image: default(), size: UVec2::ZERO, standing: false };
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

fn spawn(mut commands: Commands, canvas: Res<Canvas>) {
    let depth_usages = TextureUsages::RENDER_ATTACHMENT | TextureUsages::TEXTURE_BINDING;
    commands.spawn((
        SceneCamera,
        Camera3d { depth_texture_usages: depth_usages.into(), ..default() },
        Camera { order: -1, clear_color: Color::NONE.into(), ..default() },
        RenderTarget::from(canvas.image.clone()),
        Layer::World.only(),
        ShadowLodOrigin,
        Hdr,
        // The grade does both.
        Tonemapping::None,
        DebandDither::Disabled,
    ));
}

fn follow_eye(eye: Res<Eye>, camera: Single<(&mut Transform, &mut Projection), With<SceneCamera>>) {
    let (mut transform, mut projection) = camera.into_inner();
    *transform = Transform::from_translation(eye.position).with_rotation(eye.rotation());
    if let Projection::Perspective(lens) = &mut *projection {
        (lens.fov, lens.near, lens.far) = (eye.shown_fov().to_radians(), NEAR, FAR);
        lens.near_clip_plane = Vec4::new(0.0, 0.0, -1.0, -NEAR);
    }
}

fn aim_at_target(
    canvas: Res<Canvas>,
    shutter: Res<Shutter>,
    camera: Single<(&mut Camera, &mut RenderTarget, &mut RenderLayers), With<SceneCamera>>,
) {
    let (mut camera, mut target, mut layers) = camera.into_inner();
    camera.is_active = !canvas.standing;
    let (image, shown) = match shutter.target() {
        Some((photo, _)) => (photo, Layer::World.only()),
        None => (&canvas.image, Layer::World.only().with(Layer::Overlay as usize)),
    };
    if target.as_image() != Some(image) {
        *target = image.clone().into();
    }
    layers.set_if_neq(shown);
}

fn set_effects(
    mut commands: Commands,
    (scene, graphics, eye): (Res<SceneSettings>, Res<Graphics>, Res<Eye>),
    (adapter, canvas, shutter): (Res<Adapter>, Res<Canvas>, Res<Shutter>),
    camera: Single<(Entity, Has<Bloom>, Has<NormalPrepass>), With<SceneCamera>>,
) {
    let (camera, has_bloom, has_normals) = *camera;
    let mut camera = commands.entity(camera);
    if graphics.is_changed() {
        camera.insert(Msaa::from_samples(adapter.at_most(graphics.msaa).into()));
        match graphics.quality {
            Quality::Low => camera.insert((ShadowFilteringMethod::Hardware2x2, ClusterConfig::Single)),
            _ => camera.insert((ShadowFilteringMethod::Gaussian, ClusterConfig::default())),
        };
    }

    let size = canvas.drawn_size(&shutter);
    // Bloom sizes its textures by the picture's shape, and a sliver would make them too large.
    let blooms =
        graphics.quality > Quality::Low && scene.is_island() && size.max_element() < 8 * size.min_element();
    match (blooms, has_bloom) {
        (true, false) => {
            _ = camera.insert(Bloom { intensity: 0.07, max_mip_dimension: 256, ..Bloom::NATURAL })
        }
        (false, true) => _ = camera.remove::<Bloom>(),
        _ => {}
    }
    match (scene.filters.contains(&Filter::Outline), has_normals) {
        (true, false) => _ = camera.insert(NormalPrepass),
        (false, true) => _ = camera.remove::<NormalPrepass>(),
        _ => {}
    }
    if scene.lens.blur > 0.0 {
        camera.insert(depth_of_field(&scene, &eye, size.y));
    } else if scene.is_changed() {
        camera.remove::<DepthOfField>();
    }
}

/// Picks the aperture that blurs the horizon by a share of the picture, whatever the focus.
fn depth_of_field(scene: &SceneSettings, eye: &Eye, height: u32) -> DepthOfField {
    let usual = DepthOfField::default();
    let focal_length = usual.sensor_height / 2.0 / (eye.shown_fov().to_radians() / 2.0).tan();
    let share = 0.035 * scene.lens.blur;
    DepthOfField {
        mode: DepthOfFieldMode::Gaussian,
        focal_distance: scene.lens.focus,
        aperture_f_stops: focal_length.powi(2) / (usual.sensor_height * share * scene.lens.focus),
        max_circle_of_confusion_diameter: 1.5 * share * height as f32,
        max_depth: 5000.0,
        ..usual
    }
}
