//! The island as it is drawn: land, sea, plants and animals.

mod air;
mod animals;
mod axes;
mod figure;
pub mod flora;
mod groves;
mod herbs;
mod islets;
mod ivy;
mod maps;
mod meadow;
mod ropes;
mod sea;
mod terrain;

use std::time::{Duration, Instant};

use bevy::ecs::system::SystemParam;
use bevy::prelude::*;

use crate::frame::Step;
use crate::life::Life;
use crate::render::{Shot, Shutter};
use crate::scene::{Clock, SceneSettings};
pub use air::Dust;
pub use axes::ShowAxes;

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
            animals::plugin,
            air::plugin,
            ropes::plugin,
            sea::plugin,
            axes::plugin,
        ))
        .add_systems(Update, hide_in_studio.in_set(Step::Show));
}

/// The parent of everything that the studio leaves out.
#[derive(Resource)]
struct Outdoors(Entity);

/// The parent of all that lives.
#[derive(Resource)]
struct Living(Entity);

/// Set while plants are still to come. Whoever waits for them takes it.
#[derive(Resource, Default)]
pub struct StillGrowing(pub bool);

/// How long growing plants may hold up this frame.
#[derive(SystemParam)]
struct Patience<'w> {
    time: Res<'w, Time<Real>>,
    clock: Res<'w, Clock>,
    shutter: Res<'w, Shutter>,
    shot: Res<'w, Shot>,
}

impl Patience<'_> {
    /// A photo must have all of them.
    fn is_endless(&self) -> bool {
        self.clock.frozen || self.shot.is_photo || !self.shutter.is_ready()
    }

    /// Gives a test of whether there is still time.
    fn start(&self) -> impl Fn() -> bool + use<> {
        let deadline = (!self.is_endless())
            .then(|| Instant::now() + (self.time.delta() / 12).max(Duration::from_millis(2)));
        move || deadline.is_none_or(|deadline| Instant::now() < deadline)
    }
}

fn hide_in_studio(
    (scene, life): (Res<SceneSettings>, Res<Life>),
    (outdoors, living): (Res<Outdoors>, Res<Living>),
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
