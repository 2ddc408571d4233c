//! `convert`: from one kind of file to another.

use std::path::PathBuf;

use clap::Args;

use super::bar::with_bar;
use super::{Outcome, load};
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
}

impl Convert {
    pub fn run(self) -> Outcome {
        Export::of(&self.output)?;
        let mut level = with_bar(|| load(&self.input))?;
        if self.loose {
            let edit = level.build.breaking_apart(level.build.structures().map(|(id, _)| id));
            level.build.apply(edit).map_err(|refusal| FileError::new(&self.input, refusal))?;
        }
        Ok(with_bar(|| export(&self.output, &level.header, &level.build.snapshot(), Companions::Replace))?)
    }
}
