//! The player's films, which are shot on another thread while the game goes on.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use bevy::prelude::*;

use super::Recording;
use super::recording::FilmError;
use crate::controls::{Action, Actions};
use crate::display::FilmProgress;
use crate::files::{FilmFormat, Folders, Level, film, photo, write_new};
use crate::frame::Step;
use crate::notice::{Cue, Notice};
use crate::player::PhotoOptions;
use crate::scene::{Film, Graphics};
use crate::session::{CurrentLevel, Job, Session};

pub fn plugin(app: &mut App) {
    app.add_systems(Update, (start_or_cancel, follow).chain().in_set(Step::Store));
}

#[derive(Resource)]
struct Filming {
    /// It is dropped first, so that quitting does not wait for the film.
    cancel: CancelOnDrop,
    job: Job<Notice>,
}

#[derive(Default)]
struct CancelOnDrop(Arc<AtomicBool>);

impl Drop for CancelOnDrop {
    fn drop(&mut self) {
        self.0.store(true, Ordering::Relaxed);
    }
}

fn start_or_cancel(
    mut commands: Commands,
    (actions, options, filming): (Res<Actions>, Res<PhotoOptions>, Option<ResMut<Filming>>),
    (current, session, graphics, folders): (CurrentLevel, Res<Session>, Res<Graphics>, Res<Folders>),
    mut cues: MessageWriter<Cue>,
) {
    if !actions.just(Action::Film) {
        return;
    }
    if let Some(mut filming) = filming {
        return drop(std::mem::take(&mut filming.cancel));
    }
    let level = Level::new(current.header(&session), current.build.at_rest());
    let recording =
        Recording { level, film: options.film, graphics: *graphics, size: Film::SIZE, samples: None };
    let cancel = CancelOnDrop::default();
    let (cancelled, format, folders) = (cancel.0.clone(), options.film_format, folders.clone());
    let job = Job::spawn(move || make(recording, format, &folders, &cancelled));
    commands.insert_resource(Filming { cancel, job });
    cues.write(Cue::Shutter);
}

fn make(recording: Recording, format: FilmFormat, folders: &Folders, cancelled: &AtomicBool) -> Notice {
    let rate = recording.film.rate;
    let frames = match recording.shoot(|| cancelled.load(Ordering::Relaxed)) {
        Ok(frames) => frames,
        Err(FilmError::Cancelled) => return Notice::new("Film cancelled"),
        Err(cause) => return Notice::problem(format!("No film was made: {cause}")),
    };
    let written = write_new(&folders.photos, &photo::dated_name(), format.into(), |out| {
        out.write_all(&film::encode(&frames, rate, format, Some(film::POSTABLE_BYTES))?)
    });
    match written {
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
