//! The one last save, which every way out of the game leads to.
//!
//! Several exits run no further system: a graphics error, Cmd+Q on macOS, a panic, a lost display. So each
//! frame leaves what would have to be written here, outside the world, and dropping the world writes it.

use std::fmt;
use std::path::PathBuf;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use bevy::prelude::*;

use super::save::{Save, Saved};
use crate::files::{FileError, Source};
use crate::game::frame::Closing;
use crate::platform::log::to_terminal;
use crate::platform::{Folders, IS_BROWSER, Job};
use crate::player::settings::Settings;

pub fn plugin(app: &mut App) {
    let exit_save = ExitSave::default();
    app.insert_resource(RunOnDrop(exit_save.clone())).insert_resource(exit_save).add_systems(
        Last,
        (|exit_save: Res<ExitSave>| _ = exit_save.run()).after(Closing).run_if(on_message::<AppExit>),
    );
}

#[derive(Resource, Clone, Default)]
pub struct ExitSave(Arc<Mutex<Unwritten>>);

#[derive(Default)]
pub(super) struct Unwritten {
    /// The save that is in progress. The final save goes to the same file.
    pub writing: Option<Job<Result<Saved, FileError>>>,
    pub level: Option<Save>,
    pub settings: Option<(Settings, Folders)>,
    /// The settings as they were at the start, or when they were last written from here.
    pub known_settings: Option<Settings>,
    pub outcome: Option<ExitOutcome>,
    /// The file that was last written from here. A game that goes on after [`ExitSave::run_early`] takes it up.
    pub written: Option<Saved>,
}

#[derive(Clone, Debug, PartialEq)]
pub enum ExitOutcome {
    NothingToSave,
    Saved(PathBuf),
    Failed(FileError),
}

impl fmt::Display for ExitOutcome {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::NothingToSave => write!(formatter, "Nothing was unsaved"),
            Self::Saved(path) => write!(formatter, "Your build is saved in {}", path.display()),
            Self::Failed(_) => write!(formatter, "The last changes to your build are not saved"),
        }
    }
}

impl ExitSave {
    pub(super) fn lock(&self) -> MutexGuard<'_, Unwritten> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Runs the final save, from any thread. Later calls only return its outcome.
    pub fn run(&self) -> ExitOutcome {
        let mut unwritten = self.lock();
        let outcome = unwritten.outcome.take().unwrap_or_else(|| unwritten.write());
        unwritten.outcome.insert(outcome).clone()
    }

    /// Saves now, in case the game never runs again, as when its page is hidden. Returns whether all is written.
    #[cfg(any(target_family = "wasm", test))]
    pub fn run_early(&self) -> bool {
        let mut unwritten = self.lock();
        let is_busy = unwritten.writing.as_ref().is_some_and(|job| !job.is_finished());
        // A job that has crashed may have left its progress in place, and this must not report to that.
        !is_busy
            && !matches!(crate::platform::progress::unwatched(|| unwritten.write()), ExitOutcome::Failed(_))
    }
}

impl Unwritten {
    fn write(&mut self) -> ExitOutcome {
        let Some((mut settings, folders)) = self.settings.take() else { return ExitOutcome::NothingToSave };
        self.written = self.writing.take().and_then(|job| job.join().ok()?.ok());
        let mut failure = None;
        if let Some(mut save) = self.level.take() {
            if let Some(Saved { path, name, fingerprint, .. }) = &self.written {
                if save.path.as_ref() != Some(path) {
                    save.header.name = name.clone();
                }
                (save.path, save.fingerprint) = (Some(path.clone()), *fingerprint);
            }
            let matters = save.matters;
            match save.write(&folders, crate::platform::time::sleep) {
                Ok(saved) => {
                    if let Some(cause) = &saved.diverted {
                        to_terminal(&format!("note: {cause}. The build is saved as “{}”", saved.name));
                    }
                    self.written = Some(saved);
                }
                Err(error) => failure = matters.then_some(error),
            }
        }
        let path = self.written.as_ref().map(|saved| saved.path.clone());
        settings.last_build = path.clone().map(Source::File).or(settings.last_build);
        // A tab in which nothing was changed must not put its old settings over those of another.
        let is_changed = self.known_settings.replace(settings.clone()).as_ref() != Some(&settings);
        if (is_changed || !IS_BROWSER)
            && let Err(error) = settings.save(&folders)
        {
            to_terminal(&format!("error: the settings could not be saved. {error}"));
        }
        let failure =
            failure.inspect(|error| to_terminal(&format!("error: the build could not be saved. {error}")));
        failure
            .map(ExitOutcome::Failed)
            .or(path.map(ExitOutcome::Saved))
            .unwrap_or(ExitOutcome::NothingToSave)
    }
}

#[derive(Resource)]
struct RunOnDrop(ExitSave);

impl Drop for RunOnDrop {
    fn drop(&mut self) {
        self.0.run();
    }
}
