//! Threads, files and signals, as Linux, macOS and Windows have them.

mod job;
#[cfg(all(target_os = "linux", target_env = "gnu"))]
pub mod memory;
pub mod process;
pub mod storage;
mod task;

pub use job::{Job, with_ticks};
pub use sunset_blocks_net::Driver;
pub use task::{Task, map_in_parallel, wait_for};
