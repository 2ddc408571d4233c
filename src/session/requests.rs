//! What the player asks of their files, carried out one thing at a time.

use std::collections::VecDeque;
use std::path::PathBuf;

use bevy::ecs::system::SystemParam;
use bevy::prelude::*;
use bevy::window::WindowEvent;

use super::Opened;
use super::file_tasks::{self, Done};
use super::saving::{Leave, Saver};
use crate::build::land::Recipe;
use crate::files::{Builtin, FileError, Import, Source, link};
use crate::game::frame::Step;
use crate::game::notice::{Cue, Notice};
use crate::platform::{Folders, Job};
use crate::player::controls::{Action, Actions};
use crate::render::Shutter;
use crate::tools::{self, Pasted, Proposal, Selection, Stamp};

pub fn plugin(app: &mut App) {
    app.init_resource::<Requests>()
        .init_resource::<FilmProgress>()
        .add_message::<LinkMade>()
        .add_systems(Update, (listen, carry_out).chain().in_set(Step::Choose));
}

pub enum Request {
    /// Start an empty build on this island.
    New(Recipe),
    Open(Source),
    /// Start an empty build with this level as its guide.
    Blueprint(Source),
    /// Show a level that has been read.
    Show(Box<Opened>),
    SaveAs(String),
    Rename(PathBuf, String),
    Duplicate(PathBuf),
    Delete(PathBuf),
    Undelete(PathBuf),
    /// Remove a deleted level and its versions, to free their space.
    DeleteForGood(PathBuf),
    /// Go back to an earlier version of a level.
    Restore {
        level: PathBuf,
        version: PathBuf,
    },
    /// Take up a file as a ghost to place.
    Import(PathBuf),
    /// Replace the land by a height map, whose white is this many metres high.
    HeightMap(PathBuf, f32),
    /// Export the build. `scale` is the number of the file's units to a metre.
    Export {
        path: PathBuf,
        scale: f32,
        with_land: bool,
    },
    /// Save the selection under this name.
    SavePrefab(String),
    /// Make a link to the build as it is seen now.
    Link,
    Quit,
}

/// A link that the player has asked for, ready for the clipboard.
#[derive(Message)]
pub struct LinkMade(pub Result<String, link::TooLarge>);

impl Request {
    /// Returns the request for a picked or dropped file. A photo is opened as a level, and anything else is imported.
    pub fn bring_in(path: PathBuf) -> Self {
        if Import::of(&path) == Import::Png { Self::Open(Source::File(path)) } else { Self::Import(path) }
    }
}

#[derive(Resource, Default)]
pub struct Requests {
    waiting: VecDeque<Request>,
    job: Option<Job<Result<Done, FileError>>>,
    can_cancel: bool,
}

impl Requests {
    pub fn push(&mut self, request: Request) {
        self.waiting.push_back(request);
    }

    /// Stops an import or an export. Other work is finished.
    pub fn cancel(&self) {
        self.job.iter().filter(|_| self.can_cancel).for_each(|job| job.progress.cancel());
    }

    pub fn can_cancel(&self) -> bool {
        self.can_cancel && self.job.is_some()
    }

    pub fn is_idle(&self) -> bool {
        self.waiting.is_empty() && self.job.is_none()
    }

    pub fn progress(&self) -> Option<(&'static str, f32)> {
        self.job.as_ref().map(|job| job.progress.get()).filter(|(phase, _)| !phase.is_empty())
    }
}

/// The current phase of making the player's film, and its progress from 0 to 1.
#[derive(Resource, Default)]
pub struct FilmProgress(pub Option<(&'static str, f32)>);

fn listen(
    actions: Res<Actions>,
    film: Res<FilmProgress>,
    mut has_warned: Local<bool>,
    mut events: MessageReader<WindowEvent>,
    mut notices: MessageWriter<Notice>,
    mut requests: ResMut<Requests>,
) {
    let mut quits = actions.just(Action::Quit);
    for event in events.read() {
        match event {
            WindowEvent::FileDragAndDrop(FileDragAndDrop::DroppedFile { path_buf, .. }) => {
                requests.push(Request::bring_in(path_buf.clone()))
            }
            WindowEvent::WindowCloseRequested(_) => quits = true,
            _ => {}
        }
    }
    if actions.just(Action::CopyLink) {
        requests.push(Request::Link);
    }
    if actions.cancels() {
        requests.cancel();
    }
    *has_warned &= film.0.is_some();
    if quits && film.0.is_some() && !std::mem::replace(&mut *has_warned, true) {
        notices.write(Notice::problem("Your film is not finished. Quit again to leave without it"));
    } else if quits {
        requests.push(Request::Quit);
    }
}

#[derive(SystemParam)]
struct RequestHandler<'w, 's> {
    commands: Commands<'w, 's>,
    requests: ResMut<'w, Requests>,
    saver: Saver<'w>,
    /// Quitting waits for a photo that is being taken.
    shutter: Option<Res<'w, Shutter>>,
    selection: Res<'w, Selection>,
    opened: MessageWriter<'w, Opened>,
    exit: MessageWriter<'w, AppExit>,
}

fn carry_out(mut handler: RequestHandler) {
    if let Some(job) = handler.requests.job.take_if(|job| job.is_finished()) {
        handler.report(job.wait());
    }
    let Some(request) = handler.requests.waiting.front().filter(|_| handler.requests.job.is_none()) else {
        return;
    };
    let leave = match request {
        Request::Import(_)
        | Request::HeightMap(..)
        | Request::Export { .. }
        | Request::SavePrefab(_)
        | Request::Link
        | Request::DeleteForGood(_)
        | Request::Undelete(_) => Leave::Now,
        // These do not wait for a save, so that the player can free disk space or save elsewhere while saving fails.
        Request::Delete(path) if handler.saver.session.path.as_ref() != Some(path) => Leave::Now,
        Request::SaveAs(_) | Request::Rename(..) if handler.saver.is_writing() => Leave::Soon,
        Request::SaveAs(_) | Request::Rename(..) => Leave::Now,
        // A pending photo must show this build, so leaving waits for it.
        Request::Quit | Request::New(_) | Request::Show(_)
            if handler.shutter.as_ref().is_some_and(|shutter| !shutter.is_ready()) =>
        {
            Leave::Soon
        }
        _ => handler.saver.leave(),
    };
    handler.requests.can_cancel = matches!(request, Request::Import(_) | Request::Export { .. });
    match leave {
        Leave::Soon => {}
        // Queued requests are dropped too, since a click from before the warning does not confirm it.
        Leave::Refused => handler.requests.waiting.clear(),
        Leave::Now => {
            handler.requests.waiting.pop_front().into_iter().for_each(|request| handler.begin(request))
        }
    }
}

impl RequestHandler<'_, '_> {
    fn begin(&mut self, request: Request) {
        let session = &mut *self.saver.session;
        let open_path = session.path.clone();
        match request {
            Request::New(recipe) => self.start_afresh(recipe),
            Request::Open(source) => self.spawn(|_| Opened::read(source).map(Done::from)),
            Request::Blueprint(source) => self.spawn(move |_| Opened::blueprint(&source).map(Done::from)),
            Request::Show(opened) => _ = self.opened.write(*opened),
            Request::SaveAs(name) => self.saver.ask_as(name),
            Request::Rename(path, name) if open_path.as_ref() == Some(&path) => {
                session.name = name;
                self.saver.ask();
            }
            Request::Rename(path, name) => self.spawn(move |_| file_tasks::rename(&path, name)),
            Request::Duplicate(path) => self.spawn(move |folders| file_tasks::duplicate(&path, folders)),
            Request::Delete(path) => {
                if open_path.as_ref() == Some(&path) {
                    self.start_afresh(default());
                }
                self.spawn(move |folders| file_tasks::delete(&path, folders));
            }
            Request::Undelete(path) => self.spawn(move |folders| file_tasks::undelete(&path, folders)),
            Request::DeleteForGood(path) => {
                self.spawn(move |folders| file_tasks::delete_for_good(&path, folders))
            }
            Request::Restore { level, version } => {
                self.spawn(move |folders| file_tasks::restore(&version, level, folders))
            }
            Request::Import(path) => self.spawn(move |_| file_tasks::import(&path)),
            Request::HeightMap(path, top) => self.spawn(move |_| file_tasks::height_map(&path, top)),
            Request::Export { path, scale, with_land } => {
                let (header, build) = (self.saver.current.header(session), self.saver.current.build.clone());
                self.spawn(move |_| file_tasks::export(&path, &header, &build, scale, with_land));
            }
            Request::SavePrefab(name) => {
                match Stamp::copy(self.selection.iter().copied(), &self.saver.current.build) {
                    Some(stamp) => self.spawn(move |folders| file_tasks::save_prefab(name, &stamp, folders)),
                    None => _ = self.saver.notices.write(Notice::new("Select the blocks to save first")),
                }
            }
            Request::Link => {
                let (header, build) =
                    (self.saver.current.header(session), self.saver.current.build.snapshot());
                let page = self.saver.settings.page();
                self.spawn(move |_| Ok(Done::Linked(link::make(&page, &header, &build))));
            }
            Request::Quit => _ = self.exit.write(AppExit::Success),
        }
    }

    fn start_afresh(&mut self, recipe: Recipe) {
        self.saver.settings.last_build = Some(Source::Builtin(Builtin::Empty));
        self.opened.write(Opened::new_build(recipe));
    }

    fn spawn(&mut self, task: impl FnOnce(&Folders) -> Result<Done, FileError> + Send + 'static) {
        let folders = self.saver.folders.clone();
        self.requests.job = Some(Job::spawn(move || task(&folders)));
    }

    fn report(&mut self, result: Result<Done, FileError>) {
        self.saver.build_list.refresh();
        match result {
            // Showing the level is a new request, so that edits made while it was being read are saved first.
            Ok(Done::Opened(opened)) => self.requests.waiting.push_front(Request::Show(opened)),
            Ok(Done::Exported(notices)) => _ = self.saver.notices.write_batch(notices),
            Ok(Done::Imported(stamp, incoming, notices)) => {
                incoming.into_iter().for_each(|incoming| self.commands.insert_resource(*incoming));
                self.commands.queue(Pasted(stamp));
                self.saver.notices.write_batch(notices);
            }
            Ok(Done::Shaped(edit, cropped)) => {
                let proposal = Proposal::new(edit, Cue::Tick)
                    .saying("The land has the map's shape. Undo takes that back");
                // Gravity or a gesture may hold blocks that the new land would move.
                self.commands.queue(|world: &mut World| {
                    tools::put_down(world);
                    world.write_message(proposal);
                });
                self.saver.notices.write_batch(cropped.map(Notice::problem));
            }
            Ok(Done::Linked(link)) => _ = self.commands.write_message(LinkMade(link)),
            Ok(Done::Said(text)) => _ = self.saver.notices.write(Notice::new(text)),
            Err(error) => _ = self.saver.notices.write(Notice::problem(error)),
        }
    }
}
