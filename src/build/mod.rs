//! What the player has built, as plain data. Only an [`Edit`] changes it.

mod block;
mod bounds;
mod chunk;
mod color;
mod edit;
mod grid;
mod groups;
mod history;
mod lamp;
mod lamp_style;
pub mod laying;
mod material;
mod model;
mod occupancy;
mod plan;
mod reshape;
mod saved_ids;
mod shape;
mod snapshot;
mod solid;
mod store;
pub mod structure;
mod structures;
#[cfg(test)]
pub mod tests;
mod thing;

pub use block::{Block, BlockError, Id, Kind, Paint};
pub use bounds::Bounds;
pub use chunk::{CHUNK_SIZE, Chunk, ChunkKey, NEIGHBOURS};
pub use color::Rgb;
pub use edit::{Edit, MAX_BLOCKS, MAX_LAMPS, Refusal};
pub use grid::Grid;
pub use groups::{GroupId, MAX_NESTING};
pub use history::History;
pub use lamp::{Cones, Lamp};
pub use lamp_style::LampStyle;
pub use material::{Family, Material, Pattern};
pub use model::{Model, ModelVertex, Part, PlantLook, Texture};
pub use plan::Plan;
pub use saved_ids::SavedId;
pub use shape::Shape;
pub use snapshot::Snapshot;
pub use solid::{Detail, Face, Solid};
pub use store::Build;
pub use structures::Edition;
pub use thing::Thing;
