//! The game in a web page.

use std::process::ExitCode;

use bevy::prelude::*;
use bevy::render::error_handler::{RenderErrorHandler, RenderErrorPolicy};
use sunset_blocks_net::Invite;

use super::windowed;
use crate::files::{Source, link};
use crate::platform::page::{self, PageEvent};
use crate::platform::{Folders, WindowSystem};
use crate::player::Touching;
use crate::player::settings::Settings;
use crate::session::{ExitSave, Open};

/// Starts the game in the page's canvas, and returns. The browser then calls it for each frame.
pub fn run() -> ExitCode {
    // The first events are the stored files, which must be there before the settings are read.
    let events = page::take_events();
    let (folders, address) = (Folders::locate(), page::opened_address());
    let (mut settings, settings_notice) = Settings::load(&folders);
    let invite = Invite::find(&address);
    let open = match invite {
        Some(_) => Open::Nothing,
        None if link::names_a_level(&address) => Open::Linked(Source::linked(&address)),
        None => Open::Last,
    };
    let start = match open.prepare(&settings) {
        Ok(start) => start,
        Err(error) => {
            page::show_failure(&error.to_string());
            return ExitCode::FAILURE;
        }
    };

    // A page may fill the screen only after a click, so that setting does not outlast a visit.
    settings.full_screen = false;
    let window = Window { canvas: Some("#game".into()), fit_canvas_to_parent: true, ..default() };
    let mut app = windowed::app(window, WindowSystem::Other, folders, settings, None);
    app.insert_resource(Touching(page::is_handheld())).insert_resource(RenderErrorHandler(
        |error, world, _| {
            let said = error.description.lines().next().unwrap_or_default();
            page::show_failure(&format!("The graphics adapter stopped working ({said})."));
            world.write_message(AppExit::error());
            RenderErrorPolicy::StopRendering
        },
    ));
    let exit_save = app.world().resource::<ExitSave>().clone();
    page::before_leaving(move || exit_save.run_early());
    start.begin(app.world_mut());
    app.world_mut().write_message_batch(settings_notice);
    app.world_mut().write_message_batch(events);
    app.world_mut().write_message_batch(invite.map(|_| PageEvent::Link(address)));
    app.run();
    ExitCode::SUCCESS
}
