//! Levels and settings on disk.

mod builtin;
mod disk;
mod error;
mod folders;
pub mod level;
pub mod obj;
pub mod photo;
mod source;
mod text;

pub use builtin::Builtin;
pub use disk::{read_limited, write_atomically, write_new};
pub use error::FileError;
pub use folders::Folders;
pub use level::Level;
pub use source::Source;
pub use text::{decode, parse_json};
