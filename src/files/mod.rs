//! File formats: levels, the library of builds, imports and exports.

mod builtin;
mod disk;
mod error;
mod export;
pub mod film;
mod fingerprint;
pub mod gltf;
mod height_map;
mod import;
pub mod level;
pub mod library;
pub mod limits;
pub mod link;
pub mod model;
mod naming;
mod note;
pub mod obj;
pub mod photo;
mod source;
mod stl;
#[cfg(test)]
pub mod tests;
mod text;
pub mod texture;
mod versions;
pub mod vox;
pub mod voxels;

pub use builtin::Builtin;
pub use disk::{check_writable, read_limited, retrying, write_atomically, write_new, write_unless_cancelled};
pub use error::{Cause, FileError};
pub use export::{Companions, Export, Exporting, export, with_diorama};
pub use film::FilmFormat;
pub use fingerprint::Fingerprint;
pub use height_map::HeightMap;
pub use import::Imported;
pub use level::Level;
pub use naming::{Import, stem_of};
pub use note::Note;
pub use source::Source;
pub use text::{decode, decode_leniently, parse_json};
pub use versions::Versions;
