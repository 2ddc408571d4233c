//! Ponds and streams: drawing them, the land that they carve, and what is in them and over them.

use bevy::input::keyboard::KeyCode::{Enter, KeyG, KeyH, KeyW, KeyX};
use bevy::input::mouse::MouseButton::Left;
use bevy::prelude::*;
use proptest::prelude::*;

use super::pictures::render;
use super::player::Player;
use crate::build::land::Land;
use crate::build::land::tests::hill;
use crate::build::laying::tests::{house, path, pond, stream};
use crate::build::structure::{Form, PathStyle, Structure};
use crate::build::tests::{cube, seeded};
use crate::build::{Build, Edit, JointKind, Material};
use crate::files::{Builtin, Level, level};
use crate::nature::ducks;
use crate::scene::{SceneSettings, Season};
use crate::tools::{Additions, DrawKind, Stamp};

fn square_pond() -> Structure {
    pond(&[[-7.0, -7.0], [7.0, -7.0], [7.0, 7.0], [-7.0, 7.0]])
}

fn built(edit: Edit) -> Build {
    let mut build = Build::default();
    build.apply(edit).unwrap();
    build
}

#[test]
fn a_drawn_pond_carves_its_bed_and_gives_it_back_when_it_is_moved_or_deleted() {
    let mut player = Player::drawing(DrawKind::Pond);
    player.stroke(&[[-4.0, 0.0, -4.0], [4.0, 0.0, -4.0], [4.0, 0.0, 4.0], [-4.0, 0.0, 4.0]]);
    assert!(player.land().water(Vec2::ZERO) == Some(-0.3) && player.land().height(Vec2::ZERO) < -1.5);
    player.stand([0.0, 30.0, 1.0], [0.0; 3]);
    player.button(Left, true);
    player.aim_at([16.0, 0.0, 0.0]);
    player.button(Left, false);
    assert_eq!((player.land().height(Vec2::ZERO), player.land().water(Vec2::X * 17.0)), (0.0, Some(-0.3)));
    player.tap(KeyX);
    assert_eq!(player.land(), Land::default());
    player.chord("z");
    assert_eq!(player.restart().land().water(Vec2::X * 17.0), Some(-0.3));
}

#[test]
fn a_straight_drag_gives_a_round_pond() {
    let mut player = Player::drawing(DrawKind::Pond);
    player.stroke(&[[-5.0, 0.0, 0.0], [0.0; 3], [5.0, 0.0, 0.0]]);
    assert_eq!([3.5, 6.5].map(|z| player.land().water(Vec2::Y * z).is_some()), [true, false]);
}

#[test]
fn a_pond_is_level_under_its_lowest_bank_and_rises_with_the_land() {
    let mut build = built(Edit::adding([square_pond()]));
    build.apply(Edit::shaping(hill(&Land::default(), Vec2::X * 12.0, 12.0, 5.0))).unwrap();
    assert_eq!([-5.0, 5.0].map(|x| build.land().water(Vec2::X * x)), [Some(-0.3); 2]);
    build.apply(Edit::shaping(hill(&build.land().base(), Vec2::ZERO, 30.0, 10.0))).unwrap();
    assert_eq!(build.land().water(Vec2::ZERO), Some(9.7));
}

#[test]
fn a_stream_runs_downhill_over_a_fall_into_a_pond_whichever_way_it_was_drawn() {
    for points in [[[-24.0, 0.0], [0.0, 0.0]], [[0.0, 0.0], [-24.0, 0.0]]] {
        let mut build = built(Edit::shaping(hill(&Land::default(), Vec2::X * -24.0, 8.0, 8.0)));
        build.apply(Edit::adding([stream(&points, 2.5), square_pond()])).unwrap();
        let land = build.land();
        let levels = Vec::from_iter((-24..=3).map(|x| land.water(Vec2::X * x as f32).unwrap()));
        assert!(
            levels.is_sorted_by(|a, b| *a > b - 1e-4) && levels[0] > 7.0 && levels[27] == -0.3,
            "{levels:?}"
        );
        assert!(land.current(Vec2::X * -12.0).x > 0.5 && land.still_water(Vec2::X * -2.0).is_some());
        let falls = Vec::from_iter(build.waterways().flat_map(|waterway| &waterway.falls));
        assert!(falls.len() == 1 && falls[0].1 > 6.0, "{falls:?}");
    }
}

#[test]
fn wood_drifts_down_a_stream() {
    let mut player = Player::with([stream(&[[-15.0, 0.0], [15.0, 0.0]], 5.0)]);
    let log = cube(0.0, 0.5, 0.0).painted(Material::Wood.into());
    player.app.world_mut().resource_mut::<Build>().apply(Edit::adding([log])).unwrap();
    player.tap(KeyG);
    player.wait(6.0);
    assert!(player.bodies().len() == 1 && player.bodies()[0].x > 2.0, "{:?}", player.bodies());
    player.tap(Enter);
    assert_eq!(player.structures().len(), 1, "gravity leaves the stream whole");
}

#[test]
fn a_pond_is_mirrored_and_copied_like_any_structure() {
    let mut player = Player::drawing(DrawKind::Pond);
    player.tap(KeyH);
    player.stroke(&[[5.0, 0.0, 0.0], [9.0, 0.0, 0.0], [13.0, 0.0, 0.0]]);
    assert_eq!([-9.0, 9.0].map(|x| player.land().water(Vec2::X * x)), [Some(-0.3); 2]);
    player.stand([9.0, 12.0, 1.0], [9.0, 0.0, 0.0]);
    player.chord("d");
    player.stand([12.0, 12.0, 21.0], [12.0, 0.0, 20.0]);
    player.place_at([12.0, 0.0, 20.0]);
    assert_eq!([-12.0, 12.0].map(|x| player.land().water(Vec2::new(x, 20.0))), [Some(-0.3); 2]);
}

#[test]
fn a_walker_swims_in_summer_and_stands_on_the_ice_in_winter() {
    let heights = [Season::Summer, Season::Winter].map(|season| {
        let mut player = Player::with([square_pond()]);
        player.app.world_mut().resource_mut::<SceneSettings>().season = season;
        player.start_walking([0.0, 0.0]);
        player.wait(3.0);
        player.eye().position.y + 0.3
    });
    assert!((0.1..0.6).contains(&heights[0]) && (heights[1] - 1.6).abs() < 0.1, "{heights:?}");
}

#[test]
fn a_walker_wades_through_the_shallows_more_slowly_than_over_land() {
    let distance = |things: Vec<Structure>| {
        let mut player = Player::with(things);
        player.start_walking([0.0, 10.0]);
        player.hold(&[KeyW], 3.0);
        10.0 - player.eye().position.z
    };
    let (dry, wet) = (distance(Vec::new()), distance(vec![stream(&[[0.0, 20.0], [0.0, -20.0]], 4.0)]));
    assert!((0.3 * dry..0.95 * dry).contains(&wet), "{wet} and {dry}");
}

#[test]
fn the_workshops_boat_sails_on_a_pond() {
    let workshop = Builtin::Workshop.level().build;
    let (_, seat) = workshop.joints().filter(|(_, joint)| joint.kind == JointKind::Seat).nth(1).unwrap();
    let boat = Stamp::copy(workshop.machine_of(seat.part), &workshop).unwrap();
    let mut player = Player::with([pond(&[[-9.0, -22.0], [9.0, -22.0], [9.0, 14.0], [-9.0, 14.0]])]);
    let launch = [(boat, Vec3::new(-seat.position.x, 2.9, 8.0 - seat.position.z))];
    let mut build = player.app.world_mut().resource_mut::<Build>();
    let edit = Additions::of(&launch, &build).into_edit(&build);
    build.apply(edit).unwrap();
    player.sit_in(0);
    player.wait(2.0);
    player.hold(&[KeyW], 3.0);
    let (seat, turn) = player.ride();
    assert!(seat.z < 2.0 && seat.y > -0.3 && (turn * Vec3::Y).y > 0.9, "{seat}");
}

#[test]
fn a_path_over_a_stream_is_a_bridge_of_stone_if_it_is_paved_and_can_be_walked() {
    for (style, material) in
        [(PathStyle::Paving, Material::Stone), (PathStyle::SteppingStones, Material::Wood)]
    {
        let mut way = path(&[[0.0, 0.0, 9.0], [0.0, 0.0, -9.0]]);
        if let Form::Path(path) = &mut way.form {
            path.style = style;
        }
        let mut player = Player::with([way, stream(&[[-15.0, 0.0], [15.0, 0.0]], 4.0)]);
        let cast = |from: Vec3, toward| crate::physics::cast(player.get(), Ray3d::new(from, toward), 5.0);
        let deck =
            cast(Vec3::new(0.1, 4.0, 0.1), Dir3::NEG_Y).and_then(|hit| player.get::<Build>().get(hit.block?));
        assert_eq!(deck.map(|block| block.material()), Some(material));
        assert!(
            style != PathStyle::Paving
                || cast(Vec3::new(-1.5, -0.1, 0.0), Dir3::X).is_none_or(|hit| hit.distance > 3.0),
            "an open arch"
        );
        player.start_walking([0.0, 7.0]);
        assert!(player.walk_to([0.0, 0.0]) && player.eye().position.y > 1.5 && player.walk_to([0.0, -7.0]));
    }
}

#[test]
fn ducks_stay_on_their_pond() {
    let build = built(Edit::adding([square_pond()]));
    let ducks = Vec::from_iter((0..200).flat_map(|second| ducks::all(&build, second as f32)));
    assert!(
        ducks.len() == 1000
            && ducks.iter().all(|duck| build.land().water(duck.position.xz()) == Some(duck.position.y))
    );
}

#[test]
fn a_pond_is_drawn_as_water_in_every_look() {
    let mut level = Level::empty("Pond");
    level.build.apply(Edit::adding([square_pond()])).unwrap();
    for look in ["realistic", "toon", "gouraud"] {
        let picture =
            render(&level, &format!("--eye=5,14,1 --target=5,0,0 --sun 0,50 --size 64x48 --look {look}"));
        let blueness = |x| picture.at(x, 24).z / picture.at(x, 24).y;
        assert!(blueness(18) > 0.85 && blueness(56) < 0.75, "{look}: {} {}", blueness(18), blueness(56));
    }
}

#[test]
fn water_beyond_the_limits_is_refused_with_its_cause() {
    let many = vec![r#"{"kind": "stream", "points": [[0, 0, 0], [2, 0, 0]]}"#; 101].join(",");
    let cases = [
        (r#"{"kind": "pond", "points": [[0, 0, 0], [1, 0, 0]]}"#, "at least 3 points"),
        (r#"{"kind": "pond", "points": [[0, 0, 0], [130, 0, 0], [0, 0, 9]]}"#, "a pond's extent"),
        (r#"{"kind": "stream", "points": [[0, 0, 0], [9, 0, 0]], "width": 40}"#, "width"),
        (&many, "at most 100 ponds and streams"),
    ];
    for (structures, cause) in cases {
        let text = format!(r#"{{"version": 3, "blocks": [], "structures": [{structures}]}}"#);
        let fault = level::parse(text.as_bytes()).unwrap_err().to_string();
        assert!(fault.contains(cause), "{fault}");
    }
}

#[test]
fn the_frozen_water_opens_whole() {
    let Level { header, build, .. } =
        level::parse(include_bytes!("../../tests/frozen/level-v3-water.json")).unwrap();
    let (land, structures) =
        (build.land(), Vec::from_iter(build.structures().map(|(_, structure)| structure)));
    assert_eq!((header.scene.season, land.water(Vec2::new(0.0, -12.0))), (Season::Autumn, Some(-0.3)));
    assert!(
        matches!(&structures[1].form, Form::Stream(stream) if stream.width == 3.0)
            && structures[2].keeps_land
    );
    assert!(land.current(Vec2::new(-20.0, -12.0)).x > 0.5 && land.node(IVec2::new(-10, -10)).is_cleared);
    assert_eq!([-15, -14, -13, -12].map(|x| land.node(IVec2::new(x, 3)).cover as u8), [4, 5, 6, 7]);
}

fn any_edit() -> impl Strategy<Value = Edit> {
    let point = || [-45.0..45.0_f32, -45.0..45.0_f32];
    let points = |least| prop::collection::vec(point(), least..5);
    prop_oneof![
        points(3).prop_map(|points| Edit::adding([pond(&points)])),
        (points(2), 1.5..6.0_f32).prop_map(|(points, width)| Edit::adding([stream(&points, width)])),
        point().prop_map(|[x, z]| Edit::adding([house(x, 0.0, z, [5.0, 3.0, 4.0])])),
        (point(), -5.0..9.0_f32).prop_map(|(at, rise)| Edit::shaping(hill(
            &Land::default(),
            at.into(),
            12.0,
            rise
        ))),
    ]
}

proptest! {
    #![proptest_config(seeded(12))]

    #[test]
    fn carved_land_is_the_same_however_it_came_about(edits in prop::collection::vec(any_edit(), 7)) {
        let mut level = Level::empty("Water");
        let inverses = Vec::from_iter(edits.into_iter().map(|edit| level.build.apply(edit).unwrap()));
        let mut text = Vec::new();
        level::write(&mut text, &level.header, &level.build.snapshot()).unwrap();
        let opened = level::parse(&text).unwrap().build;
        prop_assert_eq!((opened.land(), opened.len()), (level.build.land(), level.build.len()));
        inverses.into_iter().rev().for_each(|inverse| _ = level.build.commit(inverse).unwrap());
        prop_assert_eq!(level.build.land(), &Land::default());
    }
}
