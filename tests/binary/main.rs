//! Tests of the real program. They share one binary, since each would link the whole engine.
#![allow(clippy::disallowed_methods)]

mod commands;
#[cfg(target_os = "linux")]
mod desktop;
#[cfg(target_os = "linux")]
mod hosting;
#[cfg(target_os = "linux")]
mod playing;
#[cfg(target_os = "linux")]
mod storming;
#[cfg(target_os = "linux")]
mod surviving;
#[cfg(target_os = "linux")]
mod systems;

use std::path::Path;
use std::process::Command;

/// The game with no display, and with its files under `home`.
fn game(home: &Path) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_sunset-blocks"));
    command
        .current_dir(home)
        .env("SUNSET_BLOCKS_HOME", home)
        .env_remove("DISPLAY")
        .env_remove("WAYLAND_DISPLAY");
    command
}

fn read_json(path: &Path) -> Option<serde_json::Value> {
    serde_json::from_slice(&std::fs::read(path).ok()?).ok()
}

/// Returns the number in an environment variable, by which a test can be made to run for longer.
#[cfg(target_os = "linux")]
fn number_in(variable: &str, usually: u64) -> u64 {
    std::env::var(variable).map_or(usually, |number| number.parse().unwrap())
}
