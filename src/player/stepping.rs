//! Runs physics at its own fixed rate while anything falls or walks.

use std::time::Duration;

use bevy::prelude::*;
use bevy_rapier3d::prelude::RapierConfiguration;

use crate::game::modes::Focus;
use crate::physics::{Body, PhysicsStep, STEP, Stepping, Walker};
use crate::platform::time::Instant;
use crate::scene::Clock;

/// How long one frame may spend on steps.
///
/// A machine that cannot keep up gets slow motion and not a frozen window. `FixedUpdate` has no such limit.
#[derive(Resource)]
pub struct StepBudget(pub Duration);

impl Default for StepBudget {
    fn default() -> Self {
        Self(Duration::from_millis(30))
    }
}

pub fn is_due(
    focus: Res<State<Focus>>,
    stepping: Res<Stepping>,
    bodies: Query<(), With<Body>>,
    walkers: Query<&Walker>,
) -> bool {
    stepping.is_shared || (*focus != Focus::Paused && (!bodies.is_empty() || !walkers.is_empty()))
}

/// With the clock frozen for a photo, only the walker moves.
pub fn follow_clock(clock: Res<Clock>, mut configuration: Single<&mut RapierConfiguration>) {
    configuration.physics_pipeline_active = !clock.frozen;
}

pub fn advance(world: &mut World) {
    let started = Instant::now();
    world.resource_mut::<Stepping>().behind += world.resource::<Time>().delta_secs();
    while world.resource::<Stepping>().behind >= STEP {
        world.resource_mut::<Stepping>().behind -= STEP;
        world.run_schedule(PhysicsStep);
        if started.elapsed() > world.resource::<StepBudget>().0 {
            world.resource_mut::<Stepping>().behind %= STEP;
        }
    }
}
