//! Making a level the open build.

use bevy::prelude::*;

use super::{Loading, Session};
use crate::build::{Build, History};
use crate::files::{Builtin, FileError, Level, Source};
use crate::frame::Step;
use crate::notice::Notice;
use crate::settings::Settings;
use crate::stage::{Clock, Eye, Stage, Viewpoint};
use crate::tools::{self, Revision};

/// A smaller level is read before the window opens, so a fault in it is reported on the terminal.
const LARGE_FILE: u64 = 16 << 20;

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
    level: Level,
    /// Absent for a new build.
    source: Option<Source>,
}

impl Opened {
    pub fn read(source: Source) -> Result<Self, FileError> {
        Ok(Self { level: source.load()?, source: Some(source) })
    }

    pub fn new_build() -> Self {
        Self { level: Level::empty("New build"), source: None }
    }
}

/// How the game begins.
pub struct Start {
    first: Opened,
    /// Read while the window shows the empty island.
    large: Option<Source>,
    notice: Option<Notice>,
}

impl Open {
    /// A last build that cannot be read is left alone, and a notice says so.
    pub fn prepare(self, settings: &Settings) -> Result<Start, FileError> {
        let welcome = Source::Builtin(Builtin::Welcome);
        let start = |first| Start { first, large: None, notice: None };
        let (source, is_named) = match self {
            Self::Named(source) => (source, true),
            Self::Last => (settings.last_build.clone().unwrap_or(welcome.clone()), false),
        };
        if let Source::File(path) = &source {
            if path.metadata().is_ok_and(|file| file.len() > LARGE_FILE) {
                return Ok(Start { large: Some(source), ..start(Opened::new_build()) });
            }
            if is_named && matches!(path.try_exists(), Ok(false)) {
                let level = Level::empty(&path.file_stem().unwrap_or_default().to_string_lossy());
                return Ok(start(Opened { level, source: Some(source) }));
            }
        }
        match Opened::read(source) {
            Err(error) if !is_named => {
                let notice = Notice::problem(format!(
                    "Your last build could not be opened, and is left as it is. {error}"
                ));
                Ok(Start { notice: Some(notice), ..start(Opened::read(welcome)?) })
            }
            read => read.map(start),
        }
    }
}

impl Start {
    pub fn begin(self, world: &mut World) {
        world.write_message(self.first);
        world.write_message_batch(self.notice);
        if let Some(source) = self.large {
            world.resource_mut::<Loading>().start(source);
        }
    }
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
        Some(Source::File(path)) => Some(std::path::absolute(path).unwrap_or(path.clone())),
        _ => None,
    };
    // The welcome level is the player's own from the start; the others only once they change.
    let saved = (source != Some(Source::Builtin(Builtin::Welcome))).then(|| (*revision, stage.clone()));
    if source.is_some() && path.as_ref().is_none_or(|path| path.exists()) {
        settings.last_build = path.clone().map(Source::File).or(source);
    }
    commands.insert_resource(Session { name: header.name, path, start: Some(start), saved });
    commands.insert_resource(History::default());
    tools::put_down(&mut commands);
}
