//! Making a level the open build.

use std::path::Path;

use bevy::prelude::*;

use super::Session;
use crate::build::{Build, History};
use crate::files::{Builtin, FileError, Level, Source};
use crate::frame::Step;
use crate::notice::Notice;
use crate::settings::Settings;
use crate::stage::{Clock, Eye, Stage, Viewpoint};
use crate::tools::{Held, Revision};

pub fn plugin(app: &mut App) {
    app.add_message::<Opened>().add_systems(Update, install.in_set(Step::Store));
}

/// What to start with.
pub enum Open {
    /// A level named on the command line. A path that does not exist starts an empty build.
    Named(Source),
    /// The last build, or the welcome level.
    Last,
}

/// A level that has been read and is about to be shown.
#[derive(Message)]
pub struct Opened {
    pub level: Level,
    pub source: Source,
}

impl Open {
    /// A last build that cannot be read is left alone, and a notice says so.
    pub fn read(self, settings: &Settings) -> Result<(Opened, Option<Notice>), FileError> {
        let opened = |source: Source| source.load().map(|level| Opened { level, source });
        let welcome = Source::Builtin(Builtin::Welcome);
        match self {
            Self::Named(Source::File(path)) if matches!(path.try_exists(), Ok(false)) => {
                Ok((Opened { level: Level::empty(&stem(&path)), source: Source::File(path) }, None))
            }
            Self::Named(source) => Ok((opened(source)?, None)),
            Self::Last => match opened(settings.last_build.clone().unwrap_or(welcome.clone())) {
                Ok(last) => Ok((last, None)),
                Err(error) => {
                    let notice = Notice::problem(format!(
                        "Your last build could not be opened, and is left as it is. {error}"
                    ));
                    Ok((opened(welcome)?, Some(notice)))
                }
            },
        }
    }
}

fn stem(path: &Path) -> String {
    path.file_stem().unwrap_or_default().to_string_lossy().into_owned()
}

fn install(
    mut commands: Commands,
    mut opened: ResMut<Messages<Opened>>,
    (mut build, mut settings, revision): (ResMut<Build>, ResMut<Settings>, Res<Revision>),
    (mut stage, mut eye, mut clock): (ResMut<Stage>, ResMut<Eye>, ResMut<Clock>),
) {
    let Some(Opened { level, source }) = opened.drain().last() else { return };
    let header = level.header;
    let start = header
        .camera
        .unwrap_or_else(|| Viewpoint::framing(level.build.bounds(), header.stage.scenery, None, 1.0));
    build.replace(level.build);
    (*stage, *eye, *clock) = (header.stage, start.into(), Clock { seconds: header.time, frozen: false });

    let path = match &source {
        Source::File(path) => Some(std::path::absolute(path).unwrap_or(path.clone())),
        Source::Builtin(_) => None,
    };
    if path.as_ref().is_none_or(|path| path.exists()) {
        settings.last_build = Some(path.clone().map_or(source.clone(), Source::File));
    }
    // The welcome level is the player's own from the start; the others only once they change.
    let saved = (source != Source::Builtin(Builtin::Welcome)).then(|| (*revision, stage.clone()));
    commands.insert_resource(Session { name: header.name, path, start: Some(start), saved });
    commands.insert_resource(History::default());
    commands.insert_resource(Held::default());
}
