//! Keeps the game and the web page around it in step: the pointer, the full screen, links and dropped files.

use std::path::Path;

use bevy::prelude::*;
use sunset_blocks_net::Invite;

use super::TitleScreen;
use crate::files::library::safe_stem;
use crate::files::{Import, Source};
use crate::game::frame::Step;
use crate::game::modes::{Focus, Mode};
use crate::game::notice::Notice;
use crate::platform::Folders;
use crate::platform::page::{self, PageEvent};
use crate::player::controls::{Action, Actions, KeyLabels};
use crate::player::settings::Settings;
use crate::session::{Request, Requests, Session};
use crate::together::Intent;
use crate::ui::menu::MenuState;

pub fn plugin(app: &mut App) {
    app.add_message::<PageEvent>()
        .add_systems(First, |mut events: MessageWriter<PageEvent>| {
            _ = events.write_batch(page::take_events())
        })
        .add_systems(
            Update,
            (listen.before(Step::Input), download_unkept.in_set(Step::Store), tell.in_set(Step::Present)),
        );
}

fn listen(
    mut events: MessageReader<PageEvent>,
    labels: Res<KeyLabels>,
    mut focus: Mode<Focus>,
    mut actions: ResMut<Actions>,
    mut settings: ResMut<Settings>,
    mut requests: ResMut<Requests>,
    mut intents: MessageWriter<Intent>,
    mut menu: ResMut<MenuState>,
    mut notices: MessageWriter<Notice>,
) {
    for event in events.read() {
        match event {
            PageEvent::PointerFreed => actions.has_lost_pointer = true,
            // A browser grants the pointer only just after a click or most keys, so the game waits for a click.
            PageEvent::PointerRefused if focus.get() == Focus::Playing => focus.set(Focus::Waiting),
            PageEvent::FullScreenLeft => settings.full_screen = false,
            PageEvent::Link(link) => match Invite::find(link) {
                Some(Ok(invite)) => _ = intents.write(Intent::Join(invite)),
                Some(Err(broken)) => _ = notices.write(Notice::problem(format!("Could not join: {broken}"))),
                None => requests.push(Request::Open(Source::linked(link))),
            },
            PageEvent::Dropped(files) => Import::main_file(files)
                .into_iter()
                .for_each(|file| requests.push(Request::bring_in(file.clone()))),
            PageEvent::Picked(files) => menu.receive_file(Import::main_file(files).cloned()),
            PageEvent::StorageFault(fault) => {
                let key = settings.bindings.of(Action::Save).first().map(|&binding| labels.of(binding));
                notices.write(fault.map_or(Notice::new("Your builds are being kept again"), |fault| {
                    Notice::problem(format!(
                        "{fault}, so your build lasts only until this tab closes. Press {} to download it",
                        key.unwrap_or_default()
                    ))
                }));
                menu.storage_fault = fault.map(|fault| fault.to_string());
            }
            PageEvent::Problem(text) => _ = notices.write(Notice::problem(text)),
            PageEvent::PointerRefused | PageEvent::RecordStored { .. } | PageEvent::RecordDeleted(_) => {}
        }
    }
}

/// Makes saving download the build too, while the browser is not keeping it.
fn download_unkept(
    actions: Res<Actions>,
    menu: Res<MenuState>,
    session: Res<Session>,
    mut requests: ResMut<Requests>,
) {
    if actions.just(Action::Save) && menu.storage_fault.is_some() {
        let path = Path::new(Folders::DOWNLOADS).join(format!("{}.json", safe_stem(&session.name)));
        requests.push(Request::Export { path, scale: 1.0, with_land: false });
    }
}

fn tell(
    focus: Res<State<Focus>>,
    settings: Res<Settings>,
    title: Res<TitleScreen>,
    mut fills_screen: Local<bool>,
    mut is_shown: Local<bool>,
) {
    if focus.is_changed() {
        page::capture_pointer(*focus == Focus::Playing);
    }
    if std::mem::replace(&mut *fills_screen, settings.full_screen) != settings.full_screen {
        page::fill_screen(settings.full_screen);
    }
    if title.is_over() && !std::mem::replace(&mut *is_shown, true) {
        page::show_game();
    }
}
