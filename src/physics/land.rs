//! The island as Rapier shapes: its land, trees, boulders and ice.

use std::collections::BTreeMap;
use std::sync::{Mutex, PoisonError};

use bevy::prelude::*;
use bevy_rapier3d::parry::shape::SharedShape;
use bevy_rapier3d::prelude::Collider;
use bevy_rapier3d::rapier::prelude::Pose;

use crate::build::Block;
use crate::build::land::species::{Species, TreeForm, boulder_surface};
use crate::build::land::{Land, TileKey};
use crate::common::icosphere::icosphere;

/// The side in metres of a square whose trees and boulders share one collider.
const GROVE: f32 = 16.0;
/// Plants whose sizes round to the same multiple of this share their shapes.
const SIZE_STEP: f32 = 0.1;

/// A cache of the shapes of each species in each size. All worlds share it, since convex hulls are slow to compute.
static PLANT_SHAPES: Mutex<BTreeMap<(Species, u32), Vec<SharedShape>>> = Mutex::new(BTreeMap::new());

/// Returns the colliders of the trees and boulders in one tile of the land.
pub fn groves(land: &Land, key: TileKey) -> Vec<(Collider, Transform)> {
    let (mut shapes, mut groves) =
        (PLANT_SHAPES.lock().unwrap_or_else(PoisonError::into_inner), BTreeMap::<_, Vec<_>>::new());
    for plant in land.plants_in(key) {
        let Transform { translation, rotation, scale } = plant.transform;
        let steps = (scale.x / SIZE_STEP).round();
        let parts = shapes
            .entry((plant.species, steps as u32))
            .or_insert_with(|| solid_parts(plant.species, steps * SIZE_STEP));
        let grove = groves.entry((translation.xz() / GROVE).floor().as_ivec2().to_array()).or_default();
        grove.extend(parts.iter().map(|part| (Pose::from_parts(translation, rotation), part.clone())));
    }
    let solid = groves.into_values().filter(|parts| !parts.is_empty());
    solid.map(|parts| (SharedShape::compound(parts).into(), Transform::IDENTITY)).collect()
}

/// Returns the collision shapes of a plant. Bushes and mushrooms are soft, and have none.
fn solid_parts(species: Species, size: f32) -> Vec<SharedShape> {
    let hull = |splits, point: &dyn Fn(Vec3) -> Vec3| {
        SharedShape::convex_hull(&Vec::from_iter(icosphere(splits).0.into_iter().map(|to| point(to) * size)))
    };
    match species {
        Species::Bush | Species::Mushroom => Vec::new(),
        Species::Boulder => hull(2, &|toward| toward * boulder_surface(toward).0).into_iter().collect(),
        Species::Oak | Species::Maple | Species::Poplar | Species::Pine => {
            let form = TreeForm::of(species);
            let trunk = [0.0, 0.25, 0.5, 0.75].map(|share| {
                let [low, high] = [share, share + 0.25].map(|share| form.trunk(share) * size);
                SharedShape::capsule(low, high, form.trunk_radius(share + 0.15) * size)
            });
            // The clumps of leaves reach only a little below the crown's middle.
            let crown = hull(1, &|toward| {
                form.crown + toward.with_y(toward.y.max(-0.5)) * (form.spread + form.clump_size * 0.5)
            });
            trunk.into_iter().chain(crown).collect()
        }
    }
}

/// Returns the colliders of the island's surface, if there is one, and of a vast floor at the height `floor`.
pub fn ground(land: &Land, floor: f32) -> Vec<(Collider, Transform)> {
    const THICKNESS: f32 = 100.0;
    let slab = Collider::cuboid(Block::FARTHEST, THICKNESS / 2.0, Block::FARTHEST);
    let at = |height: f32| Transform::from_xyz(0.0, height, 0.0);
    match land.heightfield() {
        Some(surface) => vec![(surface.clone().into(), at(0.0)), (slab, at(floor - THICKNESS / 2.0))],
        // Contacts with so large a box are off by millimetres, which makes wheels hop. Those with a plane are exact, but
        // miss most corners of a face that has many. So the box lies just under the plane.
        None => {
            let plane = Collider::halfspace(Vec3::Y).map(|plane| (plane, at(floor)));
            plane.into_iter().chain([(slab, at(floor - 0.01 - THICKNESS / 2.0))]).collect()
        }
    }
}

/// Returns the collider of the ice on the still water in one tile, if it has any.
pub fn ice(land: &Land, key: TileKey) -> Option<(Collider, Transform)> {
    const THICKNESS: f32 = 0.3;
    let levels = Vec::from_iter(key.nodes().map(|at| (at.as_vec2(), land.still_water(at.as_vec2()))));
    let runs = levels.chunk_by(|a, b| a.0.y == b.0.y && a.1 == b.1);
    let slabs = Vec::from_iter(runs.filter_map(|run| {
        let (middle, level) = (run[0].0.midpoint(run[run.len() - 1].0), run[0].1?);
        let place = Pose::from_translation(Vec3::new(middle.x, level - THICKNESS / 2.0, middle.y));
        Some((place, SharedShape::cuboid(run.len() as f32 / 2.0, THICKNESS / 2.0, 0.5)))
    }));
    (!slabs.is_empty()).then(|| (SharedShape::compound(slabs).into(), Transform::IDENTITY))
}
