//! Carts that are built in another order, added to, copied in parts, turned and kept.

use bevy::input::keyboard::KeyCode::*;
use bevy::prelude::*;

use super::machines::slab;
use super::player::Player;
use crate::build::{Block, Build, Control, Edit, GroupId, JointKind};
use crate::files::{Builtin, Source};
use crate::physics::Body;
use crate::session::Request;
use crate::tools::{Additions, ReadyPart, Stamp};

impl Player {
    pub fn add(&mut self, blocks: impl IntoIterator<Item = Block>) {
        self.app.world_mut().resource_mut::<Build>().apply(Edit::adding(blocks)).unwrap();
        self.frames(1);
    }

    /// Returns the height of the centre of the first block, which is in the cart's body.
    fn deck_height(&self) -> f32 {
        self.blocks()[0].position.y
    }
}

#[test]
fn a_body_that_is_lengthened_between_its_wheels_is_one_cart() {
    let mut player = Player::with_cart();
    let y = player.deck_height();
    player.add([1.5, 2.5].map(|z| slab([0.5, y, z], [1.0; 3])));
    player.put_on(ReadyPart::Wheel, [6.0, 1.5, 2.5], [1.0, y, 2.5]);
    let (joints, build) = (player.joints(), player.get::<Build>());
    let body = build.rigid_with(joints[0].base.unwrap());
    assert!(
        joints.len() == 6
            && body.len() == 8
            && joints.iter().all(|joint| body.contains(&joint.base.unwrap()))
    );
}

#[test]
fn a_bumper_and_a_group_on_the_deck_come_along_but_a_wall_or_a_jetty_that_it_touches_stays() {
    for case in 0..3 {
        let mut player = Player::with_cart();
        let y = player.deck_height();
        let chest =
            [1.0, 2.0].map(|up| Block { group: Some(GroupId(900)), ..slab([0.5, y + up, -1.5], [1.0; 3]) });
        let bumper = slab([0.0, y, -2.5], [2.0, 0.4, 1.0]);
        let wall = vec![slab([0.0, 1.0, -2.5], [1.0, 2.0, 1.0])];
        let jetty = Vec::from_iter((0..5).map(|along| slab([0.0, y, -2.5 - along as f32], [1.0, 0.2, 1.0])));
        let added = [[&chest[..], &[bumper]].concat(), wall, jetty][case].clone();
        player.add(added.clone());
        player.sit_in(0);
        let world = player.app.world_mut();
        let mut bodies = world.query::<&Body>();
        let lifted = bodies.iter(world).flat_map(|body| &body.blocks).filter(|block| added.contains(block));
        assert_eq!(lifted.count(), [3, 0, 0][case]);
    }
}

#[test]
fn keeping_in_the_middle_of_a_turn_leaves_the_axles_straight() {
    let mut player = Player::with_cart();
    player.sit_in(0);
    player.key(KeyA, "a", true);
    player.hold(&[KeyW], 1.0);
    player.tap(Enter);
    assert!(!player.is_simulating());
    let joints = player.joints();
    let ahead = joints.iter().find(|joint| joint.kind == JointKind::Seat).unwrap().direction();
    assert!(ahead.x.abs() > 0.1, "it has turned: {ahead}");
    for wheel in joints.iter().filter(|joint| joint.motor.control == Control::Wheel) {
        assert!(wheel.direction().dot(ahead).abs() < 0.01, "{wheel:?}");
    }
}

#[test]
fn a_copy_of_a_wheel_is_joined_to_what_it_is_put_on() {
    let player = Player::with_cart();
    let (mut build, axle) = (player.get::<Build>().clone(), player.joints()[0]);
    let wheel = Stamp::copy(build.linked_with(axle.part), &build).unwrap();
    for (offset, count) in [(Vec3::Z * 20.0, 5), (Vec3::Z, 6)] {
        build.apply(Additions::of(&[(wheel.clone(), offset)], &build).into_edit(&build)).unwrap();
        assert_eq!(build.joints().len(), count);
    }
    let (_, copy) = build.joints().last().unwrap();
    assert!(copy.motor == axle.motor && build.rigid_with(axle.base.unwrap()).contains(&copy.base.unwrap()));
}

#[test]
fn the_turn_handle_takes_the_wheels_round_with_a_body_of_plain_cubes() {
    let mut player = Player::with_cart();
    let axle = player.joints()[0];
    player.stand([0.0, 9.0, -7.0], [0.3, 1.36, -1.5]);
    player.select_at([0.3, 1.36, -1.5]);
    (0..2).for_each(|_| player.tap(KeyB));
    assert_eq!(player.turn_selection(1.57), "90°");
    let turned = player.joints()[0];
    assert!(turned.axis.dot(axle.axis).abs() < 1e-3, "{turned:?}");
}

#[test]
fn a_level_that_is_opened_from_a_seat_has_its_own_camera() {
    let mut player = Player::with_cart();
    player.sit_in(0);
    player.request(Request::Open(Source::Builtin(Builtin::Arch)));
    player.frames(3);
    assert!(player.eye().position.distance(Builtin::Arch.level().header.camera.unwrap().eye) < 0.01);
}
