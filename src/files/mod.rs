//! Everything on disk: levels, the shelf of builds, and what comes in and goes out.

mod archive;
mod builtin;
mod disk;
mod error;
mod export;
mod fingerprint;
mod folders;
mod import;
pub mod level;
pub mod obj;
pub mod photo;
pub mod shelf;
mod source;
#[cfg(test)]
pub mod tests;
mod text;
pub mod texture;
pub mod vox;

pub use archive::Archive;
pub use builtin::Builtin;
pub use disk::{read_limited, retrying, sweep_drafts, write_atomically, write_new};
pub use error::FileError;
pub use export::{Companions, Export, export};
pub use fingerprint::Fingerprint;
pub use folders::Folders;
pub use import::{Import, stem_of};
pub use level::Level;
pub use source::Source;
pub use text::{decode, decode_leniently, parse_json};
