//! What "My builds" shows, read off the main thread.

use std::path::{Path, PathBuf};

use bevy::prelude::*;

use super::Session;
use super::job::Job;
use crate::controls::Attention;
use crate::files::shelf::{self, Shelved};
use crate::files::{Archive, Fingerprint, Folders};
use crate::frame::Step;

pub fn plugin(app: &mut App) {
    app.init_resource::<Shelf>().add_systems(Update, read.in_set(Step::Show));
}

#[derive(Resource, Default, Deref)]
pub struct Shelf {
    #[deref]
    listing: Listing,
    is_stale: bool,
    reading: Option<Job<Listing>>,
}

#[derive(Default)]
pub struct Listing {
    /// Each with its thumbnail's file, if it has one.
    pub builds: Vec<(Shelved, Option<(PathBuf, Fingerprint)>)>,
    pub deleted: Vec<Shelved>,
    /// The build that was open, and its versions.
    pub versions: Option<(PathBuf, Vec<Shelved>)>,
}

impl Shelf {
    pub fn refresh(&mut self) {
        self.is_stale = true;
    }
}

fn list(folders: &Folders, open: Option<&Path>) -> Listing {
    let with_thumbnail = |build: Shelved| {
        let thumbnail = Archive::of(&build.path, folders).thumbnail();
        (build, Fingerprint::of(&thumbnail).ok().flatten().map(|fingerprint| (thumbnail, fingerprint)))
    };
    Listing {
        builds: shelf::list(&folders.builds()).into_iter().map(with_thumbnail).collect(),
        deleted: shelf::list(&folders.wastebasket()),
        versions: open.map(|path| (path.to_owned(), Archive::of(path, folders).versions())),
    }
}

fn read(mut shelf: ResMut<Shelf>, attention: Res<Attention>, session: Res<Session>, folders: Res<Folders>) {
    // The player may have been away, moving files about.
    shelf.is_stale |= attention.is_changed();
    if let Some(job) = shelf.reading.take_if(|job| job.is_finished()) {
        shelf.listing = job.wait();
    }
    if shelf.reading.is_none() && std::mem::take(&mut shelf.is_stale) {
        let (folders, open) = (folders.clone(), session.path.clone());
        shelf.reading = Some(Job::spawn(move || list(&folders, open.as_deref())));
    }
}
