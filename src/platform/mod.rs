//! All that depends on the system: background work, storage and time.
//!
//! Nothing outside this module starts a thread, touches a file or blocks; `clippy.toml` lists the calls that would.
//! A system without threads or a disk therefore needs changes here, and not all over the game.
#![allow(clippy::disallowed_methods)]

pub mod executors;
mod folders;
mod job;
pub mod log;
#[cfg(all(target_os = "linux", target_env = "gnu"))]
pub mod memory;
pub mod process;
pub mod progress;
pub mod storage;
mod task;
pub mod time;
mod window_system;
mod worker;

pub use folders::Folders;
pub use job::{Job, with_ticks};
pub use task::{Task, map_in_parallel, wait_for};
pub use window_system::WindowSystem;
pub use worker::{SlicedWork, Worker};

/// Without threads, work that would have had one is done by whoever asks for it.
const HAS_THREADS: bool = !cfg!(target_family = "wasm");
