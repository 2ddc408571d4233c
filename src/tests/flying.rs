//! The keys and the mouse that move the player and switch things.

use bevy::input::keyboard::KeyCode::*;
use bevy::prelude::*;
use strum::VariantArray;
use tempfile::TempDir;

use super::player::Player;
use crate::game::modes::Focus;
use crate::player::controls::{Action, Actions, Bindings, InterfaceClaims};
use crate::scene::{Clock, Filter, Look};
use crate::session::Open;
use crate::tools::Aim;

fn flown(keys: &[KeyCode], frame_rate: f32) -> Vec3 {
    let mut player = Player::new();
    player.set_frame_rate(frame_rate);
    player.stand([0.0, 40.0, 0.0], [0.0, 37.0, -4.0]);
    player.hold(keys, 1.0);
    player.eye().position - Vec3::Y * 40.0
}

#[test]
fn keys_fly_along_the_view_at_the_same_speed_at_any_frame_rate() {
    let ahead = Vec3::new(0.0, -0.6, -0.8);
    let cases = [
        (&[KeyW][..], ahead),
        (&[KeyS], -ahead),
        (&[KeyA], Vec3::NEG_X),
        (&[KeyD], Vec3::X),
        (&[Space], Vec3::Y),
        (&[KeyC], Vec3::NEG_Y),
        (&[ShiftLeft, KeyD], Vec3::X * 3.0),
    ];
    for (keys, direction) in cases {
        for rate in [5.0, 60.0] {
            assert!(
                flown(keys, rate).abs_diff_eq(direction * 7.0, 0.02),
                "{keys:?} at {rate}: {}",
                flown(keys, rate)
            );
        }
    }
}

#[test]
fn a_tap_shorter_than_a_frame_still_moves() {
    let mut player = Player::new();
    player.tap(KeyD);
    assert!(player.eye().position.x > 0.5);
}

#[test]
fn flying_never_ends_under_the_land() {
    let mut player = Player::new();
    player.hold(&[KeyC], 2.0);
    assert!(player.eye().position.y > 0.0);
}

#[test]
fn the_mouse_looks_and_pitch_stops_at_89_degrees() {
    let mut player = Player::new();
    player.move_mouse(100.0, 0.0);
    assert!(player.eye().ray().direction.x > 0.1);
    player.move_mouse(0.0, -9000.0);
    assert_eq!(player.eye().pitch, 89.0);
    player.settings().invert_y = true;
    player.move_mouse(0.0, -9000.0);
    assert_eq!(player.eye().pitch, -89.0);
}

#[test]
fn arrows_change_the_field_of_view_and_vertigo_widens_it_while_moving() {
    let mut player = Player::new();
    player.hold(&[ArrowUp], 1.0);
    assert!((player.eye().fov - 90.0).abs() < 0.1);
    player.hold(&[ArrowDown], 1.0);
    assert!((player.eye().fov - 60.0).abs() < 0.1);

    player.tap(KeyV);
    player.key(KeyW, "", true);
    player.wait(1.0);
    assert!(player.eye().shown_fov() > 80.0);
    player.key(KeyW, "", false);
    player.wait(8.0);
    assert_eq!(player.eye().shown_fov(), player.eye().fov);
}

#[test]
fn switches_toggle_and_filters_stack() {
    let mut player = Player::new();
    [KeyQ, KeyF, Digit1, Digit2, Digit3, Digit4, Digit5].into_iter().for_each(|key| player.tap(key));
    assert!(player.scene().flashlight.on && player.settings().full_screen);
    assert_eq!(player.scene().filters.len(), 5);
    [KeyQ, KeyF, Digit2].into_iter().for_each(|key| player.tap(key));
    assert!(!player.scene().flashlight.on && !player.settings().full_screen);
    assert!(!player.scene().filters.contains(&Filter::Grayscale) && player.scene().filters.len() == 4);
    player.tap(Digit0);
    assert!(player.scene().filters.is_empty());
}

#[test]
fn the_photo_and_menu_keys_reach_their_actions() {
    let mut player = Player::new();
    for (key, action) in [(KeyI, Action::Screenshot), (KeyM, Action::Menu)] {
        player.key(key, "", true);
        player.frames(1);
        assert!(player.get::<Actions>().just(action));
    }
}

#[test]
fn a_key_cycles_the_looks_and_the_drawn_ones_bring_the_outline() {
    let mut player = Player::new();
    for &look in &Look::VARIANTS[1..] {
        player.tap(KeyL);
        assert_eq!(player.scene().look, look);
        assert_eq!(
            player.scene().filters.contains(&Filter::Outline),
            matches!(look, Look::Toon | Look::Gooch)
        );
    }
    assert!(player.was_told("Look: Gooch"));
}

#[test]
fn the_mouse_moves_the_sun_while_its_key_is_held() {
    let mut player = Player::new();
    let eye = player.eye();
    player.key(KeyU, "", true);
    player.move_mouse(100.0, -200.0);
    assert!(player.scene().sun.azimuth > 5.0 && player.scene().sun.elevation > 25.0);
    assert_eq!(player.eye(), eye);
}

#[test]
fn photo_mode_focuses_on_the_aimed_point_builds_nothing_and_tidies_up() {
    let mut player = Player::new();
    player.tap(KeyO);
    player.app.world_mut().resource_mut::<crate::scene::SceneSettings>().lens.blur = 0.5;
    player.app.world_mut().resource_mut::<Clock>().frozen = true;
    player.stand([0.0, 3.0, 4.0], [0.0, 0.0, 0.0]);
    assert!((player.scene().lens.focus - 5.0).abs() < 0.01);
    player.click(MouseButton::Right);
    assert!(player.blocks().is_empty());
    player.tap(KeyO);
    assert!(player.scene().lens.blur == 0.0 && !player.get::<Clock>().frozen);
}

#[test]
fn the_first_view_faces_the_sunset_with_ground_in_reach_and_the_first_click_only_captures() {
    let mut player = Player::start(TempDir::new().unwrap(), Open::Last);
    assert!(player.eye().ray().direction.dot(player.scene().sun.direction()) > 0.9);
    assert!(player.get::<Aim>().0.is_some_and(|hit| hit.block.is_none() && hit.point.y.abs() < 1e-3));
    let blocks = player.blocks();
    player.click(MouseButton::Right);
    assert_eq!((player.state::<Focus>(), player.blocks()), (Focus::Playing, blocks));
}

#[test]
fn a_pause_stops_moving_and_building() {
    for key in [KeyP, Escape] {
        let mut player = Player::new();
        player.click(MouseButton::Right);
        player.tap(key);
        let eye = player.eye();
        player.hold(&[KeyW], 0.5);
        player.move_mouse(50.0, 50.0);
        player.tap(KeyX);
        assert_eq!((player.state::<Focus>(), player.eye(), player.blocks().len()), (Focus::Paused, eye, 1));
        player.tap(key);
        assert_eq!(player.state::<Focus>(), Focus::Playing);
    }
}

#[test]
fn losing_focus_pauses_and_lets_go_of_keys() {
    let mut player = Player::new();
    player.key(KeyW, "", true);
    player.key(ControlLeft, "", true);
    player.lose_focus();
    assert_eq!(player.state::<Focus>(), Focus::Paused);
    let eye = player.eye();
    player.click(MouseButton::Left);
    player.wait(0.5);
    player.tap(KeyQ);
    assert!(player.eye() == eye && player.scene().flashlight.on);
}

#[test]
fn typing_in_a_text_field_triggers_nothing() {
    let mut player = Player::new();
    player.app.world_mut().resource_mut::<InterfaceClaims>().typing = true;
    player.tap(KeyQ);
    assert!(!player.scene().flashlight.on);
    player.app.world_mut().resource_mut::<InterfaceClaims>().typing = false;
    player.tap(KeyQ);
    assert!(player.scene().flashlight.on);
}

#[test]
fn on_azerty_movement_goes_by_position_and_chords_by_letter() {
    let mut player = Player::new();
    player.click(MouseButton::Right);
    let start = player.eye().position;
    player.tap_all(&[(ControlLeft, ""), (KeyW, "z")]);
    assert_eq!((player.blocks().len(), player.eye().position), (0, start));
    player.tap_all(&[(KeyW, "z")]);
    player.tap_all(&[(Digit1, "&")]);
    assert!(player.eye().position.z < start.z && player.scene().filters.contains(&Filter::Fog));
}

#[test]
fn no_two_actions_share_a_default_binding() {
    for action in Action::VARIANTS {
        for binding in action.default_bindings() {
            assert_eq!(Bindings::default().actions_on(binding).collect::<Vec<_>>(), [*action]);
        }
    }
}
