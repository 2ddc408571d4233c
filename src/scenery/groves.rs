//! Draws the trees, bushes, mushrooms and boulders.

use bevy::camera::primitives::Aabb;
use bevy::camera::visibility::NoAutoAabb;
use bevy::mesh::MeshTag;
use bevy::prelude::*;
use strum::VariantArray;

use super::Outdoors;
use super::flora::Distance;
use super::terrain::CostlyShadow;
use crate::build::{Bounds, Rgb};
use crate::island::groves::PLANTS;
use crate::island::species::Species;
use crate::render::{Kind, Layer, Lod, Surfaces, paint};

pub fn plugin(app: &mut App) {
    app.add_systems(Startup, spawn);
}

fn spawn(
    mut commands: Commands,
    outdoors: Res<Outdoors>,
    mut meshes: ResMut<Assets<Mesh>>,
    mut surfaces: Surfaces,
) -> Result {
    let (living, stone) = (surfaces.add(Kind::Plant), surfaces.add(Kind::Land));
    for &species in Species::VARIANTS {
        let models = Distance::VARIANTS.iter().map(|&distance| Ok(Some(meshes.add(species.mesh(distance)?))));
        let models: Vec<_> = models.collect::<Result<_>>()?;
        let (height, _) = species.extent();
        for plant in PLANTS.iter().filter(|plant| plant.species == species) {
            let (position, size) = (plant.transform.translation, plant.transform.scale.x);
            let reaches = [28.0, 85.0, 300.0 * height, f32::MAX].map(|reach| reach * size * height.sqrt());
            commands.spawn((
                plant.transform,
                Lod {
                    bounds: Bounds::around(position, Vec3::ONE),
                    meshes: reaches.into_iter().zip(models.iter().cloned().chain([None])).collect(),
                },
                MeshMaterial3d(if species == Species::Boulder { stone.clone() } else { living.clone() }),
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
