//! Structures together with each of the other features.

use bevy::input::keyboard::KeyCode::*;
use bevy::input::mouse::MouseButton::{Left, Right};
use bevy::prelude::*;
use strum::VariantArray;

use super::pictures::{level, luma, render};
use super::player::Player;
use crate::build::laying::tests::{house, path};
use crate::build::structure::*;
use crate::build::tests::cube;
use crate::build::{Block, Build, Edit, Material, Thing};
use crate::files::{Source, library};
use crate::scene::Look;
use crate::session::Request;
use crate::tools::{Blueprint, Tool};

const ROOF: [f32; 3] = [-1.0, 4.0, 1.0];

fn with_cottage(others: impl IntoIterator<Item = Thing>) -> Player {
    let mut player = Player::with([house(0.0, 0.0, 0.0, [6.0, 3.0, 4.0]).into()].into_iter().chain(others));
    player.stand([3.0, 9.0, 14.0], ROOF);
    player
}

#[test]
fn it_is_dragged_turned_copied_and_deleted_as_one_thing() {
    let mut player = with_cottage([]);
    let grabbed = player.get::<crate::tools::Aim>().0.unwrap().point;
    player.button(Left, true);
    player.aim_at((grabbed + Vec3::new(-5.0, 0.0, 2.0)).into());
    player.tap(KeyR);
    player.button(Left, false);
    assert_eq!(player.house(0).place, Placement { yaw: 90.0, ..Placement::at(Vec3::new(-5.0, 0.0, 2.0)) });
    player.aim_at([-5.0, 4.0, 2.0]);
    player.chord("d");
    player.place_at([7.0, 0.0, 0.0]);
    assert_eq!((player.house(1).size, player.house(1).place.position.y), (player.house(0).size, 0.0));
    player.aim_at([-5.0, 4.0, 2.0]);
    player.tap(KeyX);
    assert!(player.structures().len() == 1 && player.blocks().iter().all(|block| block.position.x > 2.0));
}

#[test]
fn it_refuses_to_be_tipped_over() {
    let mut player = with_cottage([]);
    player.select_at(ROOF);
    [KeyY, KeyR].into_iter().for_each(|key| player.tap(key));
    assert!(player.was_told("stays upright") && player.house(0).place == Placement::default());
}

#[test]
fn paint_colours_the_part_that_is_aimed_at_and_the_style_can_change() {
    let mut player = with_cottage([]);
    player.take_tool(Tool::Paint);
    player.settings().brush.choose(Material::Thatch);
    player.place_at(ROOF);
    let palette = player.structures()[0].palette;
    assert_eq!(
        Role::VARIANTS.iter().map(|&role| palette.get(role)).collect::<Vec<_>>(),
        [None, Some(Material::Thatch.into()), None]
    );
    assert!(!player.blocks().iter().any(|block| block.material() == Material::Tile));
    player.tap_all(&[(ShiftLeft, ""), (KeyB, "")]);
    assert_eq!(player.house(0).roof, HouseRoof::Hip);
}

#[test]
fn breaking_apart_keeps_every_block_and_survives_saving() {
    let oak = Plant { place: Placement::at(Vec3::X * 8.0), species: PlantKind::Oak, size: 1.0 };
    let mut player = with_cottage([Structure::new(Form::Plant(oak)).into()]);
    let all =
        |player: &Player| Vec::from_iter(player.get::<Build>().snapshot().blocks().into_iter().cloned());
    let before = all(&player);
    player.select_at(ROOF);
    player.select_at([8.0, 4.0, 0.0]);
    player.chord("b");
    assert!(player.structures().is_empty() && all(&player) == before);
    assert!(all(&player.restart()) == before);
}

#[test]
fn gravity_tumbles_its_blocks_and_rewinding_or_undoing_gives_it_back() {
    let mut player = with_cottage([path(&[[9.0, 0.0, 9.0], [9.0, 0.0, 0.0]]).into()]);
    let (before, highest) =
        (player.structures(), |points: Vec<Vec3>| points.iter().map(|point| point.y).fold(0.0, f32::max));
    player.tap(KeyG);
    let top = highest(player.bodies());
    player.wait(4.0);
    let bodies = player.bodies();
    assert!(
        bodies.len() > 40 && highest(bodies.clone()) < top - 1.0,
        "{} pieces fall from {top}",
        bodies.len()
    );
    assert!(bodies.iter().all(|body| body.xz().length() < 25.0), "it does not explode");
    player.tap(KeyG);
    assert!(player.structures() == before && !player.get::<Build>().any_lifted());

    let count = player.blocks().len();
    player.tap(KeyG);
    player.wait(0.5);
    player.tap(Enter);
    assert_eq!(
        (player.structures().len(), player.blocks().len()),
        (1, count),
        "the path stays, and the house is rubble"
    );
    player.chord("z");
    assert_eq!(player.structures(), before);
}

#[test]
fn in_a_village_gravity_takes_the_house_that_is_aimed_at() {
    let mut player = with_cottage(
        (1..12).map(|index| house(index as f32 * 8.0 - 48.0, 0.0, -14.0, [6.0, 3.0, 4.0]).into()),
    );
    player.tap(KeyG);
    assert!(player.was_told("Down comes this house") && player.bodies().iter().all(|body| body.z > -5.0));
}

#[test]
fn grouped_with_a_block_it_becomes_a_prefab_that_can_be_placed() {
    let mut player = with_cottage([cube(5.5, 0.5, 4.5).into()]);
    player.select_at(ROOF);
    player.select_at([5.5, 0.5, 4.5]);
    player.chord("g");
    assert!(player.was_told("Grouped 1 structure and 1 block"));
    player.request(Request::SavePrefab("Farm".into()));
    let prefab = library::list(&player.get::<crate::platform::Folders>().builds())
        .into_iter()
        .find(|entry| entry.name == "Farm")
        .unwrap();
    player.request(Request::Import(prefab.path));
    player.place_at([-12.0, 0.0, 4.0]);
    let groups: Vec<_> = player.structures().iter().map(|structure| structure.group.unwrap()).collect();
    assert!(groups.len() == 2 && groups[0] != groups[1]);
    player.take_tool(Tool::Build);
    player.aim_at(ROOF);
    player.tap(KeyX);
    assert_eq!(
        (player.structures().len(), player.get::<Build>().snapshot().len()),
        (1, 3),
        "the copy's block and the two lamps"
    );
}

#[test]
fn in_a_blueprint_it_is_one_click_and_the_guide_is_saved_until_then() {
    let player = with_cottage([house(10.0, 0.0, 0.0, [4.0, 3.0, 4.0]).into()]);
    let (planned, file, mut player) = (player.structures(), player.home.path().join("plan.json"), player);
    crate::files::level::save(&file, &default(), &player.get::<Build>().snapshot()).unwrap();
    player.request(Request::Blueprint(Source::File(file)));
    player.stand([3.0, 9.0, 14.0], ROOF);
    player.click(Right);
    let mut player = player.restart();
    assert_eq!((player.get::<Blueprint>().built(), player.get::<Blueprint>().plan.len()), (1, 2));
    player.click(Left);
    player.place_at([10.0, 4.0, 0.5]);
    assert!(player.was_told("Finished") && player.structures() == planned);
}

fn cottage_level(fields: &str) -> crate::files::Level {
    let mut level = level(&format!(r#""lamps": [], {fields}"#), "");
    level.build.apply(Edit::adding([house(0.0, 0.0, 0.0, [6.0, 3.0, 4.0])])).unwrap();
    level
}

#[test]
fn its_windows_glow_after_sunset_and_use_no_lamp() {
    let window = |elevation: i32| {
        // A furnished room is lit by day too, and would show through the glass.
        let mut cottage = cottage_level("");
        let (id, mut bare) =
            cottage.build.structures().map(|(id, own)| (id, (**own).clone())).next().unwrap();
        let Form::House(own) = &mut bare.form else { unreachable!() };
        own.is_furnished = false;
        cottage.build.apply(Edit::setting([(id, bare)])).unwrap();
        assert!(cottage.build.blocks().all(|(_, block)| block.as_lamp().is_none()));
        render(&cottage, &format!("--sun 0,{elevation} --eye 2.05,1.3,4 --target 2.05,1.3,2 --fov 10"))
            .centre()
    };
    let (night, day) = (window(-20), window(30));
    assert!(
        luma(night) > 150.0 && night.x > night.z + 60.0 && luma(day) < luma(night) - 40.0,
        "{night} {day}"
    );
}

#[test]
fn every_look_shows_the_building_materials_and_what_is_behind_glass() {
    let pane =
        Block { scale: Vec3::new(3.0, 3.0, 0.1), ..cube(0.0, 0.0, 2.0).painted(Material::Glass.into()) };
    let scene = |behind: Option<Material>| {
        let mut level = level(r#""scenery": "studio", "sun": {"azimuth": 180, "elevation": 20},"#, "");
        level
            .build
            .apply(Edit::adding(
                [pane.clone()]
                    .into_iter()
                    .chain(behind.map(|behind| cube(0.0, 0.0, 0.0).painted(behind.into()))),
            ))
            .unwrap();
        level
    };
    for look in Look::VARIANTS {
        let [brick, nothing] = [Some(Material::Brick), None].map(|behind| {
            render(&scene(behind), &format!("--look {look} --eye 0,0,6 --target 0,0,0 --fov 8"))
        });
        assert!(brick.differs_from(&nothing, 4.0) > 0.5, "{look}");
    }
}

#[test]
fn glass_lets_the_sun_in() {
    let floor_under = |roof: Option<Material>| {
        let mut level = level(r#""scenery": "studio", "sun": {"azimuth": 0, "elevation": 80},"#, "");
        let slab = |y, material: Material| Block {
            scale: Vec3::new(6.0, 0.2, 6.0),
            ..cube(0.0, y, 0.0).painted(material.into())
        };
        level
            .build
            .apply(Edit::adding(
                [slab(0.0, Material::Plaster)].into_iter().chain(roof.map(|roof| slab(4.0, roof))),
            ))
            .unwrap();
        render(&level, "--eye 0,2,1 --target 0,0,0 --fov 20").brightness()
    };
    let [open, glazed, tiled] = [None, Some(Material::Glass), Some(Material::Tile)].map(floor_under);
    assert!((open - glazed).abs() < 1.0 && tiled < 0.8 * open, "{open} {glazed} {tiled}");
}

#[test]
fn a_pattern_keeps_its_size_on_a_stretched_block() {
    for material in [Material::Brick, Material::Tile] {
        let stripes = |height: f32| {
            let mut level = level(r#""scenery": "studio", "sun": {"azimuth": 180, "elevation": 20},"#, "");
            level
                .build
                .apply(Edit::adding([Block {
                    scale: Vec3::new(height, height, 1.0),
                    ..cube(0.0, 0.0, 0.0).painted(material.into())
                }]))
                .unwrap();
            let picture =
                render(&level, "--size 128x128 --quality medium --eye 0,0,10.5 --target 0,0,0 --fov 10");
            let rows: Vec<f32> =
                (0..128).map(|y| (0..128).map(|x| luma(picture.at(x, y))).sum::<f32>() / 128.0).collect();
            let mean = rows.iter().sum::<f32>() / 128.0;
            rows.windows(2).filter(|pair| pair[0] <= mean && pair[1] > mean).count()
        };
        let (small, large) = (stripes(2.0), stripes(8.0));
        assert!(small >= 6 && small.abs_diff(large) <= 2, "{material}: {small} and {large}");
    }
}
