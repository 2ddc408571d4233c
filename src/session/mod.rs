//! The open build and the player's other files: opening, saving, importing and exporting.

mod build_list;
mod exit;
mod file_tasks;
mod home;
mod loading;
mod requests;
mod save;
mod saving;

use std::path::PathBuf;
use std::sync::Arc;
use std::time::Duration;

use bevy::ecs::system::SystemParam;
use bevy::prelude::*;
pub use build_list::BuildList;
pub use exit::{ExitOutcome, ExitSave};
pub use loading::{Open, Opened};
pub use requests::{FilmProgress, LinkMade, Request, Requests};
pub use save::Milestone;

use crate::build::Build;
use crate::files::Fingerprint;
use crate::files::level::Header;
use crate::game::modes::PhotoMode;
use crate::scene::{Clock, Eye, SceneSettings, Sun, Viewpoint};
use crate::tools::{Blueprint, Revision};

pub fn plugin(app: &mut App) {
    app.init_resource::<Session>().add_plugins((
        exit::plugin,
        home::plugin,
        loading::plugin,
        requests::plugin,
        saving::plugin,
        build_list::plugin,
    ));
}

#[derive(Resource, Default)]
pub struct Session {
    pub name: String,
    /// The build's file. A build that has none of its own gets one when it is first saved.
    pub path: Option<PathBuf>,
    /// The camera that the level opened with.
    pub start: Option<Viewpoint>,
    /// The fingerprint of the file as it was last read or written.
    fingerprint: Option<Fingerprint>,
    /// The state that needs no saving.
    saved: Option<LevelState>,
    /// When a version was last kept. `pinned` is the state that Ctrl+S last kept a version of.
    versioned: Option<Duration>,
    pinned: Option<LevelState>,
    save_status: saving::SaveStatus,
    /// A number that changes whenever a level is opened.
    pub opening: u32,
    /// Whether the build is a host's. It then gets a file here only if the player asks for one.
    is_borrowed: bool,
    /// Whether the host of a borrowed build may not have all of it. Closing it then keeps a copy.
    pub is_at_risk: bool,
    /// The states of the build that the next save keeps as versions.
    milestones: Vec<Arc<Milestone>>,
}

impl Session {
    pub fn is_on_disk(&self) -> bool {
        self.fingerprint.is_some()
    }

    pub fn is_borrowed(&self) -> bool {
        self.is_borrowed
    }

    /// Makes a host's build the player's own, so that it is saved. Returns whether it had no file yet.
    pub fn keep_borrowed(&mut self) -> bool {
        let is_new = std::mem::take(&mut self.is_borrowed) && self.path.is_none();
        self.saved.take_if(|_| is_new);
        is_new
    }

    /// Leaves a host's build open as a built-in level would be: it is saved only if it changes from `state`.
    pub fn release_borrowed(&mut self, state: LevelState) {
        if std::mem::take(&mut self.is_borrowed) && self.path.is_none() {
            self.saved = Some(state);
        }
    }

    pub fn keep_version(&mut self, version: Milestone) {
        self.milestones.push(version.into());
    }
}

/// The state that is compared to detect unsaved changes. It leaves out the camera, the clock and a running sun.
#[derive(Clone, PartialEq)]
pub struct LevelState {
    revision: Revision,
    scene: SceneSettings,
    name: String,
    has_blueprint: bool,
}

impl LevelState {
    fn new(revision: Revision, scene: &SceneSettings, name: &str, has_blueprint: bool) -> Self {
        let mut scene = scene.clone();
        if scene.day.runs {
            (scene.sun, scene.day.is_morning) = (Sun::usual(scene.scenery), false);
        }
        Self { revision, scene, name: name.into(), has_blueprint }
    }
}

/// The level as it is now.
#[derive(SystemParam, Deref)]
pub struct CurrentLevel<'w> {
    pub build: Res<'w, Build>,
    revision: Res<'w, Revision>,
    #[deref]
    header: CurrentHeader<'w>,
}

/// All of the level but its build, for a system that changes the build.
#[derive(SystemParam)]
pub struct CurrentHeader<'w> {
    scene: Res<'w, SceneSettings>,
    eye: Res<'w, Eye>,
    clock: Res<'w, Clock>,
    blueprint: Res<'w, Blueprint>,
    photo_mode: Res<'w, State<PhotoMode>>,
}

impl CurrentHeader<'_> {
    pub fn header(&self, session: &Session) -> Header {
        // A camera that has not moved keeps the numbers that it was given.
        let camera =
            session.start.filter(|&start| Eye::from(start) == *self.eye).unwrap_or(self.eye.viewpoint());
        Header {
            name: session.name.clone(),
            scene: self.scene.clone(),
            camera: Some(camera),
            time: self.clock.seconds(),
            blueprint: self.blueprint.plan.clone(),
        }
    }

    /// Returns the header without photo mode's roll and blur, which would be in the way when the build is reopened.
    pub fn header_to_save(&self, session: &Session) -> Header {
        let mut header = self.header(session);
        if *self.photo_mode == PhotoMode::On {
            header.scene.lens.blur = 0.0;
            header.camera.iter_mut().for_each(|camera| camera.roll = 0.0);
        }
        header
    }
}

impl CurrentLevel<'_> {
    pub fn state(&self, session: &Session) -> LevelState {
        LevelState::new(*self.revision, &self.scene, &session.name, !self.blueprint.plan.is_empty())
    }
}
