//! Background work and files in a web page, which has one thread and no disk.

mod driver;
mod job;
pub mod page;
pub mod storage;
mod task;

pub use driver::Driver;
pub use job::Job;
pub(super) use job::end_turn_if_due;
pub use task::{Task, map_in_parallel};
