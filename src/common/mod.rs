//! Small helpers that know nothing of the game.

pub mod icosphere;
pub mod limits;
pub mod names;
pub mod noise;
pub mod polygon;
