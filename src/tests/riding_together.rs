//! Gravity that the host runs for everyone, and carts with more than one rider.

use bevy::input::keyboard::KeyCode::*;
use bevy::input::mouse::MouseButton::{Left, Right};
use bevy::prelude::*;

use super::party::Party;
use super::player::Player;
use crate::build::laying::tests::house;
use crate::build::tests::cube;
use crate::build::{Edit, JointKind};
use crate::game::modes::Seat;
use crate::physics::Body;
use crate::together::tests::saved;
use crate::tools::commands::gravity::Run;

impl Party {
    fn board(&mut self, who: usize, seat: Vec3) {
        self[who].stand((seat + Vec3::new(0.5, 3.0, -0.5)).into(), seat.into());
        self[who].tap(KeyE);
        self.frames(40);
        assert_eq!(self[who].state::<Seat>(), Seat::Taken, "{:?}", self[who].notices);
    }
}

#[test]
fn a_guest_drives_and_a_friend_rides_along_smoothly_until_the_driver_gets_out() {
    let mut party = Party::around(Player::with_cart(), 2);
    party.wires().delays = [1, 3];
    let seat = party[0].joints().into_iter().find(|joint| joint.kind == JointKind::Seat).unwrap().position;
    party.board(1, seat);
    party.frames(60);
    let seat = party[1].ride().0;
    party.board(2, seat);
    // The host has paused, and the passenger's keys do nothing.
    party[0].tap(Escape);
    party[1].key(KeyW, "w", true);
    party[2].key(KeyS, "s", true);
    party.frames(100);
    let mut places = Vec::new();
    for _ in 0..30 {
        party.frames(1);
        places.push(party[2].ride().0);
    }
    let steps = Vec::from_iter(places.windows(2).map(|pair| pair[0].distance(pair[1])));
    assert!(places[29].distance(seat) > 5.0 && party[1].ride().0.distance(places[29]) < 0.5, "{places:?}");
    assert!(
        steps[0] > 0.05 && steps.windows(2).all(|pair| (pair[1] / pair[0] - 1.0).abs() < 0.25),
        "{steps:?}"
    );
    assert!(party[2].eye().position.distance(places[29]) < 9.0);

    party[1].tap(KeyE);
    party.frames(200);
    assert!(
        party[2].ride().0.distance(seat) < places[29].distance(seat),
        "the passenger has taken over, and reverses"
    );
    party[2].tap(KeyG);
    party.frames(20);
    assert!(party.iter().all(|player| !player.is_simulating() && player.state::<Seat>() == Seat::Empty));
}

#[test]
fn a_guest_brings_a_house_down_a_latecomer_sees_the_rubble_and_keeping_it_is_the_guests_own_step() {
    let mut party = Party::around(Player::with([house(0.0, 0.0, -4.0, [4.0, 3.0, 4.0])]), 1);
    let whole = saved(party[0].build());
    party[1].stand([0.0, 2.0, 6.0], [1.4, 2.4, -2.0]);
    party[1].tap(KeyG);
    party.frames(120);
    party.add(Player::new());
    party.join(2);
    party.settle();
    party.frames(300);
    let falling = |player: &mut Player| {
        let world = player.app.world_mut();
        let bodies = Vec::from_iter(
            world
                .query::<(&Body, &Transform)>()
                .iter(world)
                .map(|(body, at)| (body.ids.len(), at.translation)),
        );
        (
            bodies.len(),
            bodies.iter().map(|body| body.0).sum::<usize>(),
            bodies.iter().map(|body| body.1).sum::<Vec3>() / bodies.len() as f32,
        )
    };
    let [host, guest, late] = [0, 1, 2].map(|who| falling(&mut party[who]));
    assert!(
        host.0 > 5
            && [guest, late]
                .iter()
                .all(|seen| (seen.0, seen.1) == (host.0, host.1) && seen.2.distance(host.2) < 0.05),
        "{host:?} {guest:?} {late:?}"
    );

    party[1].tap(Enter);
    party.frames(10);
    party.settle();
    assert!(party.iter().all(|player| player.structures().is_empty() && !player.build().any_lifted()));
    party[0].chord("z");
    assert!(party[0].was_told("Nothing to undo"));
    party[1].chord("z");
    party.settle();
    assert_eq!(saved(party[2].build()), whole);
}

#[test]
fn a_guest_carries_a_body_that_nobody_else_can_take_and_throws_it() {
    let mut party = Party::around(Player::with([cube(0.5, 0.5, 0.5)]), 1);
    party[0].tap(KeyG);
    party.frames(30);
    for who in [1, 0] {
        party[who].aim_at([0.5, 0.5, 0.5]);
        party[who].button(Left, true);
        party.frames(10);
    }
    let guest = party[1].writer();
    assert!(
        party
            .iter()
            .all(|player| Vec::from_iter(player.get::<Run>().held.iter().map(|held| held.by)) == [guest])
    );
    party[1].aim_at([0.5, 4.0, 0.5]);
    party.frames(60);
    assert!(party[1].bodies()[0].y > 3.0);
    party[1].click(Right);
    party.frames(40);
    assert!(party[0].bodies()[0].z < -5.0 && party[1].bodies()[0].z < -5.0);
}

#[test]
fn an_edit_that_crosses_the_start_of_a_run_is_taken_back() {
    let mut party = Party::around(Player::with([cube(0.5, 3.5, 0.5)]), 1);
    party.wires().delays = [8, 8];
    party[0].tap(KeyG);
    let block = party[1].first_block();
    party[1].propose(Edit::removing([block]));
    party.frames(90);
    assert!(party[1].was_told("taken back: gravity is on") && party[1].bodies()[0].y < 1.0);
    party[1].tap(KeyG);
    party.frames(30);
    party.settle();
    assert!(party[1].positions() == [[0.5, 3.5, 0.5]] && !party[1].is_simulating());
}
