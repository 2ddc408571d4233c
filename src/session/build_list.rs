//! What "My builds" shows, read off the main thread.

use std::path::{Path, PathBuf};

use bevy::prelude::*;

use super::Session;
use crate::files::library::{self, LevelFile};
use crate::files::{Fingerprint, Versions};
use crate::game::frame::Step;
use crate::game::modes::Focus;
use crate::platform::{Folders, Job};

pub fn plugin(app: &mut App) {
    app.init_resource::<BuildList>().add_systems(Update, read.in_set(Step::Show));
}

#[derive(Resource, Default, Deref)]
pub struct BuildList {
    #[deref]
    listing: Listing,
    is_stale: bool,
    reading: Option<Job<Listing>>,
}

#[derive(Default)]
pub struct Listing {
    /// The builds, each with the path and fingerprint of its thumbnail, if it has one.
    pub builds: Vec<(LevelFile, Option<(PathBuf, Fingerprint)>)>,
    pub deleted: Vec<LevelFile>,
    /// The build that was open, and its versions.
    pub versions: Option<(PathBuf, Vec<LevelFile>)>,
}

impl BuildList {
    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.builds.iter().map(|(build, _)| build).chain(&self.deleted).map(|build| &*build.name)
    }

    pub fn refresh(&mut self) {
        self.is_stale = true;
    }
}

fn list(folders: &Folders, open: Option<&Path>) -> Listing {
    let with_thumbnail = |build: LevelFile| {
        let thumbnail = Versions::of(&build.path, folders).thumbnail();
        (build, Fingerprint::of(&thumbnail).ok().flatten().map(|fingerprint| (thumbnail, fingerprint)))
    };
    Listing {
        builds: library::list(&folders.builds()).into_iter().map(with_thumbnail).collect(),
        deleted: library::list(&folders.trash()),
        versions: open.map(|path| (path.to_owned(), Versions::of(path, folders).list())),
    }
}

fn read(
    mut build_list: ResMut<BuildList>,
    focus: Res<State<Focus>>,
    session: Res<Session>,
    folders: Res<Folders>,
) {
    // The list is read again when the focus changes, since the player may have moved files meanwhile.
    build_list.is_stale |= focus.is_changed();
    if let Some(job) = build_list.reading.take_if(|job| job.is_finished()) {
        build_list.listing = job.wait();
    }
    if build_list.reading.is_none() && std::mem::take(&mut build_list.is_stale) {
        let (folders, open) = (folders.clone(), session.path.clone());
        build_list.reading = Some(Job::spawn(move || list(&folders, open.as_deref())));
    }
}
