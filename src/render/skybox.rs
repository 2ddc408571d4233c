//! The triangle that fills the screen behind everything else, and shows the sky's cube map.

use bevy::camera::visibility::NoFrustumCulling;
use bevy::light::NotShadowCaster;
use bevy::prelude::*;

use super::{Kind, MeshBuilder, Surfaces};

pub fn plugin(app: &mut App) {
    app.add_systems(Startup, spawn);
}

fn spawn(mut commands: Commands, mut meshes: ResMut<Assets<Mesh>>, mut surfaces: Surfaces) {
    let mut mesh = MeshBuilder::default();
    for corner in [Vec2::NEG_ONE, Vec2::new(3.0, -1.0), Vec2::new(-1.0, 3.0)] {
        mesh.vertex(corner.extend(0.0), Vec3::Y, Vec2::ZERO, 0);
    }
    mesh.triangles(0, &[[0, 1, 2]]);
    commands.spawn((
        Mesh3d(meshes.add(mesh.build())),
        MeshMaterial3d(surfaces.add(Kind::Sky)),
        NoFrustumCulling,
        NotShadowCaster,
    ));
}
