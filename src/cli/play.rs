//! With no command: play.

use std::path::PathBuf;

use bevy::math::UVec2;
use clap::Args;

use super::model_options::ModelOptions;
use super::{Outcome, values};
use crate::app::{self, Launch};
use crate::files::Source;
use crate::platform::Folders;
use crate::scene::QualityChoice;
use crate::session::Open;

#[derive(Args)]
pub struct Play {
    /// A level's path, a link, or the name of a built-in level. Without it, carry on with the last build
    level: Option<PathBuf>,
    #[command(flatten)]
    model: ModelOptions,
    /// Build LEVEL yourself, by a see-through guide
    #[arg(long, requires = "level")]
    blueprint: bool,
    /// The window's size
    #[arg(long, value_name = "WxH", value_parser = values::size)]
    size: Option<UVec2>,
    /// auto, low, medium or high, for this run only
    #[arg(long, value_name = "NAME")]
    quality: Option<QualityChoice>,
}

impl Play {
    pub fn run(self) -> Outcome {
        let named = if self.blueprint { Open::Blueprint } else { Open::Named };
        let open =
            self.level.map_or(Open::Last, |name| named(Source::named(&name).read_as(self.model.reading())));
        let folders = Folders::locate();
        crate::platform::log::start(&folders.log());
        app::play(Launch { open, size: self.size, quality: self.quality, folders }, |_| {})
    }
}
