//! Joints and motors against the textbook, and their files.

use bevy::prelude::*;

use super::pictures::render;
use crate::app::{falling_app, run_gravity};
use crate::build::{Block, Build};
use crate::files::level::{self, parse};
use crate::files::{Builtin, Level};
use crate::physics::{Body, STEP};

fn block(id: u32, material: &str, position: [f32; 3], scale: [f32; 3]) -> String {
    format!(
        r#"{{"id": {id}, "shape": "cube", "material": "{material}", "position": {position:?}, "scale": {scale:?}}}"#
    )
}

fn text(joints: &str, blocks: &[String]) -> String {
    format!("{{\"version\": 2, \"lamps\": [], \"blocks\": [{}], \"joints\": [\n{joints}]}}", blocks.join(","))
}

fn level(joints: &str, blocks: &[String]) -> Level {
    parse(text(joints, blocks).as_bytes()).unwrap()
}

fn solids(build: &Build) -> Vec<Block> {
    build.snapshot().blocks().into_iter().cloned().collect()
}

fn after(seconds: f32, level: &Level) -> Vec<Block> {
    let mut level = level.clone();
    run_gravity(&mut level, seconds).unwrap();
    solids(&level.build)
}

/// Where the first block is after each step.
fn track(level: &Level, seconds: f32) -> Vec<Vec3> {
    let (mut app, first) = (falling_app(level), solids(&level.build)[0].clone());
    let step = |_| {
        app.update();
        let mut bodies = app.world_mut().query::<(&Body, &Transform)>();
        let (body, now) = bodies.iter(app.world()).find(|(body, _)| body.blocks.contains(&first)).unwrap();
        body.motion(now, 1.0) * first.position
    };
    (0..(seconds / STEP) as u32).map(step).collect()
}

fn degrees_about_z(block: &Block) -> f32 {
    (block.rotation * Vec3::X).xy().to_angle().to_degrees()
}

#[test]
fn a_motor_turns_anticlockwise_by_its_speed_times_the_time_whatever_it_carries() {
    for (material, x) in [("wood", 0.0), ("gold", 2.0)] {
        let arm = [block(1, material, [x, 8.0, 0.0], [4.0, 0.4, 0.2])];
        let hinge =
            r#"{"kind": "hinge", "between": [1], "position": [0, 8, 0], "axis": [0, 0, 3], "speed": 45}"#;
        let angle = degrees_about_z(&after(3.0, &level(hinge, &arm))[0]);
        assert!((angle - 135.0).abs() < 1.0, "{material}: {angle}");
    }
}

#[test]
fn a_motor_holds_at_its_limit_or_turns_back() {
    let arm = [block(1, "stone", [2.0, 8.0, 0.0], [4.0, 0.4, 0.2])];
    for (more, expected) in [("", 60.0), (r#", "reverses": true"#, -10.0)] {
        let hinge = format!(
            r#"{{"kind": "hinge", "between": [1], "position": [0, 8, 0], "axis": [0, 0, 1], "speed": 30, "limits": [-20, 60]{more}}}"#
        );
        let angle = degrees_about_z(&after(5.0, &level(&hinge, &arm))[0]);
        assert!((angle - expected).abs() < 1.0, "{angle}");
    }
}

#[test]
fn a_pendulum_has_the_period_of_its_length() {
    let bob = [block(1, "brass", [0.4, 6.02, 0.0], [0.2; 3])];
    for kind in [r#""hinge", "axis": [0, 0, 1]"#, r#""ball""#, r#""rope", "end": [0.4, 6.02, 0]"#] {
        let path = track(
            &level(&format!(r#"{{"kind": {kind}, "between": [1], "position": [0, 10, 0]}}"#), &bob),
            14.0,
        );
        let crossings: Vec<_> =
            (1..path.len()).filter(|&step| path[step - 1].x > 0.0 && path[step].x <= 0.0).collect();
        let period = (crossings[3] - crossings[0]) as f32 * STEP / 3.0;
        assert!(
            (period / (std::f32::consts::TAU * (4.0_f32 / 9.81).sqrt()) - 1.0).abs() < 0.01,
            "{kind}: {period}"
        );
    }
}

#[test]
fn a_slider_comes_to_its_stop_by_its_weight_or_by_its_motor() {
    for (motor, height) in [("", 6.5), (r#", "speed": 2"#, 11.0)] {
        let slider = format!(
            r#"{{"kind": "slider", "between": [1], "position": [0, 8, 0], "axis": [0, 1, 0], "limits": [-1.5, 3]{motor}}}"#
        );
        let end = after(3.0, &level(&slider, &[block(1, "gold", [0.0, 8.0, 0.0], [1.0; 3])]))[0].position;
        assert!(end.distance(Vec3::Y * height) < 0.02, "{end}");
    }
}

#[test]
fn a_rope_is_never_longer_than_it_was_built_and_may_go_slack() {
    let rope = r#"{"kind": "rope", "between": [1], "position": [0, 10, 0], "end": [3, 14, 0]}"#;
    let lengths: Vec<_> = track(&level(rope, &[block(1, "stone", [3.0, 14.0, 0.0], [0.5; 3])]), 6.0)
        .iter()
        .map(|at| at.distance(Vec3::Y * 10.0))
        .collect();
    assert!(
        lengths.iter().all(|&length| length < 5.08)
            && lengths.iter().any(|&length| length < 3.2)
            && lengths[lengths.len() - 1] > 4.95
    );
}

#[test]
fn a_spring_comes_to_rest_a_fifth_longer_under_its_load() {
    let spring = r#"{"kind": "spring", "between": [1], "position": [0, 10, 0], "end": [0, 7, 0]}"#;
    let path = track(&level(spring, &[block(1, "stone", [0.0, 7.0, 0.0], [0.5; 3])]), 10.0);
    assert!(
        (path[path.len() - 1].y - 6.4).abs() < 0.02 && path.iter().any(|at| at.y < 6.2),
        "{}",
        path[path.len() - 1]
    );
}

#[test]
fn a_rope_and_a_spring_keep_their_lengths_through_keeping_and_saving() {
    for (kind, start, height) in [("rope", [0.0, 13.0, 0.0], 7.0), ("spring", [0.0, 7.0, 0.0], 6.4)] {
        let joint =
            format!(r#"{{"kind": "{kind}", "between": [1], "position": [0, 10, 0], "end": {start:?}}}"#);
        let mut level = level(&joint, &[block(1, "stone", start, [0.5; 3])]);
        for seconds in [0.6, 20.0, 20.0] {
            run_gravity(&mut level, seconds).unwrap();
            let mut file = Vec::new();
            level::write(&mut file, &level.header, &level.build.snapshot()).unwrap();
            level = parse(&file).unwrap();
        }
        let end = solids(&level.build)[0].position;
        assert!((end.y - height).abs() < 0.1, "{kind}: {end}");
    }
}

#[test]
fn a_light_lift_raises_the_heavy_blocks_that_lie_on_it() {
    let slider = r#"{"kind": "slider", "between": [1], "position": [0, 1, 0], "axis": [0, 1, 0], "speed": 1, "limits": [0, 2]}"#;
    let blocks =
        [block(1, "wood", [0.0, 1.0, 0.0], [2.0, 0.25, 2.0]), block(2, "gold", [0.0, 1.625, 0.0], [1.0; 3])];
    let load = after(4.0, &level(slider, &blocks))[1].position;
    assert!(load.distance(Vec3::Y * 3.625) < 0.1, "{load}");
}

#[test]
fn a_buried_block_bears_its_load_and_stays_unless_it_is_a_lift() {
    let slider = r#"{"kind": "slider", "between": [1], "position": [0, 0, 0], "axis": [0, 1, 0], "speed": 1, "limits": [0, 2]}"#;
    let blocks =
        [block(1, "wood", [0.0, -0.125, 0.0], [2.0, 0.25, 2.0]), block(2, "wood", [0.0, 0.5, 0.0], [1.0; 3])];
    for (joints, rise) in [("", 0.0), (slider, 2.0)] {
        let heights =
            Vec::from_iter(after(3.0, &level(joints, &blocks)).iter().map(|block| block.position.y - rise));
        assert!((heights[0] + 0.125).abs() < 0.05 && (heights[1] - 0.5).abs() < 0.05, "{heights:?}");
    }
}

#[test]
fn a_slider_grows_with_its_machine() {
    let slider = r#"{"kind": "slider", "between": [1], "position": [0, 1, 0], "axis": [0, 1, 0], "speed": 1, "limits": [0, 2]}"#;
    let level = level(slider, &[block(1, "wood", [0.0, 1.0, 0.0], [1.0; 3])]);
    let motor = level.build.joints().next().unwrap().1.stretched(Vec3::new(2.0, 5.0, 2.0), Vec3::ZERO).motor;
    assert_eq!((motor.speed, motor.limits), (Some(5.0), Some([0.0, 10.0])));
}

#[test]
fn a_heavy_block_on_a_light_one_stays_joined() {
    let blocks =
        [block(1, "gold", [2.5, 12.0, 0.0], [3.0; 3]), block(2, "thatch", [0.5, 12.0, 0.0], [1.0, 0.1, 0.1])];
    let joints = r#"{"kind": "ball", "between": [2], "position": [0, 12, 0]}, {"kind": "hinge", "between": [2, 1], "position": [1, 12, 0], "axis": [0, 0, 1]}"#;
    let farthest =
        track(&level(joints, &blocks), 10.0).iter().map(|at| at.distance(Vec3::Y * 12.0)).fold(0.0, f32::max);
    assert!(farthest < 2.6, "{farthest}");
}

#[test]
fn a_pinned_block_stays_and_a_group_still_moves_at_its_inner_joint() {
    let grouped = |block: String| block.replace("{", r#"{"group": 4, "#);
    let blocks =
        [block(1, "stone", [0.0, 8.0, -0.5], [1.0; 3]), block(2, "wood", [0.0, 8.0, 0.2], [4.0, 0.4, 0.2])]
            .map(grouped);
    let joints = r#"{"kind": "pin", "between": [1], "position": [0, 8, 0]}, {"kind": "hinge", "between": [1, 2], "position": [0, 8, 0], "axis": [0, 0, 1], "speed": 45}"#;
    let end = after(2.0, &level(joints, &blocks));
    assert!(end[0].position.y == 8.0 && (degrees_about_z(&end[1]) - 90.0).abs() < 1.0);
}

#[test]
fn a_pinned_part_stays_while_its_base_turns() {
    let blocks = [
        block(1, "stone", [0.0, 8.0, -0.5], [1.0, 3.0, 1.0]),
        block(2, "wood", [0.0, 8.0, 0.2], [4.0, 0.4, 0.2]),
    ];
    let joints = r#"{"kind": "pin", "between": [1], "position": [0, 8, 0]}, {"kind": "hinge", "between": [2, 1], "position": [0, 8, 0], "axis": [0, 0, 1], "speed": 45}"#;
    let end = after(2.0, &level(joints, &blocks));
    assert!(end[0].rotation == Quat::IDENTITY && (degrees_about_z(&end[1]) + 90.0).abs() < 1.0, "{end:?}");
}

#[test]
fn single_blocks_on_an_inner_group_each_move_by_themselves() {
    let arms = [3, 4]
        .map(|id| block(id, "wood", [0.0, 8.0, id as f32], [4.0, 0.4, 0.2]).replace("{", r#"{"group": 1, "#));
    let frame =
        [1, 2].map(|id| block(id, "stone", [0.0, 8.0, id as f32], [1.0; 3]).replace("{", r#"{"group": 2, "#));
    let hinges = [(3, 30), (4, -20)].map(|(id, speed)| {
        format!(r#"{{"kind": "hinge", "between": [2, {id}], "position": [0, 8, {id}], "axis": [0, 0, 1], "speed": {speed}}}"#)
    });
    let joints = format!(r#"{{"kind": "pin", "between": [1], "position": [0, 8, 1]}}, {}"#, hinges.join(","));
    let text =
        text(&joints, &[arms, frame].concat()).replacen('{', r#"{"groups": [{"id": 2, "parent": 1}], "#, 1);
    let end = after(2.0, &parse(text.as_bytes()).unwrap());
    assert_eq!([0, 1].map(|arm| degrees_about_z(&end[arm]).round()), [60.0, -40.0]);
}

#[test]
fn a_bad_joint_is_named_with_its_line() {
    let cases = [
        (
            r#""hinge", "between": [1, 7], "axis": [0, 0, 1]"#,
            "this hinge names id 7, and nothing has that id",
        ),
        (r#""hinge", "between": [1], "axis": [0, 0, 0]"#, "its axis must not be zero"),
        (r#""slider", "between": [1], "axis": [1, 0, 0], "limits": [2, -1]"#, "its limits are crossed"),
        (r#""hinge", "between": [1, 1], "axis": [0, 0, 1]"#, "joins a thing to itself"),
        (r#""hinge", "between": [], "axis": [0, 0, 1]"#, "must have two ids"),
        (r#""rope", "between": [1]"#, r#"a rope needs the field "end""#),
        (r#""ball", "between": [1], "speed": 3"#, "a ball cannot have a motor"),
        (r#""hing", "between": [1]"#, r#"did you mean "hinge""#),
    ];
    for (broken, cause) in cases {
        let joints = format!(
            r#"{{"kind": "ball", "between": [1], "position": [0, 1, 0]}}, {{"kind": {broken}, "position": [0, 0, 0]}}"#
        );
        let fault =
            parse(text(&joints, &[block(1, "wood", [0.0; 3], [1.0; 3])]).as_bytes()).unwrap_err().to_string();
        assert!(
            fault.starts_with("line ") && fault.contains("joints[1]") && fault.contains(cause),
            "{fault}"
        );
    }
}

#[test]
fn the_frozen_joints_open_whole() {
    let frozen = include_str!("../../tests/frozen/level-v2-joints.json");
    let (level, mut written) = (parse(frozen.as_bytes()).unwrap(), Vec::new());
    level::write(&mut written, &level.header, &level.build.snapshot()).unwrap();
    assert_eq!(
        (level.build.joints().len(), String::from_utf8(written).unwrap()),
        (7, crate::files::level::tests::resaved(frozen))
    );
}

#[test]
fn the_workshop_runs_the_same_every_time() {
    let workshop = Builtin::Workshop.level();
    assert!(
        after(1.0, &workshop) == after(1.0, &workshop) && after(1.0, &workshop) != solids(&workshop.build)
    );
}

#[test]
fn what_always_moves_is_drawn_where_the_time_puts_it_and_a_rope_is_drawn() {
    let studio = |joints: &str| {
        parse(
            text(joints, &[block(1, "ruby", [0.0; 3], [4.0, 0.6, 0.2])])
                .replace(r#""lamps": []"#, r#""scenery": "studio""#)
                .as_bytes(),
        )
        .unwrap()
    };
    let covers = |joints: &str, time: f32, [x, y]: [u32; 2]| {
        render(&studio(joints), &format!("--eye 0,0,5 --target 0,0,0 --transparent --time {time}")).0[(x, y)]
            [3]
            > 0
    };
    let hinge = r#"{"kind": "hinge", "between": [1], "position": [0, 0, 0], "axis": [0, 0, 1], "speed": 45, "always": true}"#;
    assert!(
        covers(hinge, 0.0, [75, 48])
            && !covers(hinge, 1.0, [75, 48])
            && covers(hinge, 1.0, [67, 29])
            && !covers(hinge, 1.0, [67, 67])
    );
    let rope = r#"{"kind": "rope", "between": [1], "position": [0.03, 0, 0], "end": [0.03, 2.5, 0]}"#;
    assert!(covers(rope, 0.0, [48, 20]) && !covers("", 0.0, [48, 20]));
}
