//! Structures under gravity. They stand in the build's chunks, at no cost, until something strikes them.
//!
//! A [`blows::Blow`] frees the blocks near it. The [`fabric::Fabric`] then finds what has lost its way to the ground.
//! Freed blocks become [`Rubble`], in as few or as many pieces as the budget allows, and a piece that lands hard breaks
//! again.

mod blows;
mod boulders;
pub(super) mod boxes;
mod fabric;
mod pieces;
mod settling;
mod strength;
mod tumbling;
mod wrecker;

use bevy::prelude::*;

pub(super) use boulders::boulder;
pub use boulders::{Boulder, hurl};
use serde::{Deserialize, Serialize};
pub use wrecker::Wrecker;

use super::motors::is_running;
use super::{Phase, PhysicsStep};
use crate::build::{Family, Id};
use fabric::Fabric;

/// The number of pieces that may move at once in a game, which keeps a step within real time on two slow cores.
pub const LIVE_BUDGET: usize = 260;
/// The same for a film or a conversion, for which nobody waits frame by frame.
pub const OFFLINE_BUDGET: usize = 1200;
/// Beyond this many pieces, moving or not, nothing breaks into more than it must.
const MOST_PIECES: usize = 3000;

pub fn plugin(app: &mut App) {
    let wreck = (blows::find.pipe(blows::deal), wrecker::drop_mounts, settling::calm).chain();
    app.add_message::<Breakage>()
        .init_resource::<Wreckage>()
        .add_systems(PhysicsStep, wreck.in_set(Phase::Follow).run_if(is_running).run_if(is_on));
}

fn is_on(wreckage: Res<Wreckage>) -> bool {
    wreckage.budget > 0
}

/// The state of the structures in one run of gravity.
#[derive(Resource, Default)]
pub struct Wreckage {
    fabric: Fabric,
    /// The number of pieces that may move at once. It is zero while gravity is off.
    budget: usize,
    /// How many more pieces there is room for in this step.
    spare: usize,
    steps: u32,
    /// Whether blocks have been freed since the joints on structures were last checked.
    is_shaken: bool,
    /// The panes of glass that have shattered. They are lifted, and have no body.
    pub(super) shattered: Vec<Id>,
}

/// Marks a body that has broken off a structure.
#[derive(Component, Default)]
pub struct Rubble {
    /// Whether it is a prop or a piece of furniture, which never breaks.
    is_whole: bool,
    /// The step from which it can break and do damage.
    grace_ends: u32,
}

impl Rubble {
    /// The fraction of its true mass that rubble has. With all of it, no cart could push through a breach, and one falling
    /// stone could raze a town.
    pub(super) const WEIGHT: f32 = 0.15;
}

/// Marks rubble that a blow has thrown out of a structure.
#[derive(Component)]
pub struct Flung;

/// Something has broken, which raises dust and makes a noise.
#[derive(Message, Clone, Copy, Debug, Serialize, Deserialize)]
pub struct Breakage {
    pub family: Family,
    pub position: Vec3,
    /// The radius of the damage, in metres.
    pub size: f32,
}
