//! Saves the build when the game ends by a signal, a graphics error or a panic, and reports what happened.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, OnceLock};
use std::time::Duration;

use bevy::prelude::*;
use bevy::render::error_handler::{RenderErrorHandler, RenderErrorPolicy};
use thiserror::Error;

use crate::platform::{process, time};
use crate::session::{ExitOutcome, ExitSave};

/// After a signal, a game that draws no frame for this long is saved and ended from outside.
const PATIENCE: Duration = Duration::from_secs(3);

static WINDOWED_GAME: OnceLock<ExitSave> = OnceLock::new();
static IS_SIGNALLED: AtomicBool = AtomicBool::new(false);

#[derive(Debug, Error, PartialEq)]
pub enum Stopped {
    #[error("the graphics adapter stopped working ({0}), so the game closed. {1}")]
    Graphics(String, ExitOutcome),
    #[error("the game stopped on a fault of its own. {0}")]
    Fault(ExitOutcome),
    #[error("the game closed. {0}")]
    Unsaved(ExitOutcome),
}

/// The graphics adapter's error message. It is shared, so that it can be read after the world is dropped.
#[derive(Resource, Clone, Default)]
struct GraphicsError(Arc<OnceLock<String>>);

/// Makes Ctrl+C, SIGTERM, SIGHUP and a lost display ways to quit. A process has one window, and does this once.
pub fn watch_process(app: &mut App) {
    WINDOWED_GAME.get_or_init(|| app.world().resource::<ExitSave>().clone());
    app.add_systems(First, |mut exit: MessageWriter<AppExit>| {
        exit.write_batch(IS_SIGNALLED.load(Ordering::Relaxed).then_some(AppExit::Success));
    });
    let watching = process::on_signal(|| {
        IS_SIGNALLED.store(true, Ordering::Relaxed);
        time::sleep(PATIENCE);
        save_at_exit();
        std::process::exit(1);
    });
    if let Err(error) = watching {
        error!("a signal will not save the build: {error}");
    }
    process::at_exit(save_at_exit);
}

extern "C" fn save_at_exit() {
    process::on_fresh_thread(|| _ = WINDOWED_GAME.get().map(ExitSave::run));
}

pub fn run(mut app: App) -> Result<(), Stopped> {
    let (exit_save, graphics) = (app.world().resource::<ExitSave>().clone(), GraphicsError::default());
    app.insert_resource(graphics.clone()).insert_resource(RenderErrorHandler(|error, world, _| {
        let said = error.description.lines().next().map_or_else(|| format!("{:?}", error.ty), str::to_owned);
        _ = world.resource::<GraphicsError>().0.set(said);
        world.write_message(AppExit::error());
        RenderErrorPolicy::StopRendering
    }));
    let exit = catch_unwind(AssertUnwindSafe(move || app.run()));
    match (exit, graphics.0.get(), exit_save.run()) {
        (_, Some(said), outcome) => Err(Stopped::Graphics(said.clone(), outcome)),
        (Ok(AppExit::Success), None, outcome @ ExitOutcome::Failed(_)) => Err(Stopped::Unsaved(outcome)),
        (Ok(AppExit::Success), None, _) => Ok(()),
        (_, None, outcome) => Err(Stopped::Fault(outcome)),
    }
}
