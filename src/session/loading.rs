//! Reads levels on another thread, so that the window stays alive.

use bevy::prelude::*;
use bevy::tasks::{IoTaskPool, Task, block_on};

use super::Opened;
use crate::files::{FileError, Source};
use crate::frame::Step;
use crate::notice::Notice;
use crate::progress::Progress;

pub fn plugin(app: &mut App) {
    app.init_resource::<Loading>().add_systems(Update, finish.in_set(Step::Choose));
}

#[derive(Resource, Default)]
pub struct Loading(Option<(Task<Result<Opened, FileError>>, Progress)>);

impl Loading {
    pub fn start(&mut self, source: Source) {
        let progress = Progress::default();
        let watched = progress.clone();
        let task = IoTaskPool::get().spawn(async move { watched.watch(|| Opened::read(source)) });
        self.0 = Some((task, progress));
    }

    pub fn progress(&self) -> Option<(&'static str, f32)> {
        self.0.as_ref().map(|(_, progress)| progress.get())
    }
}

fn finish(
    mut loading: ResMut<Loading>,
    mut opened: MessageWriter<Opened>,
    mut notices: MessageWriter<Notice>,
) {
    match loading.0.take_if(|(task, _)| task.is_finished()).map(|(task, _)| block_on(task)) {
        Some(Ok(level)) => _ = opened.write(level),
        Some(Err(error)) => {
            _ = notices
                .write(Notice::problem(format!("Could not open the build, and left it as it is. {error}")))
        }
        None => {}
    }
}
