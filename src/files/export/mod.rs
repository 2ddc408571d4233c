//! Writes builds for other programs.

mod boxes;
mod glb;
mod pieces;
mod print;
#[cfg(test)]
pub mod tests;
pub(super) mod vox;
mod wavefront;

use std::ops::RangeInclusive;
use std::path::Path;

use super::level::{self, Header};
use super::note::Notes;
use super::{Cause, FileError, check_writable, write_unless_cancelled};
use crate::build::Snapshot;
use crate::names::named_enum;

named_enum! {
    /// The kinds of file that go out, by extension.
    pub enum Export as "kind of file" { Glb, Obj, Stl, #[strum(serialize = "3mf")] ThreeMf, Vox, Json }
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

#[derive(Clone, Copy)]
pub struct Exporting {
    /// The file's units to a metre. A level is written as it is.
    pub scale: f32,
    pub companions: Companions,
}

impl Exporting {
    pub const SCALES: RangeInclusive<f32> = 0.001..=10_000.0;
}

/// Says what was dropped or changed on the way.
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
