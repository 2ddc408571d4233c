//! The island as Rapier shapes: its land, trees and boulders.

use std::collections::BTreeMap;
use std::sync::LazyLock;

use bevy::prelude::*;
use bevy_rapier3d::parry::shape::{HeightFieldFlags, SharedShape};
use bevy_rapier3d::parry::utils::Array2;
use bevy_rapier3d::prelude::Collider;
use bevy_rapier3d::rapier::prelude::Pose;

use crate::build::Block;
use crate::icosphere::icosphere;
use crate::island::groves::PLANTS;
use crate::island::species::{Species, TreeForm, boulder_surface};
use crate::island::{self, HALF, SIZE};
use crate::scene::Scenery;

/// Metres. The trees and boulders of each such square are one collider.
const TILE: f32 = 16.0;
/// Plants whose sizes round to the same multiple of this share their shapes.
const SIZE_STEP: f32 = 0.1;

pub static LAND: LazyLock<SharedShape> = LazyLock::new(|| {
    let side = 2 * HALF as usize + 1;
    // Rows run along Z, and the data goes column by column.
    let node = |index: usize| IVec2::new((index / side) as i32, (index % side) as i32) - HALF;
    let heights = (0..side * side).map(|index| island::node_height(node(index))).collect();
    SharedShape::heightfield_with_flags(
        Array2::new(side, side, heights),
        Vec3::new(SIZE, 1.0, SIZE),
        HeightFieldFlags::FIX_INTERNAL_EDGES,
    )
});

static GROVES: LazyLock<Vec<SharedShape>> = LazyLock::new(|| {
    let (mut shapes, mut tiles) = (BTreeMap::new(), BTreeMap::<_, Vec<_>>::new());
    for plant in PLANTS.iter() {
        let Transform { translation, rotation, scale } = plant.transform;
        let steps = (scale.x / SIZE_STEP).round();
        let parts: &Vec<_> = shapes
            .entry((plant.species, steps as u32))
            .or_insert_with(|| solid_parts(plant.species, steps * SIZE_STEP));
        let tile = tiles.entry((translation.xz() / TILE).floor().as_ivec2().to_array()).or_default();
        tile.extend(parts.iter().map(|part| (Pose::from_parts(translation, rotation), part.clone())));
    }
    tiles.into_values().filter(|parts| !parts.is_empty()).map(SharedShape::compound).collect()
});

/// Bushes and mushrooms are soft, and have none.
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

pub fn heightfield() -> Collider {
    LAND.clone().into()
}

/// The island over a seabed without end. The studio has an unseen floor at `studio_floor` instead.
pub fn colliders(scenery: Scenery, studio_floor: f32) -> Vec<(Collider, Transform)> {
    const THICKNESS: f32 = 100.0;
    let floor = |top: f32| {
        let slab = Collider::cuboid(Block::FARTHEST, THICKNESS / 2.0, Block::FARTHEST);
        (slab, Transform::from_xyz(0.0, top - THICKNESS / 2.0, 0.0))
    };
    match scenery {
        Scenery::Studio => vec![floor(studio_floor)],
        Scenery::Island => {
            let island = GROVES.iter().cloned().map(Collider::from).chain([heightfield()]);
            island.map(|shape| (shape, Transform::IDENTITY)).chain([floor(island::SEABED)]).collect()
        }
    }
}
