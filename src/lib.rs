//! Sunset Blocks: a calm first-person construction game on a rocky shore at sunset.
//!
//! The library's whole interface is [`run`]. `docs/architecture.md` is the map of the modules.

// Tests set up their own files and threads. The game itself leaves those to `platform`, which `clippy.toml` enforces.
#![cfg_attr(test, allow(clippy::disallowed_methods))]
// A browser has no command line, so much that only it uses is left over there. The desktop's build finds dead code.
#![cfg_attr(target_family = "wasm", expect(dead_code, unused_imports))]

mod app;
mod audio;
mod build;
#[cfg(not(target_family = "wasm"))]
mod cli;
mod common;
mod files;
mod game;
mod nature;
mod physics;
mod platform;
mod player;
mod render;
mod scene;
mod session;
#[cfg(test)]
mod tests;
mod together;
mod tools;
mod ui;

#[cfg(target_family = "wasm")]
pub use app::run;
#[cfg(not(target_family = "wasm"))]
pub use cli::run;
