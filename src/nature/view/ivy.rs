//! Draws the ivy on the structures near the eye.

use bevy::camera::primitives::Aabb;
use bevy::camera::visibility::NoAutoAabb;
use bevy::light::NotShadowCaster;
use bevy::mesh::MeshTag;
use bevy::platform::collections::HashMap;
use bevy::prelude::*;

use super::{GrowthBudget, Living, StillGrowing};
use crate::build::{Bounds, Build, Id, LayingId, Rgb};
use crate::common::noise::any_direction;
use crate::game::frame::Step;
use crate::nature;
use crate::nature::ivy::{self, Leaf};
use crate::render::{Kind, Map, MeshBuilder, Surface, Surfaces, paint};
use crate::scene::{Eye, Graphics, Quality, SceneSettings};

/// The seconds for which a structure must stay unchanged before ivy grows on it.
const REST: f32 = 0.6;

pub fn plugin(app: &mut App) {
    app.add_systems(Update, grow.in_set(Step::Show).run_if(nature::is_alive));
}

#[derive(Default)]
struct Growth {
    surface: Option<Handle<Surface>>,
    climbed: HashMap<(Id, LayingId, Quality), Climb>,
}

enum Climb {
    /// Holds the time at which the wait began.
    Waiting(f32),
    Grown(Option<Entity>),
}

fn grow(
    mut commands: Commands,
    build: Res<Build>,
    eye: Res<Eye>,
    scene: Res<SceneSettings>,
    graphics: Res<Graphics>,
    living: Res<Living>,
    budget: GrowthBudget,
    mut growing: ResMut<StillGrowing>,
    mut meshes: ResMut<Assets<Mesh>>,
    mut surfaces: Surfaces,
    mut growth: Local<Growth>,
) {
    let (quality, now, has_time) = (graphics.quality, budget.time.elapsed_secs(), budget.start());
    let (thickness, reach) = quality.pick([(0.08, 45.0), (0.6, 120.0), (1.0, 200.0)]);
    let is_near = |id| build.structure(id).is_some_and(|own| own.anchor().distance(eye.position) < reach);
    let mut before = std::mem::take(&mut growth.climbed);
    for (id, laying_id, _) in build.resting_structures().filter(|(id, ..)| scene.weathering && is_near(*id)) {
        let climb = match before.remove(&(id, laying_id, quality)).unwrap_or(Climb::Waiting(now)) {
            Climb::Waiting(since) if budget.is_endless() || (now - since > REST && has_time()) => {
                let leaves = ivy::grow(&build, id, thickness);
                Climb::Grown(Bounds::of_points(leaves.iter().map(|leaf| leaf.position)).map(|bounds| {
                    // Plants sway more the higher they are above their origin, so a high origin keeps the ivy still.
                    let (origin, bounds) = (bounds.centre().with_y(bounds.max.y - 0.4), bounds.grown(0.4));
                    let surface = growth.surface.get_or_insert_with(|| surfaces.add(Kind::Plant)).clone();
                    let mut plant = commands.spawn((
                        (
                            Mesh3d(meshes.add(mesh(&leaves, origin, thickness))),
                            MeshMaterial3d(surface),
                            MeshTag(paint(Rgb::WHITE, 0)),
                        ),
                        (
                            Transform::from_translation(origin),
                            Aabb::from_min_max(bounds.min - origin, bounds.max - origin),
                        ),
                        (NoAutoAabb, ChildOf(living.0)),
                    ));
                    plant.insert_if(NotShadowCaster, || quality < Quality::High).id()
                }))
            }
            climb => climb,
        };
        growing.0 |= matches!(climb, Climb::Waiting(_));
        growth.climbed.insert((id, laying_id, quality), climb);
    }
    for climb in before.into_values() {
        if let Climb::Grown(Some(entity)) = climb {
            commands.entity(entity).despawn();
        }
    }
}

/// Each leaf hangs point down, with a lobe to each side that is folded back from its rib.
fn mesh(leaves: &[Leaf], origin: Vec3, thickness: f32) -> Mesh {
    let (mut mesh, mut random) = (MeshBuilder::default(), fastrand::Rng::with_seed(8));
    for &Leaf { position, normal, age } in leaves {
        let size = (0.034 + 0.022 * age + 0.016 * random.f32()) / thickness.powf(0.4);
        let facing = (normal + Vec3::Y * 0.35 + any_direction(&mut random) * 0.4).normalize();
        let down =
            (any_direction(&mut random) * 0.7 - Vec3::Y).reject_from(facing).normalize_or(Vec3::NEG_Y) * size;
        let lift = random.f32();
        let (middle, across) =
            (position - origin + normal * (0.02 + 0.08 * age * lift), down.cross(facing) * 0.85);
        let green =
            Rgb::hex(0x86b048).unit().lerp(Rgb::hex(0x3f8044).unit(), age * (0.5 + 0.5 * random.f32()));
        let uv = Vec2::new(random.f32(), 0.3 + 0.65 * lift);
        let mut corner = |offset: Vec3, tilt: f32, shade: f32| {
            let (normal, color) =
                ((facing + across.normalize() * tilt).normalize(), Rgb::from_unit(green * shade));
            mesh.vertex(
                middle + offset - facing * size * 0.3 * tilt.abs(),
                normal,
                uv,
                paint(color, Map::Leaves as u8),
            )
        };
        let [stalk, tip] = [corner(-down * 0.5, 0.0, 1.1), corner(down * 1.25, 0.0, 1.0)];
        let [right, left] = [1.0, -1.0].map(|side| {
            [
                corner(across * side * 0.75 - down * 0.75, 0.5 * side, 0.85),
                corner(across * side * 1.05 + down * 0.15, 0.6 * side, 0.9),
            ]
        });
        mesh.quad([stalk, right[0], right[1], tip]);
        mesh.quad([stalk, tip, left[1], left[0]]);
    }
    mesh.build()
}
