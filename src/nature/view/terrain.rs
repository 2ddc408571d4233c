//! The land's meshes: square tiles, which get coarser with distance where the difference cannot be seen.

use bevy::camera::primitives::Aabb;
use bevy::camera::visibility::NoAutoAabb;
use bevy::light::NotShadowCaster;
use bevy::platform::collections::HashMap;
use bevy::prelude::*;

use super::{GrowthBudget, Outdoors, StillGrowing};
use crate::build::land::{self, Land, LandWatcher, TILE, TileKey};
use crate::build::{Bounds, Build};
use crate::game::frame::Step;
use crate::platform::{Task, map_in_parallel};
use crate::render::{FacedMesh, Kind, Layer, Lod, MeshBuilder, MeshFaces, Surface, SurfaceLod, Surfaces};
use crate::scene::{Eye, Graphics, Quality};

/// A tile's meshes read the land this many metres beyond it.
const MARGIN: f32 = 9.0;
/// A tile uses a coarser mesh once its distance is this many times that mesh's error.
const DISTANCE_PER_ERROR: f32 = 110.0;
/// More changed tiles than this mean another island, which must appear together with what stands on it.
const MOST_IN_BACKGROUND: usize = 40;

pub fn plugin(app: &mut App) {
    app.add_systems(Startup, start).add_systems(
        Update,
        ((follow_land, show_seabed).in_set(Step::Show), set_shadows.in_set(Step::Refine)),
    );
}

#[derive(Resource)]
struct LandMeshes {
    /// The near and the distant surface.
    surfaces: [Handle<Surface>; 2],
    seabed: Entity,
    tiles: HashMap<(TileKey, Zone), Entity>,
}

/// The sea hides its bed from above, so most of the time the bed need not be drawn.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Zone {
    Dry,
    Seabed,
}

impl Zone {
    fn of(land: &Land, mut nodes: impl Iterator<Item = IVec2>) -> Self {
        if nodes.any(|node| land.node_height(node) > land.sea_level() - land::CREST) {
            Self::Dry
        } else {
            Self::Seabed
        }
    }
}

/// The parent of the seabed's tiles.
#[derive(Component)]
struct Seabed;

fn show_seabed(eye: Res<Eye>, build: Res<Build>, mut seabed: Single<&mut Visibility, With<Seabed>>) {
    seabed.set_if_neq(if build.land().shows_seabed(eye.position) {
        Visibility::Inherited
    } else {
        Visibility::Hidden
    });
}

/// Scenery that casts a shadow, except on low quality.
#[derive(Component)]
pub struct CostlyShadow;

fn set_shadows(mut commands: Commands, graphics: Res<Graphics>, casters: Query<(Entity, Ref<CostlyShadow>)>) {
    for (caster, _) in casters.iter().filter(|(_, marker)| graphics.is_changed() || marker.is_added()) {
        match graphics.quality {
            Quality::Low => commands.entity(caster).insert(NotShadowCaster),
            _ => commands.entity(caster).remove::<NotShadowCaster>(),
        };
    }
}

fn start(mut commands: Commands, outdoors: Res<Outdoors>, mut surfaces: Surfaces) {
    let surfaces = [Kind::Land, Kind::DistantLand]
        .map(|kind| surfaces.add_with(kind, |surface| surface.is_at_origin = true));
    let seabed = commands.spawn((Seabed, Transform::IDENTITY, Visibility::Hidden, ChildOf(outdoors.0))).id();
    commands.insert_resource(LandMeshes { surfaces, seabed, tiles: default() });
}

/// A tile's meshes, each with the distance up to which it is used.
struct TileMeshes {
    key: TileKey,
    zone: Zone,
    bounds: Bounds,
    levels: [(f32, Option<FacedMesh>); 4],
}

/// Meshes the tiles that have changed on another thread, and shows them in the next frame. A photo does not wait so long.
fn follow_land(
    mut commands: Commands,
    build: Res<Build>,
    outdoors: Res<Outdoors>,
    budget: GrowthBudget,
    mut growing: ResMut<StillGrowing>,
    mut meshes: ResMut<Assets<Mesh>>,
    mut faces: ResMut<MeshFaces>,
    mut shown: ResMut<LandMeshes>,
    mut watcher: Local<LandWatcher>,
    mut meshing: Local<Option<Task<Vec<TileMeshes>>>>,
) {
    let mut finished = meshing.take().map(Task::wait).unwrap_or_default();
    let (land, keys) =
        (build.land().clone(), Vec::from_iter(TileKey::touching(&watcher.changes(build.land()), MARGIN)));
    if budget.is_endless() || keys.len() > MOST_IN_BACKGROUND {
        finished.extend(map_in_parallel(&keys, |&key| mesh_tile(&land, key)).into_iter().flatten());
    } else if !keys.is_empty() {
        *meshing = Some(Task::spawn_urgent(move || {
            keys.into_iter().flat_map(|key| mesh_tile(&land, key)).collect()
        }));
        growing.0 = true;
    }
    for TileMeshes { key, zone, bounds, levels } in finished {
        shown.tiles.remove(&(key, zone)).into_iter().for_each(|old| commands.entity(old).despawn());
        if levels.iter().any(|(_, mesh)| mesh.is_some()) {
            let levels = levels.map(|(reach, mesh)| (reach, mesh.map(|mesh| faces.add(mesh, &mut meshes))));
            let parent = if zone == Zone::Dry { outdoors.0 } else { shown.seabed };
            let tile = commands.spawn((
                (Lod { bounds, meshes: levels.into() }, MeshMaterial3d(shown.surfaces[0].clone())),
                SurfaceLod::matte(bounds, f32::MAX, shown.surfaces.clone()),
                (Aabb::from_min_max(bounds.min - Vec3::Y, bounds.max), NoAutoAabb),
                (Layer::mirrored(), CostlyShadow, ChildOf(parent)),
            ));
            shown.tiles.insert((key, zone), tile.id());
        }
    }
}

fn mesh_tile(land: &Land, key: TileKey) -> [TileMeshes; 2] {
    let corner = key.corner();
    let points = nodes(corner, 1).map(|node| Bounds::around(point(land, node), Vec3::ZERO));
    let bounds = points.fold(Bounds::around(point(land, corner), Vec3::ZERO), Bounds::union);
    // Lighting may be computed per vertex, so the building ground stays finely meshed even where it is level.
    let is_built_on = land::distance_from_lawn(bounds.centre().xz()) == 0.0;
    let levels = [(1, 2, 50.0), (2, 4, 240.0), (4, 8, 0.0), (8, 8, 0.0)].map(|(step, next, lit)| {
        (step, (error(land, corner, next) * DISTANCE_PER_ERROR).max(lit * f32::from(is_built_on)))
    });
    // A sea stack is seen against the sky and has few triangles, so its tile stays fine. So does one with inland water,
    // or its banks would cover the water.
    let has_stack = land::is_near_stack(bounds.centre().xz(), TILE as f32 / 2.0);
    let has_water = key.nodes().any(|node| land.node_water(node).is_some());
    [Zone::Dry, Zone::Seabed].map(|zone| {
        let coarsest = match zone {
            Zone::Dry if has_water => 1,
            Zone::Dry if has_stack => 2,
            _ => TILE,
        };
        // A level that would repeat the one before it is left out.
        let mut levels = levels.map(|(step, reach)| {
            (reach, (step <= coarsest).then(|| tile(land, corner, step, zone)).flatten())
        });
        levels.iter_mut().skip(coarsest.ilog2() as usize).for_each(|(reach, _)| *reach = f32::MAX);
        TileMeshes { key, zone, bounds, levels }
    })
}

fn nodes(corner: IVec2, step: i32) -> impl Iterator<Item = IVec2> {
    let side = TILE / step + 1;
    (0..side * side).map(move |index| corner + IVec2::new(index % side, index / side) * step)
}

fn point(land: &Land, node: IVec2) -> Vec3 {
    Vec3::new(node.x as f32, land.node_height(node), node.y as f32)
}

/// Estimates how far a tile's mesh with this step deviates from the true land, in metres.
fn error(land: &Land, corner: IVec2, step: i32) -> f32 {
    let stray = |node: IVec2| {
        let diagonal = IVec2::new(step, -step) / 2;
        let between = (land.node_height(node + diagonal) + land.node_height(node - diagonal)) / 2.0;
        let seen = if between > land.sea_level() - 1.0 { 1.0 } else { 0.1 };
        (land.node_height(node) - between).abs() * seen
    };
    // The last term keeps some vertices even on level ground, for the looks that are lit per vertex.
    nodes(corner, 1).map(stray).fold(0.0, f32::max).min(0.9 * step as f32) + 0.03 * step as f32
}

/// Returns the depth of a tile's skirt at a node. It is short on level ground, since a hidden skirt still costs pixels.
fn skirt_depth(land: &Land, node: IVec2) -> f32 {
    let around = [4, -4, 8, -8].into_iter().flat_map(|step| [IVec2::X * step, IVec2::Y * step]);
    around.map(|step| land.node_height(node) - land.node_height(node + step)).fold(0.0, f32::max) + 0.02
}

/// Returns the mesh's triangles for occlusion culling, with each level run of a row merged into one rectangle.
fn occluders(mesh: &MeshBuilder) -> Vec<[Vec3; 3]> {
    let quad = |&[first, second]: &[[u32; 3]; 2]| {
        let ([a, b, c], [.., d]) = (mesh.corners(first), mesh.corners(second));
        [a, b, c, d]
    };
    let quads: Vec<_> = mesh.all_triangles().as_chunks().0.iter().map(quad).collect();
    let goes_on =
        |a: &[Vec3; 4], b: &[Vec3; 4]| a[1] == b[0] && a.iter().chain(b).all(|corner| corner.y == a[0].y);
    let rectangle = |run: &[[Vec3; 4]]| {
        let ([a, _, _, d], [_, b, c, _]) = (run[0], run[run.len() - 1]);
        [[a, b, c], [a, c, d]]
    };
    quads.chunk_by(goes_on).flat_map(rectangle).collect()
}

fn tile(land: &Land, corner: IVec2, step: i32, zone: Zone) -> Option<FacedMesh> {
    let mut mesh = MeshBuilder::default();
    let nodes: Vec<_> = nodes(corner, step).collect();
    for &node in &nodes {
        mesh.vertex(point(land, node), land.node_normal(node), Vec2::ZERO, 0);
    }
    let side = (TILE / step + 1) as u32;
    let zone_of = |indices: &[u32]| Zone::of(land, indices.iter().map(|&index| nodes[index as usize]));
    for first in (0..side * (side - 1)).filter(|index| index % side < side - 1) {
        let quad = [first + side, first + side + 1, first + 1, first];
        if zone_of(&quad) == zone {
            mesh.quad(quad);
        }
    }
    let occluders = if zone == Zone::Dry { occluders(&mesh) } else { Vec::new() };
    // A skirt hides the cracks against a neighbour with another step.
    let last = side - 1;
    for along in 0..last {
        let edges = [
            [along, along + 1],
            [along * side + last, (along + 1) * side + last],
            [last * side + along + 1, last * side + along],
            [(along + 1) * side, along * side],
        ];
        for [a, b] in edges.into_iter().filter(|edge| zone_of(edge) == zone) {
            let [below_a, below_b] = [a, b].map(|index| {
                let node = nodes[index as usize];
                mesh.vertex(
                    point(land, node) - Vec3::Y * skirt_depth(land, node),
                    land.node_normal(node),
                    Vec2::ZERO,
                    0,
                )
            });
            mesh.quad([a, b, below_b, below_a]);
        }
    }
    (!mesh.is_empty()).then(|| FacedMesh::new(mesh, occluders))
}
