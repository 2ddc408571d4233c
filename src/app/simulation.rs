//! Gravity with no window, renderer or player.

use std::time::Duration;

use bevy::ecs::system::RunSystemOnce;
use bevy::prelude::*;

use crate::build::{Build, Edit};
use crate::files::Level;
use crate::physics::{self, Bodies, PhysicsStep, STEP, Wreckage, falling};
use crate::platform::progress;
use crate::scene::{Clock, Life};

/// Returns an app in which the level's whole build falls. Each update runs one physics step.
pub fn falling_app(level: &Level) -> App {
    let mut app = physics_app(level);
    falling::let_go(Vec::new(), app.world_mut());
    app
}

/// Returns an app like [`falling_app`], in which gravity has not begun.
pub fn physics_app(level: &Level) -> App {
    let mut app = App::new();
    app.add_plugins((super::minimal_engine(), super::world_plugin, physics::plugin))
        .insert_resource(Life { is_off: true })
        .insert_resource(level.header.scene.clone())
        .insert_resource(Clock::running_from(level.header.time))
        .insert_resource(level.build.clone())
        .add_systems(Update, |world: &mut World| {
            world.resource_mut::<Clock>().advance(Duration::from_secs_f32(STEP));
            world.run_schedule(PhysicsStep);
        });
    app
}

/// Runs gravity on a level for `seconds`, and keeps everything where it ends up.
pub fn run_gravity(level: &mut Level, seconds: f32) -> Result<(), Box<dyn std::error::Error>> {
    let mut app = falling_app(level);
    let steps = (seconds / STEP).round();
    for step in 0..steps as u32 {
        progress::reach_share("Running gravity", step as f32 / steps);
        app.update();
    }
    let keep = |bodies: Bodies, wreckage: Res<Wreckage>, build: Res<Build>| -> Edit {
        bodies.keeping(&wreckage, &build)
    };
    level.build.apply(app.world_mut().run_system_once(keep).map_err(|error| error.to_string())?)?;
    Ok(())
}
