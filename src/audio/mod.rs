//! Sound through Kira. Every sample is computed by this module when the game starts.

mod ambience;
mod effects;
mod mixer;
mod music;
mod synth;
#[cfg(test)]
mod tests;

pub use mixer::plugin;
