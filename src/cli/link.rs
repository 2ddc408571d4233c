//! `link`: a build as a link.

use std::path::PathBuf;

use clap::Args;

use super::model_options::ModelOptions;
use super::{Outcome, load, print};
use crate::files::{Level, link};
use crate::platform::Folders;
use crate::player::settings::Settings;

#[derive(Args)]
pub struct Link {
    /// A level's path, or the name of a built-in level
    level: PathBuf,
    #[command(flatten)]
    model: ModelOptions,
    /// The address of the page that runs the game. Without it, the one in the settings
    #[arg(long, value_name = "URL")]
    page: Option<String>,
}

impl Link {
    pub fn run(self) -> Outcome {
        let Level { header, build, .. } = load(&self.level, self.model.reading())?;
        let page = self.page.unwrap_or_else(|| Settings::load(&Folders::locate()).0.page());
        let link = link::make(&page, &header, &build.snapshot());
        print(&link.map_err(|cause| format!("{}: {cause}; share it as a file", self.level.display()))?)
    }
}
