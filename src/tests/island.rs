//! The living island, as it is played and in rendered pixels.

use bevy::input::keyboard::KeyCode::*;
use bevy::input::mouse::MouseButton::{Left, Right};
use bevy::prelude::*;
use strum::VariantArray;

use super::pictures::{Picture, level, luma, render};
use super::player::Player;
use crate::build::land::Node;
use crate::build::{Block, Edit, Family, Material, Shape};
use crate::files::level::parse;
use crate::files::{Builtin, Source};
use crate::game::notice::{Cue, Underfoot};
use crate::nature::gulls::Gulls;
use crate::nature::sheep::Flock;
use crate::scene::{Clock, Look, SceneSettings};
use crate::session::{Open, Request};

fn seconds(player: &Player) -> f32 {
    player.get::<Clock>().seconds()
}

/// Plays on, and gives the cues of that time.
fn cues_during(player: &mut Player, frames: u32) -> Vec<Cue> {
    let frame = |_| {
        player.frames(1);
        player.app.world_mut().resource_mut::<Messages<Cue>>().drain().collect::<Vec<_>>()
    };
    (0..frames).flat_map(frame).collect()
}

#[test]
fn a_sheep_can_be_patted_and_built_through_and_then_trots_off() {
    let mut player = Player::new();
    let pose = |player: &Player| player.get::<Flock>().0[0].pose(seconds(player), &default());
    let at = pose(&player).position;
    player.stand((at + Vec3::new(0.0, 3.0, 1.0)).into(), at.into());
    player.click(Left);
    assert!(pose(&player).delight.is_some());
    player.click(Right);
    assert!(player.blocks()[0].position.distance(at) < 1.0);
    player.wait(6.0);
    assert!(pose(&player).position.distance(player.blocks()[0].position) > 1.3);
}

#[test]
fn a_roosting_gull_flies_off_when_the_player_comes_near() {
    let mut player = Player::with([Block {
        scale: Vec3::new(1.0, 6.0, 1.0),
        ..Block::new(Shape::Cube, Material::Stone, Vec3::new(15.0, 3.0, 0.0))
    }]);
    player.app.world_mut().resource_mut::<SceneSettings>().sun.elevation = -20.0;
    player.wait(25.0);
    let away = |player: &Player| {
        player.get::<Gulls>().list[0].pose(seconds(player), 1.0).position.distance(Vec3::new(15.0, 6.0, 0.0))
    };
    assert!(away(&player) < 0.05);
    player.stand([13.0, 6.0, 0.0], [15.0, 6.0, 0.0]);
    player.wait(4.0);
    assert!(away(&player) > 5.0);
}

#[test]
fn the_day_stands_still_until_it_is_let_run_and_then_comes_round() {
    let mut player = Player::new();
    player.click(Right);
    player.set_frame_rate(10.0);
    let start = player.scene().sun;
    player.wait(3.0);
    assert_eq!(player.scene().sun, start);
    player.app.world_mut().resource_mut::<SceneSettings>().day.minutes = 1.0;
    player.tap_all(&[(ShiftLeft, ""), (KeyU, "")]);
    let second = |_| {
        player.wait(1.0);
        player.scene().sun.elevation
    };
    let heights: Vec<_> = (0..60).map(second).collect();
    assert!(
        heights[0] < start.elevation
            && heights.iter().any(|&height| height < -18.0)
            && heights.iter().any(|&height| height > 55.0)
    );
    assert!((heights[59] - start.elevation).abs() < 4.0, "{heights:?}");
    assert!(player.restart().scene().day.runs);
}

#[test]
fn footsteps_match_what_is_walked_on() {
    let boards = Block {
        scale: Vec3::new(3.0, 0.1, 8.0),
        ..Block::new(Shape::Cube, Material::Wood, Vec3::new(0.5, 0.05, -8.0))
    };
    let mut player = Player::with([boards]);
    player.stand([0.5, 1.7, 2.0], [0.5, 1.7, -9.0]);
    player.tap(KeyJ);
    player.key(KeyW, "", true);
    let mut steps: Vec<_> = cues_during(&mut player, 170)
        .into_iter()
        .filter_map(|cue| if let Cue::Footstep(on) = cue { Some(on) } else { None })
        .collect();
    assert!(steps.len() >= 5);
    steps.dedup();
    assert_eq!(steps, [Underfoot::Grass, Underfoot::Block(Family::Timber)]);
}

#[test]
fn a_block_that_falls_into_the_sea_splashes_once() {
    let mut player = Player::with([Block::new(Shape::Cube, Material::Stone, Vec3::new(5.0, 3.0, -75.0))]);
    player.tap(KeyG);
    let splashes = cues_during(&mut player, 200)
        .into_iter()
        .filter(|cue| matches!(cue, Cue::Splash(0.5.., at) if (at.z + 75.0).abs() < 1.0));
    assert_eq!(splashes.count(), 1);
}

const AT_EYE_HEIGHT: &str = "--size 128x96 --eye 3,1.7,9 --target 0,0.3,2 --sun 140,40";

fn cottage(fields: &str) -> crate::files::Level {
    let house = r#"{"kind": "house", "position": [0, 0, 0], "size": [6, 3, 4]}"#;
    parse(format!(r#"{{"version": 2, {fields} "structures": [{house}], "blocks": []}}"#).as_bytes()).unwrap()
}

#[test]
fn the_meadow_moves_in_every_look_and_the_same_time_gives_the_same_pixels() {
    for look in Look::VARIANTS {
        let at = |time| render(&cottage(""), &format!("{AT_EYE_HEIGHT} --look {look} --time {time}"));
        let (first, later) = (at(0), at(1));
        let moved = first.places().filter(|place| {
            place.y > 60 && !first.at(place.x, place.y).abs_diff_eq(later.at(place.x, place.y), 3.0)
        });
        assert!(moved.count() > 30, "{look}");
        assert!(first == at(0), "{look}");
    }
}

#[test]
fn weathering_shows_and_can_be_switched_off() {
    for quality in ["low", "medium"] {
        let [aged, clean] = ["", r#""weathering": false,"#]
            .map(|fields| render(&cottage(fields), &format!("{AT_EYE_HEIGHT} --quality {quality}")));
        assert!(aged.differs_from(&clean, 15.0) > 0.02, "{quality}");
    }
    assert!(!level("", "").header.scene.weathering && cottage("").header.scene.weathering);
}

#[test]
fn the_ground_keeps_its_grain_where_a_door_has_worn_it() {
    assert_grainy(&render(&cottage(""), "--eye 0,3,4.6 --target 0,0,4.5 --sun 140,40"));
}

#[test]
fn a_grassy_slope_keeps_its_grain() {
    let mut sloping = level("", "");
    let nodes = (-8..=8).flat_map(|x| (-8..=8).map(move |z| IVec2::new(x, z)));
    sloping
        .build
        .apply(Edit::shaping(nodes.map(|at| (at, Node::natural(8.0 - 0.75 * at.y as f32)))))
        .unwrap();
    assert_grainy(&render(&sloping, "--eye 0,10.4,1.8 --target 0,8,0 --sun 140,40"));
}

fn assert_grainy(picture: &Picture) {
    for (left, top) in (0..8).flat_map(|x| (0..8).map(move |y| (x * 12, y * 12))) {
        let pairs = (left..left + 11).flat_map(|x| (top..top + 12).map(move |y| (x, y)));
        let steps = pairs.filter(|&(x, y)| (luma(picture.at(x, y)) - luma(picture.at(x + 1, y))).abs() > 1.0);
        assert!(steps.count() > 40, "it is flat at {left}, {top}");
    }
}

#[test]
fn foam_gathers_around_a_pillar_in_the_sea() {
    let pillar = r#"{"shape": "cylinder", "material": "black-rubber", "position": [5, -3, -95], "scale": [2, 1.2, 2]}"#;
    let [open, around] = ["", pillar]
        .map(|blocks| render(&level("", blocks), "--eye 5,4,-94.99 --target 5,-3,-95 --sun 140,40"));
    let whiter = around.colors().zip(open.colors()).filter(|(now, before)| luma(*now) > luma(*before) + 40.0);
    assert!(whiter.count() > 150);
}

#[test]
fn fireflies_glow_over_the_meadow_at_night() {
    let night = render(
        &level(r#""lamps": [],"#, ""),
        "--size 192x96 --eye 0,2.5,15 --target 0,0,8 --quality medium --sun 180,-20",
    );
    let sparks = night.colors().filter(|color| color.y > 140.0 && color.y > color.z + 30.0);
    assert!(night.brightness() < 70.0 && sparks.count() > 3);
}

#[test]
fn an_opened_level_has_its_animals_where_a_fresh_game_has_them() {
    let village = Source::Builtin(Builtin::Village);
    let mut visitor = Player::new();
    visitor.request(Request::Open(village.clone()));
    let fresh = Player::start(tempfile::TempDir::new().unwrap(), Open::Named(village));
    let [opened, started] = [&visitor, &fresh].map(|player| {
        Vec::from_iter(
            player.get::<Flock>().0.iter().map(|sheep| sheep.pose(seconds(&visitor), &default()).position),
        )
    });
    assert!(!opened.is_empty() && opened == started);
}

#[test]
fn from_far_above_the_sea_looks_like_the_sea_and_reaches_the_horizon() {
    let far_out = |height: f32| {
        let view = format!("--eye=3000,{height},0 --target=4000,{},0", height - 250.0);
        render(&level(r#""sun": {"azimuth": 180, "elevation": 40},"#, ""), &view)
    };
    assert!(far_out(9000.0).differs_from(&far_out(400.0), 20.0) < 0.05);
}
