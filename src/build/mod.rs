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
mod material;
mod model;
mod occupancy;
mod reshape;
mod shape;
mod solid;
mod store;
#[cfg(test)]
pub mod tests;

pub use block::{Block, BlockId};
pub use bounds::Bounds;
pub use chunk::{CHUNK_SIZE, Chunk, ChunkKey, NEIGHBOURS};
pub use color::Rgb;
pub use edit::{Edit, MAX_BLOCKS, MAX_LAMPS};
pub use grid::Grid;
pub use groups::{GroupId, MAX_NESTING};
pub use history::History;
pub use lamp::{Cones, Lamp};
pub use material::{Family, Material};
pub use model::{Model, ModelVertex, Part, Texture};
pub use shape::Shape;
pub use solid::{Detail, Solid, icosphere};
pub use store::{Build, Snapshot};
