//! The tools that the player picks between. Each is one file or folder, and one row in `tool.rs`.

pub mod draw;
pub mod fill;
pub mod hand;
pub mod join;
pub mod lamp;
pub mod land;
pub mod paint;
pub mod parts;
pub mod place;
pub mod props;
pub mod select;
