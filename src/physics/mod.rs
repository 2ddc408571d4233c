//! Rapier: what a ray hits.

mod land;
mod ray;
mod shapes;

pub use ray::{Hit, cast};
