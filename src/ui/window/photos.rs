//! The player's photos, from the key to a file with a dated name, and the thumbnails of their builds.

use std::path::PathBuf;

use bevy::ecs::system::SystemParam;
use bevy::prelude::*;
use bevy::window::PrimaryWindow;
use image::RgbaImage;

use super::TitleScreen;
use crate::build::Snapshot;
use crate::files::level::Header;
use crate::files::{Versions, photo, write_new};
use crate::game::frame::Step;
use crate::game::modes::{Focus, Modes};
use crate::game::notice::{Cue, Notice};
use crate::platform::{Folders, IS_BROWSER, Job};
use crate::player::PhotoOptions;
use crate::player::controls::{Action, Actions};
use crate::player::settings::Settings;
use crate::render::{PhotoTaken, Refining, RenderError, Shutter};
use crate::scene::Clock;
use crate::session::{BuildList, CurrentLevel, LevelState, Session};

const THUMBNAIL: UVec2 = UVec2::new(256, 144);
/// With fewer samples than this, a fine photo is grainier than a plain one.
const FEWEST_SAMPLES: u32 = 8;

pub fn plugin(app: &mut App) {
    app.init_resource::<PendingPhotos>()
        .add_systems(Update, (write_taken, take_photo, take_thumbnail, report).chain().in_set(Step::Store));
}

enum Purpose {
    /// A photo, with the level to embed in it, if any.
    Photo(Option<Box<(Header, Snapshot)>>),
    Thumbnail(Versions),
}

#[derive(Resource, Default)]
pub(super) struct PendingPhotos {
    /// What the picture that the shutter is taking is for.
    taking: Option<Purpose>,
    /// How many photos are waiting to be taken. A press while one is being read back queues another.
    wanted: u32,
    writing: Vec<Job<Option<Notice>>>,
}

impl PendingPhotos {
    /// Whether one of the player's photos is being taken. A thumbnail does not count.
    pub fn is_taking_one(&self) -> bool {
        matches!(self.taking, Some(Purpose::Photo(_)))
    }
}

#[derive(SystemParam)]
struct PhotoTaker<'w> {
    pending: ResMut<'w, PendingPhotos>,
    shutter: ResMut<'w, Shutter>,
    current: CurrentLevel<'w>,
    session: Res<'w, Session>,
}

impl PhotoTaker<'_> {
    fn take(&mut self, size: UVec2, samples: Option<u32>, purpose: Purpose) -> Result<(), RenderError> {
        self.shutter.release(size, samples).map(|()| self.pending.taking = Some(purpose))
    }
}

fn take_photo(
    actions: Res<Actions>,
    modes: Modes,
    options: Res<PhotoOptions>,
    settings: Res<Settings>,
    mut taker: PhotoTaker,
    refining: Res<Refining>,
    window: Single<&Window, With<PrimaryWindow>>,
    mut cues: MessageWriter<Cue>,
    mut notices: MessageWriter<Notice>,
    focus: Res<State<Focus>>,
    clock: Res<Clock>,
) {
    taker.pending.wanted += u32::from(actions.just(Action::Screenshot));
    if taker.pending.wanted == 0 || taker.pending.taking.is_some() {
        return;
    }
    taker.pending.wanted -= 1;
    let enlargement = if modes.is_photo() { options.enlargement } else { 1 };
    let size = window.physical_size().max(UVec2::ONE) * enlargement;
    // A photo at the window's size is taken at once, with the samples refined so far. The picture does not refine
    // behind the menu, so the menu's button takes all the samples itself.
    let is_from_menu = *focus == Focus::Paused && actions.was_requested(Action::Screenshot);
    let is_fine =
        modes.is_photo() && (enlargement > 1 || is_from_menu) && (clock.frozen || !modes.is_simulating());
    let samples = Some(if is_fine { options.samples } else { refining.done })
        .filter(|&samples| samples >= FEWEST_SAMPLES);
    let PhotoTaker { current, session, .. } = &taker;
    let level =
        settings.photos_carry_build.then(|| (current.header(session), current.build.snapshot()).into());
    match taker.take(size, samples, Purpose::Photo(level)) {
        Ok(()) => _ = cues.write(Cue::Shutter),
        Err(cause) => _ = notices.write(Notice::problem(format!("No photo was taken: {cause}"))),
    }
}

/// Takes a thumbnail when a build is first on disk, and later only on a save or pause, since it costs a frame.
fn take_thumbnail(
    actions: Res<Actions>,
    focus: Res<State<Focus>>,
    folders: Res<Folders>,
    title: Res<TitleScreen>,
    mut taker: PhotoTaker,
    mut pictured: Local<Option<(PathBuf, LevelState)>>,
) {
    // In a browser the first frames have no textures yet.
    if IS_BROWSER && !title.is_over() {
        return;
    }
    let PhotoTaker { current, session, pending, .. } = &taker;
    let Some(path) = session.path.as_ref().filter(|_| session.is_on_disk() && pending.taking.is_none())
    else {
        return;
    };
    let is_new = pictured.as_ref().is_none_or(|(known, _)| known != path);
    let is_a_break = actions.just(Action::Save) || (focus.is_changed() && *focus == Focus::Paused);
    let now = (is_new || is_a_break).then(|| (path.clone(), current.state(session)));
    if now.is_some() && now != *pictured {
        *pictured = now;
        let purpose = Purpose::Thumbnail(Versions::of(path, &folders));
        // This cannot fail, since every adapter supports a picture this small.
        _ = taker.take(THUMBNAIL, None, purpose);
    }
}

fn write_taken(
    mut taken: ResMut<Messages<PhotoTaken>>,
    folders: Res<Folders>,
    shutter: Res<Shutter>,
    mut pending: ResMut<PendingPhotos>,
) {
    let Some(PhotoTaken(picture)) = taken.drain().next() else {
        // A cancelled photo never arrives, and the photos queued behind it are dropped too.
        if pending.taking.take_if(|_| shutter.is_ready()).is_some() {
            pending.wanted = 0;
        }
        return;
    };
    let (purpose, folders) = (pending.taking.take(), folders.clone());
    pending.writing.push(Job::spawn(move || {
        match purpose? {
            Purpose::Photo(level) => Some(save_photo(&picture, level.as_deref(), &folders)),
            // A failure is ignored here, since saving the build reports a bad disk.
            Purpose::Thumbnail(archive) => archive.set_thumbnail(picture).ok().and(None),
        }
    }));
}

fn save_photo(picture: &RgbaImage, level: Option<&(Header, Snapshot)>, folders: &Folders) -> Notice {
    let stem = photo::dated_name();
    let packed = level.and_then(|(header, build)| photo::pack(header, build));
    match write_new(&folders.photos, &stem, "png", |out| photo::write(out, picture, packed.as_ref())) {
        Ok(path) if level.is_some() && packed.is_none() => {
            Notice::new(format!("Saved photo to {}. {}", path.display(), photo::TOO_LARGE))
        }
        Ok(path) => Notice::new(format!("Saved photo to {}", path.display())),
        Err(error) => Notice::problem(format!("Could not save the photo. {error}")),
    }
}

fn report(
    mut pending: ResMut<PendingPhotos>,
    mut build_list: ResMut<BuildList>,
    mut notices: MessageWriter<Notice>,
) {
    for task in pending.writing.extract_if(.., |task| task.is_finished()) {
        notices.write_batch(task.wait());
        build_list.refresh();
    }
}
