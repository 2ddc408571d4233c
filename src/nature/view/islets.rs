//! Other islands on the horizon, which give the haze something to show depth with.

use std::f32::consts::TAU;

use bevy::camera::primitives::Aabb;
use bevy::camera::visibility::NoAutoAabb;
use bevy::light::NotShadowCaster;
use bevy::prelude::*;

use super::Outdoors;
use crate::build::land::Land;
use crate::common::noise::Noise;
use crate::render::{Kind, MeshBuilder, Surfaces};

/// The centre, radius and height of each islet.
const ISLETS: [(Vec2, f32, f32); 6] = [
    (Vec2::new(760.0, -1150.0), 260.0, 62.0),
    (Vec2::new(620.0, -2100.0), 330.0, 58.0),
    (Vec2::new(-520.0, -1900.0), 300.0, 50.0),
    (Vec2::new(1250.0, 420.0), 380.0, 110.0),
    (Vec2::new(-500.0, 1300.0), 420.0, 130.0),
    (Vec2::new(-1500.0, 250.0), 300.0, 70.0),
];
const SPOKES: u32 = 28;
const RINGS: u32 = 8;

pub fn plugin(app: &mut App) {
    app.add_systems(Startup, spawn);
}

fn spawn(
    mut commands: Commands,
    outdoors: Res<Outdoors>,
    mut meshes: ResMut<Assets<Mesh>>,
    mut surfaces: Surfaces,
) {
    // The islets are the same for every island, so they use the default sea level.
    let land = Land::default();
    let surface = surfaces.add_with(Kind::DistantLand, |surface| surface.is_at_origin = true);
    for (centre, radius, peak) in ISLETS {
        let height = |at: Vec2| {
            let mass = 1.0 - at.distance(centre) / radius;
            land.sea_level() - 4.0 + peak * mass * (0.35 + 1.3 * Noise::new(90).ridged(at / 190.0, 3))
        };
        let mut mesh = MeshBuilder::default();
        for index in 0..(RINGS + 1) * SPOKES {
            let (ring, spoke) = (index / SPOKES, index % SPOKES);
            let at = centre
                + Vec2::from_angle(spoke as f32 / SPOKES as f32 * TAU) * radius * ring as f32 / RINGS as f32;
            let rise = |step: Vec2| height(at + step * 10.0) - height(at - step * 10.0);
            let normal = Vec3::new(-rise(Vec2::X), 12.0, -rise(Vec2::Y)).normalize();
            mesh.vertex(Vec3::new(at.x, height(at), at.y), normal, Vec2::ZERO, 0);
            if ring < RINGS {
                let next = ring * SPOKES + (spoke + 1) % SPOKES;
                mesh.quad([index, next, next + SPOKES, index + SPOKES]);
            }
        }
        commands.spawn((
            Mesh3d(meshes.add(mesh.build())),
            MeshMaterial3d(surface.clone()),
            Aabb {
                center: Vec3A::new(centre.x, 0.0, centre.y),
                half_extents: Vec3A::new(radius, 2.0 * peak, radius),
            },
            (NoAutoAabb, NotShadowCaster, ChildOf(outdoors.0)),
        ));
    }
}
