//! The plant meshes, which are shared by the island's wild plants and those that the player plants.

use bevy::platform::collections::HashMap;
use bevy::prelude::*;

use crate::build::Bounds;
use crate::build::land::flora::Distance;
use crate::build::land::species::Species;
use crate::render::lod::SurfaceLod;
use crate::render::{Kind, Lod, Surface};

/// The meshes of each species, finest first. `nature::view::groves` loads them.
#[derive(Resource, Default)]
pub struct PlantMeshes(pub HashMap<Species, Vec<Handle<Mesh>>>);

impl PlantMeshes {
    pub fn lod(&self, species: Species, position: Vec3, size: f32) -> Option<Lod> {
        let (height, _) = species.extent();
        let reaches = [28.0, 85.0, 200.0, 300.0 * height, f32::MAX].map(|reach| reach * size * height.sqrt());
        let meshes = self.0.get(&species)?.iter().cloned().map(Some).chain([None]);
        Some(Lod {
            bounds: Bounds::around(position, Vec3::ONE),
            meshes: reaches.into_iter().zip(meshes).collect(),
        })
    }

    /// Returns the surface kinds for the species: one for nearby, and one for far away.
    pub fn kinds(species: Species) -> [Kind; 2] {
        if species == Species::Boulder {
            [Kind::Land, Kind::DistantLand]
        } else {
            [Kind::Plant, Kind::DistantPlant]
        }
    }

    pub fn surface_lod(lod: &Lod, surfaces: [Handle<Surface>; 2]) -> SurfaceLod {
        SurfaceLod::matte(lod.bounds, lod.meshes[Distance::Far as usize].0, surfaces)
    }
}
