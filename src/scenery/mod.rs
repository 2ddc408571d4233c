//! The island as it is drawn: land, sea and plants.

mod axes;
pub mod flora;
mod groves;
mod islets;
mod maps;
mod meadow;
mod sea;
mod terrain;

use bevy::prelude::*;

use crate::frame::Step;
use crate::scene::SceneSettings;
pub use axes::ShowAxes;

pub fn plugin(app: &mut App) {
    let root = app.world_mut().spawn((Transform::IDENTITY, Visibility::default())).id();
    app.insert_resource(Outdoors(root))
        .add_plugins((
            maps::plugin,
            terrain::plugin,
            islets::plugin,
            groves::plugin,
            meadow::plugin,
            sea::plugin,
            axes::plugin,
        ))
        .add_systems(Update, hide_in_studio.in_set(Step::Show));
}

/// The parent of everything that the studio leaves out.
#[derive(Resource)]
struct Outdoors(Entity);

fn hide_in_studio(
    scene: Res<SceneSettings>,
    outdoors: Res<Outdoors>,
    mut visibilities: Query<&mut Visibility>,
) -> Result {
    let shown = if scene.is_island() { Visibility::Inherited } else { Visibility::Hidden };
    visibilities.get_mut(outdoors.0)?.set_if_neq(shown);
    Ok(())
}
