//! Sails and doors on other things: driven about, let fall, copied and kept as prefabs.

use bevy::input::keyboard::KeyCode::*;
use bevy::prelude::*;

use super::machines::slab;
use super::player::Player;
use crate::build::laying::tests::{house, plain};
use crate::build::{Build, Control, Id, Thing};
use crate::files::library;
use crate::physics::Body;
use crate::platform::Folders;
use crate::session::Request;
use crate::tools::{Additions, ReadyPart, Selection, Stamp};

fn with_sails_on(things: impl IntoIterator<Item = impl Into<Thing>>) -> Player {
    let mut player = Player::with(things);
    player.put_on(ReadyPart::Sails, [1.0, 2.0, 12.0], [1.0, 5.4, 2.0]);
    player
}

/// Counts the blocks that are not drawn at all: neither at rest, nor moving by themselves, nor as a body.
fn unseen_blocks(player: &mut Player) -> usize {
    let world = player.app.world_mut();
    let falling: usize = world.query::<&Body>().iter(world).map(|body| body.ids.len()).sum();
    let build = world.resource::<Build>();
    let everywhere = crate::build::Bounds::around(Vec3::ZERO, Vec3::splat(200.0));
    let still: usize = build.chunks_touching(everywhere).iter().map(|(_, chunk)| chunk.still().count()).sum();
    build.blocks().count() - still - falling - build.movers().map(|mover| mover.ids.len()).sum::<usize>()
}

#[test]
fn sails_on_a_mast_that_was_built_onto_a_cart_drive_off_with_it() {
    let mut player = Player::with_cart();
    let deck = player.blocks()[0].position.y + 0.5;
    player.add([slab([0.0, deck + 3.0, -1.5], [0.4, 6.0, 0.4])]);
    player.put_on(ReadyPart::Sails, [0.0, deck + 5.6, -9.0], [0.0, deck + 5.6, -1.5]);
    assert!(player.joints()[5].base.is_some());
    player.stand([0.0, 5.0, 3.0], [0.0, deck, 0.0]);
    player.tap(KeyE);
    player.hold(&[KeyW], 2.0);
    assert!(player.ride().0.z < -4.0, "{}", player.ride().0);
    assert_eq!(unseen_blocks(&mut player), 0);
}

#[test]
fn sails_fall_with_the_house_that_is_aimed_at_and_show_while_only_their_hub_is_held() {
    let village = (0..12).map(|index| plain(house(index as f32 * 8.0, 0.0, 0.0, [6.0, 6.0, 4.0])));
    let mut player = with_sails_on(village);
    player.aim_at([-2.5, 0.4, 2.0]);
    player.tap(KeyG);
    assert!(player.was_told("Down comes this house") && player.get::<Build>().movers().count() == 0);
    assert_eq!(unseen_blocks(&mut player), 0);
    player.tap(KeyG);
    assert_eq!(player.get::<Build>().movers().count(), 1);

    let mut player = with_sails_on([slab([1.0, 3.0, 1.5], [1.0, 6.0, 1.0])]);
    player.aim_at(player.joints()[0].position.into());
    player.tap_all(&[(ShiftLeft, ""), (KeyG, "")]);
    player.tap(KeyG);
    assert!(player.is_simulating() && player.get::<Build>().movers().count() == 1);
    assert_eq!(unseen_blocks(&mut player), 0);
}

#[test]
fn a_prefab_of_sails_turns_on_what_it_is_put_on() {
    let mut player = with_sails_on([1.0, 21.0].map(|x| slab([x, 8.0, 1.5], [14.0, 16.0, 1.0])));
    player.select_at(player.joints()[0].position.into());
    player.request(Request::SavePrefab("Sails".into()));
    let builds = library::list(&player.get::<Folders>().builds());
    player.request(Request::Import(builds.into_iter().find(|build| build.name == "Sails").unwrap().path));
    player.stand([21.0, 8.0, 12.0], [21.0, 8.0, 2.0]);
    player.place_at([21.0, 8.0, 2.0]);
    let (joints, build) = (player.joints(), player.get::<Build>());
    assert_eq!(build.get(joints[1].base.unwrap()).unwrap().position.x, 21.0);
    assert!(joints[1].motor == joints[0].motor && build.movers().count() == 2);
}

#[test]
fn a_copy_of_a_door_still_opens_on_bare_ground() {
    let mut player = Player::with([slab([0.5, 0.1, 0.5], [4.0, 0.2, 4.0])]);
    player.put_on(ReadyPart::Door, [0.5, 3.0, 6.0], [0.5, 0.2, 0.5]);
    let (mut build, hinge) = (player.get::<Build>().clone(), player.joints()[0]);
    let door = Stamp::copy(build.linked_with(hinge.part), &build).unwrap();
    build.apply(Additions::of(&[(door, Vec3::X * 9.0)], &build).into_edit(&build)).unwrap();
    let (_, copy) = build.joints().nth(1).unwrap();
    assert!(hinge.base.is_some() && copy.base.is_none() && copy.motor.control == Control::Door);
}

#[test]
fn too_many_loose_blocks_to_pin_are_not_called_pinned() {
    let mut player =
        Player::with((0..1024).map(|cell| slab([(cell % 32) as f32, 0.5, (cell / 32) as f32], [1.0; 3])));
    player.app.world_mut().resource_scope(|world, mut selection: Mut<Selection>| {
        selection.add((2..1026).map(Id::nth), world.resource())
    });
    player.tap_all(&[(ShiftLeft, ""), (KeyG, "")]);
    assert!(player.was_told("Group them first") && !player.was_told("Pinned") && player.joints().is_empty());
}
