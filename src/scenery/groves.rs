//! Draws the trees, bushes, mushrooms and boulders.

use bevy::camera::primitives::Aabb;
use bevy::camera::visibility::NoAutoAabb;
use bevy::mesh::MeshTag;
use bevy::prelude::*;
use strum::VariantArray;

use super::Outdoors;
use super::terrain::CostlyShadow;
use crate::build::Rgb;
use crate::island::flora::Distance;
use crate::island::groves::PLANTS;
use crate::island::species::Species;
use crate::render::{Layer, PlantMeshes, Surfaces, paint};

pub fn plugin(app: &mut App) {
    app.add_systems(Startup, spawn);
}

fn spawn(
    mut commands: Commands,
    outdoors: Res<Outdoors>,
    mut meshes: ResMut<Assets<Mesh>>,
    (mut surfaces, mut plants): (Surfaces, ResMut<PlantMeshes>),
) -> Result {
    for &species in Species::VARIANTS {
        let models = Distance::VARIANTS.iter().map(|&distance| Ok(meshes.add(species.mesh(distance)?)));
        plants.0.insert(species, models.collect::<Result<_>>()?);
        let (surfaces, (height, _)) =
            (PlantMeshes::kinds(species).map(|kind| surfaces.add(kind)), species.extent());
        for plant in PLANTS.iter().filter(|plant| plant.species == species) {
            let Some(lod) = plants.lod(species, plant.transform.translation, plant.transform.scale.x) else {
                continue;
            };
            commands.spawn((
                (plant.transform, PlantMeshes::surface_lod(&lod, surfaces.clone()), lod),
                MeshMaterial3d(surfaces[0].clone()),
                MeshTag(paint(Rgb::hex(plant.leaf_color), 0)),
                (
                    Aabb::from_min_max(
                        Vec3::splat(-height.min(6.5)),
                        Vec3::splat(height.min(6.5)).with_y(height),
                    ),
                    NoAutoAabb,
                ),
                (Layer::mirrored(), CostlyShadow, ChildOf(outdoors.0)),
            ));
        }
    }
    Ok(())
}
