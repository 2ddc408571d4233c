//! Handles and the other exact tools, on blocks and on structures.

use bevy::input::keyboard::KeyCode::*;
use bevy::input::mouse::MouseButton::{Left, Middle, Right};
use bevy::prelude::*;

use super::player::Player;
use crate::build::land::Land;
use crate::build::laying::tests::{house, wall};
use crate::build::structure::*;
use crate::build::tests::cube;
use crate::build::{self, Block, Build, Rgb, Thing};
use crate::tools::{Handle, Handles, Motion, Rearrangement};

impl Player {
    /// The handle of that name that is farthest toward a direction.
    fn handle(&self, name: &str, toward: Vec3) -> Handle {
        let named = self.get::<Handles>().list.iter().filter(|handle| handle.grip.name() == name);
        *named
            .max_by(|a, b| a.at.dot(toward).total_cmp(&b.at.dot(toward)))
            .unwrap_or_else(|| panic!("no {name} handle"))
    }

    /// Drags it by `offset` in several steps, and returns the measure that was shown.
    fn pull(&mut self, handle: Handle, offset: Vec3) -> String {
        self.aim_at(handle.at.into());
        self.button(Left, true);
        (1..=3).for_each(|step| self.aim_at((handle.at + offset * step as f32 / 3.0).into()));
        let measure = self.get::<Handles>().measure.clone().unwrap();
        self.button(Left, false);
        measure
    }

    pub fn pull_named(&mut self, aimed: [f32; 3], name: &str, offset: [f32; 3]) -> String {
        self.aim_at(aimed);
        self.pull(self.handle(name, offset.into()), offset.into())
    }

    /// Drags the selection's level ring round.
    pub fn turn_selection(&mut self, radians: f32) -> String {
        let is_level = |handle: &&Handle| matches!(handle.motion, Motion::Around { axis: Vec3::Y, .. });
        let ring = *self.get::<Handles>().list.iter().find(is_level).unwrap();
        let Motion::Around { centre, .. } = ring.motion else { unreachable!() };
        self.pull(ring, centre + Quat::from_rotation_y(radians) * (ring.at - centre) - ring.at)
    }

    fn with_cottage() -> Self {
        let mut player = Self::with([house(0.0, 0.0, 0.0, [6.0, 3.0, 4.0])]);
        player.stand([5.0, 6.0, 13.0], [0.0, 2.0, 2.0]);
        player
    }
}

#[test]
fn a_side_of_a_house_is_dragged_live_with_its_measure_as_one_undo_step() {
    let mut player = Player::with_cottage();
    let before = player.blocks().len();
    assert_eq!(player.pull_named([0.0, 3.5, 1.0], "side", [2.1, 0.0, 0.0]), "8 m × 4 m");
    assert_eq!(
        (player.house(0).size.x, player.house(0).place.position.x),
        (8.0, 1.0),
        "the opposite side stays"
    );
    assert!(player.blocks().len() > before);
    player.chord("z");
    assert_eq!((player.house(0).size.x, player.blocks().len()), (6.0, before));
}

#[test]
fn a_house_has_handles_for_its_corners_height_roof_turn_and_lift() {
    let (mut player, roof) = (Player::with_cottage(), [0.0, 3.5, 1.0]);
    player.pull_named(roof, "roof", [0.0, 1.5, 0.0]);
    assert_eq!(player.house(0).pitch, 60.0);
    assert_eq!(player.pull_named(roof, "height", [0.0, 2.5, 0.0]), "5.5 m");
    assert_eq!(player.pull_named(roof, "corner", [1.0, 0.0, 2.0]), "7 m × 6 m");
    assert_eq!(player.pull_named(roof, "lift", [0.0, 1.0, 0.0]), "1 m up");
    player.aim_at(roof);
    let turn = player.handle("turn", Vec3::X);
    let Motion::Around { centre, .. } = turn.motion else { panic!("a ring") };
    player.pull(turn, centre + Quat::from_rotation_y(0.55) * (turn.at - centre) - turn.at);
    assert_eq!(player.house(0).place.yaw, 30.0);
}

#[test]
fn a_tower_has_handles_for_its_radius_and_taper_and_a_wall_for_its_points() {
    let tower = Structure::new(Form::Tower(Tower::new(default(), 2.0, 6.0)));
    let mut player =
        Player::with([tower, wall(&[[6.0, 0.0, 4.0], [14.0, 0.0, 4.0]], 2.0, WallStyle::Masonry)]);
    player.stand([0.0, 6.0, 16.0], [0.0; 3]);
    assert_eq!(player.pull_named([0.0, 3.0, 2.0], "radius", [0.5, 0.0, 0.0]), "2.5 m");
    assert_eq!(player.pull_named([0.0, 3.0, 2.0], "taper", [-0.5, 0.0, 0.0]), "2 m at the top");
    player.pull_named([10.0, 1.0, 4.0], "point", [1.0, 0.0, 3.0]);
    assert_eq!(player.structures()[1].points(), [Vec3::new(6.0, 0.0, 4.0), Vec3::new(15.0, 0.0, 7.0)]);
}

#[test]
fn a_handle_shapes_the_mirror_image_too_and_undo_cancels_the_drag() {
    let right = house(6.0, 0.0, 0.0, [4.0, 3.0, 4.0]);
    let mut player = Player::with([right.clone(), right.mirrored(Vec3::new(-1.0, 1.0, 1.0))]);
    player.tap(KeyH);
    player.stand([9.0, 6.0, 13.0], [6.0, 3.5, 1.0]);
    let side = player.handle("side", Vec3::X);
    player.aim_at(side.at.into());
    player.button(Left, true);
    player.aim_at((side.at + Vec3::X * 2.0).into());
    assert_eq!([0, 1].map(|index| player.house(index).place.position.x), [7.0, -7.0]);
    player.chord("z");
    player.button(Left, false);
    assert_eq!(player.structures()[0], right);
}

#[test]
fn a_selection_is_moved_resized_and_turned_by_handles_that_snap_to_neighbours() {
    let mut player =
        Player::with([cube(0.5, 0.5, 0.5), Block { scale: Vec3::splat(0.6), ..cube(3.7, 0.3, 0.5) }]);
    player.stand([2.5, 4.0, 7.0], [0.0; 3]);
    player.select_at([0.5, 0.5, 0.5]);
    assert_eq!(player.pull(player.handle("move", Vec3::NEG_X), Vec3::X * -1.8), "2 m");
    assert_eq!(player.positions()[0], [-1.5, 0.5, 0.5]);
    player.tap(KeyB);
    assert_eq!(player.pull(player.handle("resize", Vec3::X), Vec3::X * 4.3), "5.4 m");
    let bounds = player.blocks()[0].bounds();
    assert!(
        (bounds.min.x + 2.0).abs() < 1e-4 && (bounds.max.x - 3.4).abs() < 1e-4,
        "it meets the neighbour: {bounds:?}"
    );
    player.tap(KeyB);
    assert_eq!(player.turn_selection(-0.8), "-45°");
    assert!(player.blocks()[0].rotation.abs_diff_eq(Quat::from_rotation_y(-45_f32.to_radians()), 1e-4));
}

#[test]
fn nudging_goes_by_the_view_and_by_the_grid_and_never_onto_another() {
    let mut player = Player::with([
        Thing::from(cube(0.5, 0.5, 0.5)),
        cube(0.5, 1.5, -1.5).into(),
        house(9.0, 0.0, 9.0, [4.0, 3.0, 4.0]).into(),
    ]);
    player.stand([6.0, 3.0, 1.0], [0.0; 3]);
    player.select_at([0.5, 0.5, 0.5]);
    player.tap(PageUp);
    (0..2).for_each(|_| player.tap_all(&[(ControlLeft, ""), (ArrowRight, "")]));
    assert!(player.positions()[0] == [0.5, 1.5, -0.5] && player.was_told("already"));
    player.select_at([9.0, 3.5, 8.0]);
    player.tap(PageUp);
    assert_eq!(player.house(0).place.position.y, 1.0);
}

#[test]
fn typed_numbers_reach_the_smallest_and_largest_sizes_of_a_file() {
    let mut player = Player::with([cube(0.5, 0.5, 0.5)]);
    let id = player.get::<crate::tools::Aim>().block().unwrap();
    let own = [Thing::from(cube(0.5, 0.5, 0.5))];
    for size in [*Block::SCALES.start(), *Block::SCALES.end()] {
        let changed = crate::tools::OwnBox::of(&own).unwrap().resized(&own, 2, Vec3::ZERO, size);
        player.app.world_mut().write_message(Rearrangement { ids: vec![id], changed, step: None });
        player.frames(1);
        assert_eq!(player.get::<Build>().get(id).unwrap().scale, Vec3::new(1.0, 1.0, size));
    }
}

#[test]
fn repeating_gives_a_row_to_the_aim_or_a_ring_around_it() {
    let mut player = Player::with([cube(0.5, 0.5, 0.5)]);
    player.chord("r");
    player.wheel(-1.0);
    player.place_at([6.6, 0.0, 0.5]);
    assert_eq!(player.positions(), [0.5, 3.5, 6.5].map(|x| [x, 0.5, 0.5]));
    player.chord("z");
    player.aim_at([0.5, 0.5, 0.5]);
    player.chord("r");
    player.tap(KeyB);
    player.aim_at([4.5, 0.0, 0.5]);
    assert_eq!((player.get::<crate::tools::Ghost>().0.len(), player.blocks().len()), (5, 1));
    player.click(Right);
    let centre = Vec3::new(4.5, 0.5, 0.5);
    let faces_centre =
        |block: &Block| (block.position + block.rotation * Vec3::X * 4.0).abs_diff_eq(centre, 1e-3);
    assert!(
        player.blocks().iter().filter(|block| faces_centre(block)).count() >= 5 && player.blocks().len() == 6
    );
}

#[test]
fn a_row_of_towers_climbs_the_hill_that_it_is_on() {
    let tower = Tower::new(
        Placement {
            position: Vec3::new(-30.0, Land::default().height(Vec2::new(-30.0, -40.0)), -40.0),
            ..default()
        },
        1.0,
        3.0,
    );
    let foot = tower.place.position;
    let mut player = Player::with([Structure::new(Form::Tower(tower))]);
    player.stand((foot + Vec3::new(0.0, 20.0, 3.0)).into(), (foot + Vec3::Y * 3.0).into());
    player.chord("r");
    player.place_at((foot + Vec3::new(-24.0, 0.0, -18.0)).into());
    let feet: Vec<_> = player.structures().iter().map(|tower| tower.placement().unwrap().position).collect();
    assert!(feet.len() == 4 && (feet[3].y - foot.y).abs() > 1.0, "{feet:?}");
    assert!(player.structures()[1..].iter().all(|copy| Land::default().depth(copy).abs() < 0.05), "{feet:?}");
}

#[test]
fn in_the_menu_the_aim_stays_with_what_its_numbers_move() {
    let mut player = Player::with([cube(0.5, 0.5, 0.5), cube(0.5, 0.5, -1.5)]);
    player.stand([0.5, 0.6, 5.0], [0.5, 0.5, 0.5]);
    let aimed = |player: &Player| player.get::<crate::tools::Aim>().block().unwrap();
    let first = aimed(&player);
    player.tap(Escape);
    let changed = vec![cube(5.5, 0.5, 0.5).into()];
    player.app.world_mut().write_message(Rearrangement { ids: vec![first], changed, step: None });
    player.frames(3);
    assert!(player.positions()[0] == [5.5, 0.5, 0.5] && aimed(&player) == first);
}

#[test]
fn picking_with_shift_takes_the_turn_the_size_and_the_colour() {
    let odd = Block {
        rotation: Quat::from_rotation_y(0.3),
        scale: Vec3::new(0.37, 2.0, 1.1),
        ..cube(0.5, 1.0, 0.5)
    };
    let odd = odd.painted(build::Paint::new(build::Material::Wood, Rgb::hex(0x336699)));
    let mut player = Player::with([odd.clone()]);
    player.key(ShiftLeft, "", true);
    player.click(Middle);
    player.key(ShiftLeft, "", false);
    player.place_at([4.0, 0.0, 1.0]);
    assert_eq!(Block { position: odd.position, ..player.blocks()[1].clone() }, odd);
}

#[test]
fn a_row_of_walls_does_not_overlap_itself() {
    let mut player = Player::with([wall(&[[-4.0, 0.0, 0.0], [4.0, 0.0, 0.0]], 2.0, WallStyle::Masonry)]);
    player.stand([0.0, 9.0, 12.0], [0.0, 1.0, 0.0]);
    player.chord("r");
    player.place_at([6.0, 0.0, 0.0]);
    assert_eq!(
        Vec::from_iter(player.structures().iter().map(|wall| wall.anchor().x)),
        [-4.0, 4.0, 12.0, 20.0]
    );
}
