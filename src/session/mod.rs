//! The open build: where it came from, and saving it.

mod home;
mod loading;
mod opening;
mod saving;

use std::path::PathBuf;

use bevy::ecs::system::SystemParam;
use bevy::prelude::*;

pub use loading::Loading;
pub use opening::{Open, Opened};

use crate::build::Build;
use crate::files::level::Header;
use crate::stage::{Clock, Eye, Stage, Viewpoint};
use crate::tools::Revision;

pub fn plugin(app: &mut App) {
    app.init_resource::<Session>().add_plugins((
        home::plugin,
        loading::plugin,
        opening::plugin,
        saving::plugin,
    ));
}

#[derive(Resource, Default)]
pub struct Session {
    pub name: String,
    /// Absent until a build that has no file of its own is first saved.
    pub path: Option<PathBuf>,
    /// The camera that the level opened with.
    pub start: Option<Viewpoint>,
    /// The state that needs no saving.
    saved: Option<(Revision, Stage)>,
}

/// The level as it is now.
#[derive(SystemParam)]
pub struct Current<'w> {
    pub build: Res<'w, Build>,
    revision: Res<'w, Revision>,
    stage: Res<'w, Stage>,
    eye: Res<'w, Eye>,
    clock: Res<'w, Clock>,
}

impl Current<'_> {
    pub fn header(&self, session: &Session) -> Header {
        // A camera that has not moved keeps the numbers that it was given.
        let camera =
            session.start.filter(|&start| Eye::from(start) == *self.eye).unwrap_or(self.eye.viewpoint());
        Header {
            name: session.name.clone(),
            stage: self.stage.clone(),
            camera: Some(camera),
            time: self.clock.seconds,
        }
    }

    fn state(&self) -> (Revision, Stage) {
        (*self.revision, self.stage.clone())
    }
}
