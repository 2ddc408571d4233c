//! Drawing structures, from input events to something that can be walked into.

use bevy::input::keyboard::KeyCode::*;
use bevy::input::mouse::MouseButton::{Left, Right};
use bevy::prelude::*;

use super::player::Player;
use crate::build::laying::Landmark;
use crate::build::laying::tests::{house, path};
use crate::build::structure::*;
use crate::build::{Build, Grid};
use crate::game::modes::Gesture;
use crate::tools::{DrawKind, Tool, ToolOptions};

impl Player {
    pub fn structures(&self) -> Vec<Structure> {
        self.get::<Build>().structures().map(|(_, structure)| (**structure).clone()).collect()
    }

    pub fn house(&self, index: usize) -> House {
        let Form::House(house) = self.structures().remove(index).form else { panic!("a house") };
        house
    }

    /// Returns a player who is ready to draw `kind`, from above the south of the building ground.
    pub fn drawing(kind: DrawKind) -> Self {
        let mut player = Self::new();
        player.stand([0.0, 9.0, 14.0], [0.0; 3]);
        player.choose(kind);
        player
    }

    pub fn choose(&mut self, kind: DrawKind) {
        self.take_tool(Tool::Draw);
        while self.get::<ToolOptions>().draw.kind != kind {
            self.wheel(-1.0);
        }
    }

    /// One gesture: the button goes down at the first point, and comes up at the last.
    pub fn stroke(&mut self, points: &[[f32; 3]]) {
        self.aim_at(points[0]);
        self.button(Right, true);
        points[1..].iter().for_each(|&point| self.aim_at(point));
        self.button(Right, false);
    }

    pub fn start_walking(&mut self, [x, z]: [f32; 2]) {
        self.stand([x, 1.7, z], [x, 1.7, z - 1.0]);
        self.tap(KeyJ);
        self.wait(0.3);
    }

    /// Walks toward `target` by turning the view, without jumping. Returns whether the walker got there.
    pub fn walk_to(&mut self, target: [f32; 2]) -> bool {
        self.key(KeyW, "", true);
        let has_arrived = (0..400).any(|_| {
            let way = Vec2::from(target) - self.eye().position.xz();
            self.app.world_mut().resource_mut::<crate::scene::Eye>().yaw =
                (-way.x).atan2(-way.y).to_degrees();
            self.frames(1);
            way.length() < 0.25
        });
        self.key(KeyW, "", false);
        has_arrived
    }

    fn feet(&self) -> f32 {
        self.eye().position.y - 1.6
    }
}

#[test]
fn one_drag_gives_a_cottage_that_is_entered_by_its_door_and_one_undo_takes_it_away() {
    let mut player = Player::drawing(DrawKind::House);
    player.aim_at([-3.1, 0.0, -1.9]);
    player.button(Right, true);
    player.aim_at([1.0, 0.0, 1.0]);
    assert!(player.blocks().len() > 100, "the finished thing follows the gesture");
    player.aim_at([3.2, 0.0, 2.1]);
    player.button(Right, false);
    let house = player.house(0);
    assert_eq!(
        (player.structures().len(), house.size, house.place),
        (1, Vec3::new(6.0, 3.0, 4.0), Placement::default())
    );
    player.start_walking([2.0, 6.0]);
    assert!(!player.walk_to([2.0, 0.0]), "the wall stops a walker");
    assert!(player.walk_to([0.0, 4.0]) && player.walk_to([0.0, 0.0]));
    player.chord("z");
    assert!(player.blocks().is_empty());
}

#[test]
fn a_large_house_has_stairs_to_its_upper_floor() {
    let mut player = Player::drawing(DrawKind::House);
    player.stroke(&[[-4.0, 0.0, -3.0], [3.0, 0.0, 2.0]]);
    let landmarks = player.get::<Build>().resting_structures().flat_map(|(.., landmarks)| landmarks);
    let sills =
        landmarks.filter_map(|own| if let Landmark::Door(sill, _) = own { Some(*sill) } else { None });
    let door = sills.min_by(|a, b| a.y.total_cmp(&b.y)).unwrap().x;
    player.start_walking([door, 6.0]);
    let way = [[door, -0.5], [-3.2, -0.8], [-3.2, -1.8], [1.2, -1.8], [1.2, -0.5]];
    assert!(way.into_iter().all(|point| player.walk_to(point)), "{}", player.eye().position);
    assert!((player.feet() - 2.85).abs() < 0.15, "{}", player.feet());
}

#[test]
fn a_lighthouse_with_a_lit_lantern_takes_three_gestures_and_can_be_climbed_to_the_top() {
    for radius in [2.0, 2.75, 4.0] {
        let mut player = Player::drawing(DrawKind::House);
        player.wheel(-1.0);
        player.tap(KeyB);
        player.stroke(&[[0.0; 3], [radius, 0.0, 0.0]]);
        let [Structure { form: Form::Tower(tower), .. }] = &player.structures()[..] else {
            panic!("one tower")
        };
        assert_eq!((tower.radius, tower.roof), (radius, TowerRoof::Lantern));
        let lamps =
            player.get::<Build>().blocks().filter(|(id, block)| id.is_laid() && block.as_lamp().is_some());
        assert_eq!(Vec::from_iter(lamps.map(|(_, lamp)| lamp.position.y > tower.height)), [true]);

        player.start_walking([0.0, 7.0]);
        assert!(player.walk_to([0.0, radius - 1.0]), "the door");
        for step in 1..250 {
            let around = Quat::from_rotation_y(step as f32 * 0.35)
                * Vec3::Z
                * (tower.radius_at(player.feet() + 1.0) - 0.9);
            if player.feet() > tower.height - 0.1 || !player.walk_to(around.xz().into()) {
                break;
            }
        }
        assert!(player.feet() > tower.height - 0.1, "radius {radius}: stuck at {}", player.eye().position);
    }
}

#[test]
fn a_walled_garden_with_an_arch_and_a_path_takes_three_gestures() {
    let mut player = Player::drawing(DrawKind::Wall);
    let ring: Vec<_> = (0..40)
        .map(|step| (Quat::from_rotation_y(2.0 + step as f32 * 0.155) * Vec3::Z * 5.0).into())
        .collect();
    player.stroke(&ring);
    let points = player.structures()[0].points().to_vec();
    assert!(points.len() > 8 && points.first() == points.last(), "it closes near its start");
    player.wheel(-1.0);
    player.stroke(&[[0.0, 0.0, 8.0], [0.0, 0.0, 4.0], [0.0, 0.0, 0.0]]);
    assert_eq!(player.structures().len(), 2);
    player.stand([0.0, 1.0, 4.85], [0.0, 9.0, 4.84]);
    assert!(player.get::<crate::tools::Aim>().0.is_some_and(|hit| hit.point.y > 2.2), "an arch is overhead");
    player.start_walking([4.0, 8.0]);
    assert!(!player.walk_to([2.0, 0.0]));
    assert!(player.walk_to([0.0, 8.0]) && player.walk_to([0.0, 0.0]));
}

#[test]
fn a_wall_goes_from_click_to_click_on_the_grid_until_it_closes_or_is_ended() {
    let mut player = Player::drawing(DrawKind::Wall);
    [[-3.1, 0.0, 3.1], [3.2, 0.0, 2.9], [3.0, 0.0, -3.0], [-3.3, 0.0, 2.5]]
        .into_iter()
        .for_each(|corner| player.place_at(corner));
    let corners = [[-3.0, 0.0, 3.0], [3.0, 0.0, 3.0], [3.0, 0.0, -3.0], [-3.0, 0.0, 3.0]].map(Vec3::from);
    assert_eq!((player.structures()[0].points(), player.state()), (&corners[..], Gesture::None));
    [[6.0, 0.0, 6.0], [9.0, 0.0, 6.0]].into_iter().for_each(|corner| player.place_at(corner));
    player.aim_at([9.0, 0.0, 0.0]);
    player.click(Left);
    assert_eq!((player.structures()[1].points().len(), player.state()), (2, Gesture::None));
    [[-6.0, 0.0, 6.0], [-9.0, 0.0, 6.0]].into_iter().for_each(|corner| player.place_at(corner));
    player.aim_at([-9.0, 0.0, 0.0]);
    player.tap(Escape);
    assert_eq!((player.structures()[2].points().len(), player.state()), (2, Gesture::None));
}

#[test]
fn stairs_lead_onto_a_flat_roof_and_a_house_can_stand_there() {
    let flat = House {
        roof: HouseRoof::Flat,
        walling: Walling::Columns,
        ..House::new(Placement::default(), Vec3::new(8.0, 3.0, 8.0))
    };
    let mut player = Player::with([Structure::new(Form::House(flat))]);
    player.stand([6.0, 12.0, 12.0], [0.0; 3]);
    player.choose(DrawKind::Stairs);
    player.stroke(&[[0.0, 0.0, 9.0], [0.0, 3.05, 3.6]]);
    player.choose(DrawKind::House);
    player.stroke(&[[-2.0, 3.05, -3.0], [2.0, 3.05, 0.0]]);
    assert_eq!(player.house(2).place.position.y, 3123.0 / 1024.0);
    player.start_walking([0.0, 11.0]);
    assert!(player.walk_to([0.0, 2.0]) && (player.feet() - 3.05).abs() < 0.1, "{}", player.eye().position);
}

#[test]
fn a_path_over_the_shore_and_the_sea_can_be_walked_to_its_end_and_back() {
    let mut player = Player::drawing(DrawKind::Path);
    player.stand([6.0, 14.0, -26.0], [0.0, 0.0, -30.0]);
    player.stroke(&[[0.0, 0.0, -30.0], [0.0, -2.3, -56.0]]);
    player.start_walking([0.0, -29.0]);
    assert!(
        [-42.0, -55.0].into_iter().all(|z| player.walk_to([0.0, z])) && player.feet() > -2.5,
        "{}",
        player.eye().position
    );
    assert!([-42.0, -29.0].into_iter().all(|z| player.walk_to([0.0, z])));
}

#[test]
fn a_path_lies_on_the_blocks_that_it_is_drawn_over() {
    let mut player = Player::with([super::machines::slab([0.0, 0.5, 0.0], [4.0, 1.0, 4.0])]);
    player.stand([0.0, 9.0, 14.0], [0.0; 3]);
    player.choose(DrawKind::Path);
    player.stroke(&[[-9.0, 0.0, 0.0], [9.0, 0.0, 0.0]]);
    let stones = crate::build::laying::tests::laid(player.get()).remove(0);
    let on_deck = stones.iter().filter(|stone| stone.position.x.abs() < 1.5);
    let tops = Vec::from_iter(on_deck.map(|stone| stone.bounds().max.y));
    assert!(tops.len() > 10 && tops.iter().all(|top| (1.0..1.15).contains(top)), "{tops:?}");
}

#[test]
fn a_click_on_a_wall_makes_a_window_and_one_at_the_floor_a_door() {
    let shut = House { features: default(), ..House::new(default(), Vec3::new(8.0, 3.0, 4.0)) };
    let mut player = Player::with([Structure::new(Form::House(shut))]);
    player.stand([0.0, 1.7, 8.0], [0.0; 3]);
    player.choose(DrawKind::Feature);
    player.place_at([-2.0, 1.5, 2.0]);
    player.place_at([1.0, 0.3, 2.0]);
    assert_eq!(player.blocks().iter().filter(|block| block.is_window()).count(), 1);
    player.place_at([-2.2, 1.3, 2.0]);
    assert!(!player.blocks().iter().any(|block| block.is_window()), "a second click takes it out");
    player.start_walking([1.0, 5.0]);
    assert!(player.walk_to([1.0, 0.0]));
    player.place_at([1.0, 0.0, 6.0]);
    assert!(player.was_told("Aim at a drawn house"));
}

#[test]
fn holding_scatters_plants_that_differ_keep_off_a_path_and_are_one_undo_step() {
    let mut player = Player::with([path(&[[1.5, 0.0, -9.0], [1.5, 0.0, 9.0]])]);
    player.choose(DrawKind::Plant);
    (0..4).for_each(|_| player.tap(KeyB));
    player.place_at([-8.0, 0.0, 0.0]);
    assert_eq!(player.structures().len(), 2);
    player.aim_at([0.0; 3]);
    player.button(Right, true);
    player.wait(2.0);
    player.button(Right, false);
    let plants = &player.structures()[2..];
    assert!(
        plants.len() > 3 && plants.iter().all(|plant| (plant.anchor().x - 1.5).abs() > 0.75),
        "{plants:?}"
    );
    assert!(plants.iter().any(|plant| plant.bounds().size() != plants[0].bounds().size()));
    player.chord("z");
    assert_eq!(player.structures().len(), 2);
}

#[test]
fn with_the_grid_off_a_house_is_square_to_the_view_and_its_roof_differs_from_its_neighbours() {
    let neighbour = house(-9.0, 0.0, 0.0, [4.0, 3.0, 4.0]);
    let mut player = Player::with([neighbour.clone()]);
    player.settings().brush.grid = Grid::Off;
    player.stand([8.0, 9.0, 8.0], [0.0; 3]);
    player.choose(DrawKind::House);
    player.tap(KeyB);
    player.stroke(&[[0.0; 3], [6.0, 0.0, -1.0]]);
    assert_eq!(player.house(1).place.yaw, 45.0);
    assert_ne!(player.structures()[1].paint(Role::Roof), neighbour.paint(Role::Roof));
}

#[test]
fn a_mirror_draws_the_other_half_and_undo_in_the_middle_cancels_both() {
    let mut player = Player::drawing(DrawKind::House);
    player.tap(KeyH);
    player.stroke(&[[-2.0, 0.0, -9.0], [2.0, 0.0, -6.0]]);
    assert_eq!(player.structures().len(), 1, "one that is on the plane is not doubled");
    player.aim_at([3.0, 0.0, 0.0]);
    player.button(Right, true);
    player.aim_at([8.0, 0.0, 4.0]);
    assert_eq!([1, 2].map(|index| player.house(index).place.position.x), [5.5, -5.5]);
    player.chord("z");
    player.button(Right, false);
    assert_eq!(player.structures().len(), 1);
}

#[test]
fn a_cancelled_drawing_leaves_what_could_be_redone() {
    let mut player = Player::drawing(DrawKind::House);
    player.stroke(&[[-2.0, 0.0, -9.0], [2.0, 0.0, -6.0]]);
    let drawn = player.structures();
    player.chord("z");
    player.aim_at([3.0, 0.0, 0.0]);
    player.button(Right, true);
    player.aim_at([8.0, 0.0, 4.0]);
    player.chord("z");
    player.button(Right, false);
    player.chord("y");
    assert_eq!(player.structures(), drawn);
}

#[test]
fn a_gesture_stops_at_the_limit_and_says_so() {
    let mut player = Player::drawing(DrawKind::Tower);
    player.stand([0.0, 40.0, 30.0], [0.0; 3]);
    player.stroke(&[[0.0; 3], [30.0, 0.0, 0.0]]);
    assert!(
        player.was_told("the radius can be at most 20") && player.structures()[0].bounds().size().x == 40.0
    );
}

#[test]
fn the_free_pointer_draws_while_the_view_stays_still() {
    let mut player = Player::drawing(DrawKind::House);
    let view = player.eye();
    player.key(AltLeft, "", true);
    player.move_mouse(-100.0, -40.0);
    player.button(Right, true);
    player.key(AltLeft, "", false);
    player.move_mouse(200.0, -20.0);
    player.move_mouse(0.0, 120.0);
    player.button(Right, false);
    player.frames(1);
    assert!(
        player.house(0).size.x > 4.0 && player.house(0).place.position.x.abs() <= 1.0,
        "{:?}",
        player.house(0)
    );
    assert_eq!(player.eye(), view);
}

#[test]
fn a_house_that_is_begun_on_the_sea_and_dragged_ashore_is_not_buried() {
    let mut player = Player::drawing(DrawKind::House);
    player.stand([0.0, 25.0, -30.0], [0.0, 0.0, -40.0]);
    player.stroke(&[[-3.0, -3.0, -47.0], [3.0, -2.3, -31.0]]);
    assert!(player.house(0).place.position.y >= 0.0);
}

#[test]
fn a_tree_is_not_planted_through_a_roof() {
    let mut player = Player::with([house(0.0, 0.0, 0.0, [6.0, 3.0, 4.0])]);
    player.stand([0.0, 9.0, 14.0], [0.0; 3]);
    player.choose(DrawKind::Plant);
    player.place_at([-1.5, 4.0, 1.0]);
    assert!(player.structures().len() == 1 && player.was_told("Aim at the ground"));
}

#[test]
fn a_line_that_is_ended_at_its_first_corner_leaves_nothing() {
    for detour in [[0.9, 0.0, 0.9], [6.0, 0.0, 0.0]] {
        let mut player = Player::drawing(DrawKind::Wall);
        player.settings().brush.grid = Grid::Two;
        player.place_at([0.9, 0.0, 0.9]);
        [detour, [0.9, 0.0, 0.9]].into_iter().for_each(|point| player.aim_at(point));
        player.click(Left);
        assert_eq!((player.state::<Gesture>(), player.structures().len()), (Gesture::None, 0));
    }
}

#[test]
fn cancelling_a_paste_leaves_what_was_redone_meanwhile() {
    let mut player = Player::drawing(DrawKind::House);
    player.stroke(&[[-2.0, 0.0, -9.0], [2.0, 0.0, -6.0]]);
    player.aim_at([0.0, 1.0, -6.0]);
    ["c", "z", "v", "y", "z"].into_iter().for_each(|letter| player.chord(letter));
    assert_eq!((player.state::<Gesture>(), player.structures().len()), (Gesture::None, 1));
}
