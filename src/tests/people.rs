//! Where people go by day and by night, and that they are in nobody's way.

use bevy::input::keyboard::KeyCode::*;
use bevy::prelude::*;

use super::pictures::render;
use super::player::Player;
use crate::build::laying::tests::{built, house, path, pond, prop, wall};
use crate::build::structure::{PropKind, Structure, WallStyle};
use crate::build::{Build, Edit};
use crate::files::{Builtin, Level, Source, level};
use crate::nature::people::{Occupation, People, Pose};
use crate::physics;
use crate::scene::{Clock, SceneSettings};
use crate::session::Request;

impl Player {
    fn poses(&self) -> Vec<Pose> {
        self.get::<People>().0.iter().map(|person| person.pose(Vec3::splat(500.0))).collect()
    }

    /// Sets the sun and the clock, and lets the rounds be planned as they are for a photo.
    fn set_hour(&mut self, elevation: f32, seconds: f32) {
        self.app.world_mut().resource_mut::<SceneSettings>().sun.elevation = elevation;
        self.app.insert_resource(Clock::frozen_at(seconds));
        self.frames(3);
        self.app.insert_resource(Clock::running_from(seconds));
        self.set_frame_rate(5.0);
    }

    /// Returns everyone's pose in each of the frames of this many seconds.
    fn watch(&mut self, seconds: u32) -> Vec<Vec<Pose>> {
        Vec::from_iter((0..seconds * 5).map(|_| {
            self.frames(1);
            self.poses()
        }))
    }
}

fn cottage() -> Structure {
    house(0.0, 0.0, -6.0, [8.0, 5.5, 6.0])
}

fn is_in_cottage(pose: &Pose) -> bool {
    (pose.position.xz() - Vec2::new(0.0, -6.0)).abs().cmplt(Vec2::new(4.0, 3.0)).all()
}

#[test]
fn nobody_in_a_built_in_level_walks_through_anything_or_jumps() {
    for builtin in [Builtin::Village, Builtin::HillTown] {
        let mut player = Player::new();
        player.request(Request::Open(Source::Builtin(builtin)));
        player.set_hour(30.0, 0.0);
        let (frames, mut walked) = (player.watch(60), 0.0);
        let steps = frames.windows(2).flat_map(|pair| pair[0].iter().zip(&pair[1]));
        for (from, to) in steps.filter(|(from, to)| from.settled == 0.0 && to.settled == 0.0) {
            let (chest, way) = (from.position + Vec3::Y * 0.9, to.position - from.position);
            let Ok((direction, length)) = Dir3::new_and_length(way) else { continue };
            let hit = physics::cast(player.get(), Ray3d::new(chest, direction), length);
            let is_solid = |id| player.get::<Build>().get(id).is_some_and(|block| block.is_solid());
            assert!(
                length < 0.6 && !hit.and_then(|hit| hit.block).is_some_and(is_solid),
                "{builtin} {from:?}"
            );
            walked += length;
        }
        assert!(frames[0].len() > 10 && walked > 200.0, "{builtin}: {} walked {walked} m", frames[0].len());
    }
}

#[test]
fn people_use_a_stall_a_bench_and_a_pier_go_home_at_dusk_and_upstairs_to_bed() {
    let mut player = Player::with([
        cottage(),
        house(-12.0, 0.0, -6.0, [7.0, 5.5, 6.0]),
        prop(PropKind::MarketStall, [-4.0, 0.0, 5.0]),
        prop(PropKind::Bench, [3.0, 0.0, 3.0]),
        pond(&[[8.0, 0.0], [20.0, 0.0], [20.0, 12.0], [8.0, 12.0]]),
        path(&[[3.0, 0.0, 6.0], [13.0, 0.0, 6.0]]),
    ]);
    player.set_hour(40.0, 0.0);
    let day = player.watch(200).concat();
    for (occupation, place) in [
        (Occupation::Selling, [-4.0, 5.0]),
        (Occupation::Browsing, [-4.0, 6.0]),
        (Occupation::Sitting, [3.0, 3.0]),
        (Occupation::Fishing, [13.0, 6.0]),
    ] {
        let is_there =
            |pose: &Pose| pose.occupation == occupation && pose.position.xz().distance(place.into()) < 1.5;
        assert!(day.iter().any(is_there), "nobody is {occupation:?}");
    }
    for (elevation, occupation) in [(-5.0, Occupation::Sitting), (-30.0, Occupation::Sleeping)] {
        player.app.world_mut().resource_mut::<SceneSettings>().sun.elevation = elevation;
        player.wait(60.0);
        let poses = player.poses();
        assert!(poses.iter().all(|pose| pose.position.z < -3.0 && pose.settled == 1.0), "{poses:?}");
        assert!(poses.iter().any(|pose| pose.occupation == occupation && is_in_cottage(pose)), "{poses:?}");
    }
    assert!(player.poses().iter().any(|pose| pose.position.y > 2.7));
}

#[test]
fn a_wall_across_the_way_is_walked_around_and_a_house_that_is_deleted_takes_its_people() {
    let mut player = Player::with([cottage(), prop(PropKind::Bench, [0.0, 0.0, 12.0])]);
    player.set_hour(40.0, 0.0);
    let barrier = wall(&[[-7.0, 0.0, 5.0], [7.0, 0.0, 5.0]], 2.0, WallStyle::Masonry);
    player.app.world_mut().resource_mut::<Build>().apply(Edit::adding([barrier])).unwrap();
    player.set_hour(40.0, 0.0);
    let passing = Vec::from_iter(
        player.watch(150).concat().into_iter().filter(|pose| (pose.position.z - 5.0).abs() < 0.3),
    );
    assert!(!passing.is_empty() && passing.iter().all(|pose| pose.position.x.abs() > 7.0));

    let first = player.get::<Build>().structures().next().unwrap().0;
    player.app.world_mut().resource_mut::<Build>().apply(Edit::removing([first])).unwrap();
    player.play_until("the people have left", |player| player.poses().is_empty());
}

#[test]
fn a_person_waves_to_a_visitor_and_a_block_can_be_put_where_they_stand() {
    let mut player = Player::with([cottage(), prop(PropKind::MarketStall, [0.0, 0.0, 5.0])]);
    player.set_hour(40.0, 0.0);
    let is_waving = |player: &Player| {
        player.get::<People>().0.iter().any(|person| person.pose(Vec3::new(0.0, 1.7, 9.0)).waving > 0.9)
    };
    player.play_until("someone waves", is_waving);
    let is_in_the_open = |pose: &Pose| (0.0..2.0).contains(&pose.position.z);
    player.play_until("someone crosses the grass", |player| player.poses().iter().any(is_in_the_open));
    let foot = player.poses().into_iter().find(is_in_the_open).unwrap().position;
    player.stand((foot + Vec3::new(0.3, 6.0, 0.0)).into(), foot.into());
    player.click(MouseButton::Right);
    assert!(player.positions().contains(&(foot.floor().with_y(0.0) + 0.5).to_array()));
}

#[test]
fn older_levels_open_without_people_and_the_switch_is_saved() {
    let has_people = |fields: &str| {
        level::parse(format!("{{{fields}, \"blocks\": []}}").as_bytes()).unwrap().header.scene.people
    };
    let files = [r#""version": 1"#, r#""version": 2"#, r#""version": 3"#, r#""version": 3, "people": false"#];
    assert_eq!(files.map(has_people), [false, false, true, false]);
    let mut player = Player::with([cottage()]);
    player.play_until("people have moved in", |player| player.poses().len() == 3);
    player.app.world_mut().resource_mut::<SceneSettings>().people = false;
    player.frames(2);
    assert!(player.poses().is_empty());
    player.stand([9.0, 3.0, 9.0], [9.0, 0.0, 6.0]);
    player.click(MouseButton::Right);
    assert!(!player.restart().scene().people);
}

#[test]
fn a_render_repeats_its_people_for_the_same_time() {
    let mut level = Level::empty("Market");
    level.build = built([cottage(), prop(PropKind::MarketStall, [0.0, 0.0, 3.0])]);
    let picture = |level: &Level| render(level, "--eye=2,1.6,6 --target=0,1,3 --sun 90,40");
    let (first, again) = (picture(&level), picture(&level));
    level.header.scene.people = false;
    assert!(first.differs_from(&again, 0.5) == 0.0 && first.differs_from(&picture(&level), 20.0) > 0.001);
}

#[test]
fn a_rowing_boat_is_rowed_across_a_pond_and_is_still_a_boat_where_it_is_kept() {
    let lake = pond(&[[-14.0, -14.0], [14.0, -14.0], [14.0, 14.0], [-14.0, 14.0]]);
    let level = built([lake.clone()]).land().water_level(Vec2::ZERO);
    let mut player = Player::with([lake, prop(PropKind::RowingBoat, [0.0, level - 0.18, -8.0])]);
    player.stand([0.0, 3.0, -12.0], [0.0, level + 0.2, -8.0]);
    player.tap(KeyE);
    let moored = player.bodies()[0].y;
    player.hold(&[KeyW], 4.0);
    assert!(
        (player.bodies()[0].y - moored).abs() < 0.06,
        "it keeps its floor dry: {moored} {:?}",
        player.bodies()
    );
    player.hold(&[KeyD], 1.0);
    player.tap(Enter);
    let boat = player.structures()[1].prop().unwrap().place;
    assert!(
        boat.position.z > -2.0 && (boat.position.y - level + 0.18).abs() < 0.001 && boat.yaw.abs() > 30.0,
        "{boat:?}"
    );
    assert_eq!(player.get::<Build>().blocks().find(|(id, own)| !id.is_laid() && own.is_solid()), None);
    assert_eq!((player.joints(), player.is_simulating()), (Vec::new(), false));
}
