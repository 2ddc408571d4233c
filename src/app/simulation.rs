//! Gravity with no window, renderer or player.

use std::time::Duration;

use bevy::ecs::system::RunSystemOnce;
use bevy::prelude::*;

use crate::build::{Build, Edit};
use crate::files::Level;
use crate::physics::falling::{self, CannotFall};
use crate::physics::{self, Bodies, PhysicsStep, STEP};
use crate::platform::progress;
use crate::scene::{Clock, Life};

/// Returns an app in which the level's build falls. Each update runs one physics step.
pub fn falling_app(level: &Level) -> Result<App, CannotFall> {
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
    falling::let_go(Vec::new(), app.world_mut()).map(|()| app)
}

/// Runs gravity on a level for `seconds`, and keeps everything where it ends up.
pub fn run_gravity(level: &mut Level, seconds: f32) -> Result<(), Box<dyn std::error::Error>> {
    let mut app = match falling_app(level) {
        Err(CannotFall::Nothing) => return Ok(()),
        app => app?,
    };
    let steps = (seconds / STEP).round();
    for step in 0..steps as u32 {
        progress::reach_share("Running gravity", step as f32 / steps);
        app.update();
    }
    let keep = |bodies: Bodies, build: Res<Build>| -> Edit { bodies.keeping(&build) };
    level.build.apply(app.world_mut().run_system_once(keep).map_err(|error| error.to_string())?)?;
    Ok(())
}
