//! The sea's mesh, which follows the eye.

use std::f32::consts::TAU;

use bevy::camera::visibility::NoFrustumCulling;
use bevy::light::NotShadowCaster;
use bevy::prelude::*;

use super::Outdoors;
use super::mirrors::MirroredIn;
use crate::build::Build;
use crate::game::frame::Step;
use crate::render::{Kind, MeshBuilder, Surfaces};
use crate::scene::{Eye, Graphics};

const RADIUS: f32 = 60_000.0;
/// Above this height the disc grows with the eye's height, so that its rim stays on the horizon.
const GROWS_ABOVE: f32 = 150.0;

pub fn plugin(app: &mut App) {
    app.add_systems(Startup, spawn).add_systems(Update, follow_eye.in_set(Step::Show));
}

#[derive(Component)]
struct Sea;

fn spawn(mut commands: Commands, outdoors: Res<Outdoors>, mut surfaces: Surfaces) {
    let surface = surfaces.add(Kind::Sea);
    commands.spawn((
        (Sea, Mesh3d::default(), MeshMaterial3d(surface.clone())),
        (NoFrustumCulling, NotShadowCaster, ChildOf(outdoors.0)),
    ));
    commands.spawn(MirroredIn::Sea(surface));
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
