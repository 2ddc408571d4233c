//! The player in the world: looking, flying, and the switches for light and looks.

pub mod controls;
mod flight;
mod footsteps;
mod hearing;
mod looking;
mod photo_mode;
pub mod settings;
mod stepping;
mod switches;
mod touch;
mod walking;

use std::time::Duration;

use bevy::prelude::*;

pub use photo_mode::PhotoOptions;
#[cfg(test)]
pub use stepping::StepBudget;
pub use switches::{choose_look, filter_of};
pub use touch::Touching;
pub use walking::Walking;

use crate::game::frame::{PhysicsSteps, Step};
use crate::game::modes::{PhotoMode, Seat};
use crate::scene::{Clock, Day, SceneSettings, Sun};

pub fn plugin(app: &mut App) {
    app.add_plugins((
        switches::plugin,
        photo_mode::plugin,
        walking::plugin,
        footsteps::plugin,
        hearing::plugin,
    ))
    .init_resource::<flight::Velocity>()
    .init_resource::<Touching>()
    .init_resource::<stepping::StepBudget>()
    .add_systems(
        Update,
        (
            looking::point,
            looking::look,
            touch::look_around,
            flight::fly.run_if(not(on_foot)).run_if(in_state(Seat::Empty)),
            walking::embody,
            (stepping::follow_clock, stepping::advance).chain().run_if(stepping::is_due).in_set(PhysicsSteps),
            walking::carry_eye,
            looking::zoom,
            tick,
            // The day stands still in photo mode.
            run_day.run_if(in_state(PhotoMode::Off)).in_set(DayRuns),
        )
            .chain()
            .in_set(Step::Move),
    );
}

/// The system that moves the sun by itself. Any other change to the sun is the player's.
#[derive(SystemSet, Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct DayRuns;

fn tick(time: Res<Time>, mut clock: ResMut<Clock>) {
    if !clock.frozen {
        clock.advance(time.delta());
    }
}

/// Where a running day was last set, and how long it has run since.
struct DayRun {
    start: (Day, Sun),
    passed: Duration,
    reached: (Day, Sun),
}

/// Moves the sun. It is computed from where the run started, since one frame's change is near `f32` precision.
fn run_day(time: Res<Time>, mut scene: ResMut<SceneSettings>, mut run: Local<Option<DayRun>>) {
    if !scene.day.runs || !scene.is_island() {
        return;
    }
    let now = (scene.day, scene.sun);
    run.take_if(|run| run.reached != now);
    let run = run.get_or_insert(DayRun { start: now, passed: Duration::ZERO, reached: now });
    run.passed += time.delta();
    run.reached = run.start.0.after(run.start.1, run.passed);
    (scene.day, scene.sun) = run.reached;
}

fn on_foot(walking: Res<Walking>) -> bool {
    walking.on
}
