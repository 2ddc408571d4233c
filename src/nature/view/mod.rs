//! The island as it is drawn: land, sea, plants, animals and people.

mod air;
mod animals;
pub mod flora;
mod groves;
mod herbs;
mod islets;
mod ivy;
mod maps;
mod meadow;
mod mirrors;
pub mod people;
pub mod person;
mod sea;
mod terrain;
mod waterways;

use std::time::Duration;

use bevy::ecs::system::SystemParam;
use bevy::prelude::*;

use crate::build::Build;
use crate::build::land::Recipe;
use crate::game::frame::Step;
use crate::platform::time::Instant;
use crate::render::{Shot, Shutter};
use crate::scene::{Clock, Life, SceneSettings};
pub use air::Dust;

pub fn plugin(app: &mut App) {
    let root = app.world_mut().spawn((Transform::IDENTITY, Visibility::default())).id();
    let living = app.world_mut().spawn((Transform::IDENTITY, Visibility::default(), ChildOf(root))).id();
    app.insert_resource(Outdoors(root))
        .insert_resource(Living(living))
        .init_resource::<StillGrowing>()
        .add_plugins((
            maps::plugin,
            terrain::plugin,
            islets::plugin,
            groves::plugin,
            meadow::plugin,
            ivy::plugin,
            (animals::plugin, people::plugin),
            air::plugin,
            (sea::plugin, waterways::plugin, mirrors::plugin),
        ))
        .add_systems(Update, (generate_land.in_set(Step::Move), hide_in_studio.in_set(Step::Show)));
}

/// Generates all tiles of a new island in parallel, which is faster than one by one as they are drawn.
fn generate_land(build: Res<Build>, mut generated: Local<Option<Recipe>>) {
    if std::mem::replace(&mut *generated, build.land().recipe()) != *generated {
        build.land().generate();
    }
}

/// The parent of everything that the studio leaves out.
#[derive(Resource)]
struct Outdoors(Entity);

/// The parent of everything that is hidden when `Life` is off.
#[derive(Resource)]
struct Living(Entity);

/// Set while plants are still waiting to be grown. The system that reads the flag clears it.
#[derive(Resource, Default)]
pub struct StillGrowing(pub bool);

/// The time budget for growing plants in this frame.
#[derive(SystemParam)]
struct GrowthBudget<'w> {
    time: Res<'w, Time<Real>>,
    clock: Res<'w, Clock>,
    shutter: Res<'w, Shutter>,
    shot: Res<'w, Shot>,
}

impl GrowthBudget<'_> {
    /// Returns whether there is no time limit, as for a photo, which must show every plant.
    fn is_endless(&self) -> bool {
        self.clock.frozen || self.shot.is_photo || !self.shutter.is_ready()
    }

    /// Starts the clock, and returns a function that says whether there is time left.
    fn start(&self) -> impl Fn() -> bool + use<> {
        let deadline = (!self.is_endless())
            .then(|| Instant::now() + (self.time.delta() / 12).max(Duration::from_millis(2)));
        move || deadline.is_none_or(|deadline| Instant::now() < deadline)
    }
}

fn hide_in_studio(
    scene: Res<SceneSettings>,
    life: Res<Life>,
    outdoors: Res<Outdoors>,
    living: Res<Living>,
    mut visibilities: Query<&mut Visibility>,
) -> Result {
    for (parent, is_shown) in [(outdoors.0, scene.is_island()), (living.0, !life.is_off)] {
        visibilities.get_mut(parent)?.set_if_neq(if is_shown {
            Visibility::Inherited
        } else {
            Visibility::Hidden
        });
    }
    Ok(())
}
