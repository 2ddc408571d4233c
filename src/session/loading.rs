//! Making a level the open build.

use std::path::{Path, PathBuf};

use bevy::prelude::*;

use super::{BuildList, LevelState, Request, Requests, Session};
use crate::build::land::{Land, Recipe};
use crate::build::structure::Structure;
use crate::build::{Block, Build, History, Plan};
use crate::files::limits::MAX_BLUEPRINT;
use crate::files::{Builtin, Cause, FileError, Fingerprint, Import, Level, Source, stem_of};
use crate::game::frame::Step;
use crate::game::modes::PhotoMode;
use crate::game::notice::Notice;
use crate::nature::gulls::Gulls;
use crate::nature::sheep::Flock;
use crate::platform::{IS_BROWSER, storage};
use crate::player::PhotoOptions;
use crate::player::settings::Settings;
use crate::scene::{Clock, Eye, SceneSettings, Viewpoint};
use crate::tools::{self, Blueprint, Revision};

/// A level above this size is read in the background. A smaller one is read first, so errors reach the terminal.
const LARGE_FILE: u64 = 16 << 20;

pub fn plugin(app: &mut App) {
    app.add_message::<Opened>()
        .add_systems(Update, (close, install).chain().in_set(Step::Open).run_if(on_message::<Opened>));
}

/// What to start with.
pub enum Open {
    /// A level named on the command line. A path that does not exist starts an empty build.
    Named(Source),
    Blueprint(Source),
    /// What a link names. If the link is broken, a notice says why and the game starts as with `Last`.
    #[cfg_attr(not(any(target_family = "wasm", test)), expect(dead_code))]
    Linked(Source),
    /// An empty island, which shows until a host's build has arrived.
    Nothing,
    /// The last build, or the welcome level.
    Last,
}

/// A level that has been read and is about to be shown.
#[derive(Message)]
pub struct Opened {
    level: Level,
    /// Where the level came from, or `None` for a new build.
    source: Option<Source>,
    fingerprint: Option<Fingerprint>,
    is_borrowed: bool,
}

/// The file that a source is saved back to. A photo or a model is never written over.
fn own_file(source: &Source) -> Option<PathBuf> {
    let Source::File(path) = source else { return None };
    storage::lasting_path(path).filter(|_| Import::of(path) == Import::Json)
}

impl Opened {
    pub fn read(source: Source) -> Result<Self, FileError> {
        let fingerprint = own_file(&source).map_or(Ok(None), |path| Fingerprint::of(&path))?;
        Ok(Self { level: source.load()?, source: Some(source), fingerprint, is_borrowed: false })
    }

    pub fn new_build(recipe: Recipe) -> Self {
        Self::unsaved(Level::on(Land::island(recipe), "New build"))
    }

    /// A level with no file, which gets one when it is first edited.
    pub fn unsaved(level: Level) -> Self {
        Self { level, source: None, fingerprint: None, is_borrowed: false }
    }

    /// A host's build, as a guest has it.
    pub fn borrowed(level: Level) -> Self {
        Self { is_borrowed: true, ..Self::unsaved(level) }
    }

    /// An empty build in the level's own light, with its solids and structures as the guide.
    pub fn blueprint(source: &Source) -> Result<Self, FileError> {
        let Level { mut header, build, .. } = source.load()?;
        let count = build.solids().count();
        if !(1..=MAX_BLUEPRINT).contains(&count) {
            return Err(FileError::new(Path::new(&header.name), Cause::NotABlueprint(count)));
        }
        let whole = build.snapshot();
        let solids = whole.loose_blocks().map(|(_, block)| block).filter(|block| block.is_solid());
        header.blueprint = Plan {
            blocks: solids.map(|block| Block { group: None, ..block.clone() }.tidied()).collect(),
            structures: whole
                .structures()
                .map(|(_, structure)| Structure { group: None, ..structure.clone() })
                .collect(),
        };
        header.camera.get_or_insert(
            Viewpoint::framing(build.bounds(), header.scene.scenery, None, 1.0).clear_of(build.land()),
        );
        let build = if header.scene.is_island() {
            Level::on(build.land().base(), "").build
        } else {
            Build::default()
        };
        Ok(Self::unsaved(Level::new(header, build)))
    }
}

/// How the game begins.
pub struct Start {
    first: Opened,
    /// A large level, which is read while the window shows the empty island.
    large: Option<Source>,
    notice: Option<Notice>,
}

impl Open {
    /// Reads the level to start with. If the last build cannot be read, it is left alone and a notice says so.
    pub fn prepare(self, settings: &Settings) -> Result<Start, FileError> {
        let welcome = Source::Builtin(Builtin::Welcome);
        let start = |first| Start { first, large: None, notice: None };
        let (source, is_named) = match self {
            Self::Named(source) => (source, true),
            Self::Blueprint(source) => return Opened::blueprint(&source).map(start),
            Self::Linked(source) => {
                return Opened::read(source).map(start).or_else(|error| {
                    Ok(Start { notice: Some(Notice::problem(error)), ..Self::Last.prepare(settings)? })
                });
            }
            Self::Nothing => return Ok(start(Opened::new_build(default()))),
            Self::Last => (settings.last_build.clone().unwrap_or(welcome.clone()), false),
        };
        if let Source::File(path) = &source {
            if storage::info(path).is_ok_and(|file| file.bytes > LARGE_FILE) {
                return Ok(Start { large: Some(source), ..start(Opened::new_build(default())) });
            }
            if is_named
                && own_file(&source).is_some()
                && storage::info(path).is_err_and(|error| error.kind() == std::io::ErrorKind::NotFound)
            {
                let empty = Opened::unsaved(Level::empty(&stem_of(path)));
                return Ok(start(Opened { source: Some(source), ..empty }));
            }
        }
        match Opened::read(source) {
            Err(error) if !is_named => {
                let text = format!("Your last build could not be opened, and is left as it is. {error}");
                Ok(Start { notice: Some(Notice::problem(text)), ..start(Opened::read(welcome)?) })
            }
            read => read.map(start),
        }
    }
}

impl Start {
    /// Returns the level, after reading even a large one at once.
    pub fn read_now(self) -> Result<Opened, FileError> {
        self.large.map_or(Ok(self.first), Opened::read)
    }

    pub fn begin(self, world: &mut World) {
        world.write_message(self.first);
        world.write_message_batch(self.notice);
        if let Some(source) = self.large {
            world.resource_mut::<Requests>().push(Request::Open(source));
        }
    }
}

/// Leaves all modes before a new level is installed, since leaving a mode tidies up the old build.
fn close(world: &mut World) {
    world.insert_resource(NextState::PendingIfNeq(PhotoMode::Off));
    tools::put_down(world);
}

fn install(
    mut commands: Commands,
    mut opened: ResMut<Messages<Opened>>,
    mut build: ResMut<Build>,
    mut settings: ResMut<Settings>,
    revision: Res<Revision>,
    mut scene: ResMut<SceneSettings>,
    mut eye: ResMut<Eye>,
    mut clock: ResMut<Clock>,
    mut build_list: ResMut<BuildList>,
    mut notices: MessageWriter<Notice>,
    mut opening: Local<u32>,
) {
    let Some(Opened { level, source, fingerprint, is_borrowed }) = opened.drain().last() else { return };
    *opening += 1;
    let Level { header, build: blocks, warnings } = level;
    let start = header.camera.unwrap_or_else(|| {
        Viewpoint::framing(blocks.bounds(), header.scene.scenery, None, 1.0).clear_of(blocks.land())
    });
    build.replace(blocks);
    (*scene, *eye, *clock) = (header.scene, start.into(), Clock::running_from(header.time));
    notices.write_batch(warnings.into_iter().map(Notice::problem));

    let path = source.as_ref().and_then(own_file);
    let name = path.as_deref().filter(|_| header.name.is_empty()).map_or(header.name, stem_of);
    let has_blueprint = !header.blueprint.is_empty();
    let state = LevelState::new(*revision, &scene, &name, has_blueprint);
    // These count as unsaved from the start, so they are saved at once. Other levels are saved once they change.
    let is_kept_at_once = match source {
        Some(Source::Builtin(Builtin::Welcome) | Source::Link(_)) => true,
        // A browser cannot open a picked file again by itself.
        Some(Source::File(_)) => IS_BROWSER && path.is_none(),
        _ => false,
    };
    if matches!(source, Some(Source::Link(_))) {
        notices.write(Notice::new(format!("This is your own copy of “{name:.60}”")));
    }
    let saved = (!is_kept_at_once).then_some(state);
    let remembered = match source {
        Some(Source::File(file)) if storage::info(&file).is_ok() => {
            storage::lasting_path(&file).map(Source::File)
        }
        Some(Source::Model(file, reading)) => {
            storage::lasting_path(&file).map(|file| Source::Model(file, reading))
        }
        Some(builtin @ Source::Builtin(_)) => Some(builtin),
        _ => None,
    };
    if remembered.is_some() {
        settings.last_build = remembered;
    }
    build_list.refresh();
    commands.insert_resource(Session {
        name,
        path,
        start: Some(start),
        fingerprint,
        saved,
        opening: *opening,
        is_borrowed,
        ..default()
    });
    commands.insert_resource(History::default());
    commands.insert_resource(Blueprint::new(header.blueprint));
    commands.insert_resource(PhotoOptions::default());
    commands.insert_resource(Flock::default());
    commands.insert_resource(Gulls::default());
}
