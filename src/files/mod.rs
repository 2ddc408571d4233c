//! Everything on disk: levels, the library of builds, and what comes in and goes out.

mod builtin;
mod disk;
mod error;
mod export;
pub mod film;
mod fingerprint;
mod folders;
mod import;
pub mod level;
pub mod library;
pub mod obj;
pub mod photo;
mod source;
#[cfg(test)]
pub mod tests;
mod text;
pub mod texture;
mod versions;
pub mod vox;

pub use builtin::Builtin;
pub use disk::{read_limited, retrying, sweep_drafts, write_atomically, write_new};
pub use error::{Cause, FileError};
pub use export::{Companions, Export, export};
pub use film::FilmFormat;
pub use fingerprint::Fingerprint;
pub use folders::Folders;
pub use import::{Import, stem_of};
pub use level::Level;
pub use source::Source;
pub use text::{decode, decode_leniently, parse_json};
pub use versions::Versions;
