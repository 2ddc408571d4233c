//! Structures that are dragged, resized, pasted and mirrored where the land is not level.

use bevy::input::keyboard::KeyCode::*;
use bevy::input::mouse::MouseButton::Left;
use bevy::prelude::*;

use super::player::Player;
use crate::build::land::Land;
use crate::build::laying::tests::{house, wall};
use crate::build::structure::{House, Structure, WallStyle};
use crate::build::tests::cube;
use crate::build::{Block, Thing};
use crate::scene::SceneSettings;
use crate::tools::{Aim, DrawKind};

const HILLSIDE: Vec2 = Vec2::new(-48.0, -54.0);
/// A point on the roof that is clear of the handles, relative to the middle of the floor.
const ROOF: Vec3 = Vec3::new(-1.8, 3.5, 1.4);
/// A point on top of a wall that is clear of the handles.
const WALL_TOP: Vec3 = Vec3::new(-1.0, 2.0, 0.0);

fn on_land(at: Vec2) -> Vec3 {
    Vec3::new(at.x, Land::default().height(at), at.y)
}

fn house_on_land(at: Vec2) -> Structure {
    let sunk = house(at.x, 0.0, at.y, [6.0, 3.0, 4.0]);
    sunk.moved(Vec3::Y * Land::default().under(&sunk))
}

fn wall_on_land(middle: Vec2) -> Structure {
    wall(&[-4.0, 0.0, 4.0].map(|x| on_land(middle + Vec2::X * x).into()), 2.0, WallStyle::Masonry)
}

fn assert_bent(wall: &Structure) {
    let points = wall.points();
    assert!(
        points.iter().all(|point| (point.y - Land::default().dry_height(*point)).abs() < 0.01),
        "{points:?}"
    );
    assert!((points[0].y - points[2].y).abs() > 0.1, "the land there is too level for this test: {points:?}");
}

/// Asserts that the house's floor is level with the land at its highest corner, and well above the lowest.
fn assert_on_a_foundation(house: &House) {
    let corners = [[0.5, 0.5], [0.5, -0.5], [-0.5, 0.5], [-0.5, -0.5]];
    let heights = corners
        .map(|[x, z]| Land::default().height(house.place.to_world(house.size * Vec3::new(x, 0.0, z)).xz()));
    let gaps = heights.map(|height| house.place.position.y - height);
    assert!(gaps.iter().all(|&gap| gap > -0.15) && gaps.iter().any(|&gap| gap < 0.3), "{gaps:?}");
    assert!(gaps.iter().any(|&gap| gap > 0.6), "the land there is too level for this test: {gaps:?}");
}

impl Player {
    fn look_down_on(&mut self, point: Vec3) {
        self.stand((point + Vec3::new(2.0, 22.0, 12.0)).into(), point.into());
    }

    fn slide(&mut self, from: Vec3, by: Vec2) {
        self.look_down_on(from);
        let grabbed = self.get::<Aim>().0.unwrap().point;
        self.button(Left, true);
        self.look_down_on(grabbed + Vec3::new(by.x, 0.0, by.y));
        self.button(Left, false);
    }
}

#[test]
fn a_house_that_is_dragged_up_a_hill_and_back_is_never_buried_or_left_high() {
    let mut player = Player::with([house_on_land(Vec2::ZERO)]);
    player.slide(ROOF, HILLSIDE);
    assert_eq!(player.house(0).place.position.xz(), HILLSIDE);
    assert_on_a_foundation(&player.house(0));
    player.slide(player.house(0).place.position + ROOF, -HILLSIDE);
    assert_eq!(player.house(0).place.position, Vec3::ZERO);
}

#[test]
fn dragged_walls_bend_to_the_land() {
    let mut player = Player::with([wall_on_land(Vec2::ZERO), wall_on_land(Vec2::Y * 4.0)]);
    player.slide(WALL_TOP, HILLSIDE);
    assert_eq!(player.structures()[0].points()[0].xz(), HILLSIDE - Vec2::X * 4.0);
    assert_eq!(player.structures()[0].points()[1].xz(), HILLSIDE);
    assert_bent(&player.structures()[0]);

    player.chord("z");
    player.look_down_on(WALL_TOP);
    [4.0, 0.0].into_iter().for_each(|z| player.select_at(WALL_TOP.with_z(z).into()));
    player.slide(WALL_TOP, HILLSIDE);
    assert_eq!(player.structures()[1].points()[0].xz(), HILLSIDE + Vec2::new(-4.0, 4.0));
    player.structures().iter().for_each(assert_bent);
}

#[test]
fn a_pasted_wall_and_its_mirror_image_bend_to_the_land_and_go_together() {
    let mut player = Player::with([wall_on_land(Vec2::ZERO)]);
    player.look_down_on(Vec3::Y * 2.0);
    player.chord("d");
    player.tap(KeyH);
    player.app.world_mut().resource_mut::<SceneSettings>().symmetry.x = HILLSIDE.x + 6.0;
    player.look_down_on(on_land(HILLSIDE));
    player.place_at(on_land(HILLSIDE).into());
    let walls = player.structures();
    assert_eq!(walls.len(), 3);
    walls[1..].iter().for_each(assert_bent);

    player.look_down_on(walls[1].points()[1] + Vec3::Y * 1.5);
    player.tap(KeyX);
    assert_eq!(player.structures().len(), 1);
}

#[test]
fn a_wall_that_is_pasted_on_a_build_stays_up_there() {
    let terrace = Block { scale: Vec3::new(12.0, 3.0, 4.0), ..cube(0.0, 1.5, -8.0) };
    let mut player = Player::with([Thing::from(wall_on_land(Vec2::ZERO)), terrace.into()]);
    player.look_down_on(Vec3::Y * 2.0);
    player.chord("d");
    player.place_at([0.0, 3.0, -8.0]);
    let points = player.structures()[1].points().to_vec();
    assert!(points.iter().all(|point| (point.y - 3.0).abs() < 0.01), "{points:?}");
}

#[test]
fn repeated_walls_bend_to_the_land_in_a_row_or_a_ring_and_not_in_a_stack() {
    for layout in 0..3 {
        let original = wall_on_land(HILLSIDE);
        let mut player = Player::with([original.clone()]);
        player.look_down_on(on_land(HILLSIDE) + Vec3::Y * 1.5);
        player.chord("r");
        (0..layout).for_each(|_| player.tap(KeyB));
        player.place_at(on_land(HILLSIDE + Vec2::Y * 9.0).into());
        let copies = &player.structures()[1..];
        assert!(copies.len() >= 3);
        for copy in copies {
            let rises = Vec::from_iter(
                copy.points().iter().map(|point| point.y - Land::default().height(point.xz())),
            );
            let wanted = if layout == 2 { rises[0].max(2.0) } else { 0.0 };
            assert!(rises.iter().all(|rise| (rise - wanted).abs() < 0.01), "{layout}: {rises:?}");
        }
    }
}

#[test]
fn a_pasted_house_and_a_widened_one_rise_clear_of_the_hill() {
    let mut player = Player::with([house_on_land(Vec2::ZERO)]);
    player.look_down_on(Vec3::Y * 4.0);
    player.chord("d");
    player.look_down_on(on_land(HILLSIDE));
    player.place_at(on_land(HILLSIDE).into());
    assert_on_a_foundation(&player.house(1));

    let (before, roof) = (player.house(1), player.house(1).place.position + ROOF);
    for toward in [Vec3::X, Vec3::NEG_X] {
        player.look_down_on(roof + toward * 8.0);
        player.pull_named(roof.into(), "side", (toward * 3.0).into());
    }
    assert!(player.house(1).size.x > before.size.x + 4.0);
    assert_on_a_foundation(&player.house(1));
}

#[test]
fn a_mirror_image_stands_on_its_own_side_and_still_follows_the_original() {
    let mut player = Player::drawing(DrawKind::House);
    player.tap(KeyH);
    player.app.world_mut().resource_mut::<SceneSettings>().symmetry.x = HILLSIDE.x / 2.0;
    let level = HILLSIDE.with_x(0.0);
    player.look_down_on(on_land(level));
    player.stroke(&[on_land(level).into(), on_land(level + Vec2::new(6.0, 4.0)).into()]);
    assert_on_a_foundation(&player.house(1));
    assert!((player.house(0).place.position.y - player.house(1).place.position.y).abs() > 1.0);

    let drawn_at = player.house(0).place.position.z;
    player.slide(player.house(0).place.position + ROOF, Vec2::Y * 3.0);
    assert_eq!([0, 1].map(|index| player.house(index).place.position.z), [drawn_at + 3.0; 2]);
    assert_on_a_foundation(&player.house(1));
    let gap = |player: &Player| player.house(1).place.position.y - player.house(0).place.position.y;
    let (before, floor) = (gap(&player), player.house(0).place.position.y);
    for _ in 0..2 {
        player.look_down_on(player.house(0).place.position + ROOF);
        player.tap(PageUp);
    }
    assert_eq!((player.house(0).place.position.y, gap(&player)), (floor + 2.0, before));
    player.tap(KeyX);
    assert!(player.structures().is_empty());
}
