//! The meshes of ponds and streams. They share the land's nodes, so the water meets its banks without a gap.

use bevy::camera::primitives::Aabb;
use bevy::camera::visibility::NoAutoAabb;
use bevy::light::NotShadowCaster;
use bevy::platform::collections::HashMap;
use bevy::prelude::*;

use super::Outdoors;
use super::mirrors::MirroredIn;
use crate::build::land::{Land, LandWatcher, TileKey};
use crate::build::{Bounds, Build, Rgb};
use crate::game::frame::Step;
use crate::render::{Kind, MeshBuilder, Surface, Surfaces, paint};

/// The foam below a fall reaches this many metres downstream.
const FOAM_REACH: f32 = 3.0;

pub fn plugin(app: &mut App) {
    app.add_systems(Startup, start).add_systems(Update, follow_land.in_set(Step::Show));
}

#[derive(Resource)]
struct WaterMeshes {
    surface: Handle<Surface>,
    tiles: HashMap<TileKey, Entity>,
}

fn start(mut commands: Commands, mut surfaces: Surfaces) {
    let surface = surfaces.add(Kind::InlandWater);
    commands.spawn(MirroredIn::Pond(surface.clone()));
    commands.insert_resource(WaterMeshes { surface, tiles: default() });
}

fn follow_land(
    mut commands: Commands,
    build: Res<Build>,
    outdoors: Res<Outdoors>,
    mut meshes: ResMut<Assets<Mesh>>,
    mut shown: ResMut<WaterMeshes>,
    mut watcher: Local<LandWatcher>,
) {
    for key in TileKey::touching(&watcher.changes(build.land()), FOAM_REACH + 1.0) {
        shown.tiles.remove(&key).into_iter().for_each(|old| commands.entity(old).despawn());
        let mesh = tile(build.land(), key);
        let corners = mesh.all_triangles().iter().flat_map(|&triangle| mesh.corners(triangle));
        if let Some(Bounds { min, max }) = Bounds::of_points(corners) {
            let water = (Mesh3d(meshes.add(mesh.build())), MeshMaterial3d(shown.surface.clone()));
            let entity = commands.spawn((
                water,
                Aabb::from_min_max(min, max),
                NoAutoAabb,
                NotShadowCaster,
                ChildOf(outdoors.0),
            ));
            shown.tiles.insert(key, entity.id());
        }
    }
}

fn tile(land: &Land, key: TileKey) -> MeshBuilder {
    let (mut mesh, mut indices) = (MeshBuilder::default(), HashMap::new());
    for first in key.nodes() {
        let corners = [IVec2::Y, IVec2::ONE, IVec2::X, IVec2::ZERO].map(|step| first + step);
        let [Some(a), Some(b), Some(c), Some(d)] = corners.map(|node| Some((node, land.node_water(node)?)))
        else {
            continue;
        };
        if [a, b, c, d]
            .iter()
            .any(|&(node, level)| level > land.node_height(node) && level > land.sea_level() + 0.01)
        {
            let quad = [a, b, c, d].map(|(node, level)| {
                *indices.entry(node).or_insert_with(|| vertex(&mut mesh, land, node, level))
            });
            mesh.quad(quad);
        }
    }
    mesh
}

/// Adds a vertex. `inland_water.wgsl` says what its uv and its colour hold.
fn vertex(mesh: &mut MeshBuilder, land: &Land, node: IVec2, level: f32) -> u32 {
    let (at, level_of) = (node.as_vec2(), |other: IVec2| land.node_water(other).unwrap_or(level));
    let rise = |step: IVec2| level_of(node + step) - level_of(node - step);
    let normal = Vec3::new(-rise(IVec2::X), 2.0, -rise(IVec2::Y)).normalize();
    // White water runs on for a little below a drop, and spreads over a pond.
    let rings = [1.0, 2.0, FOAM_REACH]
        .into_iter()
        .flat_map(|reach| (0..8).map(move |way| (reach, Vec2::from_angle(way as f32 * 0.785))));
    let above = rings.map(|(reach, way)| {
        (level_of((at + way * reach).round().as_ivec2()) - level) / (reach * reach.sqrt())
    });
    let foam = (above.fold(0.0, f32::max) - 0.12).clamp(0.0, 1.0);
    let depth = ((level - land.node_height(node) + 1.0) / 4.0).clamp(0.0, 1.0);
    let traits = Rgb::from_linear(Vec3::new(depth, foam, 0.0));
    mesh.vertex(Vec3::new(at.x, level, at.y), normal, land.current(at).xz(), paint(traits, 0))
}
