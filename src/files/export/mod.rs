//! Writes builds for other programs.

mod glb;
mod pieces;
mod stl;
#[cfg(test)]
mod tests;
mod wavefront;

use std::path::Path;

use super::level::{self, Header};
use super::{Cause, FileError, write_atomically};
use crate::build::Snapshot;
use crate::names::named_enum;

named_enum! {
    /// The kinds of file that go out, by extension.
    pub enum Export as "kind of file" { Glb, Obj, Stl, Json }
}

impl Export {
    pub fn of(path: &Path) -> Result<Self, FileError> {
        let known = path.extension().and_then(|extension| extension.to_str()?.parse().ok());
        known.ok_or_else(|| FileError::new(path, Cause::NotAnExport))
    }
}

/// What to do if a file that goes beside an export, such as an OBJ's MTL, is there already.
#[derive(Clone, Copy, PartialEq)]
pub enum Companions {
    /// Scripts count on the names.
    Replace,
    /// It is left alone, and the new one gets a number.
    Number,
}

pub fn export(
    path: &Path,
    header: &Header,
    build: &Snapshot,
    companions: Companions,
) -> Result<(), FileError> {
    let pieces = || pieces::of(build).map_err(|cause| FileError::new(path, cause));
    match Export::of(path)? {
        Export::Json => level::save(path, header, build),
        Export::Glb => {
            pieces().and_then(|pieces| write_atomically(path, |out| glb::write(out, &header.name, &pieces)))
        }
        Export::Stl => pieces().and_then(|pieces| write_atomically(path, |out| stl::write(out, &pieces))),
        Export::Obj => wavefront::save(path, &pieces()?, companions),
    }
}
