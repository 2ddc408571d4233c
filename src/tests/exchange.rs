//! Dropping files on the window, and what becomes of them.

use std::fs;
use std::path::Path;

use bevy::input::keyboard::KeyCode::*;
use bevy::input::mouse::MouseButton::Right;
use bevy::prelude::*;
use serde_json::json;

use super::pictures::{level, render};
use super::player::Player;
use crate::build::tests::cube;
use crate::build::{Build, Edit};
use crate::files::tests::{crate_files, crate_model};
use crate::files::{Builtin, library, photo, vox};
use crate::platform::Folders;
use crate::session::{Request, Session};
use crate::tools::Ghost;

fn drop_file(player: &mut Player, path: &Path) {
    player.send(FileDragAndDrop::DroppedFile { window: Entity::PLACEHOLDER, path_buf: path.into() });
    player.settle();
}

#[test]
fn a_dropped_vox_is_a_ghost_until_it_is_placed_in_one_step() {
    let mut player = Player::new();
    let path = player.home.path().join("Scene.VOX");
    fs::write(&path, &vox::tests::scene()[..90]).unwrap();
    drop_file(&mut player, &path);
    assert!(player.was_told("Scene.VOX: the file ends too early"));
    fs::write(&path, vox::tests::scene()).unwrap();
    drop_file(&mut player, &path);
    assert_eq!((player.get::<Ghost>().0[0].0.blocks.len(), player.blocks().len()), (6, 0));
    player.click(Right);
    assert_eq!(player.blocks().iter().filter_map(|block| block.cell()).map(|cell| cell.y).sum::<i32>(), 2);
    assert_eq!(player.get::<Build>().lamps().count(), 2, "the island's own lamps do not come along");
    player.chord("z");
    assert!(player.blocks().is_empty());
}

#[test]
fn a_model_bears_blocks_falls_and_outlives_its_files() {
    let (mut player, (folder, path)) = (Player::new(), crate_files());
    drop_file(&mut player, &path);
    drop(folder);
    player.click(Right);
    let model_bounds = |player: &Player| {
        player.get::<Build>().blocks().find(|(_, block)| block.as_model().is_some()).unwrap().1.bounds()
    };
    let placed = model_bounds(&player);
    assert_eq!((placed.min.y, placed.size()), (0.0, Vec3::new(2.0, 1.0, 1.0)));
    player.place_at((placed.centre() + Vec3::new(0.3, 0.5, 0.0)).into());
    assert_eq!(player.blocks()[0].position.y, 1.5);
    player.app.world_mut().resource_mut::<Build>().apply(Edit::adding([cube(9.5, 3.5, 0.5)])).unwrap();
    player.tap(KeyG);
    player.wait(2.0);
    player.tap(Enter);
    assert!(player.blocks()[0].position.y == 1.5 && player.blocks()[1].position.y < 0.6);
    assert_eq!(model_bounds(&player.restart()), placed);
}

#[test]
fn a_model_is_drawn_with_its_texture_upright_and_its_colours() {
    let mut studio = level(r#""scenery": "studio","#, "");
    studio.build.apply(Edit::adding([crate_model()])).unwrap();
    let strongest = |options: &str, y| render(&studio, options).at(48, y).max_position();
    let front = "--eye 0,0.5,2.5 --target 0,0.5,0";
    assert_eq!((strongest(front, 38), strongest(front, 58)), (1, 2));
    for look in ["realistic", "gouraud", "toon"] {
        assert_eq!(
            strongest(&format!("--eye 0,0.5,-2.5 --target 0,0.5,0 --look {look} --filter outline"), 48),
            0
        );
    }
}

#[test]
fn a_selection_becomes_a_prefab_that_keeps_its_group() {
    let mut player = Player::with([cube(0.5, 0.5, 0.5), cube(0.5, 1.5, 0.5), cube(9.5, 0.5, 0.5)]);
    player.chord("a");
    player.chord("g");
    player.request(Request::SavePrefab("Post".into()));
    let prefab =
        library::list(&player.get::<Folders>().builds()).into_iter().find(|build| build.name == "Post");
    player.request(Request::Import(prefab.unwrap().path));
    player.place_at([-3.5, 0.0, 0.5]);
    assert_eq!(player.positions()[3..], [[-3.5, 0.5, 0.5], [-3.5, 1.5, 0.5]]);
    let groups: Vec<_> = player.blocks().iter().map(|block| block.group).collect();
    assert!(groups[3].is_some() && groups[3] == groups[4] && groups[3] != groups[0]);
}

#[test]
fn a_dropped_photo_opens_at_its_view_and_is_never_saved_over() {
    let (mut player, arch) = (Player::new(), Builtin::Arch.level());
    let (path, mut bytes) = (player.home.path().join("photo.png"), Vec::new());
    photo::write(
        &mut bytes,
        &image::RgbaImage::new(2, 2),
        photo::pack(&arch.header, &arch.build.snapshot()).as_ref(),
    )
    .unwrap();
    fs::write(&path, &bytes).unwrap();
    drop_file(&mut player, &path);
    assert_eq!((player.eye(), player.blocks().len()), (arch.header.camera.unwrap().into(), arch.build.len()));
    player.chord("s");
    player.await_notice("Saved to");
    assert!(fs::read(&path).unwrap() == bytes && player.get::<Session>().path != Some(path));
}

#[test]
fn an_export_replaces_no_file_that_the_player_did_not_name() {
    let mut player = Player::with([crate_model()]);
    let path = |name: &str| player.home.path().join(name);
    let (model, theirs) = (path("hut.obj"), [path("hut.mtl"), path("hut-texture-1.png")]);
    theirs.iter().for_each(|path| fs::write(path, "theirs").unwrap());
    (0..2)
        .for_each(|_| player.request(Request::Export { path: model.clone(), scale: 1.0, with_land: false }));
    assert!(theirs.iter().all(|path| fs::read(path).unwrap() == b"theirs"));
    assert!(fs::read_to_string(&model).unwrap().starts_with("mtllib hut-2.mtl\n"));
    let (block, warnings) = crate::files::model::tests::loaded(&model);
    assert!(warnings.is_empty() && block.as_model().unwrap().parts.iter().any(|part| part.texture.is_some()));
}

#[test]
fn a_models_ghost_shows_its_size_and_takes_a_unit_and_z_up() {
    let mut player = Player::new();
    let path = player.home.path().join("mast.obj");
    fs::write(&path, "v 0 0 0\nv 50 0 0\nv 0 20 0\nv 0 0 200\nf 1 3 2\nf 1 2 4\nf 1 4 3\nf 2 3 4").unwrap();
    drop_file(&mut player, &path);
    let status = |player: &Player| player.get::<crate::tools::Prompts>().status.clone().unwrap();
    assert_eq!(status(&player), "1.00 × 0.40 × 4.00 m");
    for key in [KeyN, KeyN, KeyY] {
        player.tap_all(&[(ShiftLeft, ""), (key, "")]);
    }
    assert_eq!(status(&player), "0.50 × 2.00 × 0.20 m");
    player.click(Right);
    let placed =
        player.get::<Build>().blocks().find(|(_, block)| block.as_model().is_some()).unwrap().1.bounds();
    assert!(placed.min.y.abs() < 1e-4 && (placed.max.y - 2.0).abs() < 1e-4);
}

#[test]
fn a_model_is_broken_into_blocks_as_a_ghost_or_in_place_and_undo_brings_it_back() {
    let (mut player, (_folder, path)) = (Player::with([crate_model()]), crate_files());
    player.aim_at([0.0, 1.0, 0.0]);
    player.chord("b");
    assert_eq!((player.blocks().len(), player.get::<Build>().len()), (128, 130));
    player.chord("z");
    assert_eq!((player.blocks().len(), player.get::<Build>().len()), (0, 3));
    drop_file(&mut player, &path);
    player.chord("b");
    player.click(Right);
    assert_eq!(player.blocks().len(), 128);
}

#[test]
fn a_model_is_seen_through_its_holes_and_its_glass_and_leaves_shade_only_what_is_behind_them() {
    use crate::files::model::tests::{leaf, obj};
    let pane = |mtl: &str, view: &str| {
        let text = "mtllib a.mtl\nusemtl a\nv 0 0 0\nv 2 0 0\nv 2 2 0\nv 0 2 0\nvt 0 0\nvt 1 0\nvt 1 1\nvt 0 1\nf 1/1 2/2 3/3 4/4";
        let wall =
            r#"{"shape": "cube", "material": "red-rubber", "position": [0, 1, -2], "scale": [9, 9, 1]}"#;
        let (mut level, mtl) = (level(r#""scenery": "studio","#, wall), format!("newmtl a\n{mtl}"));
        level
            .build
            .apply(Edit::adding([obj(text, &[("a.mtl", mtl.as_bytes()), ("a.png", &leaf())]).0]))
            .unwrap();
        let picture = render(&level, &format!("--fov 40 --sun 180,1 --quality medium {view}"));
        [30, 66].map(|x| picture.at(x, 48))
    };
    for look in ["realistic", "toon --filter outline"] {
        let front = format!("--eye 0,1,4 --target 0,1,0 --look {look}");
        let ([leaf, hole], [glass, _], [solid, _]) =
            (pane("map_Kd a.png", &front), pane("Kd 1 1 1\nd 0.3", &front), pane("Kd 1 1 1", &front));
        assert!(
            leaf.y > leaf.x && hole.x > 1.5 * hole.y && glass.x - glass.y > solid.x - solid.y + 5.0,
            "{leaf} {hole} {glass} {solid}"
        );
    }
    let [shade, sun] = pane("map_Kd a.png", "--eye 0,1,-0.3 --target 0,1,-2");
    assert!(sun.x > shade.x + 20.0, "{sun} {shade}");
}

#[test]
fn a_photos_roll_and_blur_wait_in_photo_mode_once_the_player_moves() {
    let (mut player, mut arch) = (Player::new(), Builtin::Arch.level());
    arch.header.scene.lens.blur = 0.5;
    arch.header.camera.as_mut().unwrap().roll = 30.0;
    let (path, packed) =
        (player.home.path().join("tilted.png"), photo::pack(&arch.header, &arch.build.snapshot()));
    photo::write(&mut fs::File::create(&path).unwrap(), &image::RgbaImage::new(4, 3), packed.as_ref())
        .unwrap();
    let lens = |player: &Player| (player.eye().roll, player.scene().lens.blur);
    player.request(Request::bring_in(path));
    assert_eq!(lens(&player), (30.0, 0.5));
    player.move_mouse(20.0, 0.0);
    assert_eq!(lens(&player), (0.0, 0.0));
    player.tap(KeyCode::KeyO);
    assert_eq!(lens(&player), (30.0, 0.5));
}

#[test]
fn a_model_of_an_unlikely_size_is_fitted_with_one_key() {
    let mut player = Player::new();
    let path = player.home.path().join("car.zip");
    let car = crate::files::gltf::tests::scene().to_string();
    fs::write(&path, crate::files::model::download_tests::zipped(&[("scene.gltf", car.as_bytes())])).unwrap();
    drop_file(&mut player, &path);
    assert!(
        player.was_told("“car” is ready to place. It is 100 m long, and can be fitted"),
        "{:?}",
        player.notices
    );
    player.tap_all(&[(ShiftLeft, ""), (KeyN, "N")]);
    player.click(Right);
    let model = player.get::<Build>().blocks().find(|(_, block)| block.as_model().is_some()).unwrap().1;
    assert_eq!(model.scale.x, 4.0);
}

#[test]
fn pixel_art_is_drawn_in_sharp_squares_and_each_wrap_is_drawn() {
    let row = |sampler| {
        let mut studio = level(r#""scenery": "studio","#, "");
        studio.build.apply(Edit::adding([crate::files::gltf::tests::strip(sampler)])).unwrap();
        let picture = render(&studio, "--eye 0,0.5,4 --target 0,0.5,0 --fov 52 --look flat");
        Vec::from_iter(
            (2..94).map(|x| picture.at(x, 48)).map(|color| (color.x - color.z) / (color.x + color.z)),
        )
    };
    let blended = |row: &[f32]| row.iter().filter(|redness| redness.abs() < 0.3).count();
    let (sharp, smooth) = (row(json!({"magFilter": 9728, "wrapS": 33648})), row(json!({"wrapS": 33071})));
    assert!(blended(&sharp) == 0 && blended(&smooth) > 3, "{sharp:?}");
    let quarters = |row: &[f32]| [10, 34, 58, 82].map(|x| row[x] > 0.0);
    assert_eq!(
        [quarters(&sharp), quarters(&smooth)],
        [[true, false, false, true], [true, false, false, false]]
    );
}

#[test]
fn a_rug_lies_on_the_ground_or_on_a_floor_without_flickering_through_it() {
    let square = "v 0 0 0 1 0 0\nv 3 0 0 1 0 0\nv 3 0 3 1 0 0\nv 0 0 3 1 0 0\nf 4 3 2 1\n";
    let floor = r#"{"shape": "cube", "material": "jade", "position": [0, -0.5, 0], "scale": [9, 1, 9]}"#;
    for mut level in [level("", ""), level(r#""scenery": "studio","#, floor)] {
        level.build.apply(Edit::adding([crate::files::model::tests::obj(square, &[]).0])).unwrap();
        for view in ["--eye 1,4,2 --fov 20", "--eye 9,30,20 --fov 2.5"] {
            let picture =
                super::pictures::render_bare(&level, &format!("{view} --target 0,0,0 --sun 150,50"));
            assert!(picture.colors().all(|color| color.x > 1.5 * color.y), "{view}");
        }
    }
}
