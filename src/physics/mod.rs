//! Physics with Rapier: ray casts, walking, and blocks, machines and structures under gravity.
//!
//! [`plugin`] needs no window, renderer or player. Time advances only when the caller runs [`PhysicsStep`].

mod bodies;
mod decks;
mod driving;
pub mod falling;
mod floats;
mod keeping;
mod land;
mod models;
mod motors;
mod moving;
mod obstacles;
mod overlaps;
mod ray;
mod recording;
mod replay;
mod rigging;
mod seams;
mod shapes;
mod steadying;
mod walker;
mod water;
mod wrecking;

use bevy::ecs::schedule::{ScheduleLabel, SingleThreadedExecutor};
use bevy::prelude::*;
use bevy_rapier3d::prelude::{PhysicsSet, RapierPhysicsPlugin, TimestepMode};

pub use bodies::{Bodies, Body, Impact};
pub use driving::{Driver, Drivers, Machine, put_upright};
pub use motors::{MotorKeys, SimulatedJoint};
pub use moving::components as material_components;
pub use ray::{Hit, cast, cast_among, cast_at_block, heights_over};
pub use recording::{BodyName, Frame, Recorder, Simulated};
pub use replay::Replay;
pub use shapes::touch;
pub use walker::{Walker, is_in_walker};
pub use water::Splash;
pub use wrecking::{Boulder, Breakage, Rubble, Wreckage, Wrecker, hurl};

/// The length of one physics step, in seconds.
pub const STEP: f32 = 1.0 / 60.0;

pub fn plugin(app: &mut App) {
    if !app.is_plugin_added::<TransformPlugin>() {
        app.add_plugins(TransformPlugin);
    }
    app.insert_resource(TimestepMode::Fixed { dt: STEP, substeps: 1 })
        .init_resource::<Stepping>()
        .add_plugins(RapierPhysicsPlugin::<overlaps::Allowance>::default().in_schedule(PhysicsStep))
        .add_plugins((
            bodies::plugin,
            obstacles::plugin,
            overlaps::plugin,
            walker::plugin,
            water::plugin,
            motors::plugin,
            driving::plugin,
            decks::plugin,
            steadying::plugin,
            wrecking::plugin,
            recording::plugin,
            replay::plugin,
        ))
        .configure_sets(
            PhysicsStep,
            (
                (Phase::Steer, Phase::Prepare).chain().before(PhysicsSet::SyncBackend),
                Phase::Push.after(PhysicsSet::SyncBackend).before(PhysicsSet::StepSimulation),
                Phase::Follow.after(PhysicsSet::Writeback),
            ),
        )
        // Its systems form one chain, so threads would only add waiting.
        .edit_schedule(PhysicsStep, |step| _ = step.set_executor(SingleThreadedExecutor::new()));
}

/// The schedule that advances the simulation by [`STEP`].
#[derive(ScheduleLabel, Clone, Debug, PartialEq, Eq, Hash)]
pub struct PhysicsStep;

/// The phases of a step in which the game's own systems run, before and after Rapier's.
#[derive(SystemSet, Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Phase {
    /// The player says where the walker and a carried body should go.
    Steer,
    Prepare,
    /// Forces act on bodies that Rapier already knows.
    Push,
    /// The results of the step are read back.
    Follow,
}

#[derive(Resource, Default)]
pub struct Stepping {
    /// The time in seconds that has passed but is not yet simulated.
    pub behind: f32,
    /// Whether other players take part in the run, so that it goes on while this one has paused.
    pub is_shared: bool,
}

impl Stepping {
    /// Returns the fraction, from 0 to 1, by which drawing interpolates between the last two steps.
    pub fn share(&self) -> f32 {
        (self.behind / STEP).min(1.0)
    }
}

/// Returns both transforms for a pose. Rapier reads the global one, which is not propagated between a frame's steps.
fn placed(transform: Transform) -> (Transform, GlobalTransform) {
    (transform, transform.into())
}
