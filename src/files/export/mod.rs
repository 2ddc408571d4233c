//! Writes builds for other programs.

mod boxes;
mod diorama;
mod glb;
mod pieces;
mod print;
#[cfg(test)]
pub mod tests;
pub(super) mod vox;
mod wavefront;

pub use diorama::with_diorama;
use std::ops::RangeInclusive;
use std::path::Path;
pub use wavefront::Companions;

use super::level::{self, Header};
use super::note::Notes;
use super::{Cause, FileError, check_writable, write_unless_cancelled};
use crate::build::Snapshot;
use crate::common::names::named_enum;

named_enum! {
    /// The formats that can be exported, named by their extensions.
    pub enum Export as "kind of file" { Glb, Obj, Stl, #[strum(serialize = "3mf")] ThreeMf, Vox, Json }
}

impl Export {
    pub fn of(path: &Path) -> Result<Self, FileError> {
        let known = path.extension().and_then(|extension| extension.to_str()?.parse().ok());
        known.ok_or_else(|| FileError::new(path, Cause::NotAnExport))
    }
}

#[derive(Clone, Copy)]
pub struct Exporting {
    /// How many of the file's units make a metre. JSON levels ignore it.
    pub scale: f32,
    pub companions: Companions,
}

impl Exporting {
    pub const SCALES: RangeInclusive<f32> = 0.001..=10_000.0;
}

/// Writes the build in the format of `path`'s extension. Returns notes on what was dropped or changed.
pub fn export(
    path: &Path,
    header: &Header,
    build: &Snapshot,
    how: Exporting,
) -> Result<Vec<FileError>, FileError> {
    let (mut notes, blame) = (Notes::default(), |cause| FileError::new(path, cause));
    let solid = |notes| print::Printable::of(build, how.scale, notes).map_err(blame);
    let format = Export::of(path)?;
    check_writable(path)?;
    match format {
        Export::Json => write_unless_cancelled(path, |out| level::write(out, header, build)),
        Export::Glb => {
            let document = glb::document(&header.name, build, how.scale).map_err(blame)?;
            write_unless_cancelled(path, |out| document.write(out))
        }
        Export::Stl => {
            solid(&mut notes).and_then(|solid| write_unless_cancelled(path, |out| solid.write_stl(out)))
        }
        Export::ThreeMf => solid(&mut notes)
            .and_then(|solid| write_unless_cancelled(path, |out| solid.write_3mf(out, &header.name))),
        Export::Vox => {
            let bytes = vox::bytes(build, how.scale, &mut notes).map_err(blame)?;
            write_unless_cancelled(path, |out| out.write_all(&bytes))
        }
        Export::Obj => {
            wavefront::save(path, &pieces::of_all(build, how.scale).map_err(blame)?, how.companions)
        }
    }?;
    Ok(notes.about(path))
}
