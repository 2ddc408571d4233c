//! Draws the trees, bushes, mushrooms and boulders.

use bevy::camera::primitives::Aabb;
use bevy::camera::visibility::NoAutoAabb;
use bevy::mesh::MeshTag;
use bevy::platform::collections::HashMap;
use bevy::prelude::*;
use strum::VariantArray;

use super::Outdoors;
use super::terrain::CostlyShadow;
use crate::build::land::species::Species;
use crate::build::land::{LandWatcher, TileKey, WildPlant};
use crate::build::{Build, Rgb};
use crate::game::frame::Step;
use crate::render::{Layer, PlantMeshes, Surface, Surfaces, paint};
use crate::scene::{SceneSettings, Season};

pub fn plugin(app: &mut App) {
    app.init_resource::<Groves>()
        .add_systems(Startup, load)
        .add_systems(Update, (follow_land, follow_season).in_set(Step::Show));
}

#[derive(Resource, Default)]
struct Groves {
    /// The near and the distant surface of each species.
    surfaces: HashMap<Species, [Handle<Surface>; 2]>,
    tiles: HashMap<TileKey, Vec<(WildPlant, Entity)>>,
}

fn load(
    mut meshes: ResMut<Assets<Mesh>>,
    mut surfaces: Surfaces,
    mut plants: ResMut<PlantMeshes>,
    mut groves: ResMut<Groves>,
) -> Result {
    for &species in Species::VARIANTS {
        plants.0.insert(species, species.meshes(false)?.into_iter().map(|mesh| meshes.add(mesh)).collect());
        groves.surfaces.insert(species, PlantMeshes::kinds(species).map(|kind| surfaces.add(kind)));
    }
    Ok(())
}

/// Replaces the meshes of deciduous plants as winter comes and goes. The player's own plants share those meshes.
fn follow_season(
    scene: Res<SceneSettings>,
    plants: Res<PlantMeshes>,
    mut meshes: ResMut<Assets<Mesh>>,
    mut are_bare: Local<bool>,
) -> Result {
    let is_winter = scene.shown_season() == Season::Winter;
    if std::mem::replace(&mut *are_bare, is_winter) != is_winter {
        for (species, handles) in plants.0.iter().filter(|(species, _)| species.is_deciduous()) {
            for (handle, mesh) in handles.iter().zip(species.meshes(is_winter)?) {
                meshes.insert(handle, mesh)?;
            }
        }
    }
    Ok(())
}

fn follow_land(
    mut commands: Commands,
    build: Res<Build>,
    outdoors: Res<Outdoors>,
    meshes: Res<PlantMeshes>,
    mut groves: ResMut<Groves>,
    mut watcher: Local<LandWatcher>,
) {
    let Groves { surfaces, tiles } = &mut *groves;
    for key in TileKey::touching(&watcher.changes(build.land()), WildPlant::REACH) {
        let (mut wanted, shown) = (build.land().plants_in(key), tiles.entry(key).or_default());
        for (_, gone) in shown.extract_if(.., |(plant, _)| !wanted.contains(plant)) {
            commands.entity(gone).despawn();
        }
        wanted.retain(|plant| shown.iter().all(|(known, _)| known != plant));
        for plant in wanted {
            let WildPlant { species, transform, leaf_color } = plant;
            let Some(lod) = meshes.lod(species, transform.translation, transform.scale.x) else { continue };
            let (surfaces, (height, _)) = (&surfaces[&species], species.extent());
            let reach = Vec3::splat(height.min(6.5));
            let entity = commands.spawn((
                (transform, PlantMeshes::surface_lod(&lod, surfaces.clone()), lod),
                (MeshMaterial3d(surfaces[0].clone()), MeshTag(paint(Rgb::hex(leaf_color), 0))),
                (Aabb::from_min_max(-reach, reach.with_y(height)), NoAutoAabb),
                (Layer::mirrored(), CostlyShadow, ChildOf(outdoors.0)),
            ));
            shown.push((plant, entity.id()));
        }
    }
}
