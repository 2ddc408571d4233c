//! Saving on request and on quitting.

use std::path::PathBuf;

use bevy::prelude::*;

use super::{Current, Session};
use crate::controls::{Action, Actions};
use crate::files::{FileError, Folders, Source, level, write_new};
use crate::frame::{Closing, Step};
use crate::notice::Notice;
use crate::settings::Settings;

pub fn plugin(app: &mut App) {
    app.add_systems(Update, (save_on_request, quit).in_set(Step::Store))
        .add_systems(Last, save_on_exit.in_set(Closing::Build).run_if(on_message::<AppExit>));
}

fn save(
    current: &Current,
    session: &mut Session,
    settings: &mut Settings,
    folders: &Folders,
) -> Result<PathBuf, FileError> {
    let (header, build) = (current.header(session), current.build.snapshot());
    let path = match &session.path {
        Some(path) => level::save(path, &header, &build).map(|()| path.clone())?,
        None => write_new(&folders.builds(), "build", "json", |out| level::write(out, &header, &build))?,
    };
    (session.path, session.saved) = (Some(path.clone()), Some(current.state()));
    settings.last_build = Some(Source::File(path.clone()));
    Ok(path)
}

fn save_on_request(
    actions: Res<Actions>,
    current: Current,
    (mut session, mut settings, folders): (ResMut<Session>, ResMut<Settings>, Res<Folders>),
    mut notices: MessageWriter<Notice>,
) {
    if actions.just(Action::Save) {
        notices.write(match save(&current, &mut session, &mut settings, &folders) {
            Ok(path) => Notice::new(format!("Saved to {}", path.display())),
            Err(error) => Notice::problem(format!("Could not save. {error}")),
        });
    }
}

fn save_on_exit(
    current: Current,
    mut session: ResMut<Session>,
    mut settings: ResMut<Settings>,
    folders: Res<Folders>,
) {
    if (session.path.is_some() || session.saved != Some(current.state()))
        && let Err(error) = save(&current, &mut session, &mut settings, &folders)
    {
        eprintln!("error: {error}");
    }
}

fn quit(actions: Res<Actions>, mut exit: MessageWriter<AppExit>) {
    if actions.just(Action::Quit) {
        exit.write(AppExit::Success);
    }
}
