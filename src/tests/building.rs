//! Placing, dragging and deleting, from input events to the build.

use bevy::input::keyboard::KeyCode::*;
use bevy::input::mouse::MouseButton::{Left, Middle, Right};
use bevy::math::Vec3;

use super::player::Player;
use crate::build::land::Land;
use crate::build::{Grid, Material, Shape};
use crate::tools::{Aim, Ghost, Held};

#[test]
fn a_right_click_places_a_ruby_cube_where_the_ghost_is() {
    let mut player = Player::new();
    assert_eq!(player.get::<Ghost>().0[0].1, Vec3::splat(0.5));
    player.click(Right);
    assert_eq!((player.blocks()[0].shape(), player.blocks()[0].material()), (Shape::Cube, Material::Ruby));
    player.place_at([0.5, 0.5, 1.0]);
    player.place_at([0.99, 1.0, 0.01]);
    player.place_at([-2.1, 0.0, -0.1]);
    assert_eq!(player.positions(), [[0.5, 0.5, 0.5], [0.5, 0.5, 1.5], [0.5, 1.5, 0.5], [-2.5, 0.5, -0.5]]);
}

#[test]
fn with_nothing_in_reach_a_block_goes_six_metres_ahead() {
    let mut player = Player::new();
    player.settings().brush.grid = Grid::Off;
    player.place_at([0.5, 4.0, -100.0]);
    assert!(player.blocks()[0].position.abs_diff_eq(Vec3::new(0.5, 4.0, 0.0), 1e-4));
}

#[test]
fn aiming_follows_the_true_shape_and_never_doubles_a_block() {
    let mut player = Player::new();
    player.settings().brush.shape = Shape::Cone;
    player.click(Right);
    // The aim passes through the corner of the cone's box, onto the ground in the cone's own cell.
    player.stand([0.95, 5.0, 0.95], [0.95, 0.0, 0.94]);
    assert_eq!(player.get::<Aim>().block(), None);
    player.click(Right);
    assert!(player.blocks().len() == 1 && player.was_told("already"));
}

#[test]
fn the_aimed_land_is_the_land_that_is_drawn() {
    let mut player = Player::new();
    for [x, z] in [[-70.3, -80.6], [60.2, 55.9], [-50.7, 20.8], [0.0, 0.0]] {
        let height = Land::default().height([x, z].into());
        player.stand([x, height + 10.0, z], [x, height, z]);
        assert!((player.get::<Aim>().0.unwrap().point.y - height).abs() < 0.01);
    }
}

#[test]
fn the_wheel_cycles_shapes_and_the_middle_button_picks() {
    let mut player = Player::new();
    player.wheel(1.0);
    player.tap(KeyE);
    player.click(Right);
    player.wheel(-2.0);
    player.tap(BracketLeft);
    assert_eq!(
        (player.settings().brush.shape, player.settings().brush.material),
        (Shape::Tetrahedron, Material::Ruby)
    );
    player.aim_at([0.5, 0.5, 0.5]);
    player.click(Middle);
    assert_eq!(
        (player.settings().brush.shape, player.settings().brush.material),
        (Shape::Wedge, Material::Turquoise)
    );
}

#[test]
fn a_drag_does_not_jump_and_is_one_undo_step() {
    let mut player = Player::new();
    player.settings().brush.grid = Grid::Off;
    player.click(Right);
    let placed = player.positions();
    player.aim_at([0.8, 0.9, 1.0]);
    player.button(Left, true);
    assert!(player.get::<Held>().offset.length() < 1e-4);
    let start = player.eye().position;
    player.hold(&[KeyD], 1.0);
    player.hold(&[Space], 1.0);
    player.button(Left, false);
    assert!(player.blocks()[0].position.abs_diff_eq(player.eye().position - start + 0.5, 0.01));
    assert!(player.blocks()[0].position.y > 7.0);
    player.chord("z");
    assert_eq!(player.positions(), placed);
}

#[test]
fn the_wheel_pushes_and_pulls_a_held_block() {
    let mut player = Player::new();
    player.click(Right);
    player.stand([0.5, 0.5, 6.0], [0.5, 0.5, 0.0]);
    player.button(Left, true);
    player.wheel(3.0);
    player.wheel(-1.0);
    player.lose_focus();
    assert!(!player.app.world().contains_resource::<Held>());
    assert_eq!((player.positions(), player.settings().brush.shape), (vec![[0.5, 0.5, -1.5]], Shape::Cube));
}

#[test]
fn delete_takes_the_held_block_or_else_the_aimed_one() {
    let mut player = Player::new();
    player.place_at([0.5, 0.0, 0.5]);
    player.place_at([3.5, 0.0, 0.5]);
    player.button(Left, true);
    player.aim_at([0.5, 0.5, 0.5]);
    player.tap(KeyX);
    player.button(Left, false);
    assert_eq!(player.positions(), [[0.5, 0.5, 0.5]]);
    player.tap(Delete);
    assert!(player.blocks().is_empty());
    player.chord("z");
    player.chord("z");
    assert_eq!(player.positions(), [[0.5, 0.5, 0.5], [3.5, 0.5, 0.5]]);
}

#[test]
fn twins_are_placed_moved_and_deleted_together() {
    let mut player = Player::new();
    player.tap(KeyT);
    player.click(Right);
    player.place_at([-4.5, 0.0, 0.5]);
    player.aim_at([1.5, 0.5, 1.0]);
    player.button(Left, true);
    player.hold(&[Space], 1.0);
    player.button(Left, false);
    assert_eq!(player.positions(), [[0.5, 7.5, 0.5], [1.5, 7.5, 0.5], [-4.5, 0.5, 0.5], [-3.5, 0.5, 0.5]]);
    player.tap(KeyX);
    assert_eq!(player.positions(), [[-4.5, 0.5, 0.5], [-3.5, 0.5, 0.5]]);
}

#[test]
fn chords_within_one_frame_work_and_never_fire_their_bare_key() {
    let mut player = Player::new();
    player.click(Right);
    let eye = player.eye();
    player.chord("z");
    assert!(player.blocks().is_empty());
    player.chord("y");
    assert_eq!(player.blocks().len(), 1);
    player.tap_all(&[(SuperLeft, ""), (KeyZ, "z")]);
    assert!(player.blocks().is_empty());
    player.tap_all(&[(ControlRight, ""), (ShiftLeft, ""), (KeyZ, "Z")]);
    player.tap_all(&[(ControlLeft, ""), (KeyS, "s")]);
    assert_eq!((player.blocks().len(), player.eye()), (1, eye));
}
