//! The options of every command that can read a model.

use clap::Args;

use crate::files::model::{Reading, Unit};

#[derive(Args, Clone, Copy)]
pub struct ModelOptions {
    /// The unit of a model that comes in: m, cm, mm, inch, or fit for 4 m in all
    #[arg(long, value_name = "NAME")]
    unit: Option<Unit>,
    /// An OBJ or glTF model that comes in has Z up, as STL always has
    #[arg(long)]
    z_up: bool,
}

impl ModelOptions {
    pub fn reading(self) -> Reading {
        Reading { unit: self.unit, z_up: self.z_up }
    }
}
