//! Structures under gravity: they stand, break where they are struck, fall when undermined, and come back.

use bevy::input::keyboard::KeyCode::{Digit6, Enter, KeyG, KeyW};
use bevy::input::mouse::MouseButton::{Left, Right};
use bevy::prelude::*;

use super::physics::made_of;
use super::player::Player;
use crate::app::run_gravity;
use crate::build::laying::tests::{house, plain, prop, reach, wall};
use crate::build::structure::{Form, Placement, PropKind, Structure, Tower, WallStyle};
use crate::build::tests::cube;
use crate::build::{self, Block, Build, Edit, Family, Id, Joint, JointKind};
use crate::files::{Builtin, Source};
use crate::game::notice::Cue;
use crate::nature::people::People;
use crate::nature::sheep::Flock;
use crate::physics::{Body, Rubble};
use crate::scene::Clock;
use crate::session::Request;

impl Player {
    /// Returns the number of blocks in each piece of rubble, and where that piece is.
    fn rubble(&mut self) -> Vec<(usize, Vec3)> {
        let mut pieces = self.app.world_mut().query_filtered::<(&Body, &Transform), With<Rubble>>();
        pieces.iter(self.app.world()).map(|(body, now)| (body.blocks.len(), now.translation)).collect()
    }

    fn lifted(&self) -> Vec<Block> {
        let build = self.get::<Build>();
        build
            .blocks()
            .filter(|(id, _)| id.is_laid() && build.is_lifted(*id))
            .map(|(_, own)| own.clone())
            .collect()
    }

    /// Presses G while looking at the sky, so that no building is brought down.
    fn start_gravity(&mut self) {
        self.aim_at((self.eye().position + Vec3::new(0.0, 9.0, 1.0)).into());
        self.tap(KeyG);
        assert!(self.is_simulating());
    }

    fn hurl(&mut self, eye: [f32; 3], target: [f32; 3]) {
        self.stand(eye, target);
        self.click(Right);
        self.wait(1.0);
    }

    fn edit(&mut self, edit: Edit) {
        self.app.world_mut().resource_mut::<Build>().apply(edit).unwrap();
        self.frames(1);
    }
}

fn long_wall() -> Structure {
    wall(&[[-9.0, 0.0, -12.0], [9.0, 0.0, -12.0]], 4.0, WallStyle::Masonry)
}

fn tower() -> Structure {
    Structure::new(Form::Tower(Tower::new(Placement::at(Vec3::new(0.0, 0.0, -8.0)), 2.0, 12.0)))
}

fn open(builtin: Builtin) -> Player {
    let mut player = Player::new();
    player.request(Request::Open(Source::Builtin(builtin)));
    player.click(Left);
    player
}

#[test]
fn gravity_starts_in_every_built_in_level_and_no_structure_stirs() {
    for &builtin in <Builtin as strum::VariantArray>::VARIANTS {
        let mut player = open(builtin);
        player.start_gravity();
        player.wait(0.5);
        assert_eq!(player.rubble(), [], "{builtin}");
    }
}

#[test]
fn a_boulder_breaks_a_wall_where_it_hits_the_same_way_each_time_and_the_rewind_is_exact() {
    let run = || {
        let mut player = Player::with([long_wall()]);
        let built = player.blocks();
        player.start_gravity();
        player.hurl([3.0, 2.0, 0.0], [3.0, 1.5, -12.0]);
        player.wait(3.0);
        let (lifted, rubble) = (player.lifted(), player.rubble());
        assert!(lifted.len() > 10 && lifted.iter().all(|stone| (stone.position.x - 3.0).abs() < 3.5));
        assert!(
            reach(player.get(), [3.0, 1.5, 0.0], Vec3::NEG_Z) > 20.0
                && reach(player.get(), [-3.0, 1.5, 0.0], Vec3::NEG_Z) < 13.0
        );
        player.tap(KeyG);
        assert!(
            player.blocks() == built && player.bodies().is_empty() && !player.get::<Build>().any_lifted()
        );
        rubble
    };
    assert_eq!(run(), run());
}

#[test]
fn keeping_leaves_an_untouched_house_a_structure_and_undo_brings_the_wall_back() {
    let mut player = Player::with([long_wall(), house(14.0, 0.0, 4.0, [6.0, 3.0, 4.0])]);
    let (before, count) = (player.structures(), player.blocks().len());
    player.start_gravity();
    player.hurl([0.0, 2.0, 0.0], [0.0, 1.5, -12.0]);
    player.tap(Enter);
    assert!(player.structures() == before[1..] && player.blocks().len() == count);
    assert!(
        reach(player.get(), [0.0, 3.9, 0.0], Vec3::NEG_Z) < 13.0
            || reach(player.get(), [6.0, 1.5, 0.0], Vec3::NEG_Z) < 13.0
    );
    player.chord("z");
    assert_eq!(player.structures(), before);
}

#[test]
fn a_pinned_wall_never_breaks() {
    let mut player = Player::with([long_wall()]);
    let id = player.get::<Build>().structures().next().unwrap().0;
    player.edit(Edit::adding([Joint::new(JointKind::Pin, None, id, Vec3::new(0.0, 1.0, -12.0), Vec3::Y)]));
    player.start_gravity();
    (0..3).for_each(|_| player.hurl([0.0, 2.0, 0.0], [0.0, 1.5, -12.0]));
    assert!(player.lifted().is_empty() && player.bodies().len() == 3);
}

#[test]
fn a_fast_cart_goes_through_a_house_wall_and_a_gentle_bump_does_nothing() {
    for (front, breaks) in [(-2.45, false), (-14.0, true)] {
        let mut player = Player::with_cart();
        player.edit(Edit::adding([plain(house(1.5, 0.0, front - 3.2, [12.0, 3.0, 6.0]))]));
        player.sit_in(0);
        player.hold(&[KeyW], 3.5);
        let is_inside = player.bodies().iter().filter(|body| body.z < front - 1.0).count() > 4;
        assert_eq!((player.lifted().len() > 5, is_inside), (breaks, breaks), "{front}");
    }
}

#[test]
fn a_thrown_block_and_a_wrecking_ball_both_break_a_wall() {
    let mut player = Player::with([long_wall()]);
    player.add([cube(0.5, 0.5, 0.5)]);
    player.aim_at([0.5, 0.5, 0.5]);
    player.tap(KeyG);
    player.button(Left, true);
    player.aim_at([0.5, 4.0, -12.0]);
    player.wait(0.5);
    player.click(Right);
    player.wait(1.0);
    assert!(player.lifted().len() > 10);

    let mut player = Player::with([long_wall()]);
    player.add([made_of(build::Material::Bronze, cube(0.0, 8.0, -5.0))]);
    let ball: Id =
        player.get::<Build>().blocks().find(|(id, own)| !id.is_laid() && own.is_solid()).unwrap().0;
    let rope = Joint::new(JointKind::Rope, None, ball, Vec3::new(0.0, 8.0, -11.0), Vec3::Y);
    player.edit(Edit::adding([Joint { end: Vec3::new(0.0, 8.0, -5.0), ..rope }]));
    player.start_gravity();
    player.wait(2.5);
    assert!(player.lifted().len() > 10);
}

#[test]
fn a_tower_whose_foot_is_knocked_out_falls_in_a_large_piece_that_breaks_as_it_lands() {
    let mut player = Player::with([tower()]);
    let (count, mut largest) = (player.blocks().len(), 0);
    player.start_gravity();
    for x in [0.0, 1.4, -1.4, 0.0, 1.8, -1.8] {
        if largest < count / 4 {
            player.stand([x, 1.5, 4.0], [x, 1.5, -8.0]);
            player.click(Right);
            for _ in 0..60 {
                player.frames(1);
                largest = player.rubble().iter().map(|(blocks, _)| *blocks).fold(largest, usize::max);
            }
        }
    }
    assert!(largest > count / 4, "{largest} of {count}");
    player.wait(12.0);
    let rubble = player.rubble();
    assert!(rubble.iter().all(|(blocks, at)| *blocks < count / 5 && at.y < 5.0), "{rubble:?}");
    let hanging = player
        .get::<Build>()
        .chunks()
        .flat_map(|(_, chunk)| chunk.still())
        .filter(|(_, own)| own.position.y > 5.0);
    assert_eq!(hanging.count(), 0);
    let comes_to_rest = (0..15).any(|_| {
        let before = player.rubble();
        player.wait(1.0);
        player.rubble() == before
    });
    assert!(comes_to_rest);
}

#[test]
fn a_window_shatters_with_a_sound_of_its_own_and_is_back_after_the_rewind() {
    let mut player = Player::with([plain(house(0.0, 0.0, -6.0, [8.0, 3.0, 6.0]))]);
    let built = player.blocks();
    let pane = built.iter().find(|own| own.is_window() && own.position.z > -3.5).unwrap().position;
    player.start_gravity();
    player.stand([pane.x, pane.y, 5.0], pane.into());
    player.click(Right);
    let mut heard = Vec::new();
    for _ in 0..60 {
        player.frames(1);
        heard.extend(player.app.world_mut().resource_mut::<Messages<Cue>>().drain());
    }
    let was_heard = |is_glass| {
        heard
            .iter()
            .any(|cue| matches!(cue, Cue::Crash(family, ..) if (*family == Family::Glass) == is_glass))
    };
    let in_rubble: usize = player.rubble().iter().map(|(blocks, _)| blocks).sum();
    assert!(was_heard(true) && was_heard(false) && in_rubble < player.lifted().len());
    player.tap(KeyG);
    assert!(player.blocks() == built && !player.get::<Build>().any_lifted());
}

#[test]
fn the_castle_is_breached_by_its_catapult() {
    let mut player = open(Builtin::Castle);
    player.start_gravity();
    player.hold(&[Digit6], 4.0);
    assert!(reach(player.get(), [9.8, 1.5, 9.0], Vec3::NEG_Z) > 6.0, "{} blocks", player.lifted().len());
}

#[test]
fn converting_with_gravity_brings_a_tower_and_a_house_down_and_loses_no_block() {
    let mut level = crate::files::Level::empty("Ruin");
    level.build.apply(Edit::adding([tower(), house(14.0, 0.0, 4.0, [7.0, 5.5, 5.0])])).unwrap();
    let count = level.build.len();
    run_gravity(&mut level, 8.0).unwrap();
    assert!(level.build.structures().len() == 0 && level.build.len() == count);
    assert!(level.build.solids().filter(|block| block.position.y > 5.0).count() < count / 50);
}

#[test]
fn a_sheep_and_a_person_run_from_a_block_that_slides_at_them() {
    let mut player =
        Player::with([house(0.0, 0.0, -6.0, [7.0, 3.0, 5.0]), prop(PropKind::Well, [0.0, 0.0, 12.0])]);
    let person =
        |player: &Player| player.get::<People>().0.iter().map(|own| own.pose(Vec3::splat(500.0))).next();
    let sheep = |player: &Player| {
        player.get::<Flock>().0[3]
            .pose(player.get::<Clock>().seconds(), player.get::<Build>().land())
            .position
    };
    player.play_until("someone is out", |player| {
        person(player).is_some_and(|pose| (2.0..7.0).contains(&pose.position.z))
    });
    player.start_gravity();
    let watched: [&dyn Fn(&Player) -> Vec3; 2] = [&|player| person(player).unwrap().position, &sheep];
    for place in watched {
        let stood = place(&player);
        player.stand((stood + Vec3::new(0.0, 1.5, 22.0)).into(), stood.into());
        player.click(Right);
        player.wait(0.8);
        assert!((place(&player).x - stood.x).abs() > 0.9, "{stood} {}", place(&player));
    }
}
