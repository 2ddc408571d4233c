//! `convert`: from one kind of file to another.

use std::path::PathBuf;

use clap::Args;

use super::bar::with_bar;
use super::{Outcome, load, values};
use crate::app::run_gravity;
use crate::files::{Companions, Export, FileError, export};

#[derive(Args)]
pub struct Convert {
    /// A .json level, a .vox or .obj model, a photo, or the name of a built-in level
    #[arg(value_name = "IN")]
    input: PathBuf,
    /// The .json, .glb, .obj or .stl file to write
    #[arg(value_name = "OUT")]
    output: PathBuf,
    /// First break every structure into ordinary blocks
    #[arg(long)]
    loose: bool,
    /// First run gravity, joints and motors for this long
    #[arg(long, value_name = "SECONDS", value_parser = values::run_seconds)]
    gravity: Option<f32>,
}

impl Convert {
    pub fn run(self) -> Outcome {
        Export::of(&self.output)?;
        let mut level = with_bar(|| load(&self.input))?;
        if self.loose {
            let edit = level.build.breaking_apart(level.build.structures().map(|(id, _)| id));
            level.build.apply(edit).map_err(|refusal| FileError::new(&self.input, refusal))?;
        }
        if let Some(seconds) = self.gravity {
            with_bar(|| run_gravity(&mut level, seconds))
                .map_err(|cause| format!("{}: {cause}", self.input.display()))?;
        }
        Ok(with_bar(|| export(&self.output, &level.header, &level.build.snapshot(), Companions::Replace))?)
    }
}
