//! Placing and carrying props, sitting on them, and how they go with houses, gravity, copying and the land.

use bevy::input::keyboard::KeyCode::*;
use bevy::input::mouse::MouseButton::{Left, Right};
use bevy::prelude::*;

use super::pictures::render;
use super::player::Player;
use crate::build::land::tests::hill;
use crate::build::laying::room_tests::furniture;
use crate::build::laying::tests::{built, house, pond, prop, shut};
use crate::build::structure::{Form, Prop, PropKind, PropKind::*, Structure};
use crate::build::{Build, Edit};
use crate::files::Level;
use crate::game::modes::Seat;
use crate::tools::{Ghost, Handles, Tool, ToolOptions};

impl Player {
    fn props(&self) -> Vec<Prop> {
        self.structures().iter().filter_map(Structure::prop).cloned().collect()
    }

    fn put_prop(&mut self, kind: PropKind, target: [f32; 3]) {
        self.take_tool(Tool::Props);
        while self.get::<ToolOptions>().props.kind != kind {
            self.wheel(-1.0);
        }
        self.place_at(target);
    }
}

fn empty_house() -> Structure {
    shut(house(0.0, 0.0, 0.0, [8.0, 3.0, 6.0]))
}

fn assert_at(prop: &Prop, position: [f32; 3], yaw: f32) {
    let turn = (prop.place.yaw - yaw + 180.0).rem_euclid(360.0) - 180.0;
    assert!(prop.place.position.abs_diff_eq(position.into(), 0.06) && turn.abs() < 2.0, "{prop:?}");
}

#[test]
fn a_bookcase_backs_onto_a_wall_a_chair_faces_its_table_and_a_jug_stands_on_it() {
    let mut player = Player::with([empty_house()]);
    player.stand([0.0, 1.7, 2.2], [0.0; 3]);
    player.put_prop(Table, [0.0, 0.08, -0.5]);
    player.put_prop(Chair, [1.15, 0.08, -0.5]);
    player.put_prop(Bookcase, [-3.2, 0.08, 1.0]);
    player.put_prop(Picture, [0.0, 0.08, 1.2]);
    assert!(player.was_told("hangs on a wall"));
    player.put_prop(Jug, [0.3, 0.84, -0.25]);
    let props = player.props();
    assert_at(&props[0], [0.0, 0.08, -0.5], 0.0);
    assert_at(&props[1], [1.15, 0.08, -0.5], 270.0);
    assert_at(&props[2], [-3.5, 0.08, 1.0], 90.0);
    assert_at(&props[3], [0.3, 0.84, -0.25], 0.0);
    assert_eq!(player.restart().props(), props);
}

#[test]
fn bunting_hangs_between_two_clicks_a_boat_floats_and_the_mirror_doubles_both() {
    let mut player = Player::with([pond(&[[-9.0, -14.0], [9.0, -14.0], [9.0, -6.0], [-9.0, -6.0]])]);
    player.stand([0.0, 9.0, 8.0], [0.0; 3]);
    player.tap(KeyH);
    player.put_prop(Bunting, [2.0, 0.0, 0.0]);
    player.place_at([7.0, 0.0, 1.0]);
    player.put_prop(RowingBoat, [4.0, -0.3, -10.0]);
    let props = player.props();
    let ends = Vec::from_iter(props[..2].iter().map(|own| own.place.to_world(own.span).round().to_array()));
    assert_eq!(ends, [[7.0, 2.0, 1.0], [-7.0, 2.0, 1.0]]);
    assert!(
        props.len() == 4 && props[2..].iter().all(|boat| (boat.place.position.y + 0.43).abs() < 0.05),
        "{props:?}"
    );
}

#[test]
fn props_move_with_their_house_and_their_table_and_undo_puts_all_back() {
    let things = [
        empty_house(),
        prop(Table, [2.0, 0.08, 0.0]),
        prop(Jug, [2.4, 0.84, 0.0]),
        prop(Crate, [9.0, 0.0, 0.0]),
    ];
    let mut build = built(things.clone());
    let (id, start) = (build.structures().next().unwrap().0, build.snapshot());
    let props = |build: &Build| Vec::from_iter(build.structures().filter_map(|(_, own)| own.prop().cloned()));
    let turned =
        things[0].carried(Isometry3d::new(Vec3::Z * 10.0, Quat::from_rotation_y(90_f32.to_radians())));
    let mut narrow = things[0].clone();
    let Form::House(own) = &mut narrow.form else { unreachable!() };
    own.size.x = 5.0;
    let cases = [
        (Edit::setting([(id, turned)]), [0.0, 0.08, 8.0], [0.0, 0.84, 7.6], 90.0),
        (Edit::setting([(id, narrow)]), [1.45, 0.08, 0.0], [1.85, 0.84, 0.0], 0.0),
        (Edit::shaping(hill(build.land(), Vec2::ZERO, 30.0, 2.0)), [2.0, 2.08, 0.0], [2.4, 2.84, 0.0], 0.0),
    ];
    for (edit, table, jug, yaw) in cases {
        let undo = build.apply(edit).unwrap();
        assert_at(&props(&build)[0], table, yaw);
        assert_at(&props(&build)[1], jug, yaw);
        assert_eq!(props(&build)[2].place.position.xz(), Vec2::X * 9.0);
        build.commit(undo).unwrap();
        assert!(build.snapshot() == start);
    }
}

#[test]
fn a_house_is_copied_and_deleted_with_its_props() {
    let mut player = Player::with([empty_house(), prop(Table, [2.0, 0.08, 0.0])]);
    player.stand([0.0, 12.0, 14.0], [0.0, 1.5, 3.0]);
    player.chord("d");
    player.place_at([14.0, 0.0, 0.0]);
    assert_eq!((player.structures().len(), player.props().len()), (4, 2));
    player.aim_at([0.0, 1.5, 3.0]);
    player.tap(KeyX);
    assert!(player.structures().len() == 2 && player.props()[0].place.position.x > 14.0);
}

#[test]
fn a_houses_own_table_is_deleted_alone_or_carried_off_with_what_is_on_it() {
    let mut player = Player::with([house(0.0, 0.0, 0.0, [8.0, 3.0, 6.0])]);
    let before = furniture(player.get());
    let table = before.iter().find(|own| own.kind.is_table()).unwrap();
    let count = 1 + before.iter().filter(|own| table.bears(own.place.position)).count();
    let [eye, edge] = [1.7, 0.74].map(|y| table.place.to_world(Vec3::new(0.0, y, 0.2 + 0.25 * y)));
    player.stand(eye.into(), edge.into());
    player.tap(KeyX);
    assert!(count > 2 && furniture(player.get()).len() == before.len() - count && player.props().is_empty());
    player.chord("z");
    player.click(Left);
    assert_eq!(furniture(player.get()), before, "a click changes nothing");
    player.button(Left, true);
    player.stand([10.0, 3.0, 10.0], [10.0, 0.0, 6.0]);
    player.frames(2);
    player.button(Left, false);
    let props = player.props();
    assert!(
        props.len() == count
            && props.iter().all(|own| own.place.position.distance(Vec3::new(10.0, 0.0, 6.0)) < 1.1),
        "{props:?}"
    );
    assert_eq!(furniture(player.get()).len(), before.len() - count);
    player.chord("z");
    assert!(player.props().is_empty() && furniture(player.get()) == before);
}

#[test]
fn a_prop_falls_in_one_piece_and_is_kept_as_a_prop_if_it_stands_or_else_as_a_group() {
    let mut player = Player::with([prop(Crate, [4.0, 0.5, 0.0]), prop(Clock, [0.0; 3])]);
    player.stand([0.0, 1.8, 3.0], [0.0, 1.8, 0.0]);
    player.tap(KeyG);
    player.button(Left, true);
    player.aim_at([0.0, 4.0, 0.0]);
    player.wait(0.5);
    player.click(Right);
    player.button(Left, false);
    assert_eq!(player.bodies().len(), 2);
    player.wait(6.0);
    player.tap(Enter);
    assert_eq!(player.props().len(), 1);
    assert_at(&player.props()[0], [4.0, 0.0, 0.0], 0.0);
    let blocks = Vec::from_iter(player.blocks().into_iter().filter(|own| own.position.z < -3.0));
    assert!(blocks.len() > 5 && blocks.iter().all(|own| own.group.is_some() && own.group == blocks[0].group));
}

#[test]
fn painting_a_houses_own_table_paints_that_table_and_not_the_house() {
    let mut player = Player::with([house(0.0, 0.0, 0.0, [7.0, 3.0, 5.0])]);
    let palette = player.structures()[0].palette;
    let table = furniture(player.get()).into_iter().find(|own| own.kind.is_table()).unwrap();
    let [eye, edge] = [1.7, 0.74].map(|y| table.place.to_world(Vec3::new(0.0, y, 0.2 + 0.25 * y)));
    player.take_tool(Tool::Paint);
    player.stand(eye.into(), edge.into());
    player.click(Right);
    let painted = Vec::from_iter(player.blocks().into_iter().filter(|own| own.material() == default()));
    assert!(!painted.is_empty() && painted.iter().all(|own| own.position.distance(edge) < 1.5));
    assert_eq!(player.structures()[0].palette, palette);
}

#[test]
fn a_walker_sits_on_a_bench_and_stands_up_again() {
    let mut player = Player::with([prop(Bench, [0.0; 3])]);
    player.start_walking([0.0, 1.8]);
    player.aim_at([0.0, 0.46, 0.02]);
    player.tap(KeyE);
    player.wait(1.0);
    assert!(player.state::<Seat>() == Seat::Taken && player.eye().position.abs_diff_eq(Vec3::Y * 1.18, 0.05));
    assert!(player.eye().ray().direction.z > 0.9);
    player.tap(KeyE);
    assert!(player.state::<Seat>() == Seat::Empty && player.walk_to([0.0, 5.0]));
}

#[test]
fn the_empty_hand_shows_nothing_and_changes_nothing() {
    let mut player = Player::with([empty_house()]);
    player.take_tool(Tool::Hand);
    player.stand([0.0, 4.0, 12.0], [0.0, 1.5, 3.0]);
    let before = player.blocks();
    player.click(Right);
    player.button(Left, true);
    player.aim_at([5.0, 1.5, 3.0]);
    player.button(Left, false);
    player.aim_at([0.0, 1.5, 3.0]);
    assert!(
        player.blocks() == before
            && player.get::<Ghost>().0.is_empty()
            && player.get::<Handles>().list.is_empty()
    );
}

#[test]
fn a_furnished_room_is_bright_at_night_on_every_quality() {
    let mut level = Level::empty("Room");
    level.build.apply(Edit::adding([house(0.0, 0.0, 0.0, [7.0, 3.0, 5.0])])).unwrap();
    for quality in ["low", "medium", "high"] {
        let view = format!("--eye=1.5,1.6,0.3 --target=-3,1.2,0 --sun 0,-25 --quality {quality}");
        let brightness = render(&level, &view).brightness();
        assert!(brightness > 70.0, "{quality}: {brightness}");
    }
}
