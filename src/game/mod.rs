//! What every part of the running game shares: the order of a frame, the modes, and messages to the player.

pub mod frame;
pub mod modes;
pub mod notice;
pub mod pace;
