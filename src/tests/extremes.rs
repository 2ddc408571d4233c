//! Physics at the edges of what a level allows: slivers, great speeds, and great differences in weight.

use std::f32::consts::FRAC_PI_2;

use bevy::prelude::*;
use strum::VariantArray;

use super::machines::slab;
use crate::app::run_gravity;
use crate::build::Material::*;
use crate::build::land::Land;
use crate::build::{self, Block, Edit, GroupId, Id, Joint, JointKind, Motor, Shape, Thing};
use crate::files::Level;

fn solid(shape: Shape, material: build::Material, position: [f32; 3], scale: [f32; 3]) -> Block {
    Block { scale: scale.into(), ..Block::new(shape, material, position.into()) }
}

/// Returns the blocks after gravity has run on a level. A joint names its blocks by their places in the list.
fn after_on(mut level: Level, seconds: f32, blocks: Vec<Block>, joints: Vec<Joint>) -> Vec<Block> {
    let ids = Vec::from_iter(blocks.iter().map(|_| level.build.reserve_id()));
    let joints = joints.iter().filter_map(|joint| joint.renamed(|id| Some(ids[id.index()]))).map(Thing::from);
    level.build.apply(Edit::adding_as(ids.iter().copied().zip(blocks)).then(Edit::adding(joints))).unwrap();
    run_gravity(&mut level, seconds).unwrap();
    level.build.blocks_of(ids).cloned().collect()
}

fn after(seconds: f32, blocks: Vec<Block>, joints: Vec<Joint>) -> Vec<Block> {
    after_on(super::pictures::level(r#""scenery": "studio","#, ""), seconds, blocks, joints)
}

fn joint(kind: JointKind, base: Option<usize>, part: usize, position: Vec3) -> Joint {
    Joint::new(kind, base.map(Id::nth), Id::nth(part), position, Vec3::NEG_Z)
}

#[test]
fn a_sheet_or_a_needle_of_any_shape_lands_on_the_floor() {
    for scale in [[3.0, 0.002, 3.0], [1.0, 0.01, 1.0], [0.001, 0.001, 3.0], [0.001, 3.0, 0.001]] {
        let slivers = (0..)
            .zip(Shape::VARIANTS)
            .map(|(index, &shape)| solid(shape, Gold, [index as f32 * 8.0, 5.0, 0.0], scale));
        for block in after(5.0, slivers.collect(), Vec::new()) {
            assert!(block.bounds().min.y.abs() < 0.03 && block.position.y < 0.1, "{block:?}");
        }
    }
}

#[test]
fn small_fast_cubes_land_on_a_thin_loose_table() {
    let table = [
        ([0.0, 3.05, 0.0], [5.0, 0.1, 5.0]),
        ([-2.0, 1.5, 0.0], [1.0, 3.0, 5.0]),
        ([2.0, 1.5, 0.0], [1.0, 3.0, 5.0]),
    ];
    let cubes = (0..9).map(|index| ([index as f32 * 0.3 - 1.2, 12.0 + 1.37 * index as f32, 0.0], [0.2; 3]));
    let blocks =
        table.into_iter().chain(cubes).map(|(position, scale)| solid(Shape::Cube, Stone, position, scale));
    let blocks = after(5.0, blocks.collect(), Vec::new());
    assert!(blocks[3..].iter().all(|cube| (cube.position.y - 3.2).abs() < 0.03), "{blocks:?}");
}

#[test]
fn a_light_chain_keeps_its_length_under_a_hanging_or_swinging_block_of_gold() {
    for way in [Vec3::NEG_Y, Vec3::X] {
        let at = |metres: f32| Vec3::Y * 20.0 + way * metres;
        let links =
            (0..16).map(|link| slab(at(0.25 + 0.5 * link as f32).into(), (0.15 + 0.3 * way.abs()).into()));
        let blocks = Vec::from_iter(links.chain([solid(Shape::Cube, Gold, at(8.5).into(), [1.0; 3])]));
        let joints = Vec::from_iter(
            (0..=16_usize)
                .map(|link| joint(JointKind::Ball, link.checked_sub(1), link, at(0.5 * link as f32))),
        );
        for seconds in [1.5, 4.5] {
            let length = after(seconds, blocks.clone(), joints.clone())[16].position.distance(at(0.0));
            assert!(length < 8.5 * if way == Vec3::X { 1.02 } else { 1.005 }, "{way} {seconds}: {length}");
        }
    }
}

#[test]
fn a_cart_on_four_fast_motors_and_rubber_wheels_runs_straight() {
    let hubs = [[1.0, 1.0], [1.0, -1.0], [-1.0, 1.0], [-1.0, -1.0]].map(|[x, z]| Vec3::new(x, 0.5, z));
    let wheel = |hub: Vec3| Block {
        rotation: Quat::from_rotation_x(FRAC_PI_2),
        ..solid(Shape::Cylinder, BlackRubber, hub.into(), [1.0, 0.3, 1.0])
    };
    let motor = Motor { speed: Some(720.0), ..default() };
    let joints =
        (1..).zip(hubs).map(|(part, hub)| Joint { motor, ..joint(JointKind::Hinge, Some(0), part, hub) });
    let blocks = [slab([0.0, 0.7, 0.0], [3.0, 0.3, 1.6])].into_iter().chain(hubs.map(wheel));
    let deck = after(6.0, blocks.collect(), joints.collect())[0].position;
    assert!(deck.x > 30.0 && (deck.y - 0.7).abs() < 0.05 && deck.z.abs() < 1.0, "{deck}");
}

#[test]
fn a_ball_rolls_and_a_cube_slides_as_far_over_flush_cubes_as_over_one_slab() {
    for (shape, degrees) in [(Shape::Sphere, 15.0_f32), (Shape::Cube, 40.0)] {
        let rotation = Quat::from_rotation_z(-degrees.to_radians());
        let on_ramp =
            |block: Block| Block { rotation, position: Vec3::Y * 25.0 + rotation * block.position, ..block };
        let cubes = (0..30).map(|along| slab([along as f32, 0.0, 3.0], [1.0; 3]));
        let ramps = [slab([14.5, 0.0, 0.0], [30.0, 1.0, 1.0])].into_iter().chain(cubes);
        let riders = [0.0, 3.0].map(|z| solid(shape, Silver, [0.0, 0.8, z], [0.6; 3]));
        let blocks = Vec::from_iter(ramps.chain(riders).map(on_ramp));
        let pins = (0..31).map(|index| joint(JointKind::Pin, None, index, blocks[index].position)).collect();
        let blocks = after(4.0, blocks, pins);
        let [smooth, seamed] = [31, 32].map(|index| blocks[index].position.x);
        assert!(smooth > 8.0 && (seamed / smooth - 1.0).abs() < 0.02, "{shape}: {smooth} {seamed}");
    }
}

#[test]
fn a_motor_turns_as_fast_as_a_level_may_ask() {
    let motor = Motor { speed: Some(3570.0), ..default() };
    let hinge = Joint { motor, axis: Vec3::Z, ..joint(JointKind::Hinge, None, 0, Vec3::Y * 5.0) };
    let angle = |seconds| {
        (after(seconds, vec![slab([0.0, 5.0, 0.0], [2.0, 0.2, 0.2])], vec![hinge])[0].rotation * Vec3::X).xy()
    };
    let turned = angle(1.0).angle_to(angle(2.0)).to_degrees();
    assert!((turned + 30.0).abs() < 3.0, "{turned}");
}

#[test]
fn a_block_of_gold_rests_on_a_stack_of_thin_thatch() {
    let mats =
        (0..3).map(|layer| solid(Shape::Cube, Thatch, [0.0, 0.1 + 0.2 * layer as f32, 0.0], [1.0, 0.2, 1.0]));
    let blocks =
        after(4.0, mats.chain([solid(Shape::Cube, Gold, [0.0, 1.6, 0.0], [2.0; 3])]).collect(), Vec::new());
    assert!((blocks[3].position.y - 1.6).abs() < 0.05, "{blocks:?}");
}

#[test]
fn a_bronze_hull_floats_on_the_air_in_it_but_not_with_a_side_missing() {
    let sea = Land::default().sea_level();
    let plates = [
        ([0.0, 0.0, 0.0], [4.0, 0.03, 6.0]),
        ([-2.0, 0.9, 0.0], [0.03, 1.8, 6.0]),
        ([2.0, 0.9, 0.0], [0.03, 1.8, 6.0]),
        ([0.0, 0.9, -3.0], [4.0, 1.8, 0.03]),
        ([0.0, 0.9, 3.0], [4.0, 1.8, 0.03]),
    ];
    let plate = |&(position, scale): &([f32; 3], [f32; 3])| Block {
        group: Some(GroupId(1)),
        ..solid(Shape::Cube, Bronze, position, scale).moved(Vec3::new(0.0, sea, -165.0))
    };
    let draught = |count: usize| {
        sea - after_on(Level::empty("Sea"), 10.0, plates[..count].iter().map(plate).collect(), Vec::new())[0]
            .position
            .y
    };
    // The plates weigh 15.3 tonnes, and the hull covers 24 square metres.
    assert!((draught(5) - 0.64).abs() < 0.3 && draught(4) > 4.0, "{} {}", draught(5), draught(4));
}
