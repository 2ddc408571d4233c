//! All that depends on the system: background work, storage, time and the network.
//!
//! Nothing outside this module starts a thread, touches a file or blocks; `clippy.toml` lists the calls that would.
//! `desktop` and `browser` each provide the same `Job`, `Task` and `storage`, so the game is written once for both.
#![allow(clippy::disallowed_methods)]

#[cfg(target_family = "wasm")]
mod browser;
#[cfg(not(target_family = "wasm"))]
mod desktop;
pub mod executors;
mod folders;
pub mod log;
mod network;
pub mod progress;
#[cfg(any(target_family = "wasm", test))]
mod records;
pub mod time;
mod window_system;
mod worker;

#[cfg(target_family = "wasm")]
pub use browser::*;
#[cfg(not(target_family = "wasm"))]
pub use desktop::*;
pub use folders::Folders;
pub use network::{Network, Transport};
pub use window_system::WindowSystem;
pub use worker::{SlicedWork, Worker};

/// Whether the game runs in a web page. It has one thread there, so it cannot wait for a [`Job`] to finish.
pub const IS_BROWSER: bool = cfg!(target_family = "wasm");
