//! Other people's mice, wheels and keyboards, as made-up events.

use bevy::input::keyboard::KeyCode::*;
use bevy::input::mouse::MouseButton::{Left, Right};
use bevy::input::mouse::{MouseScrollUnit, MouseWheel};
use bevy::input::touch::TouchPhase;
use bevy::prelude::*;
use bevy::window::{CursorGrabMode, CursorOptions, PrimaryWindow};

use super::player::Player;
use crate::build::Shape;
use crate::game::modes::Focus;
use crate::platform::WindowSystem;
use crate::player::controls::{Action, Actions, Button, DoubledWheel, InterfaceClaims, KeyLabels};

fn notch(x: f32, y: f32) -> MouseWheel {
    MouseWheel { unit: MouseScrollUnit::Line, x, y, window: Entity::PLACEHOLDER, phase: TouchPhase::Moved }
}

#[test]
fn two_notches_are_two_unless_the_system_doubles_them() {
    let systems = [
        (WindowSystem::Wayland, Shape::Octahedron),
        (WindowSystem::X11 { has_smooth_wheel: true }, Shape::Octahedron),
        (WindowSystem::X11 { has_smooth_wheel: false }, Shape::Tetrahedron),
    ];
    for ((system, shape), frames_between) in systems.into_iter().flat_map(|case| [(case, 0), (case, 1)]) {
        let mut player = Player::new();
        player.app.insert_resource(DoubledWheel(system.doubles_the_wheel()));
        player.send(notch(0.0, -1.0));
        player.frames(frames_between);
        player.wheel(-1.0);
        assert_eq!(player.settings().brush.shape, shape, "{system:?}");
    }
}

#[test]
fn sideways_scrolling_is_the_wheel_only_with_shift() {
    let mut player = Player::new();
    player.send(notch(-1.0, 0.0));
    player.key(ShiftLeft, "", true);
    player.send(notch(-1.0, 0.0));
    player.frames(2);
    assert_eq!(player.settings().brush.shape, Shape::Tetrahedron);
}

#[test]
fn a_flick_on_a_trackpad_is_one_step_on_any_screen_and_its_momentum_is_none() {
    use TouchPhase::{Ended, Moved, Started};
    for scale in [1.0, 2.0] {
        let (mut player, mut window) = (Player::new(), Window::default());
        window.resolution.set_scale_factor(scale);
        let window = player.app.world_mut().spawn(window).id();
        // A swipe sends one report in each frame, of `pixels` logical pixels.
        let swipe = |player: &mut Player, pixels: f32, reports: usize| {
            let moves = std::iter::repeat_n((Moved, pixels), reports);
            for (phase, pixels) in [(Started, 0.0)].into_iter().chain(moves).chain([(Ended, 0.0)]) {
                player.send(MouseWheel {
                    unit: MouseScrollUnit::Pixel,
                    y: -pixels * scale,
                    phase,
                    window,
                    x: 0.0,
                });
                player.frames(1);
            }
        };
        swipe(&mut player, 45.0, 7);
        swipe(&mut player, 30.0, 60);
        assert_eq!(player.settings().brush.shape, Shape::Tetrahedron);
        // The fingers stop the coasting, and then move slowly, by two and a half notches.
        swipe(&mut player, 2.0, 50);
        assert_eq!(player.settings().brush.shape, Shape::Cone);
    }
}

#[test]
fn the_option_key_does_not_change_what_keys_are_called() {
    let mut player = Player::new();
    player.tap_all(&[(AltLeft, ""), (KeyS, "ß"), (KeyA, "å")]);
    let label = |key| player.get::<KeyLabels>().of(Button::Key(key).into());
    assert_eq!([label(KeyA), label(KeyS)], ["A", "S"]);
}

#[test]
fn positions_that_are_reported_as_motion_turn_the_view_by_their_steps() {
    // The positions are in pixels, as from VNC, or in 16 bits, as from a tablet or a remote desktop.
    for (start, step) in [(Vec2::new(640.0, 360.0), 5.0), (Vec2::new(30_000.0, 20_000.0), 128.0)] {
        let mut player = Player::new();
        player.tap(Escape);
        let sweep = |player: &mut Player, from: u8, to: u8| {
            (from..to).for_each(|index| player.move_mouse(start.x + step * f32::from(index), start.y))
        };
        sweep(&mut player, 0, 3);
        player.tap(Escape);
        let before = player.eye();
        sweep(&mut player, 3, 23);
        assert!((before.yaw - player.eye().yaw - 11.0).abs() < 0.1 && player.eye().pitch == before.pitch);
        player.move_mouse(-100.0, 0.0);
        assert!((before.yaw - player.eye().yaw).abs() < 0.1, "a mouse works again");
    }
}

#[test]
fn a_fast_flick_of_a_mouse_is_not_taken_for_positions() {
    let mut player = Player::new();
    let flick = [4.0, 20.0, 70.0, 150.0, 155.0, 152.0, 60.0];
    flick.into_iter().for_each(|pixels| player.move_mouse(pixels, pixels / 2.0));
    assert!((player.eye().yaw + flick.iter().sum::<f32>() * 0.11).abs() < 0.1);
}

#[test]
fn the_second_half_of_a_double_click_in_the_menu_does_not_reach_the_world() {
    for frame_rate in [60.0, 2.0] {
        let mut player = Player::new();
        player.set_frame_rate(frame_rate);
        player.tap(Escape);
        let menu = Rect::new(-10.0, -10.0, 300.0, 700.0);
        player.app.world_mut().resource_mut::<InterfaceClaims>().areas = vec![menu];
        player.button(Right, true);
        player.app.world_mut().resource_mut::<Actions>().request(Action::Pause);
        player.click(Right);
        assert!(player.state::<Focus>() == Focus::Playing && player.blocks().is_empty());
        player.click(Right);
        assert_eq!(player.blocks().len(), 1);
    }
}

#[test]
fn one_telling_key_names_the_layout_for_good() {
    let moving = |player: &Player| {
        [KeyW, KeyA, KeyS, KeyD].map(|key| player.get::<KeyLabels>().of(Button::Key(key).into())).concat()
    };
    let mut player = Player::new();
    player.tap_all(&[(KeyS, "s")]);
    assert_eq!(moving(&player), "WASD");
    player.tap_all(&[(KeyQ, "a")]);
    player.tap_all(&[(KeyD, "d")]);
    assert_eq!(moving(&player), "ZQSD");
    let mut player = player.restart();
    assert_eq!(moving(&player), "ZQSD");
    player.tap_all(&[(KeyW, "w")]);
    assert_eq!(moving(&player), "WASD");
}

#[test]
fn capturing_puts_a_pointer_that_is_elsewhere_inside_the_window() {
    let (inside, middle) = (Vec2::new(300.0, 200.0), Vec2::new(640.0, 360.0));
    for (pointer, expected) in [(None, middle), (Some(Vec2::new(2.0, 200.0)), middle), (Some(inside), inside)]
    {
        let mut player = Player::new();
        player.tap(Escape);
        let mut window = Window::default();
        window.set_cursor_position(pointer);
        let window = player.app.world_mut().spawn((window, PrimaryWindow)).id();
        crate::ui::window::pointer_plugin(&mut player.app);
        player.click(Left);
        let window = player.app.world().entity(window);
        assert_eq!(window.get::<Window>().unwrap().cursor_position(), Some(expected));
        assert_eq!(window.get::<CursorOptions>().unwrap().grab_mode, CursorGrabMode::Locked);
    }
}

#[test]
fn no_shader_has_a_smoothstep_with_its_edges_reversed() {
    let mut checked = 0;
    for file in std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/src/render/shaders")).unwrap() {
        let text = std::fs::read_to_string(file.unwrap().path()).unwrap();
        for call in text.split("smoothstep(").skip(1) {
            let mut edges = call.split(',').map(|edge| edge.trim().parse::<f32>());
            if let (Some(Ok(low)), Some(Ok(high))) = (edges.next(), edges.next()) {
                assert!(low < high, "smoothstep({low}, {high}, …)");
                checked += 1;
            }
        }
    }
    assert!(checked > 20);
}
