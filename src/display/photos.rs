//! The player's photos, from the key to a file with a dated name, and the thumbnails of their builds.

use std::path::PathBuf;

use bevy::ecs::system::SystemParam;
use bevy::prelude::*;
use bevy::window::PrimaryWindow;
use image::RgbaImage;

use crate::build::Snapshot;
use crate::controls::{Action, Actions, Attention};
use crate::files::level::Header;
use crate::files::{Archive, Folders, photo, write_new};
use crate::frame::Step;
use crate::notice::{Cue, Notice};
use crate::player::PhotoMode;
use crate::render::{Adapter, PhotoTaken, Shutter};
use crate::session::{Current, Job, Session, Shelf, State};
use crate::settings::Settings;

const THUMBNAIL: UVec2 = UVec2::new(256, 144);

pub fn plugin(app: &mut App) {
    app.init_resource::<Film>()
        .add_systems(Update, (develop, take_photo, take_thumbnail, report).chain().in_set(Step::Store));
}

enum Purpose {
    /// With the level that it is to carry.
    Photo(Option<Box<(Header, Snapshot)>>),
    Thumbnail(Archive),
}

#[derive(Resource, Default)]
struct Film {
    /// What the picture that the shutter is taking is for.
    exposed: Option<Purpose>,
    writing: Vec<Job<Option<Notice>>>,
}

#[derive(SystemParam)]
struct Photographer<'w> {
    film: ResMut<'w, Film>,
    shutter: ResMut<'w, Shutter>,
    adapter: Res<'w, Adapter>,
    current: Current<'w>,
    session: Res<'w, Session>,
}

impl Photographer<'_> {
    fn expose(&mut self, size: UVec2, purpose: Purpose) -> Result<(), String> {
        self.shutter.release(size, &self.adapter).map(|()| self.film.exposed = Some(purpose))
    }
}

fn take_photo(
    (actions, mode, settings): (Res<Actions>, Res<PhotoMode>, Res<Settings>),
    (mut photographer, window): (Photographer, Single<&Window, With<PrimaryWindow>>),
    (mut cues, mut notices): (MessageWriter<Cue>, MessageWriter<Notice>),
    mut wanted: Local<u32>,
) {
    // A second press while the first photo develops is a second photo.
    *wanted += u32::from(actions.just(Action::Screenshot));
    if *wanted == 0 || photographer.film.exposed.is_some() {
        return;
    }
    *wanted -= 1;
    let size = window.physical_size().max(UVec2::ONE) * if mode.on { mode.enlargement } else { 1 };
    let Photographer { current, session, .. } = &photographer;
    let level =
        settings.photos_carry_build.then(|| (current.header(session), current.build.snapshot()).into());
    match photographer.expose(size, Purpose::Photo(level)) {
        Ok(()) => _ = cues.write(Cue::Shutter),
        Err(cause) => _ = notices.write(Notice::problem(format!("No photo was taken: {cause}"))),
    }
}

/// A picture costs a frame, so it waits until the player is not flying about.
fn take_thumbnail(
    (actions, attention, folders): (Res<Actions>, Res<Attention>, Res<Folders>),
    mut photographer: Photographer,
    mut pictured: Local<Option<(PathBuf, State)>>,
) {
    let Photographer { current, session, film, .. } = &photographer;
    let Some(path) = session.path.as_ref().filter(|_| session.is_on_disk() && film.exposed.is_none()) else {
        return;
    };
    let is_new = pictured.as_ref().is_none_or(|(known, _)| known != path);
    let is_a_break =
        actions.just(Action::Save) || (attention.is_changed() && *attention == Attention::Paused);
    let now = (is_new || is_a_break).then(|| (path.clone(), current.state(session)));
    if now.is_some() && now != *pictured {
        *pictured = now;
        let purpose = Purpose::Thumbnail(Archive::of(path, &folders));
        // Every adapter can take one this small.
        _ = photographer.expose(THUMBNAIL, purpose);
    }
}

fn develop(mut taken: ResMut<Messages<PhotoTaken>>, folders: Res<Folders>, mut film: ResMut<Film>) {
    let Some(PhotoTaken(picture)) = taken.drain().next() else { return };
    let (purpose, folders) = (film.exposed.take(), folders.clone());
    film.writing.push(Job::spawn(move || {
        match purpose? {
            Purpose::Photo(level) => Some(save_photo(&picture, level.as_deref(), &folders)),
            // A disk that cannot take a thumbnail is reported when the build is saved.
            Purpose::Thumbnail(archive) => archive.set_thumbnail(picture).ok().and(None),
        }
    }));
}

fn save_photo(picture: &RgbaImage, level: Option<&(Header, Snapshot)>, folders: &Folders) -> Notice {
    let stem = jiff::ZonedDateTime::now().strftime("sunset-blocks-%Y-%m-%d-%H%M%S").to_string();
    let packed = level.and_then(|(header, build)| photo::pack(header, build));
    match write_new(&folders.photos, &stem, "png", |out| photo::write(out, picture, packed.as_ref())) {
        Ok(path) if level.is_some() && packed.is_none() => {
            Notice::new(format!("Saved photo to {}. {}", path.display(), photo::TOO_LARGE))
        }
        Ok(path) => Notice::new(format!("Saved photo to {}", path.display())),
        Err(error) => Notice::problem(format!("Could not save the photo. {error}")),
    }
}

fn report(mut film: ResMut<Film>, mut shelf: ResMut<Shelf>, mut notices: MessageWriter<Notice>) {
    for task in film.writing.extract_if(.., |task| task.is_finished()) {
        notices.write_batch(task.wait());
        shelf.refresh();
    }
}
