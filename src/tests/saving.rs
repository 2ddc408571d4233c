//! Saving, quitting and carrying on.

use std::fs;

use bevy::input::keyboard::KeyCode::*;
use bevy::input::mouse::MouseButton::{Left, Right};
use tempfile::TempDir;

use super::player::Player;
use crate::build::{Grid, Material};
use crate::files::{Level, Source};
use crate::session::{Open, Session};

#[test]
fn quitting_saves_and_the_next_start_carries_on() {
    let mut player = Player::new();
    [KeyE, KeyQ, KeyL, Digit1].into_iter().for_each(|key| player.tap(key));
    player.click(Right);
    player.settings().brush.grid = Grid::Half;
    let (blocks, stage, eye) = (player.blocks(), player.stage().clone(), player.eye());
    let mut player = player.restart();
    assert_eq!((player.blocks(), player.stage()), (blocks, &stage));
    assert!(player.eye().position == eye.position && (player.eye().pitch - eye.pitch).abs() < 1e-3);
    assert_eq!(
        (player.settings().brush.material, player.settings().brush.grid),
        (Material::Turquoise, Grid::Half)
    );
}

#[test]
fn a_path_that_does_not_exist_starts_empty_and_is_written_by_saving() {
    let home = TempDir::new().unwrap();
    let path = home.path().join("tower.json");
    let mut player = Player::start(home, Open::Named(Source::named(&path)));
    player.click(Left);
    player.click(Right);
    player.chord("s");
    player.await_notice("Saved to");
    assert_eq!(Level::load(&path).unwrap().build.solids().count(), 1);
}

#[test]
fn a_broken_last_build_is_reported_and_never_overwritten() {
    let mut player = Player::new();
    player.click(Right);
    player.chord("q");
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
