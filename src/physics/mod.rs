//! Rapier: what a ray hits, walking, and blocks under gravity.

mod land;
mod matter;
mod models;
mod ray;
mod shapes;
mod simulation;
mod walker;
mod water;

use bevy::ecs::resource::Resource;

pub use ray::{Hit, cast, cast_at_block};
pub use shapes::touch;
pub use simulation::{Impact, MAX_BODIES, MAX_MOVING_BLOCKS, STEP, Simulation};
pub use walker::{EYE_HEIGHT, Surroundings};

/// The simulation, while gravity is on.
#[derive(Resource, Default)]
pub struct Falling(pub Option<Simulation>);
