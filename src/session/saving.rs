//! When the open build is saved: soon after each change, on request, and on quitting.

use std::time::Duration;

use bevy::ecs::system::SystemParam;
use bevy::prelude::*;

use super::job::Job;
use super::placing::{Save, Saved};
use super::{Current, Session, Shelf, State};
use crate::controls::{Action, Actions};
use crate::files::{FileError, Folders, Source};
use crate::frame::{Closing, Step};
use crate::notice::Notice;
use crate::settings::Settings;
use crate::stage::Eye;

const AUTOSAVE_AFTER: Duration = Duration::from_secs(2);
/// A very large build waits longer, so that the disk is not kept busy.
const WAIT_PER_BLOCK: Duration = Duration::from_micros(10);
const RETRY_AFTER: Duration = Duration::from_secs(10);
const WARNING_LASTS: Duration = Duration::from_secs(20);
const VERSION_EVERY: Duration = Duration::from_secs(300);

pub fn plugin(app: &mut App) {
    app.init_resource::<Saving>()
        .add_systems(Update, save.in_set(Step::Store))
        .add_systems(Last, save_on_exit.in_set(Closing::Build).run_if(on_message::<AppExit>));
}

#[derive(Resource, Default)]
struct Saving {
    writing: Option<Writing>,
    is_asked_for: bool,
    unsaved_since: Option<Duration>,
}

struct Writing {
    job: Job<Result<Saved, FileError>>,
    state: State,
    was_asked_for: bool,
}

#[derive(Clone, Copy, Default, PartialEq)]
pub(super) enum Trouble {
    #[default]
    None,
    Failed,
    /// The player was stopped from leaving the unsaved build at this time.
    Warned(Duration),
}

/// Whether the open build can be left behind.
#[derive(PartialEq)]
pub(super) enum Leave {
    Now,
    Soon,
    Refused,
}

#[derive(SystemParam)]
pub(super) struct Saver<'w> {
    pub current: Current<'w>,
    pub session: ResMut<'w, Session>,
    pub settings: ResMut<'w, Settings>,
    pub folders: Res<'w, Folders>,
    pub shelf: ResMut<'w, Shelf>,
    pub notices: MessageWriter<'w, Notice>,
    saving: ResMut<'w, Saving>,
    time: Res<'w, Time<Real>>,
}

impl Saver<'_> {
    pub fn is_writing(&self) -> bool {
        self.saving.writing.is_some()
    }

    pub fn ask(&mut self) {
        self.saving.is_asked_for = true;
    }

    /// Saves what is unsaved. If that cannot be done, the player must ask twice to leave.
    pub fn leave(&mut self) -> Leave {
        if self.is_writing() || self.saving.is_asked_for {
            return Leave::Soon;
        }
        match self.session.trouble {
            _ if !self.is_unsaved() => Leave::Now,
            Trouble::None => {
                self.start(true);
                Leave::Soon
            }
            Trouble::Warned(when) if self.time.elapsed() - when < WARNING_LASTS => Leave::Now,
            Trouble::Failed | Trouble::Warned(_) => {
                self.session.trouble = Trouble::Warned(self.time.elapsed());
                self.notices.write(Notice::problem(
                    "This build is not saved. Export it as .json to another place, or do that again to give it up",
                ));
                Leave::Refused
            }
        }
    }

    /// Just looking at a built-in level in another light makes no copy of it.
    fn is_unsaved(&self) -> bool {
        let now = self.current.state(&self.session);
        match &self.session.saved {
            // No level has been opened yet.
            None if self.session.start.is_none() => false,
            Some(saved) if self.session.path.is_none() => saved.revision != now.revision,
            saved => saved.as_ref() != Some(&now),
        }
    }

    fn start(&mut self, matters: bool) {
        let (state, now) = (self.current.state(&self.session), self.time.elapsed());
        let was_asked_for = std::mem::take(&mut self.saving.is_asked_for);
        let is_unsaved = self.is_unsaved();
        let session = &mut *self.session;
        let keeps_old = is_unsaved
            && session.seal.is_some()
            && session.versioned.is_none_or(|when| now - when > VERSION_EVERY);
        let keeps_new = was_asked_for && session.pinned.replace(state.revision) != Some(state.revision);
        if keeps_old {
            session.versioned = Some(now);
        }
        let (header, build) = (self.current.header(&self.session), self.current.build.snapshot());
        let save = Save {
            header,
            build,
            path: self.session.path.clone(),
            seal: self.session.seal,
            keeps_old,
            keeps_new,
            matters,
        };
        let folders = self.folders.clone();
        self.saving.writing =
            Some(Writing { job: Job::spawn(move || save.write(&folders)), state, was_asked_for });
        self.saving.unsaved_since = None;
    }

    /// Waits for the save that is being written, and tells the player what they need to know.
    fn finish(&mut self) -> Result<(), FileError> {
        let Some(Writing { job, state, was_asked_for }) = self.saving.writing.take() else { return Ok(()) };
        let was_failing = self.session.trouble != Trouble::None;
        let Saved { path, name, seal, diverted } = job.wait().inspect_err(|error| {
            if was_asked_for || !was_failing {
                self.notices.write(Notice::problem(format!("Could not save. {error}")));
                self.session.trouble = Trouble::Failed;
            }
        })?;
        let is_first = self.session.path.is_none() && self.session.saved.is_some();
        self.notices.write_batch(match diverted {
            Some(cause) => {
                Some(Notice::problem(format!("{cause}. Your build is saved as “{name}” in My builds")))
            }
            None if was_asked_for || was_failing => Some(Notice::new(format!("Saved to {}", path.display()))),
            None => is_first.then(|| Notice::new(format!("“{name}” is now in My builds, and saves itself"))),
        });
        self.settings.last_build = Some(Source::File(path.clone()));
        let session = &mut *self.session;
        (session.path, session.seal, session.name) = (Some(path), seal, name.clone());
        session.saved = Some(State { name, ..state });
        self.session.trouble = Trouble::None;
        self.shelf.refresh();
        Ok(())
    }
}

fn save(actions: Res<Actions>, mut saver: Saver) {
    saver.saving.is_asked_for |= actions.just(Action::Save);
    if saver.saving.writing.as_ref().is_some_and(|writing| writing.job.is_finished()) {
        // The player has been told.
        _ = saver.finish();
    }
    if saver.is_writing() {
        return;
    }
    let now = saver.time.elapsed();
    let since = saver.is_unsaved().then(|| saver.saving.unsaved_since.unwrap_or(now));
    saver.saving.unsaved_since = since;
    let least = if saver.session.trouble == Trouble::None { AUTOSAVE_AFTER } else { RETRY_AFTER };
    let wait = least.max(WAIT_PER_BLOCK * saver.current.build.len() as u32);
    if saver.saving.is_asked_for || since.is_some_and(|since| now - since >= wait) {
        saver.start(true);
    }
}

fn save_on_exit(eye: Res<Eye>, mut saver: Saver) {
    // If that one failed, the next says why.
    _ = saver.finish();
    let matters = saver.saving.is_asked_for || saver.is_unsaved();
    let has_moved = saver.session.start.is_some_and(|start| Eye::from(start) != *eye);
    if matters || (saver.session.path.is_some() && (has_moved || saver.session.seal.is_none())) {
        saver.start(matters);
        if let Some(error) = saver.finish().err().filter(|_| matters) {
            eprintln!("error: the build could not be saved. {error}");
        }
    }
}
