//! The player in the world: looking, flying, and the switches for light and looks.

mod flight;
mod footsteps;
mod looking;
mod photo_mode;
mod stepping;
mod switches;
mod walking;

use bevy::prelude::*;

pub use photo_mode::PhotoOptions;
pub use switches::{choose_look, filter_of};
pub use walking::Walking;

use crate::frame::Step;
use crate::modes::{PhotoMode, Seat};
use crate::scene::{Clock, SceneSettings};

pub fn plugin(app: &mut App) {
    app.add_plugins((switches::plugin, photo_mode::plugin, walking::plugin, footsteps::plugin))
        .init_resource::<flight::Velocity>()
        .add_systems(
            Update,
            (
                looking::point,
                looking::look,
                flight::fly.run_if(not(on_foot)).run_if(in_state(Seat::Empty)),
                walking::embody,
                (stepping::follow_clock, stepping::advance).chain().run_if(stepping::is_due),
                walking::carry_eye,
                looking::zoom,
                tick,
                run_day.run_if(in_state(PhotoMode::Off)),
            )
                .chain()
                .in_set(Step::Move),
        );
}

fn tick(time: Res<Time>, mut clock: ResMut<Clock>) {
    if !clock.frozen {
        // An `f32` of many hours would move the waves in visible steps.
        clock.seconds = (clock.seconds + time.delta_secs()) % 36_000.0;
    }
}

/// The light waits while a photo is composed.
fn run_day(time: Res<Time>, mut scene: ResMut<SceneSettings>) {
    if scene.day.runs && scene.is_island() {
        let SceneSettings { day, sun, .. } = &mut *scene;
        day.advance(sun, time.delta_secs());
    }
}

fn on_foot(walking: Res<Walking>) -> bool {
    walking.on
}
