//! Random use of every tool, with undo, redo, saving and loading.

use bevy::input::keyboard::KeyCode::{self, *};
use bevy::input::mouse::MouseButton;
use proptest::prelude::*;
use proptest::sample::select;

use super::player::Player;
use crate::build::Build;
use crate::build::tests::seeded;
use crate::physics::Falling;

#[derive(Clone, Debug)]
enum Move {
    Aim([f32; 3]),
    Button(MouseButton, bool),
    Click(MouseButton),
    Key(KeyCode),
    Chord(&'static str),
    Wheel(f32),
}

fn any_move() -> impl Strategy<Value = Move> {
    const KEYS: [KeyCode; 20] = [
        Tab, Tab, Tab, KeyB, KeyR, KeyR, KeyY, KeyN, Equal, Minus, Period, Comma, KeyZ, KeyH, KeyK, KeyT,
        KeyX, KeyE, KeyG, Enter,
    ];
    let button = || select(&[MouseButton::Left, MouseButton::Right, MouseButton::Right][..]);
    prop_oneof![
        4 => (-3.0..3.0_f32, 0.0..1.0_f32, -3.0..3.0_f32).prop_map(|target| Move::Aim(target.into())),
        2 => (button(), any::<bool>()).prop_map(|(button, down)| Move::Button(button, down)),
        4 => button().prop_map(Move::Click),
        4 => select(&KEYS[..]).prop_map(Move::Key),
        3 => select(&["z", "y", "a", "c", "v", "d", "g", "p", "s"][..]).prop_map(Move::Chord),
        1 => select(&[-1.0, 1.0][..]).prop_map(Move::Wheel),
    ]
}

proptest! {
    #![proptest_config(seeded(30))]

    #[test]
    fn any_sequence_can_be_undone_redone_saved_and_loaded(moves in prop::collection::vec(any_move(), 60)) {
        let mut player = Player::new();
        let snapshot = |player: &Player| player.get::<Build>().snapshot();
        let empty = snapshot(&player);
        for next in moves {
            match next {
                Move::Aim(target) => player.aim_at(target),
                Move::Button(button, down) => player.button(button, down),
                Move::Click(button) => player.click(button),
                Move::Key(key) => player.tap(key),
                Move::Chord(letter) => player.chord(letter),
                Move::Wheel(notches) => player.wheel(notches),
            }
        }
        player.button(MouseButton::Left, false);
        player.button(MouseButton::Right, false);
        if player.get::<Falling>().0.is_some() {
            player.tap(KeyG);
        }
        let built = snapshot(&player);
        let all_chunks = crate::build::Bounds::around(bevy::math::Vec3::ZERO, bevy::math::Vec3::splat(2e4));
        let resting: usize = player.get::<Build>().chunks_touching(all_chunks).iter().map(|(_, chunk)| chunk.resting().count()).sum();
        prop_assert_eq!(resting, built.blocks().len(), "a block was left lifted");

        player.notices.clear();
        let mut undone = 0;
        while !player.was_told("Nothing to undo") {
            player.chord("z");
            undone += 1;
        }
        prop_assert_eq!(snapshot(&player), empty);
        (1..undone).for_each(|_| player.chord("y"));
        prop_assert_eq!(&snapshot(&player), &built);
        prop_assert_eq!(snapshot(&player.restart()), built);
    }
}
