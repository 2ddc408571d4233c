//! Gravity and walking, from input events to where things end up.

use bevy::input::keyboard::KeyCode::*;
use bevy::input::mouse::MouseButton::{Left, Right};
use bevy::prelude::*;

use super::player::Player;
use crate::build::Material::*;
use crate::build::land::Land;
use crate::build::land::species::Species;
use crate::build::tests::cube;
use crate::build::{self, Block, GroupId, Shape};
use crate::files::Level;
use crate::game::notice::Cue;
use crate::physics::falling::MAX_BODIES;
use crate::session::Session;
use crate::tools::Aim;

impl Player {
    /// Where Rapier's bodies are.
    pub fn bodies(&mut self) -> Vec<Vec3> {
        let mut bodies =
            self.app.world_mut().query_filtered::<&Transform, With<bevy_rapier3d::prelude::RigidBody>>();
        bodies.iter(self.app.world()).map(|body| body.translation).collect()
    }
}

pub fn made_of(material: build::Material, block: Block) -> Block {
    block.painted(material.into())
}

/// Where the blocks are after gravity has been on and the result is kept.
fn after(seconds: f32, blocks: impl IntoIterator<Item = Block>) -> Vec<Block> {
    let mut player = Player::with(blocks);
    player.tap(KeyG);
    player.wait(seconds);
    player.tap(Enter);
    assert!(!player.is_simulating());
    player.blocks()
}

#[test]
fn a_tower_of_ten_cubes_stands_still_for_a_minute() {
    let tower: Vec<_> = (0..10).map(|level| cube(0.5, level as f32 + 0.5, 0.5)).collect();
    let blocks = after(60.0, tower.iter().cloned().chain([cube(9.5, 5.5, 0.5)]));
    assert!(blocks[..10] == tower && blocks[10].position.y < 0.6);
}

#[test]
fn a_shove_topples_a_row_of_dominoes() {
    let domino = |index| Block { scale: Vec3::new(1.0, 2.0, 0.25), ..cube(0.5, 1.0, index as f32 * -1.1) };
    let mut player = Player::with((0..10).map(domino));
    player.stand([0.5, 1.7, 4.0], [0.5, 1.7, 0.0]);
    player.tap(KeyG);
    player.click(Right);
    player.wait(8.0);
    player.tap(Enter);
    assert!(player.blocks().iter().all(|block| (block.rotation * Vec3::Y).y < 0.7));
}

#[test]
fn the_built_in_domino_run_starts_by_itself_and_topples_its_tower() {
    let built: Vec<_> = crate::files::Builtin::Dominoes.level().build.solids().cloned().collect();
    let height = |blocks: &[Block]| blocks.iter().map(|block| block.position.y).fold(0.0, f32::max);
    assert!(height(&after(5.0, built.clone())) > 11.0, "the tower waits for the run");
    assert!(height(&after(45.0, built)) < 4.0);
}

#[test]
fn a_cube_with_nothing_under_it_drops_out_of_a_wall_and_a_shove_breaks_the_wall() {
    let wall = (0..21).map(|index| cube((index % 7) as f32 - 2.5, (index / 7) as f32 + 0.5, 0.5));
    let with_door = wall.clone().filter(|block| block.position.x != 0.5 || block.position.y > 2.0);
    assert!(
        after(3.0, with_door)
            .iter()
            .all(|block| (block.position.x - 0.5).abs() > 0.3 || block.position.y < 1.0)
    );

    let mut player = Player::with(wall.map(|block| made_of(Bronze, block)));
    player.aim_at([0.5, 1.5, 1.0]);
    player.tap(KeyG);
    player.click(Right);
    player.wait(4.0);
    player.tap(Enter);
    assert!(
        player.blocks().iter().filter(|block| block.position.z < -1.0).count() >= 6,
        "{:?}",
        player.positions()
    );
}

#[test]
fn nothing_tunnels_through_the_ground() {
    let crumb = |index: usize| Block {
        scale: Vec3::splat(0.1),
        ..made_of(Gold, cube(index as f32 * -5.0, 400.0, index as f32 * -5.0))
            .shaped([Shape::Cube, Shape::Tetrahedron, Shape::Sphere, Shape::Cone][index % 4])
    };
    for block in after(14.0, (0..16).map(crumb)) {
        let height = block.position.y - Land::default().height(block.position.xz());
        assert!((-0.05..2.0).contains(&height), "{height} at {}", block.position);
    }
}

#[test]
fn rubber_bounces_and_impacts_sound() {
    let ball = |material, x| made_of(material, cube(x, 5.5, 0.5)).shaped(Shape::Sphere);
    let heights = after(1.7, [ball(RedRubber, 0.5), ball(Jade, 5.5)]);
    assert!(heights[0].position.y > 2.5 && heights[1].position.y < 0.6);

    let mut player = Player::with([ball(Gold, 0.5)]);
    player.tap(KeyG);
    let is_heard = (0..90).any(|_| {
        player.frames(1);
        player
            .app
            .world_mut()
            .resource_mut::<Messages<Cue>>()
            .drain()
            .any(|cue| matches!(cue, Cue::Impact(build::Family::Metal, 0.5.., at) if at.distance(Vec3::splat(0.5)) < 0.3))
    });
    assert!(is_heard);
}

#[test]
fn metal_outweighs_plastic_on_a_seesaw() {
    let plank = Block { scale: Vec3::new(7.0, 0.2, 1.0), ..cube(0.5, 1.1, 0.5) };
    let pivot = Block { scale: Vec3::new(0.3, 1.0, 2.0), ..cube(0.5, 0.5, 0.5) };
    let blocks = after(
        1.2,
        [made_of(Silver, cube(-1.5, 1.7, 0.5)), made_of(RedPlastic, cube(3.5, 1.7, 0.5)), plank, pivot],
    );
    assert!(blocks[0].position.y < 1.4 && blocks[1].position.y > 2.0);
}

#[test]
fn plastic_floats_and_stone_sinks() {
    let blocks =
        after(15.0, [made_of(RedPlastic, cube(0.5, 0.5, -165.5)), made_of(Jade, cube(5.5, 0.5, -165.5))]);
    assert!(
        (blocks[0].position.y - Land::default().sea_level()).abs() < 0.5
            && blocks[1].position.y < Land::default().sea_level() - 5.0
    );
}

#[test]
fn a_group_falls_as_one_body() {
    let grouped = |x, y| Block { group: Some(GroupId(1)), ..cube(x, y, 0.5) };
    let blocks = after(4.0, [grouped(0.5, 3.5), grouped(3.5, 6.5)]);
    assert!(
        blocks[1].position.y < 1.0
            && (blocks[0].position.distance(blocks[1].position) - 18_f32.sqrt()).abs() < 1e-3
    );
}

#[test]
fn with_a_selection_only_that_falls_and_it_lands_on_the_rest() {
    let mut player = Player::with([cube(0.5, 2.5, 0.5), cube(0.5, 5.5, 0.5)]);
    player.select_at([0.5, 5.5, 1.0]);
    player.tap(KeyG);
    player.wait(3.0);
    player.tap(Enter);
    assert!(player.positions()[0] == [0.5, 2.5, 0.5] && (player.positions()[1][1] - 3.5).abs() < 0.05);
}

#[test]
fn a_thrown_block_flies_and_rewinding_saving_and_undo_all_give_back_the_build() {
    let built = [cube(0.5, 0.5, 0.5)];
    let mut player = Player::with(built.clone());
    let throw = |player: &mut Player| {
        player.aim_at([0.5, 0.5, 0.5]);
        player.tap(KeyG);
        player.button(Left, true);
        player.aim_at([0.5, 5.0, 0.5]);
        player.wait(0.5);
        player.click(Right);
        player.button(Left, false);
        player.wait(1.0);
    };
    throw(&mut player);
    player.chord("s");
    player.await_notice("Saved");
    let saved = Level::load(player.get::<Session>().path.as_ref().unwrap()).unwrap();
    assert_eq!(saved.build.solids().cloned().collect::<Vec<_>>(), built);
    let stands_as_built = |player: &mut Player| {
        player.aim_at([0.5, 0.5, 0.5]);
        player.get::<Aim>().block().is_some()
    };
    assert!(!stands_as_built(&mut player) && matches!(player.bodies()[..], [flown] if flown.z < -15.0));
    player.tap(KeyG);
    assert!(stands_as_built(&mut player) && player.bodies().is_empty());
    assert_eq!(player.blocks(), built);

    throw(&mut player);
    player.tap(Enter);
    assert!(player.blocks()[0].position.z < -15.0);
    player.chord("z");
    assert_eq!(player.blocks(), built);
}

#[test]
fn too_many_loose_blocks_for_a_body_each_fall_in_pieces_and_those_on_the_ground_stand() {
    let slab =
        (0..=MAX_BODIES).map(|index| cube((index % 71) as f32 - 35.5, 3.5, (index / 71) as f32 - 35.5));
    let mut player = Player::with(slab.chain([cube(0.5, 0.5, 45.5)]));
    player.tap(KeyG);
    assert!(player.is_simulating() && (2..300).contains(&player.bodies().len()));
    player.wait(1.0);
    player.tap(Enter);
    let positions = player.positions();
    assert!(positions[..=MAX_BODIES].iter().filter(|position| position[1] < 2.5).count() > MAX_BODIES / 2);
    assert_eq!(positions[MAX_BODIES + 1..], [[0.5, 0.5, 45.5]]);
}

pub fn walker(blocks: impl IntoIterator<Item = Block>) -> Player {
    let mut player = Player::with(blocks);
    player.stand([0.5, 4.0, 3.0], [0.5, 4.0, 0.0]);
    player.tap(KeyJ);
    player.wait(1.5);
    assert!((player.eye().position.y - 1.6).abs() < 0.1);
    player
}

#[test]
fn a_walker_goes_through_a_door_and_stops_at_a_wall() {
    let door = [
        cube(-0.5, 0.5, 0.5),
        cube(-0.5, 1.5, 0.5),
        cube(0.5, 2.5, 0.5),
        cube(1.5, 0.5, 0.5),
        cube(1.5, 1.5, 0.5),
    ];
    let mut player = walker(door.into_iter().chain([cube(0.5, 0.5, -3.5), cube(0.5, 1.5, -3.5)]));
    player.hold(&[KeyW], 3.0);
    assert!((player.eye().position.z + 2.68).abs() < 0.1, "{}", player.eye().position);
}

#[test]
fn a_walker_climbs_steps_and_jumps_onto_a_block() {
    let slab = |height: f32, z| Block { scale: Vec3::new(3.0, height, 10.0), ..cube(0.5, height / 2.0, z) };
    let mut player = walker([slab(0.5, -4.0), slab(1.5, -6.0)]);
    player.hold(&[KeyW], 2.0);
    assert!((player.eye().position.y - 2.1).abs() < 0.1, "{}", player.eye().position);
    player.hold(&[KeyW, Space], 0.5);
    assert!((player.eye().position.y - 3.1).abs() < 0.1, "{}", player.eye().position);
}

#[test]
fn a_walker_goes_down_the_shore_swims_and_one_key_brings_them_back() {
    let mut player = walker([]);
    player.hold(&[KeyW], 20.0);
    let position = player.eye().position;
    assert!(
        position.z < -55.0 && (position.y - Land::default().sea_level() - 0.35).abs() < 0.5,
        "{position}"
    );
    player.tap(KeyJ);
    player.tap(Home);
    assert!(player.eye().position.distance(player.get::<Session>().start.unwrap().eye) < 0.1);
}

#[test]
fn a_walker_stops_at_a_tree_and_blocks_land_on_crowns_and_boulders() {
    let nearest = |species, least_size: f32| {
        let land = Land::default();
        let plants =
            land.plants().filter(|plant| plant.species == species && plant.transform.scale.x > least_size);
        plants.map(|plant| plant.transform.translation).min_by_key(|at| at.length() as u32).unwrap()
    };
    let (tree, mut player) = (nearest(Species::Maple, 0.0), walker([]));
    player.stand((tree + Vec3::new(0.0, 1.7, 3.0)).into(), (tree + Vec3::Y * 1.7).into());
    player.key(KeyW, "", true);
    let distances = (0..90).map(|_| {
        player.frames(1);
        player.eye().position.xz().distance(tree.xz())
    });
    assert!((0.35..1.0).contains(&distances.fold(f32::MAX, f32::min)));

    for (at, least_height) in
        [(tree, 4.0), (nearest(Species::Boulder, 1.2), 0.6), (nearest(Species::Boulder, 3.0), 1.5)]
    {
        let mut player = Player::with([Block { scale: Vec3::splat(0.3), ..cube(at.x, at.y + 12.0, at.z) }]);
        player.tap(KeyG);
        let mut flight = (0..180).map(|_| {
            player.frames(1);
            player.bodies()[0]
        });
        let deflected =
            flight.find(|now| now.xz().distance(at.xz()) > 0.05).unwrap_or_else(|| player.bodies()[0]);
        assert!(deflected.y > at.y + least_height, "{deflected} over {at}");
    }
}

#[test]
fn with_time_frozen_blocks_hang_and_the_walker_still_meets_walls() {
    let mut player = Player::with([cube(0.5, 0.5, -20.5), cube(0.5, 1.5, -20.5), cube(25.5, 9.5, 25.5)]);
    player.select_at([25.5, 9.5, 25.5]);
    player.stand([25.5, 9.5, 28.0], [25.5, 9.5, 25.5]);
    player.click(Left);
    player.stand([0.5, 1.7, 3.0], [0.5, 1.7, 0.0]);
    [KeyG, KeyO].into_iter().for_each(|key| player.tap(key));
    player.app.world_mut().resource_mut::<crate::scene::Clock>().frozen = true;
    player.tap(KeyJ);
    player.hold(&[KeyW], 7.0);
    assert!(matches!(player.bodies()[..], [hanging] if hanging.y > 9.0));
    assert!(player.eye().position.abs_diff_eq(Vec3::new(0.5, 1.6, -19.68), 0.1), "{}", player.eye().position);
}
