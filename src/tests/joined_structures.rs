//! Structures and models under gravity and on joints, whole and broken apart.

use bevy::prelude::*;

use crate::app::{falling_app, run_gravity};
use crate::build::structure::Form;
use crate::build::{Build, Edit, Joint, JointKind, Moment};
use crate::files::level::parse;
use crate::files::tests::crate_model;
use crate::files::{Level, voxels};
use crate::physics::{Body, STEP};

const HOUSE: &str = r#"{"id": 1, "kind": "house", "position": [0, 0, 0], "size": [6, 3, 4]}"#;
const TOWER: &str = r#"{"id": 2, "kind": "tower", "position": [12, 0, 0], "radius": 2, "height": 6}"#;
const WALL: &str = r#"{"id": 3, "kind": "wall", "points": [[-5, 0, 9], [5, 0, 9]], "height": 3}"#;

fn level(structures: &[&str], joints: &str) -> Level {
    let structures = structures.join(",");
    parse(format!(r#"{{"version": 2, "lamps": [], "blocks": [], "structures": [{structures}], "joints": [{joints}]}}"#).as_bytes())
        .unwrap()
}

fn break_apart(build: &mut Build) {
    build.apply(build.breaking_apart(build.structures().map(|(id, _)| id))).unwrap();
}

#[test]
fn gravity_throws_no_stone_upward_though_stones_are_laid_into_each_other_and_the_ground() {
    for (structure, is_loose) in [(HOUSE, false), (WALL, false), (WALL, true)] {
        let mut level = level(&[structure], "");
        if is_loose {
            break_apart(&mut level.build);
        }
        let (mut app, mut highest) = (falling_app(&level), 0.0_f32);
        for _ in 0..(0.7 / STEP) as u32 {
            app.update();
            for (body, now) in app.world_mut().query::<(&Body, &Transform)>().iter(app.world()) {
                highest = highest.max(now.translation.y - body.start.translation.y);
            }
        }
        assert!(highest < 0.5, "{structure}: {highest}");
    }
}

#[test]
fn grouped_houses_that_have_only_stood_are_kept_whole() {
    let grouped = [HOUSE, TOWER].map(|structure| structure.replacen('{', r#"{"group": 1, "#, 1));
    let mut level = level(&[&grouped[0], &grouped[1]], "");
    run_gravity(&mut level, 2.0).unwrap();
    assert_eq!(level.build.structures().len(), 2);
}

#[test]
fn breaking_apart_hands_on_every_joint_and_a_pin_still_holds_everything() {
    let joints = r#"{"kind": "rope", "between": [1, 2], "position": [3, 2, 0], "end": [10, 5, 0]},
        {"kind": "pin", "between": [1], "position": [0, 1.5, 0]}, {"kind": "pin", "between": [2], "position": [12, 3, 0]}"#;
    let mut level = level(&[HOUSE, TOWER], joints);
    break_apart(&mut level.build);
    let build = &level.build;
    let (_, rope) = build.joints().next().unwrap();
    let ends: Vec<_> = rope.ends().map(|&end| build.get(end).unwrap().position.x).collect();
    assert!(build.joints().len() == 3 && ends[0] < 4.0 && ends[1] > 9.0, "{ends:?}");
    assert_eq!(build.pinned().len(), build.blocks().count());
}

#[test]
fn a_model_that_becomes_blocks_stays_on_its_joint_as_one() {
    let (mut build, model) = (Build::default(), crate_model());
    let id = build.reserve_id();
    let hinge = Joint::new(JointKind::Hinge, None, id, model.position, Vec3::Y);
    build.apply(Edit::adding_as([(id, model)]).then(Edit::adding([hinge]))).unwrap();
    build.apply(voxels::replacing_models(&build, build.blocks(), 0.25, 100_000).unwrap()).unwrap();
    let (part, count) = (build.joints().next().unwrap().1.part, build.blocks().count());
    assert!(count > 8 && build.rigid_with(part).len() == count);
}

#[test]
fn a_joint_rises_with_the_ridge_or_the_top_of_a_wall() {
    let joints = r#"{"kind": "ball", "between": [1], "position": [0, 9, 0]}, {"kind": "ball", "between": [3], "position": [-4, 3, 9]}"#;
    let mut build = level(&[HOUSE, WALL], joints).build;
    let mut rises = Vec::new();
    for (id, old) in Vec::from_iter(build.structures().map(|(id, old)| (id, old.clone()))) {
        let mut new = (*old).clone();
        match &mut new.form {
            Form::House(house) => {
                rises.push(9.0 + 2.0 * (70_f32.to_radians().tan() - house.pitch.to_radians().tan()));
                house.pitch = 70.0;
            }
            Form::Wall(wall) => {
                rises.push(5.0);
                wall.height = 5.0;
            }
            _ => unreachable!(),
        }
        build.apply(Edit::setting([(id, new)])).unwrap();
    }
    for ((_, joint), height) in build.joints().zip(rises) {
        assert!((joint.position.y - height).abs() < 0.01, "{} is not at {height}", joint.position);
    }
}

#[test]
fn a_joint_stays_on_a_wall_whose_end_is_swung_round() {
    let hinge = r#"{"kind": "hinge", "between": [3], "position": [1, 2, 9.3], "axis": [0, 0, 1]}"#;
    let mut build = level(&[WALL], hinge).build;
    let (id, mut wall) = build.structures().map(|(id, wall)| (id, (**wall).clone())).next().unwrap();
    wall.points_mut()[1] = Vec3::new(-5.0, 0.0, -1.0);
    build.apply(Edit::setting([(id, wall)])).unwrap();
    let (_, hinge) = build.joints().next().unwrap();
    assert!(hinge.position.distance(Vec3::new(-4.7, 2.0, 3.0)) < 0.01 && hinge.axis.x > 0.99, "{hinge:?}");
}

#[test]
fn a_ring_wall_keeps_its_own_pin_when_it_is_broken_apart_with_the_tower_inside() {
    let ring = r#"{"id": 3, "kind": "wall", "points": [[6, 0, -6], [18, 0, -6], [18, 0, 6], [6, 0, 6], [6, 0, -6]], "height": 3}"#;
    let mut build =
        level(&[TOWER, ring], r#"{"kind": "pin", "between": [3], "position": [13.2, 1.5, 0]}"#).build;
    let stones = build.parts(build.joints().next().unwrap().1.part).count();
    break_apart(&mut build);
    assert_eq!(build.pinned().len(), stones);
}

#[test]
fn a_sail_turns_and_its_tower_stands_whichever_is_named_first() {
    for (between, sense, is_loose) in
        [("[2, 9]", 1.0, false), ("[9, 2]", -1.0, false), ("[9, 2]", -1.0, true)]
    {
        let text = format!(
            r#"{{"version": 2, "structures": [{TOWER}],
            "blocks": [{{"id": 9, "shape": "cube", "material": "wood", "position": [12, 5, 2.2]}}],
            "joints": [{{"kind": "hinge", "between": {between}, "position": [12, 5, 2], "axis": [0, 0, 1], "speed": 90, "always": true}}]}}"#
        );
        let mut build = parse(text.as_bytes()).unwrap().build;
        if is_loose {
            break_apart(&mut build);
        }
        let [sail] = build.movers().collect::<Vec<_>>()[..] else { panic!("one thing moves") };
        let turn = sail.motion(Moment { seconds: 1.0, walker: None }).rotation;
        assert!(sail.ids.len() == 1 && (turn * Vec3::X).abs_diff_eq(Vec3::Y * sense, 1e-3), "{between}");
    }
}

#[test]
fn overlapping_models_become_no_two_blocks_in_one_place() {
    let counts = [1, 2].map(|copies| {
        let mut build = Build::default();
        build.apply(Edit::adding(vec![crate_model(); copies])).unwrap();
        build.apply(voxels::replacing_models(&build, build.blocks(), 0.25, 100_000).unwrap()).unwrap();
        build.blocks().count()
    });
    assert!(counts[0] > 8 && counts[0] == counts[1], "{counts:?}");
}
