//! Sunset Blocks: a calm first-person construction game on a rocky shore at sunset.
//!
//! The library's whole interface is [`run`]. `docs/architecture.md` is the map of the modules.

mod app;
mod audio;
mod bench;
mod build;
mod cli;
mod controls;
mod display;
mod files;
mod frame;
mod icosphere;
mod island;
mod life;
mod light;
mod limits;
mod log;
mod modes;
mod names;
mod noise;
mod notice;
mod pace;
mod patterns;
mod physics;
mod player;
mod polygon;
mod progress;
mod render;
mod scene;
mod scenery;
mod session;
mod settings;
#[cfg(test)]
mod tests;
mod tools;
mod ui;

pub use cli::run;
