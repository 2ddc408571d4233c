//! The player's photos: from the key to a file with a dated name.

use std::path::PathBuf;

use bevy::prelude::*;
use bevy::tasks::{IoTaskPool, Task, block_on};
use bevy::window::PrimaryWindow;

use crate::controls::{Action, Actions};
use crate::files::{FileError, Folders, photo, write_new};
use crate::frame::{Closing, Step};
use crate::notice::{Cue, Notice};
use crate::player::PhotoMode;
use crate::render::{Adapter, PhotoTaken, Shutter};

pub fn plugin(app: &mut App) {
    app.init_resource::<Writing>()
        .add_systems(Update, (release, write, report).in_set(Step::Store))
        .add_systems(Last, finish.in_set(Closing::Build).run_if(on_message::<AppExit>));
}

#[derive(Resource, Default)]
struct Writing(Vec<Task<Result<PathBuf, FileError>>>);

fn release(
    (actions, mode): (Res<Actions>, Res<PhotoMode>),
    (mut shutter, adapter, window): (ResMut<Shutter>, Res<Adapter>, Single<&Window, With<PrimaryWindow>>),
    (mut cues, mut notices): (MessageWriter<Cue>, MessageWriter<Notice>),
    mut wanted: Local<u32>,
) {
    // A second press while the first photo develops is a second photo.
    *wanted += u32::from(actions.just(Action::Screenshot));
    if *wanted == 0 || !shutter.is_ready() {
        return;
    }
    *wanted -= 1;
    let enlargement = if mode.on { mode.enlargement } else { 1 };
    match shutter.release(window.physical_size().max(UVec2::ONE) * enlargement, &adapter) {
        Ok(()) => _ = cues.write(Cue::Shutter),
        Err(cause) => _ = notices.write(Notice::problem(format!("No photo was taken: {cause}"))),
    }
}

fn write(mut taken: ResMut<Messages<PhotoTaken>>, folders: Res<Folders>, mut writing: ResMut<Writing>) {
    for PhotoTaken(picture) in taken.drain() {
        let folder = folders.photos.clone();
        let stem = jiff::ZonedDateTime::now().strftime("sunset-blocks-%Y-%m-%d-%H%M%S").to_string();
        writing.0.push(
            IoTaskPool::get()
                .spawn(async move { write_new(&folder, &stem, "png", |out| photo::write(out, &picture)) }),
        );
    }
}

fn report(mut writing: ResMut<Writing>, mut notices: MessageWriter<Notice>) {
    for task in writing.0.extract_if(.., |task| task.is_finished()) {
        notices.write(match block_on(task) {
            Ok(path) => Notice::new(format!("Saved photo to {}", path.display())),
            Err(error) => Notice::problem(format!("Could not save the photo. {error}")),
        });
    }
}

fn finish(mut writing: ResMut<Writing>) {
    for error in writing.0.drain(..).filter_map(|task| block_on(task).err()) {
        eprintln!("error: {error}");
    }
}
