//! The land of a build: its heights, water, ground cover and plants, as plain data for drawing, aiming and physics.
//!
//! A seeded generator gives the island, and edits replace its tiles. Everything is read through a [`Land`].

pub mod flora;
mod generator;
mod groves;
mod layout;
mod relief;
mod scatter;
mod sea;
pub mod species;
mod surface;
mod terrain;
#[cfg(test)]
pub mod tests;
mod tile;

pub use generator::Recipe;
pub use layout::{SIZE, TILE, TILE_NODES, TileKey, distance_from_lawn};
pub use relief::is_near_stack;
pub use scatter::WildPlant;
pub use sea::{CREST, WAVES};
pub use surface::{Land, LandError, LandWatcher};
pub use tile::{Cover, Node};
