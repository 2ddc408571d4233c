//! Changing the controls, and the gamepad.

use bevy::input::ButtonState;
use bevy::input::gamepad::{GamepadButton::*, GamepadButtonStateChangedEvent};
use bevy::input::keyboard::KeyCode::*;
use bevy::prelude::*;

use super::player::Player;
use crate::build::{self, Shape};
use crate::player::controls::{Action, Actions, Button, Capture};

fn listen_for(player: &mut Player, action: Action, slot: usize) {
    player.app.world_mut().resource_mut::<Actions>().capture = Some(Capture { action, slot });
}

#[test]
fn a_new_binding_works_replaces_the_old_and_is_remembered() {
    let mut player = Player::new();
    listen_for(&mut player, Action::Place, 0);
    player.click(MouseButton::Back);
    listen_for(&mut player, Action::Flashlight, 1);
    player.chord("l");
    listen_for(&mut player, Action::Down, 0);
    player.tap(ControlLeft);
    listen_for(&mut player, Action::Fog, 0);
    player.tap(Escape);

    let mut player = player.restart();
    player.click(MouseButton::Left);
    player.click(MouseButton::Right);
    assert!(player.blocks().is_empty());
    player.click(MouseButton::Back);
    player.chord("l");
    player.tap(Digit1);
    assert!(player.blocks().len() == 1 && player.scene().flashlight.on && player.scene().filters.len() == 1);
    let start = player.eye().position;
    player.hold(&[ControlLeft, KeyW], 0.3);
    assert!(player.eye().position.y < start.y - 1.0 && player.eye().position.z < start.z - 0.5);
}

#[test]
fn a_clash_is_found() {
    let mut player = Player::new();
    listen_for(&mut player, Action::Fog, 0);
    player.tap(KeyQ);
    let sharing: Vec<_> = player.settings().bindings.actions_on(Button::Key(KeyQ).into()).collect();
    assert_eq!(sharing, [Action::Flashlight, Action::Fog]);
}

#[test]
fn a_gamepad_flies_looks_builds_undoes_and_takes_photos() {
    let mut player = Player::new();
    let pad = player.app.world_mut().spawn(Gamepad::default()).id();
    let press = |player: &mut Player, button| {
        for state in [ButtonState::Pressed, ButtonState::Released] {
            player.app.world_mut().write_message(GamepadButtonStateChangedEvent::new(pad, button, state));
        }
        player.frames(1);
    };
    [RightTrigger, DPadRight, RightTrigger2].into_iter().for_each(|button| press(&mut player, button));
    assert_eq!(
        (player.blocks()[0].shape(), player.blocks()[0].material()),
        (Shape::Tetrahedron, build::Material::Turquoise)
    );
    press(&mut player, DPadDown);
    press(&mut player, GamepadButton::Select);
    assert!(player.blocks().is_empty() && player.get::<Actions>().just(Action::Screenshot));

    let start = player.eye();
    let mut sticks = player.app.world_mut().get_mut::<Gamepad>(pad).unwrap();
    sticks.analog_mut().set(GamepadAxis::LeftStickY, 1.0);
    sticks.analog_mut().set(GamepadAxis::RightStickX, 0.6);
    player.wait(0.5);
    assert!(player.eye().position.z < start.position.z - 2.0 && player.eye().yaw < start.yaw - 5.0);
}

#[test]
fn a_key_that_the_player_has_given_a_job_takes_on_no_newer_one() {
    let mut player = Player::with([build::tests::cube(0.5, 0.5, 0.5)]);
    listen_for(&mut player, Action::Up, 0);
    player.tap(PageUp);
    player.aim_at([0.5, 0.5, 0.5]);
    let start = player.eye().position.y;
    player.hold(&[PageUp], 0.3);
    assert!(player.eye().position.y > start + 0.5 && player.positions() == [[0.5; 3]]);
}

#[test]
fn shift_makes_no_chord_while_it_is_held_to_hurry() {
    let mut player = Player::with([build::tests::cube(0.5, 0.5, 0.5)]);
    player.tap_all(&[(ShiftLeft, ""), (KeyW, ""), (KeyG, "")]);
    assert!(player.is_simulating());
}

#[test]
fn input_that_outruns_the_frames_does_not_keep_the_game_busy_for_long() {
    let mut player = Player::new();
    player.set_frame_rate(5.0);
    for down in [true, false].repeat(500) {
        player.key(KeyX, "x", down);
    }
    player.wait(16.0);
    player.tap(KeyQ);
    assert!(player.scene().flashlight.on);
}
