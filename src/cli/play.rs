//! With no command: play.

use std::path::PathBuf;

use bevy::math::UVec2;
use clap::Args;

use super::host::ReachOptions;
use super::model_options::ModelOptions;
use super::{Outcome, invite_in, values};
use crate::app::{self, Launch};
use crate::files::Source;
use crate::platform::Folders;
use crate::scene::QualityChoice;
use crate::session::Open;
use crate::together::{FixedReach, Intent};

#[derive(Args)]
pub struct Play {
    /// A level's path, a link, an invite to join, or the name of a built-in level. Without it, carry on with the last build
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
    #[command(flatten)]
    reach: ReachOptions,
}

impl Play {
    pub fn run(self) -> Outcome {
        let named = if self.blueprint { Open::Blueprint } else { Open::Named };
        let invite = self.level.as_deref().map(invite_in).transpose()?.flatten();
        let open = match self.level {
            Some(_) if invite.is_some() && self.blueprint => {
                return Err("an invite cannot be a blueprint; convert it to a file first".into());
            }
            Some(_) if invite.is_some() => Open::Nothing,
            Some(name) => named(Source::named(&name).read_as(self.model.reading())),
            None => Open::Last,
        };
        let folders = Folders::locate();
        crate::platform::log::start(&folders.log());
        app::play(Launch { open, size: self.size, quality: self.quality, folders }, |app| {
            app.insert_resource(FixedReach(self.reach.reach()))
                .world_mut()
                .write_message_batch(invite.map(Intent::Join));
        })
    }
}
