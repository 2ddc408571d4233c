//! On high quality, cameras under the sea and under the nearest pond draw what the water mirrors, upside down.

use bevy::camera::{Hdr, RenderTarget};
use bevy::core_pipeline::tonemapping::{DebandDither, Tonemapping};
use bevy::prelude::*;
use bevy::render::render_resource::TextureFormat;

use crate::build::Build;
use crate::game::frame::Step;
use crate::render::{Layer, MirroredPond, Shot, Surface, render_target};
use crate::scene::{Eye, Graphics, Quality, SceneSettings};
use bevy::camera::visibility::RenderLayers;

/// A pond that is farther away than this many metres mirrors only the sky.
const FARTHEST_POND: f32 = 120.0;

pub fn plugin(app: &mut App) {
    app.add_systems(Update, mirror.in_set(Step::Show));
}

/// A camera that draws a reflection, with the surface that shows it.
#[derive(Component)]
#[require(Camera3d, Hdr, Msaa::Off, Tonemapping::None, DebandDither::Disabled)]
#[require(Camera { is_active: false, clear_color: Color::NONE.into(), ..default() })]
#[require(RenderTarget = RenderTarget::None { size: UVec2::ONE }, RenderLayers = Layer::Reflection.only())]
pub enum MirroredIn {
    Sea(Handle<Surface>),
    Pond(Handle<Surface>),
}

/// Returns the level of the nearest pond that is below the eye and not behind it.
fn nearest_pond(build: &Build, eye: &Eye) -> Option<f32> {
    let shores =
        build.waterways().filter(|waterway| waterway.is_pond).flat_map(|pond| pond.course.iter().step_by(3));
    let in_view = shores.filter(|&&point| {
        let offset = point - eye.position;
        offset.y < 0.0 && offset.length() < FARTHEST_POND && offset.dot(*eye.ray().direction) > 0.0
    });
    in_view.min_by(|a, b| a.distance(eye.position).total_cmp(&b.distance(eye.position))).map(|point| point.y)
}

fn mirror(
    eye: Res<Eye>,
    graphics: Res<Graphics>,
    scene: Res<SceneSettings>,
    shot: Res<Shot>,
    build: Res<Build>,
    mut images: ResMut<Assets<Image>>,
    mut surfaces: ResMut<Assets<Surface>>,
    mut pond: ResMut<MirroredPond>,
    mut cameras: Query<(&MirroredIn, &mut Camera, &mut RenderTarget, &mut Transform, &mut Projection)>,
) {
    let is_wanted = graphics.quality == Quality::High && scene.is_island() && shot.is_drawn;
    pond.level = is_wanted.then(|| nearest_pond(&build, &eye)).flatten();
    for (water, mut camera, mut target, mut transform, mut projection) in &mut cameras {
        let (surface, level, order) = match water {
            MirroredIn::Sea(surface) => (surface, is_wanted.then(|| build.land().sea_level()), -2),
            MirroredIn::Pond(surface) => (surface, pond.level, -3),
        };
        (camera.is_active, camera.order) = (level.is_some(), order);
        let Some(level) = level else { continue };
        // Every tile of a photo reads the same picture.
        let size = (shot.picture / shot.picture.max_element().div_ceil(2048).max(2)).max(UVec2::ONE);
        if target.as_image().and_then(|image| images.get(image)).map(Image::size) != Some(size) {
            let picture = images.add(render_target(size, TextureFormat::Rgba16Float));
            *target = picture.clone().into();
            if let Some(mut surface) = surfaces.get_mut(surface) {
                surface.picture = Some(picture);
            }
        }
        let depth = (eye.position.y - level).max(0.5);
        let mirrored =
            Eye { position: eye.position.with_y(level - depth), pitch: -eye.pitch, roll: -eye.roll, ..*eye };
        *transform = Transform::from_translation(mirrored.position).with_rotation(mirrored.rotation());
        if let Projection::Perspective(lens) = &mut *projection {
            lens.fov = eye.shown_fov().to_radians();
            // Clipping at the surface keeps the bed out of the reflection.
            lens.near_clip_plane = (mirrored.rotation().inverse() * Vec3::Y).extend(0.2 - depth);
        }
    }
}
