//! The player's films, which are shot on another thread while the game goes on.

use bevy::prelude::*;

use super::Recording;
use crate::files::{FilmFormat, Level, film, photo, write_new};
use crate::game::frame::Step;
use crate::game::notice::{Cue, Notice};
use crate::platform::progress::{self, Progress};
use crate::platform::{Folders, Job};
use crate::player::PhotoOptions;
use crate::player::controls::{Action, Actions};
use crate::render::Adapter;
use crate::scene::{Film, Graphics};
use crate::session::{CurrentLevel, FilmProgress, Session};
use crate::tools::Selection;

pub fn plugin(app: &mut App) {
    app.add_systems(Update, (start_or_cancel, follow).chain().in_set(Step::Store));
}

#[derive(Resource)]
struct Filming {
    /// This field is dropped before `job`, so that quitting does not wait for the film.
    cancel: CancelOnDrop,
    job: Job<Notice>,
}

struct CancelOnDrop(Progress);

impl Drop for CancelOnDrop {
    fn drop(&mut self) {
        self.0.cancel();
    }
}

fn start_or_cancel(
    mut commands: Commands,
    actions: Res<Actions>,
    options: Res<PhotoOptions>,
    filming: Option<Res<Filming>>,
    current: CurrentLevel,
    session: Res<Session>,
    graphics: Res<Graphics>,
    adapter: Res<Adapter>,
    folders: Res<Folders>,
    selection: Res<Selection>,
    mut cues: MessageWriter<Cue>,
) {
    if !actions.just(Action::Film) {
        return;
    }
    if let Some(filming) = filming {
        return filming.cancel.0.cancel();
    }
    let level = Level::new(current.header(&session), current.build.at_rest());
    let falling = selection.iter().copied().collect();
    let recording = Recording {
        level,
        falling,
        film: options.film,
        graphics: adapter.for_photos(*graphics),
        size: Film::SIZE,
        samples: None,
    };
    let (format, folders) = (options.film_format, folders.clone());
    let job = Job::spawn(move || make(recording, format, &folders));
    commands.insert_resource(Filming { cancel: CancelOnDrop(job.progress.clone()), job });
    cues.write(Cue::Shutter);
}

fn make(recording: Recording, format: FilmFormat, folders: &Folders) -> Notice {
    let rate = recording.film.rate;
    let encoded =
        recording.shoot().map(|frames| film::encode(&frames, rate, format, Some(film::POSTABLE_BYTES)));
    let bytes = match encoded {
        _ if progress::check().is_err() => return Notice::new("Film cancelled"),
        Ok(bytes) => bytes,
        Err(cause) => return Notice::problem(format!("No film was made: {cause}")),
    };
    match write_new(&folders.photos, &photo::dated_name(), format.into(), |out| out.write_all(&bytes?)) {
        Ok(path) => Notice::new(format!("Saved film to {}", path.display())),
        Err(error) => Notice::problem(format!("Could not save the film. {error}")),
    }
}

fn follow(world: &mut World) {
    let working = world.get_resource::<Filming>().filter(|filming| !filming.job.is_finished());
    let progress = working.map(|filming| filming.job.progress.get());
    world.resource_mut::<FilmProgress>().0 = progress;
    if progress.is_none()
        && let Some(Filming { job, .. }) = world.remove_resource()
    {
        world.write_message(
            job.join().unwrap_or_else(|_| Notice::problem("No film was made: the renderer stopped")),
        );
    }
}
