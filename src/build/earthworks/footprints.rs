//! Where a structure cuts back a slope, and which wild plants give way to it.

use std::collections::BTreeMap;

use bevy::math::{IVec2, Vec3, Vec3Swizzles};

use crate::build::land::species::Species;
use crate::build::land::{Carving, Land, TileKey, WildPlant, nodes_in};
use crate::build::laying::{CUTTING, distance_from};
use crate::build::structure::{Structure, StructureKind};

/// The plants of the tiles that have been looked at, since many structures may share a tile.
#[derive(Default)]
pub struct KnownPlants(BTreeMap<TileKey, Vec<WildPlant>>);

pub fn carvings(structure: &Structure, base: &Land, plants: &mut KnownPlants) -> Vec<(IVec2, Carving)> {
    let mut carvings = Vec::new();
    let area = structure.bounds().area().inflate(3.0);
    if let Some(building) = structure.building().filter(|_| base.is_cut_by(structure)) {
        let place = building.place();
        let is_near = |at: &IVec2| {
            building.outside(place.to_local(Vec3::new(at.x as f32, place.position.y, at.y as f32))) < CUTTING
        };
        carvings
            .extend(nodes_in(area).filter(is_near).map(|at| (at, Carving::Cutting(place.position.y - 0.02))));
    }
    if !matches!(structure.kind(), StructureKind::Plant | StructureKind::Prop) && base.may_have_plants(area) {
        let (distance, bounds) = (distance_from(structure), structure.bounds());
        for key in TileKey::touching(&[area], 3.0) {
            let near = plants.0.entry(key).or_insert_with(|| base.plants_in(key));
            let in_the_way = near.iter().filter(|plant| {
                let (root, size) = (plant.transform.translation, plant.transform.scale.x);
                // A boulder may be part of the rock that a building stands on, so only one above the floor must go.
                let reaches_up = root.y + 0.8 * size * plant.species.extent().0 > bounds.min.y;
                let room = match plant.species {
                    Species::Boulder | Species::Bush | Species::Mushroom => 0.6 * size,
                    _ if structure.building().is_some() => 2.2 * size,
                    _ => 0.5,
                };
                area.inflate(3.0).contains(root.xz()) && reaches_up && distance(root) < room
            });
            carvings.extend(in_the_way.map(|plant| (plant.node(), Carving::Clearing)));
        }
    }
    carvings
}
