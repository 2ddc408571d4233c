//! Saving, quitting and carrying on.

use std::fs;
use std::path::PathBuf;

use bevy::input::keyboard::KeyCode::*;
use bevy::input::mouse::MouseButton::{Left, Right};
use tempfile::TempDir;

use super::player::Player;
use crate::build::{Grid, Material};
use crate::files::level::tests::FROZEN_V1;
use crate::files::{Builtin, Level, Source, Versions};
use crate::platform::Folders;
use crate::player::settings::Settings;
use crate::session::{Open, Request, Session};

/// Returns a player who has placed one block and saved it in `tower.json`, and that file's path.
fn with_saved_tower() -> (Player, PathBuf) {
    let home = TempDir::new().unwrap();
    let path = home.path().join("tower.json");
    let mut player = Player::start(home, Open::Named(Source::named(&path)));
    player.click(Left);
    player.click(Right);
    player.chord("s");
    player.await_notice("Saved to");
    (player, path)
}

fn solids_in(path: &std::path::Path) -> usize {
    Level::load(path).unwrap().build.solids().count()
}

#[test]
fn quitting_saves_and_the_next_start_carries_on() {
    let mut player = Player::new();
    [KeyE, KeyQ, KeyL, Digit1].into_iter().for_each(|key| player.tap(key));
    player.click(Right);
    player.settings().brush.grid = Grid::Half;
    let (blocks, scene, eye) = (player.blocks(), player.scene().clone(), player.eye());
    let mut player = player.restart();
    assert_eq!((player.blocks(), player.scene()), (blocks, &scene));
    assert!(player.eye().position == eye.position && (player.eye().pitch - eye.pitch).abs() < 1e-3);
    assert_eq!(
        (player.settings().brush.material, player.settings().brush.grid),
        (Material::Turquoise, Grid::Half)
    );
}

#[test]
fn a_path_that_does_not_exist_starts_empty_and_is_written_by_saving() {
    let (_player, path) = with_saved_tower();
    assert_eq!(solids_in(&path), 1);
}

#[test]
fn a_change_saves_itself_and_is_there_after_a_crash() {
    let mut player = Player::new();
    player.click(Right);
    player.wait(3.0);
    // With the clock stopped, only a save that has already begun can end.
    player.set_frame_rate(1e9);
    player.await_notice("is now in My builds");
    player.set_frame_rate(60.0);
    player.wait(1.5);
    // Dropping the game would save it.
    std::mem::forget(player.app);
    assert_eq!(Player::start(player.home, Open::Last).blocks().len(), 1);
}

#[test]
fn a_file_that_was_changed_or_is_read_only_is_left_alone_and_the_build_is_rescued() {
    let change = |path: &std::path::Path| fs::write(path, "{\"version\": 1, \"blocks\": []}").unwrap();
    let protect = |path: &std::path::Path| {
        let mut permissions = path.metadata().unwrap().permissions();
        permissions.set_readonly(true);
        fs::set_permissions(path, permissions).unwrap();
    };
    for (meddle, cause) in
        [(change as fn(&std::path::Path), "something else has changed it"), (protect, "read-only")]
    {
        let (mut player, path) = with_saved_tower();
        meddle(&path);
        let theirs = fs::read(&path).unwrap();
        player.click(Right);
        player.await_notice(cause);
        assert_eq!(fs::read(&path).unwrap(), theirs);
        assert_eq!(player.get::<Session>().name, "tower (rescued)");
        assert_eq!(player.restart().blocks().len(), 2);
    }
}

#[test]
fn a_build_that_cannot_be_saved_is_not_left_without_a_warning() {
    let mut player = Player::new();
    let builds = player.get::<Folders>().builds();
    fs::write(&builds, "a file where the folder should be").unwrap();
    player.click(Right);
    player.request(Request::Open(Source::Builtin(Builtin::Gallery)));
    assert!(player.was_told("Could not save") && player.was_told("is not saved"));
    assert_eq!(player.blocks().len(), 1);
    fs::remove_file(&builds).unwrap();
    player.await_notice("Saved to");
    assert_eq!(solids_in(player.get::<Session>().path.as_ref().unwrap()), 1);
}

#[test]
fn a_change_of_the_same_size_and_time_is_noticed_and_a_touch_is_not() {
    let (mut player, path) = with_saved_tower();
    let set_time = |time| fs::File::options().write(true).open(&path).unwrap().set_modified(time).unwrap();
    set_time(std::time::UNIX_EPOCH);
    player.chord("s");
    player.await_notice("Saved to");
    assert_eq!(player.get::<Session>().path.as_ref(), Some(&path));

    let time = path.metadata().unwrap().modified().unwrap();
    let theirs = fs::read_to_string(&path).unwrap().replace("ruby", "jade");
    fs::write(&path, &theirs).unwrap();
    set_time(time);
    player.chord("s");
    player.await_notice("something else has changed it");
    assert_eq!(fs::read_to_string(&path).unwrap(), theirs);
}

#[test]
fn a_failed_save_as_leaves_the_build_with_its_old_file_and_name() {
    let (mut player, path) = with_saved_tower();
    fs::write(player.get::<Folders>().builds(), "a file where the folder should be").unwrap();
    player.request(Request::SaveAs("Keep".into()));
    player.await_notice("This is still “tower”");
    player.click(Right);
    let player = player.restart();
    assert_eq!((solids_in(&path), player.get::<Session>().name.as_str()), (2, "tower"));
}

#[test]
fn giving_up_one_unsaved_build_does_not_give_up_the_next() {
    let mut player = Player::new();
    let builds = player.get::<Folders>().builds();
    fs::write(&builds, "a file where the folder should be").unwrap();
    player.click(Right);
    (0..2).for_each(|_| player.request(Request::New(Default::default())));
    assert!(player.blocks().is_empty());
    fs::remove_file(&builds).unwrap();
    player.click(Right);
    player.request(Request::New(Default::default()));
    assert_eq!(solids_in(&builds.join("new-build.json")), 1);
}

#[test]
fn a_level_with_the_highest_group_number_takes_more_groups_and_keeps_its_lens() {
    let home = TempDir::new().unwrap();
    let path = home.path().join("odd.json");
    let block = r#"{"shape": "cube", "material": "ruby", "position": [9.5, 0.5, 0.5], "group": 2000000000}"#;
    fs::write(&path, format!(r#"{{"version": 1, "lens": {{"exposure": 1}}, "blocks": [{block}]}}"#)).unwrap();
    let mut player = Player::start(home, Open::Named(Source::named(&path)));
    player.click(Left);
    [KeyO, KeyO, KeyT].into_iter().for_each(|key| player.tap(key));
    player.place_at([12.5, 0.0, 0.5]);
    let player = player.restart();
    assert_eq!((player.blocks().len(), player.scene().lens.exposure), (3, 1.0));
}

#[test]
fn a_large_level_opens_in_the_background_and_leaves_no_stray_build() {
    let home = TempDir::new().unwrap();
    let path = home.path().join("large.json");
    fs::write(&path, format!("{{\"version\": 1, \"blocks\": []}}{}", " ".repeat(17 << 20))).unwrap();
    let mut player = Player::start(home, Open::Named(Source::named(&path)));
    player.settle();
    assert_eq!(player.get::<Session>().path, Some(path));
    assert!(!player.get::<Folders>().builds().exists());
}

#[test]
fn the_frozen_settings_of_version_1_open_whole() {
    // Never edit this file: it is what version 1 looks like on players' disks.
    let (frozen, home) = (include_str!("../../tests/frozen/settings-v1.json"), TempDir::new().unwrap());
    fs::write(home.path().join("settings.json"), frozen).unwrap();
    let (settings, notice) = Settings::load(&Folders::under(home.path()));
    assert!(notice.is_none(), "{notice:?}");
    let now = serde_json::to_value(settings).unwrap();
    for (field, value) in serde_json::from_str::<serde_json::Map<_, _>>(frozen).unwrap() {
        assert_eq!(now[&field], value, "{field}");
    }
}

#[test]
fn a_broken_last_build_is_reported_and_never_overwritten() {
    let mut player = Player::new();
    player.click(Right);
    player.quit();
    let path = player.get::<Session>().path.clone().unwrap();
    fs::write(&path, "{\"version\": 1,\n\"blocks\": [oops").unwrap();
    let player = Player::start(player.home, Open::Last);
    assert!(player.was_told("line 2"));
    let _home = player.restart();
    assert!(fs::read_to_string(path).unwrap().ends_with("oops"));
}

#[test]
fn broken_settings_fall_back_to_defaults_and_are_kept() {
    let home = TempDir::new().unwrap();
    fs::write(home.path().join("settings.json"), "{\"flight_speed\": fast}").unwrap();
    let mut player = Player::start(home, Open::Last);
    assert!(player.was_told("settings-broken.json") && player.settings().flight_speed == 7.0);
    assert!(fs::read_to_string(player.home.path().join("settings-broken.json")).unwrap().contains("fast"));
}

fn with_version_1_file() -> (Player, PathBuf) {
    let home = TempDir::new().unwrap();
    let path = home.path().join("old.json");
    fs::write(&path, FROZEN_V1).unwrap();
    (Player::start(home, Open::Named(Source::named(&path))), path)
}

#[test]
fn opening_a_version_1_level_leaves_it_alone_and_an_edit_saves_the_newest_version() {
    let (mut player, path) = with_version_1_file();
    player.wait(5.0);
    let mut player = player.restart();
    assert_eq!(fs::read_to_string(&path).unwrap(), FROZEN_V1);
    player.click(Left);
    player.place_at([9.5, 0.0, 9.5]);
    player.quit();
    assert!(fs::read_to_string(&path).unwrap().contains("\"version\": 3") && solids_in(&path) > 3);
}

#[test]
fn only_looking_around_in_a_file_from_elsewhere_keeps_it_as_it_came() {
    let (mut player, path) = with_version_1_file();
    player.aim_at([9.0; 3]);
    let player = player.restart();
    let versions = Versions::of(&path, player.get()).list();
    assert_eq!(fs::read_to_string(&versions[0].path).unwrap(), FROZEN_V1);
}

#[test]
fn saving_by_hand_keeps_a_version_of_a_new_look_and_none_of_the_same_state() {
    let (mut player, path) = with_saved_tower();
    let versions = Versions::of(&path, player.get());
    player.chord("s");
    player.await_notice("Saved to");
    assert_eq!(versions.list().len(), 1);
    player.tap(KeyL);
    player.chord("s");
    player.await_notice("Saved to");
    assert_eq!(Level::load(&versions.list()[0].path).unwrap().header.scene.look, player.scene().look);
}
