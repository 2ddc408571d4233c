//! Each tool, from input events to the build.

use bevy::input::keyboard::KeyCode::*;
use bevy::input::mouse::MouseButton::{Left, Right};
use bevy::math::{Quat, Vec3};
use proptest::prelude::*;

use super::player::Player;
use crate::build::tests::{any_block, cube, seeded};
use crate::build::{Block, Build, Grid, Material, Rgb, Shape};
use crate::tools::{Aim, Fill, Selection, Tool};

impl Player {
    pub fn take_tool(&mut self, tool: Tool) {
        while self.state::<Tool>() != tool {
            self.tap(Tab);
        }
    }

    pub fn select_at(&mut self, target: [f32; 3]) {
        self.take_tool(Tool::Select);
        self.aim_at(target);
        self.click(Left);
    }

    fn drag_out(&mut self, from: [f32; 3], to: [f32; 3]) {
        self.aim_at(from);
        self.button(Right, true);
        self.aim_at(to);
        self.button(Right, false);
    }

    fn selected(&self) -> usize {
        self.get::<Selection>().len()
    }
}

#[test]
fn a_turned_and_scaled_ghost_rests_on_the_ground() {
    for grid in [Grid::One, Grid::Off] {
        let mut player = Player::new();
        player.settings().brush.grid = grid;
        [Equal, Equal, Period, KeyY, KeyN, KeyR, KeyR].into_iter().for_each(|key| player.tap(key));
        player.click(Right);
        let block = &player.blocks()[0];
        assert_eq!(block.scale, Vec3::new(2.0, 3.0, 2.0));
        assert!(block.rotation.abs_diff_eq(Quat::from_rotation_z(30_f32.to_radians()), 1e-5));
        assert!(block.bounds().min.y.abs() < 1e-3);
    }
}

#[test]
fn a_block_can_align_to_a_sloping_face() {
    let slope = Quat::from_rotation_x(0.4);
    let mut player =
        Player::with([Block { rotation: slope, scale: Vec3::new(6.0, 1.0, 6.0), ..cube(0.5, 1.0, 0.5) }]);
    player.tap(KeyZ);
    player.click(Right);
    let [ramp, block] = &player.blocks()[..] else { panic!("two blocks") };
    assert!(block.rotation.abs_diff_eq(slope, 1e-4));
    assert!(((block.position - ramp.position).dot(slope * Vec3::Y) - 1.0).abs() < 1e-3);
}

#[test]
fn the_held_block_turns_freely_with_the_mouse_in_one_undo_step() {
    let mut player = Player::with([cube(0.5, 0.5, 0.5)]);
    [KeyN, KeyN].into_iter().for_each(|key| player.tap(key));
    player.button(Left, true);
    let eye = player.eye();
    player.key(KeyR, "", true);
    player.frames(1);
    (0..2).for_each(|_| player.move_mouse(50.0, 0.0));
    player.key(KeyR, "", false);
    player.button(Left, false);
    assert!(
        player.eye() == eye
            && player.blocks()[0].rotation.abs_diff_eq(Quat::from_rotation_y(30_f32.to_radians()), 1e-4)
    );
    player.chord("z");
    assert_eq!(player.blocks(), [cube(0.5, 0.5, 0.5)]);
}

#[test]
fn lines_walls_rooms_and_boxes_are_dragged_out_with_a_count_as_one_step() {
    let mut player = Player::new();
    player.stand([2.5, 9.0, 9.0], [0.5, 0.0, 0.5]);
    player.take_tool(Tool::Fill);
    // The counts are for a wall, a room, a box, a hollow box and a line, each raised by one notch.
    for expected in [5 * 4, 12 * 4, 15 * 2, 15 * 4 - 6, 5] {
        player.aim_at([0.5, 0.0, 0.5]);
        player.button(Right, true);
        player.aim_at(if expected == 5 { [4.5, 0.5, 0.5] } else { [4.5, 0.0, -1.5] });
        player.wheel(1.0);
        assert_eq!((player.get::<Fill>().count(), player.blocks().len()), (expected, 0));
        player.button(Right, false);
        assert_eq!(player.blocks().iter().filter_map(Block::cell).count(), expected);
        player.chord("z");
        player.tap(KeyB);
    }
    (0..4).for_each(|_| player.tap(KeyB));
    player.drag_out([0.5, 0.0, 0.5], [0.5, 3.5, 0.5]);
    assert_eq!(player.positions(), [0.5, 1.5, 2.5, 3.5].map(|y| [0.5, y, 0.5]));
}

#[test]
fn blocks_are_selected_by_click_by_box_and_by_touch() {
    let mut player =
        Player::with([cube(0.5, 0.5, 0.5), cube(1.5, 0.5, 0.5), cube(1.5, 1.5, 0.5), cube(4.5, 0.5, 0.5)]);
    player.select_at([0.5, 0.5, 1.0]);
    player.select_at([4.5, 0.5, 1.0]);
    assert_eq!(player.selected(), 2);
    player.click(Right);
    assert_eq!(player.selected(), 1);
    player.aim_at([-3.0, 0.0, 0.0]);
    player.chord("a");
    assert_eq!(player.selected(), 3);
    player.click(Left);
    assert_eq!(player.selected(), 0);
    player.drag_out([1.2, 0.0, 3.0], [7.0, 0.0, 0.2]);
    player.tap(KeyX);
    assert_eq!((player.positions(), player.selected()), (vec![[0.5, 0.5, 0.5]], 0));
}

#[test]
fn a_selection_moves_turns_about_its_centre_and_is_copied() {
    let mut player = Player::with([-0.5, 0.5, 1.5].map(|x| cube(x, 0.5, 0.5)));
    player.chord("a");
    player.tap(KeyR);
    assert_eq!(player.positions(), [1.5, 0.5, -0.5].map(|z| [0.5, 0.5, z]));
    assert!(player.blocks().iter().all(|block| block.cell().is_some()));
    player.button(Left, true);
    player.hold(&[Space], 1.0);
    player.button(Left, false);
    assert!(player.positions().iter().all(|position| position[1] == 7.5));

    player.chord("c");
    for (chord, x) in [("v", 5.5), ("d", 8.5)] {
        player.chord(chord);
        player.place_at([x, 0.0, 0.5]);
        assert_eq!(player.positions().last(), Some(&[x, 0.5, -0.5]));
    }
    player.chord("v");
    player.tap(KeyX);
    player.click(Right);
    assert_eq!(player.blocks().len(), 9);
}

#[test]
fn groups_nest_and_come_apart_one_level_at_a_time() {
    let mut player = Player::new();
    player.tap(KeyT);
    player.click(Right);
    player.place_at([-3.5, 0.0, 0.5]);
    let linked =
        |player: &Player| player.get::<Build>().linked_with(player.get::<Aim>().block().unwrap()).len();
    player.select_at([0.5, 0.5, 1.0]);
    player.select_at([-3.5, 0.5, 1.0]);
    player.chord("g");
    assert_eq!(linked(&player), 4);
    let mut player = player.restart();
    for expected in [2, 1] {
        player.tap_all(&[(ControlLeft, ""), (ShiftLeft, ""), (KeyG, "G")]);
        assert_eq!(linked(&player), expected);
    }
}

#[test]
fn a_stroke_of_paint_is_one_undo_step() {
    let built = [cube(0.5, 0.5, 0.5), cube(1.5, 0.5, 0.5), cube(2.5, 0.5, 0.5)];
    let mut player = Player::with(built.clone());
    player.take_tool(Tool::Paint);
    player.tap(KeyE);
    player.settings().brush.color = Some(Rgb::hex(0x123456));
    player.drag_out([0.5, 0.5, 1.0], [1.5, 0.5, 1.0]);
    let painted = |player: &Player| {
        player
            .blocks()
            .iter()
            .filter(|block| {
                (block.material(), block.color()) == (Material::Turquoise, Some(Rgb::hex(0x123456)))
            })
            .count()
    };
    assert_eq!(painted(&player), 2);
    player.chord("z");
    assert_eq!(player.blocks(), built);
    player.chord("a");
    player.chord("p");
    assert_eq!(painted(&player), 3);
}

#[test]
fn the_mirror_places_moves_and_deletes_images_and_doubles_nothing_on_its_plane() {
    let mut player = Player::new();
    player.tap(KeyK);
    player.click(Right);
    assert_eq!(player.positions(), [[0.5, 0.5, 0.5]]);
    player.tap(KeyH);
    player.tap(KeyH);
    player.place_at([3.5, 0.0, 2.5]);
    assert_eq!(
        player.positions()[1..],
        [[3.5, 0.5, 2.5], [-2.5, 0.5, 2.5], [3.5, 0.5, -1.5], [-2.5, 0.5, -1.5]]
    );
    player.button(Left, true);
    player.hold(&[Space], 1.0);
    player.button(Left, false);
    assert!(player.positions()[1..].iter().all(|position| position[1] == 7.5));
    player.tap(KeyX);
    assert_eq!(player.positions(), [[0.5, 0.5, 0.5]]);
    assert_eq!(player.restart().scene().symmetry.flips().len(), 3);
}

#[test]
fn lamps_are_placed_dragged_painted_deleted_and_saved() {
    let mut player = Player::new();
    player.take_tool(Tool::Lamp);
    (0..64).for_each(|index| {
        let [x, z] = [index % 8, index / 8].map(|step| step as f32 * 2.0 + 0.5);
        player.stand([x, 4.0, z + 0.1], [x, 0.0, z]);
        player.click(Right);
        // This cycles through every kind of lamp, and ends on spotlights.
        (index..61).take(1).for_each(|_| player.tap(KeyB));
    });
    let newest = |player: &Player| player.get::<Build>().lamps().last().unwrap().1.clone();
    assert!(
        newest(&player).as_lamp().unwrap().cones.is_some()
            && (newest(&player).rotation * Vec3::NEG_Y).y > 0.99
    );
    player.button(Left, true);
    player.hold(&[Space], 1.0);
    player.button(Left, false);
    player.take_tool(Tool::Paint);
    player.click(Right);
    let mut player = player.restart();
    assert_eq!(
        (newest(&player).position.y, newest(&player).shown_color()),
        (7.5, Material::Ruby.finish().color)
    );
    player.stand([15.5, 1.5, -25.0], [15.5, 1.5, -29.5]);
    player.tap(KeyX);
    assert_eq!(player.get::<Build>().lamps().count(), 65);
}

proptest! {
    #![proptest_config(seeded(100))]

    #[test]
    fn a_mirrored_block_is_a_true_mirror_image(block in any_block(), flip in prop::sample::select(&[[-1.0, 1.0, 1.0], [1.0, 1.0, -1.0], [-1.0, 1.0, -1.0]][..]), probe in prop::array::uniform3(0.1..1.0_f32)) {
        let (flip, probe) = (Vec3::from(flip), (Vec3::from(probe) - 0.5).normalize());
        for block in [block.clone().shaped(Shape::Tetrahedron), block] {
            prop_assert!((block.mirrored(flip).reach(probe * flip) - block.reach(probe)).abs() < 1e-4);
        }
    }
}
