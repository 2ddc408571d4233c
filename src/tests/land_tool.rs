//! The land tool, and what its strokes do to the things that stand on the land.

use bevy::input::keyboard::KeyCode::{KeyG, KeyH, KeyX};
use bevy::input::mouse::MouseButton::{self, Left, Right};
use bevy::prelude::*;
use image::{GrayImage, Luma};

use super::player::Player;
use crate::build::land::species::Species;
use crate::build::land::tests::hill;
use crate::build::land::{Cover, IslandKind, Land, LandBrush, Recipe, WildPlant};
use crate::build::laying::tests::house;
use crate::build::structure::StructureKind;
use crate::build::{Build, Edit, Thing};
use crate::files::{Builtin, level};
use crate::scene::{Scenery, Viewpoint};
use crate::session::Request;
use crate::tools::{Tool, ToolOptions};

impl Player {
    pub fn land(&self) -> Land {
        self.get::<Build>().land().clone()
    }

    /// Holds a button with a brush on a point of the ground, from high above it.
    pub fn brush(&mut self, brush: LandBrush, button: MouseButton, [x, z]: [f32; 2], seconds: f32) {
        self.take_tool(Tool::Land);
        self.app.world_mut().resource_mut::<ToolOptions>().land.brush = brush;
        let target = self.land().point(Vec2::new(x, z));
        self.stand([x, target.y + 40.0, z + 0.5], target.into());
        self.button(button, true);
        self.wait(seconds);
        self.button(button, false);
    }
}

#[test]
fn a_stroke_raises_a_hill_under_the_brush_and_is_one_undo_step() {
    let mut player = Player::new();
    player.brush(LandBrush::Raise, Right, [0.0, 0.0], 1.5);
    let raised = player.land();
    assert!(raised.height(Vec2::ZERO) > 2.0 && raised.height(Vec2::X * 8.0) == 0.0);
    player.brush(LandBrush::Raise, Left, [0.0, 0.0], 0.5);
    assert!(player.land().height(Vec2::ZERO) < raised.height(Vec2::ZERO) - 1.0, "the left button lowers");
    player.chord("z");
    assert_eq!(player.land(), raised);
    player.chord("z");
    assert_eq!(player.land(), Land::default());
    player.chord("y");
    assert_eq!(player.restart().land(), raised);
}

#[test]
fn a_hold_of_one_to_three_seconds_makes_a_grassy_hill_and_a_longer_one_a_crag() {
    for (seconds, heights, is_rocky) in
        [(1.0, 2.0..3.0, false), (3.0, 2.5..3.5, false), (5.0, 6.0..9.0, true)]
    {
        let mut player = Player::new();
        player.brush(LandBrush::Raise, Right, [0.0, 0.0], seconds);
        let land = player.land();
        let around = (-8..=8).flat_map(|x| (-8..=8).map(move |z| IVec2::new(x, z)));
        // Below this, the land's shader shows more rock than grass. A grassy hill may have that on a tenth of it.
        let rocky = around.filter(|&at| land.node_normal(at).y < 0.74).count();
        let height = land.height(Vec2::ZERO);
        assert!(
            heights.contains(&height) && (rocky > 30) == is_rocky,
            "{seconds} s: {height} m, {rocky} rocky"
        );
    }
}

#[test]
fn the_brush_works_by_time_and_not_by_frames() {
    let heights = [10.0, 60.0, 144.0, 240.0].map(|rate| {
        let mut player = Player::new();
        player.set_frame_rate(rate);
        player.brush(LandBrush::Raise, Right, [0.0, 0.0], 2.0);
        player.land().height(Vec2::ZERO)
    });
    assert!(heights.iter().all(|height| (height / heights[1] - 1.0).abs() < 0.08), "{heights:?}");
}

#[test]
fn the_wheel_sizes_the_brush_and_the_mirror_doubles_it() {
    let mut player = Player::new();
    player.take_tool(Tool::Land);
    (0..4).for_each(|_| player.wheel(-1.0));
    player.tap(KeyH);
    player.brush(LandBrush::Raise, Right, [12.0, 0.0], 1.0);
    let plane = player.scene().symmetry.x;
    let [middle, image, beside] = [12.0, 2.0 * plane - 12.0, 17.0].map(|x| player.land().height(Vec2::X * x));
    assert!(middle > 1.0 && (image - middle).abs() < 0.3 && beside == 0.0, "{middle} {image} {beside}");
}

#[test]
fn levelling_terracing_and_smoothing_change_a_slope_as_they_say() {
    let on_hill = |brush| {
        let mut player = Player::new();
        player
            .app
            .world_mut()
            .resource_mut::<Build>()
            .apply(Edit::shaping(hill(&Land::default(), Vec2::ZERO, 20.0, 9.0)))
            .unwrap();
        let before = player.land();
        player.brush(brush, Right, [15.0, 0.0], 2.0);
        [before, player.land()]
            .map(|land| Vec::from_iter((11..=19).map(|x| land.node_height(IVec2::X * x) - 4.5)))
    };
    assert!(on_hill(LandBrush::Level)[1].iter().all(|height| height.abs() < 0.1));
    let terraces = &on_hill(LandBrush::Terrace)[1];
    assert!(
        terraces.iter().all(|height| (height / 2.0 - (height / 2.0).round()).abs() < 0.05)
            && terraces[0] > 3.0
    );
    let [rough, smooth] = on_hill(LandBrush::Smooth).map(|heights| heights[3] - heights[5]);
    assert!(smooth < 0.85 * rough && smooth > 0.0);
}

#[test]
fn the_ground_is_painted_and_the_left_button_makes_it_natural_again() {
    let mut player = Player::new();
    player.brush(LandBrush::Crops, Right, [0.0, 0.0], 0.1);
    let land = player.land();
    assert_eq!(
        [0.0, 9.0].map(|x| (land.share_of(Vec2::X * x, Cover::Crops), land.turf(Vec2::X * x))),
        [(1.0, 0.0), (0.0, 1.0)]
    );
    player.brush(LandBrush::Crops, Left, [0.0, 0.0], 0.1);
    assert_eq!(player.land(), Land::default());
}

#[test]
fn lowering_lets_the_sea_in_and_raising_the_seabed_makes_an_islet() {
    let mut player = Player::new();
    player.brush(LandBrush::Lower, Right, [0.0, -30.0], 1.5);
    player.brush(LandBrush::Raise, Right, [5.0, -70.0], 4.0);
    assert_eq!([[0.0, -30.0], [5.0, -70.0]].map(|at| player.land().water(at.into())), [Some(-3.0), None]);
}

#[test]
fn a_house_keeps_a_level_floor_and_the_slope_is_cut_back_behind_a_wall() {
    let mut player = Player::with([house(0.0, 0.0, 0.0, [8.0, 3.0, 6.0])]);
    let blocks = player.get::<Build>().len();
    player.brush(LandBrush::Raise, Right, [0.0, -7.0], 4.2);
    let (land, floor) = (player.land(), player.house(0).place.position.y);
    assert!(floor > 0.3 && land.base_height(Vec2::new(0.0, -3.0)) > floor + 1.0, "{floor}");
    let room = (-16..=16).flat_map(|x| (-12..=12).map(move |z| Vec2::new(x as f32, z as f32) / 4.0));
    assert!(room.into_iter().all(|at| land.height(at) < floor));
    let behind =
        crate::physics::cast(player.get(), Ray3d::new(Vec3::new(0.0, floor + 0.6, -3.7), Dir3::NEG_Z), 1.0);
    assert!(behind.is_some_and(|hit| hit.block.is_some()), "a retaining wall");
    player.chord("z");
    assert_eq!((player.land(), player.get::<Build>().len()), (Land::default(), blocks));
}

#[test]
fn a_house_in_an_old_level_leaves_its_slope_uncut_also_after_a_save() {
    let text = |version| {
        format!(
            r#"{{"version": {version}, "blocks": [], "structures": [{{"kind": "house", "position": [62, 3, 58], "size": [6, 3, 6]}}]}}"#
        )
    };
    let [old, new] = [2, 3].map(|version| level::parse(text(version).as_bytes()).unwrap());
    let mut saved = Vec::new();
    level::write(&mut saved, &old.header, &old.build.snapshot()).unwrap();
    let heights = [old, level::parse(&saved).unwrap(), new]
        .map(|level| level.build.land().height(Vec2::new(62.0, 58.0)));
    let natural = Land::default().height(Vec2::new(62.0, 58.0));
    assert!(
        heights[0] == natural && heights[1] == natural && heights[2] < 3.0 && natural > 4.0,
        "{heights:?}"
    );
}

#[test]
fn a_parked_cart_rides_the_land() {
    let mut build = Builtin::Workshop.level().build;
    let is_wheel = |joint: &&crate::build::Joint| joint.motor.control == crate::build::Control::Wheel;
    let wheel = *build.joints().map(|(_, joint)| joint).find(is_wheel).unwrap();
    let cart = |build: &Build| {
        Vec::from_iter(
            build.with_joints(build.machine_of(wheel.part)).into_iter().filter_map(|id| build.thing(id)),
        )
    };
    let before = cart(&build);
    let inverse = build.apply(Edit::shaping(hill(build.land(), wheel.position.xz(), 12.0, 2.0))).unwrap();
    let is_lifted =
        |(now, was): (&Thing, &Thing)| (now.centre() - was.centre()).abs_diff_eq(Vec3::Y * 2.0, 0.01);
    assert!(before.len() > 8 && cart(&build).iter().zip(&before).all(is_lifted));
    build.commit(inverse).unwrap();
    assert_eq!(cart(&build), before);
}

#[test]
fn a_walker_and_a_flier_stay_above_ground_that_rises_under_them() {
    for is_walking in [true, false] {
        let mut player = Player::new();
        player.stand([0.0, 1.7, 0.0], [0.0, 1.7, -1.0]);
        if is_walking {
            player.start_walking([0.0, 0.0]);
        }
        player
            .app
            .world_mut()
            .resource_mut::<Build>()
            .apply(Edit::shaping(hill(&Land::default(), Vec2::ZERO, 12.0, 6.0)))
            .unwrap();
        player.wait(0.3);
        assert!(player.eye().position.y > 6.3);
    }
}

/// Returns a player who looks at the trunk of the maple beside the first view, and that maple.
fn facing_a_tree() -> (Player, WildPlant) {
    let is_it = |plant: &WildPlant| plant.species == Species::Maple && plant.node() == IVec2::new(-20, -36);
    let (mut player, tree) = (Player::new(), Land::default().plants().find(is_it).unwrap());
    player.stand([-20.0, 5.0, -26.0], (tree.transform.translation + Vec3::Y * 1.5).into());
    (player, tree)
}

#[test]
fn a_wild_tree_is_removed_and_stays_away() {
    let (mut player, tree) = facing_a_tree();
    let has_tree = |player: &Player| player.land().plants().any(|plant| plant == tree);
    player.tap(KeyX);
    assert!(!has_tree(&player) && player.was_told("The maple is gone"));
    player.chord("z");
    assert!(has_tree(&player));
    player.chord("y");
    assert!(!has_tree(&player.restart()));
}

#[test]
fn a_wild_tree_is_dragged_away_but_a_click_leaves_it_be() {
    let (mut player, tree) = facing_a_tree();
    player.click(Left);
    assert_eq!(player.land(), Land::default());
    player.button(Left, true);
    [-19.0, -17.0, -15.0, -15.0].into_iter().for_each(|x| player.aim_at([x, 1.5, -33.0]));
    player.button(Left, false);
    let moved = &player.structures()[0];
    assert!(moved.kind() == StructureKind::Plant && moved.anchor().x > -17.0, "{moved:?}");
    assert!(player.land().plants().all(|plant| plant != tree));
}

#[test]
fn a_wild_tree_gives_way_to_a_house_and_comes_back_when_that_goes() {
    let (tree, mut build) = (facing_a_tree().1, Build::default());
    let root = tree.transform.translation;
    let inverse = build.apply(Edit::adding([house(root.x, root.y + 1.0, root.z, [5.0, 3.0, 5.0])])).unwrap();
    assert!(build.land().plants().all(|plant| plant != tree));
    build.commit(inverse).unwrap();
    assert!(build.land().plants().any(|plant| plant == tree));
}

#[test]
fn a_new_build_stands_on_the_chosen_island_and_keeps_it() {
    let (mut player, recipe) = (Player::new(), Recipe { kind: IslandKind::Cliffs, seed: 5 });
    player.request(Request::New(recipe));
    player.frames(2);
    player.place_at([0.5, 0.0, -20.5]);
    assert_eq!(player.restart().land().recipe(), Some(recipe));
}

#[test]
fn a_height_map_replaces_the_land_in_one_undo_step() {
    let (mut player, folder) = (Player::new(), tempfile::tempdir().unwrap());
    let path = folder.path().join("map.png");
    GrayImage::from_fn(41, 41, |_, y| Luma([if y < 20 { 255 } else { 51 }])).save(&path).unwrap();
    player.request(Request::HeightMap(path, 35.0));
    player.frames(2);
    assert_eq!([-10.0, 10.0, 30.0].map(|z| player.land().height(Vec2::Y * z)), [35.0, -5.0, -15.0]);
    player.chord("z");
    assert_eq!(player.land(), Land::default());
}

#[test]
fn a_height_map_ends_gravity_first_and_buries_no_camera() {
    let (mut player, folder) =
        (Player::with([house(0.0, 0.0, 0.0, [3.0, 3.0, 3.0])]), tempfile::tempdir().unwrap());
    let path = folder.path().join("map.png");
    GrayImage::from_pixel(99, 99, Luma([255])).save(&path).unwrap();
    player.tap(KeyG);
    player.wait(0.2);
    assert!(player.is_simulating());
    player.request(Request::HeightMap(path, 30.0));
    player.frames(3);
    assert!(!player.is_simulating() && !player.get::<Build>().any_lifted());
    assert!(player.house(0).place.position.y == 30.0 && player.eye().position.y > 30.0);
    assert_eq!(Viewpoint::framing(None, Scenery::Island, None, 1.0).clear_of(&player.land()).eye.y, 34.0);
}
