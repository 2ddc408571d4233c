//! Every way out of the game, a moment after an edit.

use std::fs;

use bevy::input::mouse::MouseButton::Right;
use bevy::prelude::*;
use bevy::render::error_handler::{ErrorType, RenderError, RenderErrorHandler};
use bevy::window::WindowCloseRequested;

use super::player::Player;
use crate::app::exits;
use crate::files::library;
use crate::platform::Folders;
use crate::session::Open;

/// Places a block, leaves by `runner`, and gives the message and what the next start opens.
fn leave_by(has_disk: bool, runner: fn(App) -> AppExit) -> (String, usize) {
    let mut player = Player::new();
    if !has_disk {
        fs::write(player.get::<Folders>().builds(), "a file where the folder should be").unwrap();
    }
    player.click(Right);
    player.app.set_runner(runner);
    let message = exits::run(player.app).err().map(|stopped| stopped.to_string()).unwrap_or_default();
    (message, Player::start(player.home, Open::Last).blocks().len())
}

/// Reports a lost device as Bevy does during extraction, after which no schedule runs again.
fn lose_the_adapter(mut app: App) -> AppExit {
    let error = RenderError { ty: ErrorType::DeviceLost, description: "it was reset".into(), source: None };
    let handle = app.world().resource::<RenderErrorHandler>().0;
    handle(&error, app.world_mut(), &mut World::new());
    app.should_exit().unwrap()
}

#[test]
fn a_graphics_error_saves_and_says_whether_that_worked() {
    let (message, blocks) = leave_by(true, lose_the_adapter);
    assert!(
        blocks == 1 && message.contains("(it was reset)") && message.contains("is saved in"),
        "{message}"
    );
    let (message, blocks) = leave_by(false, lose_the_adapter);
    assert!(blocks == 0 && message.contains("are not saved"), "{message}");
}

#[test]
fn a_panic_saves() {
    let (message, blocks) = leave_by(true, |mut app| {
        app.add_systems(Update, || -> () { panic!("on purpose") }).update();
        AppExit::Success
    });
    assert!(blocks == 1 && message.contains("a fault of its own. Your build is saved"), "{message}");
}

/// Cmd+Q on macOS only clears the world before the process ends.
#[test]
fn clearing_the_world_saves_to_the_file_that_a_save_under_way_is_making() {
    let mut player = Player::new();
    let builds = player.get::<Folders>().builds();
    player.click(Right);
    player
        .app
        .world_mut()
        .resource_mut::<crate::player::controls::Actions>()
        .request(crate::player::controls::Action::Save);
    player.frames(1);
    player.app.world_mut().clear_all();
    std::mem::forget(player.app);
    assert_eq!((library::list(&builds).len(), Player::start(player.home, Open::Last).blocks().len()), (1, 1));

    let mut player = Player::new();
    player.click(Right);
    player.app.world_mut().clear_all();
    std::mem::forget(player.app);
    assert_eq!(Player::start(player.home, Open::Last).blocks().len(), 1);
}

#[test]
fn the_close_button_warns_once_if_saving_fails() {
    let mut player = Player::new();
    fs::write(player.get::<Folders>().builds(), "a file where the folder should be").unwrap();
    player.click(Right);
    let close = |player: &mut Player| player.send(WindowCloseRequested { window: Entity::PLACEHOLDER });
    let has_quit = |player: &Player| player.app.should_exit().is_some();
    (0..2).for_each(|_| close(&mut player));
    player.play_until("the warning", |player| has_quit(player) || player.was_told("This build is not saved"));
    for _ in 0..5 {
        player.frames(1);
        assert!(!has_quit(&player));
    }
    close(&mut player);
    player.frames(1);
    assert!(has_quit(&player));
}

#[test]
fn quitting_in_photo_mode_leaves_no_roll_or_blur_to_build_with() {
    let mut player = Player::new();
    player.place_at([0.5, 0.0, 0.5]);
    player.tap(KeyCode::KeyO);
    let world = player.app.world_mut();
    world.resource_mut::<crate::scene::Eye>().roll = 30.0;
    world.resource_mut::<crate::scene::SceneSettings>().lens.blur = 0.5;
    let player = player.restart();
    assert_eq!((player.blocks().len(), player.eye().roll, player.scene().lens.blur), (1, 0.0, 0.0));
}

#[test]
fn quitting_in_the_middle_of_a_film_warns_first() {
    let mut player = Player::new();
    player.app.insert_resource(crate::session::FilmProgress(Some(("Filming", 0.5))));
    let has_quit = [(); 2].map(|()| {
        player.send(WindowCloseRequested { window: Entity::PLACEHOLDER });
        player.frames(1);
        player.app.should_exit().is_some()
    });
    assert!(has_quit == [false, true] && player.was_told("film is not finished"));
}
