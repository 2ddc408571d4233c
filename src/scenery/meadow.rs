//! Long grass and wild flowers around the building ground, on medium and high quality.

use std::f32::consts::TAU;
use std::sync::Arc;

use bevy::camera::primitives::Aabb;
use bevy::camera::visibility::NoAutoAabb;
use bevy::light::NotShadowCaster;
use bevy::mesh::MeshTag;
use bevy::prelude::*;
use fastrand::Rng;

use super::Outdoors;
use crate::build::laying::footprint;
use crate::build::structure::Structure;
use crate::build::{Bounds, Build, Rgb};
use crate::frame::Step;
use crate::island::{self, turf_at};
use crate::noise::{Noise, ramp};
use crate::render::{Kind, Lod, Map, MeshBuilder, Surfaces, paint};
use crate::scene::{Filter, Graphics, Quality, SceneSettings};

const TILE: f32 = 12.0;
const TILES: i32 = 18;
/// The blades of a tuft, up to each distance. Beyond the last, the turf's texture is enough.
const LEVELS: [(f32, u32); 2] = [(36.0, 9), (80.0, 3)];
const PETALS: [u32; 4] = [0xfff6e8, 0xffd24a, 0xf08cb8, 0xa88cf0];

pub fn plugin(app: &mut App) {
    app.add_systems(
        Update,
        (
            follow_quality.run_if(resource_changed::<Graphics>.or_eager(resource_changed::<SceneSettings>)),
            grow_around_structures,
        )
            .chain()
            .in_set(Step::Show),
    );
}

#[derive(Component)]
struct Patch {
    tufts: Vec<Tuft>,
    /// The structures that it was last grown around.
    avoided: Option<Vec<Arc<Structure>>>,
}

#[derive(Clone, Copy)]
struct Tuft {
    root: Vec3,
    height: f32,
    color: Rgb,
    petals: Option<Rgb>,
}

fn follow_quality(
    mut commands: Commands,
    (graphics, scene, outdoors): (Res<Graphics>, Res<SceneSettings>, Res<Outdoors>),
    mut surfaces: Surfaces,
    mut meadow: Local<Option<Entity>>,
) {
    // Ink around each blade would be a black scribble.
    let is_wanted = graphics.quality > Quality::Low && !scene.filters.contains(&Filter::Outline);
    if let Some(sown) = *meadow {
        commands.entity(sown).insert(if is_wanted { Visibility::Inherited } else { Visibility::Hidden });
    }
    if !is_wanted || meadow.is_some() {
        return;
    }
    let parent = *meadow
        .insert(commands.spawn((Transform::IDENTITY, Visibility::default(), ChildOf(outdoors.0))).id());
    let surface = surfaces.add(Kind::Plant);
    for tufts in (0..TILES * TILES).map(tufts_in) {
        let roots = tufts.iter().map(|tuft| Bounds::around(tuft.root, Vec3::ONE));
        let Some(bounds) = Bounds::enclosing(roots) else { continue };
        // A plant sways more the higher it is above its origin.
        let origin = bounds.centre().with_y(bounds.min.y);
        commands.spawn((
            (
                Transform::from_translation(origin),
                Lod { bounds, meshes: Vec::new() },
                Patch { tufts, avoided: None },
            ),
            (MeshMaterial3d(surface.clone()), MeshTag(paint(Rgb::WHITE, 0))),
            (
                Aabb::from_min_max(bounds.min - origin, bounds.max - origin),
                NoAutoAabb,
                NotShadowCaster,
                ChildOf(parent),
            ),
        ));
    }
}

fn grow_around_structures(
    build: Res<Build>,
    mut patches: Query<(&mut Patch, &mut Lod, &Transform)>,
    mut meshes: ResMut<Assets<Mesh>>,
) {
    for (mut patch, mut lod, place) in
        patches.iter_mut().filter(|(patch, ..)| build.is_changed() || patch.avoided.is_none())
    {
        let near: Vec<_> =
            build.structures_near(lod.bounds).map(|(_, structure)| structure.clone()).collect();
        if patch.avoided.as_ref() == Some(&near) {
            continue;
        }
        let tufts = uncovered(&patch.tufts, &near);
        let levels = LEVELS.map(|(reach, blades)| {
            (reach, (!tufts.is_empty()).then(|| meshes.add(grow(&tufts, place.translation, blades))))
        });
        lod.meshes = levels.into_iter().chain([(f32::MAX, None)]).collect();
        patch.avoided = Some(near);
    }
}

fn uncovered(tufts: &[Tuft], structures: &[Arc<Structure>]) -> Vec<Tuft> {
    let footprints: Vec<_> = structures.iter().map(|structure| footprint(structure)).collect();
    tufts.iter().filter(|tuft| !footprints.iter().any(|covers| covers(tuft.root))).copied().collect()
}

fn tufts_in(tile: i32) -> Vec<Tuft> {
    let mut random = Rng::with_seed(tile as u64);
    let corner = (IVec2::new(tile % TILES, tile / TILES) - TILES / 2).as_vec2() * TILE;
    let tuft = |_| {
        let at = corner + Vec2::new(random.f32(), random.f32()) * TILE;
        let (root, from_ground) =
            (Vec3::new(at.x, island::height(at), at.y), island::distance_from_ground(at));
        // It is thickest where it softens the building ground's straight edge.
        let share = 0.1 + 0.9 * ramp(5.0, 1.5, from_ground);
        if from_ground < 0.2 || root.y < -0.9 || random.f32() > share || island::normal(at).y < 0.86 {
            return None;
        }
        let lushness =
            ramp(-0.25, 0.35, Noise::new(110).smooth(at / 3.3)) * ramp(0.3, 0.6, turf_at(at) + 0.3 * share);
        let dryness = ramp(-0.4, 0.5, Noise::new(111).smooth(at / 8.0)) * 0.7 + 0.3 * random.f32();
        let petals = Rgb::hex(PETALS[(Noise::new(112).cell(at / 5.0).value * 3.99) as usize]);
        (random.f32() < lushness).then(|| Tuft {
            root,
            height: 0.25 + 0.5 * lushness * random.f32(),
            color: Rgb::from_unit(Vec3::new(0.42, 0.6, 0.27).lerp(Vec3::new(0.72, 0.7, 0.34), dryness)),
            petals: (random.f32() < 0.22).then_some(petals),
        })
    };
    (0..1100).filter_map(tuft).collect()
}

fn grow(tufts: &[Tuft], origin: Vec3, blades: u32) -> Mesh {
    let (mut mesh, mut random) = (MeshBuilder::default(), Rng::with_seed(3));
    // Each corner has its place in the leaves' map, which is darker toward v = 0.
    let mut triangle = |corners: [(Vec3, f32); 3], color| {
        mesh.triangles(mesh.next_index(), &[[0, 1, 2]]);
        for (corner, v) in corners {
            mesh.vertex(corner - origin, Vec3::Y, Vec2::new(0.3, v), paint(color, Map::Leaves as u8));
        }
    };
    for &Tuft { root, height, color, petals } in tufts {
        for _ in 0..blades {
            let out = Quat::from_rotation_y(random.f32() * TAU) * Vec3::X;
            let (foot, across) = (
                root + out * 0.16 * random.f32() - Vec3::Y * 0.05,
                out.cross(Vec3::Y) * 0.12 / (blades as f32).sqrt(),
            );
            let tip = foot + (Vec3::Y + out * 0.55 * random.f32()) * height * (0.6 + 0.5 * random.f32());
            triangle([(foot - across, 0.25), (foot + across, 0.25), (tip, 0.9)], color);
        }
        if let Some(petals) = petals {
            let head = root + Vec3::Y * (height + 0.05);
            let rim = |step: u32| {
                head + Quat::from_rotation_y(step as f32 * TAU / 5.0) * Vec3::new(0.065, 0.03, 0.0)
            };
            triangle([(root - Vec3::X * 0.02, 0.3), (root + Vec3::X * 0.02, 0.3), (head, 0.7)], color);
            (0..5).for_each(|step| {
                triangle([(head - Vec3::Y * 0.04, 0.7), (rim(step), 0.9), (rim(step + 1), 0.9)], petals)
            });
        }
    }
    mesh.build()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_grass_grows_through_a_path() {
        use crate::build::structure::{Form, Path};
        let tufts: Vec<_> = (0..TILES * TILES).flat_map(tufts_in).collect();
        let points = [-30.0, 30.0].map(|z| Vec3::new(island::GROUND + 1.5, 0.0, z)).into();
        let path = Structure::new(Form::Path(Path { points, width: 2.0, style: default() }));
        let on_path = |tufts: &[Tuft]| {
            tufts
                .iter()
                .filter(|tuft| (tuft.root.x - island::GROUND - 1.5).abs() < 1.0 && tuft.root.z.abs() < 30.0)
                .count()
        };
        let left = uncovered(&tufts, &[path.into()]);
        assert!(on_path(&tufts) > 20 && on_path(&left) == 0 && left.len() > tufts.len() / 2);
    }

    #[test]
    fn grass_grows_all_around_the_building_ground_and_never_on_it() {
        let roots: Vec<_> = (0..TILES * TILES).flat_map(tufts_in).map(|tuft| tuft.root.xz()).collect();
        assert!(roots.iter().all(|&root| island::distance_from_ground(root) > 0.0));
        for side in [Vec2::X, Vec2::Y, Vec2::NEG_X, Vec2::NEG_Y] {
            assert!(roots.iter().any(|root| root.distance(side * island::GROUND) < 10.0), "{side}");
        }
    }
}
