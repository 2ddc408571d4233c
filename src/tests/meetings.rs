//! Tests of pairs of features that are used together.

use bevy::input::keyboard::KeyCode::*;
use bevy::input::mouse::MouseButton::{Left, Right};
use bevy::prelude::*;

use super::physics::walker;
use super::player::Player;
use crate::build::Block;
use crate::build::tests::cube;
use crate::physics::is_in_walker;
use crate::tools::{Selection, Tool};

impl Player {
    pub fn is_inside_a_block(&self) -> bool {
        self.blocks().iter().any(|block| is_in_walker(block, self.eye().position))
    }
}

#[test]
fn nothing_is_placed_pasted_or_dropped_inside_the_walker() {
    let feet = [0.5, 0.0, 3.1];
    let mut player = walker([cube(0.5, 0.5, 0.5)]);
    player.place_at(feet);
    assert!(player.was_told("You are standing there"));
    player.aim_at([0.5, 0.5, 1.0]);
    player.chord("d");
    player.place_at(feet);
    player.click(Left);
    player.aim_at([0.5, 0.9, 1.0]);
    player.button(Left, true);
    player.wheel(-1.0);
    player.aim_at(feet);
    player.button(Left, false);
    assert_eq!(player.positions(), [[0.5, 0.5, 0.5]]);
}

#[test]
fn a_fill_goes_around_the_walker() {
    let mut player = walker([]);
    player.take_tool(Tool::Fill);
    player.aim_at([-2.5, 0.0, 3.2]);
    player.button(Right, true);
    player.aim_at([3.5, 0.0, 3.2]);
    player.button(Right, false);
    assert!(player.blocks().len() == 7 * 3 - 2 && !player.is_inside_a_block());
}

#[test]
fn a_walker_who_is_inside_something_after_an_undo_is_moved_clear() {
    for size in [Vec3::new(1.0, 3.0, 1.0), Vec3::splat(12.0)] {
        let mut player = Player::with([Block { scale: size, ..cube(0.5, size.y / 2.0, -9.5) }]);
        player.aim_at([0.5, 1.0, -9.5]);
        player.tap(KeyX);
        player.stand([0.5, 1.7, -9.5], [0.5, 1.7, -20.0]);
        player.tap(KeyJ);
        player.chord("z");
        player.wait(1.0);
        assert!(player.blocks().len() == 1 && !player.is_inside_a_block(), "{}", player.eye().position);
    }
}

#[test]
fn turning_or_scaling_in_place_makes_no_duplicate() {
    let beam = |scale: [f32; 3]| Block { scale: scale.into(), ..cube(0.5, 0.5, 0.5) };
    for (built, key) in [([3.0, 1.0, 1.0], [1.0, 1.0, 3.0]), ([1.0, 1.5, 1.0], [1.0, 1.0, 1.0])]
        .into_iter()
        .zip([KeyR, Comma])
    {
        let built =
            [Block { position: Vec3::new(0.5, built.0[1] / 2.0, 0.5), ..beam(built.0) }, beam(built.1)];
        let mut player = Player::with(built.clone());
        player.aim_at((built[0].bounds().max - Vec3::new(0.1, 0.0, 0.1)).into());
        player.button(Left, true);
        player.tap(key);
        player.button(Left, false);
        assert!(player.blocks() == built && player.was_told("already such a block"), "{key:?}");
    }
}

#[test]
fn a_mirror_image_that_follows_a_drag_lands_on_no_other_block() {
    let built = [cube(2.5, 0.5, 0.5), cube(-2.5, 0.5, 0.5), cube(-2.5, 7.5, 0.5)];
    let mut player = Player::with(built.clone());
    player.tap(KeyH);
    player.aim_at([2.5, 0.5, 1.0]);
    player.button(Left, true);
    player.hold(&[Space], 1.0);
    player.button(Left, false);
    assert!(player.blocks() == built && player.was_told("already such a block"));
}

#[test]
fn undo_during_a_gesture_takes_back_only_that_gesture() {
    let gestures: [fn(&mut Player); 4] = [
        |player| player.button(Left, true),
        |player| {
            player.button(Left, true);
            player.hold(&[Space], 0.5);
        },
        |player| player.chord("d"),
        |player| {
            player.take_tool(Tool::Fill);
            player.button(Right, true);
        },
    ];
    for begin in gestures {
        let mut player = Player::new();
        player.click(Right);
        begin(&mut player);
        player.chord("z");
        [Left, Right].into_iter().for_each(|button| player.button(button, false));
        assert_eq!(player.positions(), [[0.5, 0.5, 0.5]]);
        player.chord("z");
        assert!(player.blocks().is_empty());
    }
}

#[test]
fn a_selection_ends_with_the_tools_that_use_it() {
    let mut player = Player::with([cube(0.5, 2.5, 0.5), cube(5.5, 2.5, 0.5)]);
    player.select_at([0.5, 2.5, 1.0]);
    player.take_tool(Tool::Paint);
    assert_eq!(player.get::<Selection>().len(), 1);
    player.take_tool(Tool::Build);
    player.tap(KeyG);
    assert_eq!(player.bodies().len(), 2);
}
