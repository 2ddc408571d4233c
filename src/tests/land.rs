//! One edit raises a hill, everything follows it, and undo puts everything back.

use bevy::input::keyboard::KeyCode::{Enter, KeyG};
use bevy::prelude::*;

use super::pictures::{Picture, in_offscreen, render};
use super::player::Player;
use crate::build::land::tests::hill;
use crate::build::land::{Cover, Land, LandError, Node, Recipe};
use crate::build::laying::tests::{house, path};
use crate::build::tests::cube;
use crate::build::{Build, Edit, Refusal};
use crate::files::{Level, level};
use crate::game::notice::Cue;
use crate::nature::Ground;
use crate::nature::meadow::{Sowing, sow};
use crate::scene::{Quality, Viewpoint};
use crate::tools::Proposal;

/// Returns the edit that raises a hill which is 4 m high, and level within 8 m of the origin.
fn raising_a_hill() -> Edit {
    Edit::shaping(hill(&Land::default(), Vec2::ZERO, 16.0, 4.0))
}

fn text_of(level: &Level) -> String {
    let mut text = Vec::new();
    level::write(&mut text, &level.header, &level.build.snapshot()).unwrap();
    String::from_utf8(text).unwrap()
}

#[test]
fn a_falling_block_the_grass_a_house_and_the_aim_follow_a_hill_and_undo_puts_them_back() {
    let mut player = Player::with([house(-3.0, 0.0, -3.0, [4.0, 3.0, 4.0])]);
    player.app.world_mut().resource_mut::<Build>().apply(Edit::adding([cube(3.5, 9.5, 3.5)])).unwrap();
    let heights = |player: &mut Player| {
        player.tap(KeyG);
        player.wait(2.5);
        let fallen =
            player.bodies().into_iter().find(|body| body.xz().distance(Vec2::splat(3.5)) < 0.3).unwrap();
        player.tap(KeyG);
        let sowing = Sowing {
            quality: Quality::Low,
            distance: 0.0,
            season: default(),
            is_weathered: false,
            has_seabed: false,
        };
        let grass = sow(IVec2::ZERO, player.get::<Ground>(), sowing);
        let down = Ray3d::new(Vec3::new(1.0, 20.0, 5.0), Dir3::NEG_Y);
        let aimed = crate::physics::cast(player.get(), down, 50.0).unwrap().point;
        [fallen.y - 0.5, grass[0].root.y, player.house(0).place.position.y, aimed.y]
            .map(|y| (y * 10.0).round() / 10.0)
    };
    let before = player.get::<Build>().snapshot();
    assert_eq!(heights(&mut player), [0.0; 4]);
    player.app.world_mut().write_message(Proposal::new(raising_a_hill(), Cue::Tick));
    player.frames(2);
    assert_eq!(heights(&mut player), [4.0; 4]);
    player.chord("z");
    assert_eq!((heights(&mut player), player.get::<Build>().snapshot()), ([0.0; 4], before));
    player.chord("y");
    assert_eq!(heights(&mut player.restart()), [4.0; 4], "it is redone, saved and opened again");
}

#[test]
fn the_picture_follows_a_hill_and_is_as_before_once_that_is_undone() {
    const SIZE: UVec2 = UVec2::new(160, 90);
    let mut level = Level::empty("Hill");
    level.build.apply(Edit::adding([house(0.0, 0.0, 0.0, [4.0, 3.0, 4.0])])).unwrap();
    level.header.camera = Some(Viewpoint::new(Vec3::new(0.0, 3.0, 22.0), Vec3::Y * 3.0));
    let flat = level.clone();
    let [before, raised, undone] = in_offscreen(move |offscreen| {
        offscreen.show(flat, Quality::Low.into());
        let mut inverse = None;
        [0, 1, 2].map(|step| {
            let mut build = offscreen.app.world_mut().resource_mut::<Build>();
            inverse = match inverse.take() {
                None => (step == 1).then(|| build.apply(raising_a_hill()).unwrap()),
                Some(inverse) => build.commit(inverse).map(|_| None).unwrap(),
            };
            Picture(offscreen.photograph(SIZE, None, drop).unwrap())
        })
    });
    level.build.apply(raising_a_hill()).unwrap();
    let afresh = render(&level, "--size 160x90");
    assert!(raised.differs_from(&before, 12.0) > 0.1);
    assert!(raised.differs_from(&afresh, 12.0) < 0.002 && undone.differs_from(&before, 12.0) < 0.002);
}

#[test]
fn a_path_rides_the_ground_point_by_point_and_loose_blocks_stay() {
    let mut build = Build::default();
    build.apply(Edit::adding([path(&[[-25.0, 0.0, 0.0], [0.0; 3], [25.0, 0.0, 0.0]])])).unwrap();
    build.apply(Edit::adding([cube(0.5, 0.5, 5.5)]).then(raising_a_hill())).unwrap();
    let heights = Vec::from_iter(build.structures().next().unwrap().1.points().iter().map(|point| point.y));
    assert_eq!(
        (heights, build.snapshot().loose_blocks().next().unwrap().1.position.y),
        (vec![0.0, 4.0, 0.0], 0.5)
    );
}

#[test]
fn a_block_floats_in_water_that_stands_above_the_sea() {
    let mut player = Player::with([cube(0.5, 3.5, 0.5).painted(crate::build::Material::Wood.into())]);
    let pond = hill(&Land::default(), Vec2::ZERO, 8.0, -2.5).into_iter();
    let edit = Edit::shaping(pond.map(|(at, node)| (at, Node { water: Some(-0.25), ..node })));
    player.app.world_mut().resource_mut::<Build>().apply(edit).unwrap();
    player.tap(KeyG);
    player.wait(8.0);
    player.tap(Enter);
    assert!((player.blocks()[0].position.y + 0.25).abs() < 0.4, "{}", player.blocks()[0].position);
}

#[test]
fn land_outside_the_limits_is_refused() {
    let node = |height| Node::natural(height);
    let cases = [
        (Land::default(), IVec2::new(176, 0), 1.0, LandError::Outside),
        (Land::default(), IVec2::MIN, 1.0, LandError::Outside),
        (Land::default(), IVec2::ZERO, 900.0, LandError::Height),
        (Land::default(), IVec2::ZERO, f32::NAN, LandError::Height),
        (Land::level(0.0), IVec2::ZERO, 1.0, LandError::NoIsland),
    ];
    for (land, at, height, cause) in cases {
        let mut build = Build::default();
        build.set_land(land);
        assert_eq!(build.apply(Edit::shaping([(at, node(height))])), Err(Refusal::Land(cause)));
    }
}

#[test]
fn the_frozen_land_opens_whole_and_a_damaged_tile_is_named() {
    let text = include_str!("../../tests/frozen/level-v3-land.json");
    let level = level::parse(text.as_bytes()).unwrap();
    let land = level.build.land();
    assert_eq!(land.recipe(), Some(Recipe { seed: 7, ..default() }));
    assert_eq!(
        land.node(IVec2::new(2, 3)),
        Node { height: -1.5, water: Some(-0.25), cover: Cover::Sand, is_cleared: false }
    );
    assert_eq!((land.height(Vec2::new(-9.0, 0.0)), land.height(Vec2::new(-10.0, 0.0))), (2.0, 0.0));
    // These heights come from the generator for that seed, and are not stored in the file.
    let wild = [[60.0, 50.0], [-70.0, -60.0], [0.0, -60.0]].map(|at| land.height(at.into()));
    assert!(Vec3::from(wild).abs_diff_eq(Vec3::new(5.833, 26.348, -6.495), 0.005), "{wild:?}");
    assert_eq!(level::parse(text_of(&level).as_bytes()).unwrap().build.snapshot(), level.build.snapshot());

    let cases = [
        (text.replace("[-16, -16]", "[-15, -16]"), "land_tiles[0]: a tile's corner"),
        (
            text.replace("\"nodes\": \"", "\"nodes\": \"AAAA"),
            "land_tiles[0]: the data in \"nodes\" is damaged",
        ),
        (text.replace("\"island\"", "\"studio\""), "studio cannot have"),
    ];
    for (broken, cause) in cases {
        let fault = level::parse(broken.as_bytes()).unwrap_err().to_string();
        assert!(fault.contains(cause), "{fault}");
    }
}

#[test]
fn any_shaped_land_is_saved_exactly() {
    let (mut level, mut random) = (Level::empty("Shaped"), fastrand::Rng::with_seed(24));
    let mut node = |_| {
        let at = IVec2::new(random.i32(-175..=175), random.i32(-175..=175));
        let (height, water) = (random.f32() * 215.0 - 15.0, random.bool().then(|| random.f32() * 50.0));
        (
            at,
            Node {
                height,
                water,
                cover: *random.choice(<Cover as strum::VariantArray>::VARIANTS).unwrap(),
                is_cleared: random.bool(),
            },
        )
    };
    level.build.apply(Edit::shaping((0..3000).map(&mut node))).unwrap();
    assert_eq!(level::parse(text_of(&level).as_bytes()).unwrap().build.land(), level.build.land());
}

#[test]
fn structures_that_are_laid_a_few_at_a_time_end_as_they_would_at_once() {
    use crate::build::laying::tests::{built, laid};
    let mut at_once = built([-5.0, 5.0].map(|x| house(x, 0.0, 0.0, [4.0, 3.0, 4.0])));
    let (mut gradual, before) = (at_once.clone(), laid(&at_once));
    at_once.apply(raising_a_hill()).unwrap();
    gradual.apply_deferred(raising_a_hill()).unwrap();
    assert!(laid(&gradual) == before);
    gradual.lay_while(|| false);
    let raised = laid(&gradual).iter().zip(&before).filter(|(now, before)| now != before).count();
    assert_eq!(raised, 1);
    gradual.lay_while(|| true);
    assert!(laid(&gradual) == laid(&at_once) && !gradual.has_stale_structures());
}
