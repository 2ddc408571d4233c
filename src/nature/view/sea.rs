//! The sea's mesh, which follows the eye, and the camera that draws what it mirrors.

use std::f32::consts::TAU;

use bevy::camera::visibility::NoFrustumCulling;
use bevy::camera::{Hdr, RenderTarget};
use bevy::core_pipeline::tonemapping::{DebandDither, Tonemapping};
use bevy::light::NotShadowCaster;
use bevy::prelude::*;
use bevy::render::render_resource::TextureFormat;

use super::Outdoors;
use crate::build::Build;
use crate::game::frame::Step;
use crate::render::{Kind, Layer, MeshBuilder, Shot, Surface, Surfaces, render_target};
use crate::scene::{Eye, Graphics, Quality, SceneSettings};

const RADIUS: f32 = 60_000.0;
/// Above this height the disc grows with the eye's height, so that its rim stays on the horizon.
const GROWS_ABOVE: f32 = 150.0;

pub fn plugin(app: &mut App) {
    app.add_systems(Startup, spawn).add_systems(Update, (follow_eye, mirror).in_set(Step::Show));
}

#[derive(Component)]
struct Sea;

#[derive(Component)]
struct MirrorCamera;

fn spawn(mut commands: Commands, outdoors: Res<Outdoors>, mut surfaces: Surfaces) {
    commands.spawn((
        (Sea, Mesh3d::default(), MeshMaterial3d(surfaces.add(Kind::Sea))),
        (NoFrustumCulling, NotShadowCaster, ChildOf(outdoors.0)),
    ));
    commands.spawn((
        (MirrorCamera, Camera3d::default(), Layer::Reflection.only()),
        Camera { order: -2, is_active: false, clear_color: Color::NONE.into(), ..default() },
        RenderTarget::None { size: UVec2::ONE },
        (Hdr, Msaa::Off, Tonemapping::None, DebandDither::Disabled),
    ));
}

/// Returns a disc of rings that grow farther apart with distance, out to the horizon.
fn disc(spokes: u32) -> Mesh {
    let mut radii = vec![0.0_f32];
    while let Some(&radius) = radii.last().filter(|&&radius| radius < RADIUS) {
        let growth = if radius < 110.0 { TAU / spokes as f32 } else { 1.2 };
        radii.push(radius + (radius * growth).max(64.0 / spokes as f32));
    }
    let mut mesh = MeshBuilder::default();
    for (ring, radius) in (0..).zip(radii) {
        for spoke in 0..spokes {
            let at = Vec2::from_angle(spoke as f32 / spokes as f32 * TAU) * radius;
            let index = mesh.vertex(Vec3::new(at.x, 0.0, at.y), Vec3::Y, Vec2::ZERO, 0);
            let next = ring * spokes + (spoke + 1) % spokes;
            if ring > 0 {
                mesh.quad([index - spokes, next - spokes, next, index]);
            }
        }
    }
    mesh.build()
}

fn follow_eye(
    eye: Res<Eye>,
    build: Res<Build>,
    graphics: Res<Graphics>,
    mut meshes: ResMut<Assets<Mesh>>,
    sea: Single<(&mut Transform, &mut Mesh3d), With<Sea>>,
) {
    let (mut transform, mut mesh) = sea.into_inner();
    let scale = Vec3::splat((eye.position.y / GROWS_ABOVE).max(1.0));
    transform.set_if_neq(
        Transform::from_translation(eye.position.with_y(build.land().sea_level())).with_scale(scale),
    );
    if graphics.is_changed() {
        mesh.0 = meshes.add(disc(graphics.quality.pick([32, 96, 160])));
    }
}

type MirrorParts<'a> = (&'a mut Camera, &'a mut RenderTarget, &'a mut Transform, &'a mut Projection);

/// On high quality a second camera looks up from under the water. Its picture is upside down.
fn mirror(
    eye: Res<Eye>,
    graphics: Res<Graphics>,
    scene: Res<SceneSettings>,
    shot: Res<Shot>,
    build: Res<Build>,
    mut images: ResMut<Assets<Image>>,
    mut surfaces: ResMut<Assets<Surface>>,
    camera: Single<MirrorParts, With<MirrorCamera>>,
    surface: Single<&MeshMaterial3d<Surface>, With<Sea>>,
) {
    let (mut camera, mut target, mut transform, mut projection) = camera.into_inner();
    camera.is_active = graphics.quality == Quality::High && scene.is_island() && shot.is_drawn;
    if !camera.is_active {
        return;
    }
    // Every tile of a photo reads the same picture.
    let size = (shot.picture / shot.picture.max_element().div_ceil(2048).max(2)).max(UVec2::ONE);
    if target.as_image().and_then(|image| images.get(image)).map(Image::size) != Some(size) {
        let picture = images.add(render_target(size, TextureFormat::Rgba16Float));
        *target = picture.clone().into();
        if let Some(mut surface) = surfaces.get_mut(&surface.0) {
            surface.picture = Some(picture);
        }
    }
    let depth = (eye.position.y - build.land().sea_level()).max(0.5);
    let mirrored = Eye {
        position: eye.position.with_y(build.land().sea_level() - depth),
        pitch: -eye.pitch,
        roll: -eye.roll,
        ..*eye
    };
    *transform = Transform::from_translation(mirrored.position).with_rotation(mirrored.rotation());
    if let Projection::Perspective(lens) = &mut *projection {
        lens.fov = eye.shown_fov().to_radians();
        // Clipping at the surface keeps the seabed out of the reflection.
        lens.near_clip_plane = (mirrored.rotation().inverse() * Vec3::Y).extend(0.2 - depth);
    }
}
