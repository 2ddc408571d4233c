//! Runs physics at its own fixed rate while anything falls or walks.

use std::time::{Duration, Instant};

use bevy::prelude::*;
use bevy_rapier3d::prelude::RapierConfiguration;

use crate::modes::Focus;
use crate::physics::{Body, PhysicsStep, STEP, Stepping, Walker};
use crate::render::Shutter;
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

/// A photo's tiles are frames of their own, and must all show the same moment.
pub fn is_due(
    (focus, shutter): (Res<State<Focus>>, Option<Res<Shutter>>),
    (bodies, walkers): (Query<&Body>, Query<&Walker>),
) -> bool {
    let is_held = *focus == Focus::Paused || shutter.is_some_and(|shutter| shutter.is_under_way());
    let moves = !bodies.is_empty() || !walkers.is_empty();
    moves && !is_held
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
