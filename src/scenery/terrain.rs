//! The land's meshes: square tiles, each coarser where that cannot be seen.

use bevy::camera::primitives::Aabb;
use bevy::camera::visibility::NoAutoAabb;
use bevy::light::NotShadowCaster;
use bevy::prelude::*;

use super::Outdoors;
use crate::build::Bounds;
use crate::frame::Step;
use crate::island::{self, sea};
use crate::render::{FacedMesh, Kind, Layer, Lod, MeshBuilder, MeshFaces, Surfaces};
use crate::scene::{Eye, Graphics, Quality};

const TILE: i32 = 32;
/// A tile gets coarser once the error of doing so is this many times smaller than its distance.
const DISTANCE_PER_ERROR: f32 = 110.0;

pub fn plugin(app: &mut App) {
    app.add_systems(Startup, spawn).add_systems(
        Update,
        (set_shadows.run_if(resource_changed::<Graphics>), show_seabed).in_set(Step::Show),
    );
}

/// The sea hides its bed from above, so most of the time the bed need not be drawn.
#[derive(Clone, Copy, PartialEq)]
enum Zone {
    Dry,
    Seabed,
}

impl Zone {
    fn of(mut nodes: impl Iterator<Item = IVec2>) -> Self {
        if nodes.any(|node| island::node_height(node) > sea::LEVEL - sea::CREST) {
            Self::Dry
        } else {
            Self::Seabed
        }
    }
}

/// The parent of the seabed's tiles.
#[derive(Component)]
struct Seabed;

fn show_seabed(eye: Res<Eye>, mut seabed: Single<&mut Visibility, With<Seabed>>) {
    seabed.set_if_neq(if sea::shows_bed(eye.position) { Visibility::Inherited } else { Visibility::Hidden });
}

/// Scenery that casts a shadow, except on low quality.
#[derive(Component)]
pub struct CostlyShadow;

fn set_shadows(mut commands: Commands, graphics: Res<Graphics>, casters: Query<Entity, With<CostlyShadow>>) {
    for caster in &casters {
        match graphics.quality {
            Quality::Low => commands.entity(caster).insert(NotShadowCaster),
            _ => commands.entity(caster).remove::<NotShadowCaster>(),
        };
    }
}

fn spawn(
    mut commands: Commands,
    outdoors: Res<Outdoors>,
    (mut meshes, mut faces): (ResMut<Assets<Mesh>>, ResMut<MeshFaces>),
    mut surfaces: Surfaces,
) {
    let surface = surfaces.add_with(Kind::Land, |surface| surface.is_at_origin = true);
    let seabed = commands.spawn((Seabed, Transform::IDENTITY, Visibility::Hidden, ChildOf(outdoors.0))).id();
    let count = 2 * island::HALF / TILE;
    for corner in
        (0..count * count).map(|index| IVec2::new(index % count, index / count) * TILE - island::HALF)
    {
        let Some(bounds) = Bounds::of_points(nodes(corner, 1).map(point)) else { continue };
        // Where people build, light may be found for each vertex, however level the ground is.
        let is_built_on = island::distance_from_ground(bounds.centre().xz()) == 0.0;
        let levels = [(1, 2, 50.0), (2, 4, 240.0), (4, 8, 0.0), (8, 8, 0.0)].map(|(step, next, lit)| {
            (step, (error(corner, next) * DISTANCE_PER_ERROR).max(lit * f32::from(is_built_on)))
        });
        for (zone, parent) in [(Zone::Dry, outdoors.0), (Zone::Seabed, seabed)] {
            // A stack is seen against the sky, and has few triangles.
            let has_stack =
                zone == Zone::Dry && island::is_near_stack(bounds.centre().xz(), TILE as f32 / 2.0);
            let coarsest = if has_stack { 2 } else { TILE };
            let meshes = levels.map(|(step, reach)| {
                (reach, tile(corner, step.min(coarsest), zone).map(|mesh| faces.add(mesh, &mut meshes)))
            });
            if meshes.iter().any(|(_, mesh)| mesh.is_some()) {
                commands.spawn((
                    (Lod { bounds, meshes: meshes.into() }, MeshMaterial3d(surface.clone())),
                    (Aabb::from_min_max(bounds.min - Vec3::Y, bounds.max), NoAutoAabb),
                    (Layer::mirrored(), CostlyShadow, ChildOf(parent)),
                ));
            }
        }
    }
}

fn nodes(corner: IVec2, step: i32) -> impl Iterator<Item = IVec2> {
    let side = TILE / step + 1;
    (0..side * side).map(move |index| corner + IVec2::new(index % side, index / side) * step)
}

fn point(node: IVec2) -> Vec3 {
    Vec3::new(node.x as f32, island::node_height(node), node.y as f32)
}

/// About how far a tile with this step strays from the true land.
fn error(corner: IVec2, step: i32) -> f32 {
    let stray = |node: IVec2| {
        let diagonal = IVec2::new(step, -step) / 2;
        let between = (island::node_height(node + diagonal) + island::node_height(node - diagonal)) / 2.0;
        let seen = if between > sea::LEVEL - 1.0 { 1.0 } else { 0.1 };
        (island::node_height(node) - between).abs() * seen
    };
    // The looks that light vertices need some even on level ground.
    nodes(corner, 1).map(stray).fold(0.0, f32::max).min(0.9 * step as f32) + 0.03 * step as f32
}

/// A skirt costs pixels even where it ends up hidden, so level ground has a short one.
fn skirt_depth(node: IVec2) -> f32 {
    let around = [4, -4, 8, -8].into_iter().flat_map(|step| [IVec2::X * step, IVec2::Y * step]);
    around.map(|step| island::node_height(node) - island::node_height(node + step)).fold(0.0, f32::max) + 0.02
}

/// The same surface, with each level stretch of a row as one rectangle.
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

fn tile(corner: IVec2, step: i32, zone: Zone) -> Option<FacedMesh> {
    let mut mesh = MeshBuilder::default();
    let nodes: Vec<_> = nodes(corner, step).collect();
    for &node in &nodes {
        mesh.vertex(point(node), island::node_normal(node), Vec2::ZERO, 0);
    }
    let side = (TILE / step + 1) as u32;
    let zone_of = |indices: &[u32]| Zone::of(indices.iter().map(|&index| nodes[index as usize]));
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
                    point(node) - Vec3::Y * skirt_depth(node),
                    island::node_normal(node),
                    Vec2::ZERO,
                    0,
                )
            });
            mesh.quad([a, b, below_b, below_a]);
        }
    }
    (!mesh.is_empty()).then(|| FacedMesh::new(mesh, occluders))
}
