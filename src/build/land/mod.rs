//! The land of a build: its heights, water, ground cover and plants, as plain data for drawing, aiming and physics.
//!
//! It has three layers. A seeded generator gives the island, edits shape it, and structures carve their beds and
//! cuttings into the result. The first two are the base, which is saved. Everything is read through a [`Land`].

mod carving;
mod cover;
pub mod flora;
mod generator;
mod groves;
mod islands;
mod layout;
mod ray;
mod relief;
mod scatter;
mod sculpting;
mod sea;
pub mod species;
mod surface;
mod terrain;
#[cfg(test)]
pub mod tests;
mod tile;
mod water;

pub use carving::{BANK, Carving, Channel};
pub use generator::{IslandKind, Recipe};
pub use layout::{HALF, SIZE, TILE, TILE_NODES, TileKey, distance_from_lawn, nodes_in};
pub use relief::is_near_stack;
pub use scatter::WildPlant;
pub use sculpting::{Dab, LandBrush};
pub use sea::{CREST, WAVES};
pub use surface::{Land, LandError, LandWatcher};
pub use tile::{Cover, Node};
