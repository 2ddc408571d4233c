//! Random use of every tool, with gravity, walking, mirrors, interruptions, undo and saving.

use bevy::input::keyboard::KeyCode::{self, *};
use bevy::input::mouse::MouseButton;
use bevy::math::Vec3;
use proptest::prelude::*;
use proptest::sample::{Index, select};
use strum::VariantArray;

use super::player::Player;
use crate::build::tests::{cube, seeded};
use crate::build::{Block, Build};
use crate::game::modes::{Gesture, PhotoMode};
use crate::physics::touch;
use crate::player::Walking;
use crate::tools::{DrawKind, Selection, Tool};

#[derive(Clone, Debug)]
pub enum Move {
    Aim([f32; 3]),
    Button(MouseButton, bool),
    Click(MouseButton),
    Key(KeyCode),
    Chord(&'static str),
    Wheel(f32),
    /// Holds a moving key for a moment.
    Go(KeyCode),
    /// Another window takes the focus, and a click then brings it back.
    Interrupt,
    /// Draws with the next kind of structure.
    Draw([f32; 3]),
    /// Holds the land tool for a moment, with the next brush.
    Shape([f32; 3]),
    /// Draws a pond, or else a stream.
    Water([f32; 3], bool),
    /// Takes hold of one of the handles that are shown.
    Handle(Index),
}

pub fn any_move() -> impl Strategy<Value = Move> {
    const KEYS: [KeyCode; 27] = [
        Tab, Tab, Tab, KeyB, KeyR, KeyR, KeyY, KeyN, Equal, Minus, Period, Comma, KeyZ, KeyH, KeyK, KeyT,
        KeyX, KeyE, KeyG, KeyG, Enter, KeyJ, KeyH, KeyO, KeyO, PageUp, KeyB,
    ];
    let button = || select(&[MouseButton::Left, MouseButton::Right, MouseButton::Right][..]);
    prop_oneof![
        4 => (-3.0..3.0_f32, 0.0..1.0_f32, -3.0..7.0_f32).prop_map(|target| Move::Aim(target.into())),
        2 => (button(), any::<bool>()).prop_map(|(button, down)| Move::Button(button, down)),
        4 => button().prop_map(Move::Click),
        4 => select(&KEYS[..]).prop_map(Move::Key),
        3 => select(&["z", "z", "y", "a", "c", "v", "d", "g", "p", "s", "r"][..]).prop_map(Move::Chord),
        1 => select(&[-1.0, 1.0][..]).prop_map(Move::Wheel),
        1 => select(&[KeyW, KeyW, KeyS, KeyA, Space][..]).prop_map(Move::Go),
        1 => Just(Move::Interrupt),
        1 => (-6.0..6.0_f32, Just(0.0), -6.0..3.0_f32).prop_map(|target| Move::Draw(target.into())),
        1 => (-6.0..6.0_f32, Just(0.0), -9.0..0.0_f32).prop_map(|target| Move::Shape(target.into())),
        1 => ((-6.0..6.0_f32, Just(0.0), -9.0..0.0_f32), any::<bool>()).prop_map(|(target, is_pond)| Move::Water(target.into(), is_pond)),
        1 => any::<Index>().prop_map(Move::Handle),
    ]
}

impl Player {
    pub fn make(&mut self, next: Move) {
        let can_edit = !self.is_simulating() && self.state::<PhotoMode>() == PhotoMode::Off;
        match next {
            Move::Aim(target) => self.aim_at(target),
            Move::Button(button, down) => self.button(button, down),
            Move::Click(button) => self.click(button),
            Move::Key(key) => self.tap(key),
            Move::Chord(letter) => self.chord(letter),
            Move::Wheel(notches) => self.wheel(notches),
            Move::Go(key) => self.hold(&[key], 0.3),
            Move::Draw(target) if can_edit => {
                self.take_tool(Tool::Draw);
                self.button(MouseButton::Right, true);
                self.aim_at(target);
                self.button(MouseButton::Right, false);
                self.wheel(-1.0);
            }
            Move::Shape(target) if can_edit => {
                self.take_tool(Tool::Land);
                self.button(MouseButton::Right, true);
                self.aim_at(target);
                self.wait(0.2);
                self.button(MouseButton::Right, false);
                self.tap(KeyB);
            }
            Move::Water(target, is_pond) if can_edit && self.state::<Gesture>() == Gesture::None => {
                self.choose(if is_pond { DrawKind::Pond } else { DrawKind::Stream });
                self.button(MouseButton::Right, true);
                self.aim_at(target);
                self.button(MouseButton::Right, false);
            }
            Move::Draw(_) | Move::Shape(_) | Move::Water(..) => {}
            Move::Handle(index) => {
                let handles = self.get::<crate::tools::Handles>().list.clone();
                if !handles.is_empty() {
                    self.aim_at(index.get(&handles).at.into());
                    self.button(MouseButton::Left, true);
                }
            }
            Move::Interrupt => {
                self.lose_focus();
                self.click(MouseButton::Left);
            }
        }
    }

    pub fn come_to_rest(&mut self) {
        self.button(MouseButton::Left, false);
        self.button(MouseButton::Right, false);
        if self.state::<PhotoMode>() == PhotoMode::On {
            self.tap(KeyO);
        }
        if self.is_simulating() {
            self.tap(KeyG);
        }
        // Puts away whatever is being pasted.
        self.tap(Tab);
    }
}

fn check_rules(player: &mut Player) -> Result<(), TestCaseError> {
    let blocks: Vec<_> = player
        .get::<Build>()
        .blocks()
        .filter(|(id, _)| !id.is_laid())
        .map(|(_, block)| block.clone())
        .collect();
    prop_assert_eq!(Build::default().untaken(&blocks).len(), blocks.len(), "an exact duplicate");
    let build = player.get::<Build>();
    prop_assert!(
        build.structures().all(|(_, structure)| build.structures_like(structure).count() == 1),
        "a structure is doubled"
    );
    prop_assert!(
        build.joints().all(|(_, joint)| joint.ends().all(|&end| build.thing(end).is_some())),
        "a joint holds nothing"
    );
    let is_falling = player.is_simulating();
    prop_assert!(is_falling || player.bodies().is_empty(), "a body outlasted gravity");
    let uses_selection = matches!(player.state(), Tool::Select | Tool::Paint);
    prop_assert!(uses_selection || player.get::<Selection>().is_empty(), "a selection was left behind");
    // A structure that is being drawn follows the aim, and so the walker that it pushes.
    let is_drawing = player.state::<Tool>() == Tool::Draw && player.state::<Gesture>() == Gesture::UsingTool;
    if player.get::<Walking>().on
        && !is_drawing
        && player.state::<Gesture>() != Gesture::Shaping
        && !player.get::<Build>().any_lifted()
    {
        player.frames(6);
        // The walker gets out of a graze by itself, so only the middle of the body is checked.
        let chest =
            Block { scale: Vec3::new(0.2, 1.0, 0.2), ..cube(0.0, -0.7, 0.0) }.moved(player.eye().position);
        prop_assert_eq!(
            player.blocks().into_iter().find(|block| touch(block, &chest)),
            None,
            "the walker is walled in at {}",
            chest.position
        );
    }
    Ok(())
}

proptest! {
    #![proptest_config(seeded(30))]

    #[test]
    fn any_sequence_can_be_undone_redone_saved_and_loaded(moves in prop::collection::vec(any_move(), 70), on_foot: bool, mirrored: bool, tool in select(Tool::VARIANTS)) {
        let mut player = Player::new();
        player.take_tool(tool);
        [(on_foot, KeyJ), (mirrored, KeyH)].into_iter().filter(|(wanted, _)| *wanted).for_each(|(_, key)| player.tap(key));
        let snapshot = |player: &Player| player.get::<Build>().snapshot();
        let empty = snapshot(&player);
        for next in moves {
            let is_busy = player.state::<Gesture>() == Gesture::Moving || player.is_simulating();
            let unchanged = (is_busy && matches!(next, Move::Chord("z"))).then(|| snapshot(&player));
            player.make(next);
            prop_assert!(unchanged.is_none_or(|before| before == snapshot(&player)), "undo went past the gesture");
            check_rules(&mut player)?;
        }
        player.come_to_rest();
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
