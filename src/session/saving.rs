//! When the open build is saved: soon after each change, and on request.

use std::time::Duration;

use bevy::ecs::system::SystemParam;
use bevy::prelude::*;

use super::exit::ExitSave;
use super::save::{Save, Saved};
use super::{BuildList, CurrentLevel, LevelState, Session};
use crate::build::Snapshot;
use crate::files::Source;
use crate::game::frame::Step;
use crate::game::notice::Notice;
use crate::platform::{Folders, Job};
use crate::player::controls::{Action, Actions};
use crate::player::settings::Settings;
use crate::scene::Eye;

const AUTOSAVE_AFTER: Duration = Duration::from_secs(2);
/// The extra autosave delay for each block, so that a very large build does not keep the disk busy.
const WAIT_PER_BLOCK: Duration = Duration::from_micros(10);
const RETRY_AFTER: Duration = Duration::from_secs(10);
const WARNING_LASTS: Duration = Duration::from_secs(20);
const VERSION_EVERY: Duration = Duration::from_secs(300);

pub fn plugin(app: &mut App) {
    app.init_resource::<Saving>()
        .add_systems(PreUpdate, |mut saver: Saver| saver.follow_early_save())
        .add_systems(Update, save.in_set(Step::Store));
}

#[derive(Resource, Default)]
struct Saving {
    writing: Option<Writing>,
    is_asked_for: bool,
    /// The name that the next save gives to a new file.
    save_as: Option<String>,
    unsaved_since: Option<Duration>,
}

struct Writing {
    state: LevelState,
    was_asked_for: bool,
    is_save_as: bool,
}

#[derive(Clone, Copy, Default, PartialEq)]
pub(super) enum SaveStatus {
    #[default]
    Fine,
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
    pub current: CurrentLevel<'w>,
    pub session: ResMut<'w, Session>,
    pub settings: ResMut<'w, Settings>,
    pub folders: Res<'w, Folders>,
    pub build_list: ResMut<'w, BuildList>,
    pub notices: MessageWriter<'w, Notice>,
    saving: ResMut<'w, Saving>,
    exit_save: Res<'w, ExitSave>,
    time: Res<'w, Time<Real>>,
}

impl Saver<'_> {
    pub fn is_writing(&self) -> bool {
        self.saving.writing.is_some()
    }

    pub fn ask(&mut self) {
        self.saving.is_asked_for = true;
    }

    /// Asks for a save under a new name. The build keeps its old file and name until the new file is written.
    pub fn ask_as(&mut self, name: String) {
        self.saving.save_as = Some(name);
        self.ask();
    }

    /// Saves what is unsaved. If that cannot be done, the player must ask twice to leave.
    pub fn leave(&mut self) -> Leave {
        if self.session.is_at_risk {
            self.session.keep_borrowed();
        }
        if self.is_writing() || self.saving.is_asked_for {
            return Leave::Soon;
        }
        match self.session.save_status {
            _ if !self.is_unsaved() => Leave::Now,
            SaveStatus::Fine => {
                self.start();
                Leave::Soon
            }
            SaveStatus::Warned(when) if self.time.elapsed() - when < WARNING_LASTS => Leave::Now,
            SaveStatus::Failed | SaveStatus::Warned(_) => {
                self.session.save_status = SaveStatus::Warned(self.time.elapsed());
                self.notices.write(Notice::problem(
                    "This build is not saved. Export it as .json to another place, or do that again to give it up",
                ));
                Leave::Refused
            }
        }
    }

    /// Whether there are changes to save. Without a file only edits to blocks count, so relighting
    /// a built-in makes no copy.
    fn is_unsaved(&self) -> bool {
        let now = self.current.state(&self.session);
        match &self.session.saved {
            // No level has been opened yet.
            None if self.session.start.is_none() => false,
            _ if self.session.is_borrowed && self.session.path.is_none() => false,
            Some(saved) if self.session.path.is_none() => saved.revision != now.revision,
            saved => saved.as_ref() != Some(&now),
        }
    }

    fn describe(&self, build: Snapshot, matters: bool) -> Save {
        let (session, now) = (&self.session, self.time.elapsed());
        let keeps_old = self.is_unsaved()
            && session.is_on_disk()
            && session.versioned.is_none_or(|when| now - when > VERSION_EVERY);
        let (header, path) = (self.current.header_to_save(session), session.path.clone());
        Save {
            header,
            build,
            path,
            fingerprint: session.fingerprint,
            keeps_old,
            keeps_new: false,
            matters,
            milestones: session.milestones.clone(),
        }
    }

    fn start(&mut self) {
        let (state, mut save) =
            (self.current.state(&self.session), self.describe(self.current.build.snapshot(), true));
        let (was_asked_for, save_as) =
            (std::mem::take(&mut self.saving.is_asked_for), self.saving.save_as.take());

        let is_save_as = save_as.is_some();
        if let Some(name) = save_as {
            (save.header.name, save.path, save.keeps_old) = (name, None, false);
        }
        save.keeps_new = was_asked_for && (is_save_as || self.session.pinned.as_ref() != Some(&state));
        if save.keeps_old {
            self.session.versioned = Some(self.time.elapsed());
        }
        let (folders, mut unwritten) = (self.folders.clone(), self.exit_save.lock());
        if unwritten.outcome.is_none() {
            unwritten.writing = Some(Job::spawn(move || save.write(&folders, crate::platform::time::sleep)));
        }
        self.saving.writing = Some(Writing { state, was_asked_for, is_save_as });
        self.saving.unsaved_since = None;
    }

    /// Takes up what was written outside a frame, which also ended any save that this had begun.
    fn follow_early_save(&mut self) {
        let mut unwritten = self.exit_save.lock();
        if unwritten.outcome.is_some() || unwritten.writing.is_some() {
            return;
        }
        self.saving.writing = None;
        if let Some(Saved { path, name, fingerprint, .. }) = unwritten.written.take() {
            self.settings.last_build = Some(Source::File(path.clone()));
            (self.session.path, self.session.fingerprint, self.session.name) =
                (Some(path), fingerprint, name);
            self.build_list.refresh();
        }
    }

    /// Takes up a save that has ended, and tells the player what they need to know.
    fn finish(&mut self) {
        let Some(job) = self.exit_save.lock().writing.take_if(|job| job.is_finished()) else { return };
        let Some(Writing { state, was_asked_for, is_save_as }) = self.saving.writing.take() else { return };
        let was_failing = self.session.save_status != SaveStatus::Fine;
        let Saved { path, name, fingerprint, diverted } = match job.wait() {
            Ok(saved) => saved,
            Err(error) if is_save_as => {
                let text = format!("Could not save. {error}. This is still “{}”", self.session.name);
                self.notices.write(Notice::problem(text));
                return;
            }
            Err(error) => {
                if was_asked_for || !was_failing {
                    self.notices.write(Notice::problem(format!("Could not save. {error}")));
                    self.session.save_status = SaveStatus::Failed;
                }
                return;
            }
        };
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
        (session.path, session.fingerprint, session.name) = (Some(path), fingerprint, name.clone());
        (session.saved, session.save_status) = (Some(LevelState { name, ..state }), SaveStatus::Fine);
        if was_asked_for {
            session.pinned = session.saved.clone();
        }
        self.build_list.refresh();
    }

    /// Records what the exit save must write if the game ends now.
    fn prepare_for_exit(&self) {
        let session = &self.session;
        let matters =
            self.saving.is_asked_for || self.is_unsaved() || (session.is_borrowed && session.is_at_risk);
        let has_moved = session.start.is_some_and(|start| Eye::from(start) != *self.current.eye);
        let is_wanted = matters || (session.path.is_some() && (has_moved || !session.is_on_disk()));
        let mut unwritten = self.exit_save.lock();
        let unchanged = unwritten.level.take().filter(|_| !self.current.build.is_changed());
        let build = || unchanged.map_or_else(|| self.current.build.snapshot(), |save| save.build);
        unwritten.level = is_wanted.then(|| self.describe(build(), matters));
        if unwritten.settings.as_ref().is_none_or(|(known, _)| *known != *self.settings) {
            unwritten.known_settings.get_or_insert_with(|| self.settings.clone());
            unwritten.settings = Some((self.settings.clone(), self.folders.clone()));
        }
    }
}

fn save(actions: Res<Actions>, mut saver: Saver) {
    saver.saving.is_asked_for |= actions.just(Action::Save);
    saver.finish();
    saver.session.milestones.retain(|milestone| !milestone.is_written());
    if !saver.is_writing() {
        let now = saver.time.elapsed();
        let since = saver.is_unsaved().then(|| saver.saving.unsaved_since.unwrap_or(now));
        saver.saving.unsaved_since = since;
        let least = if saver.session.save_status == SaveStatus::Fine { AUTOSAVE_AFTER } else { RETRY_AFTER };
        let wait = least.max(WAIT_PER_BLOCK * saver.current.build.len() as u32);
        if saver.saving.is_asked_for || since.is_some_and(|since| now - since >= wait) {
            saver.start();
        }
    }
    saver.prepare_for_exit();
}
