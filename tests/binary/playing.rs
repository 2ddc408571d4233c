//! The real game in a real window, played with xdotool.

use std::fs;

use bevy::math::{Vec2, Vec3};
use serde_json::{Value, json};

use crate::commands::succeed;
use crate::desktop::{Desktop, wait_for};
use crate::read_json;

fn blocks(level: &Value) -> &[Value] {
    level["blocks"].as_array().unwrap()
}

fn point(json: &Value) -> Vec3 {
    Vec3::from_array(serde_json::from_value(json.clone()).unwrap())
}

/// Turns toward `goal` until a save shows it under the crosshair.
///
/// X reports a move twice once the pointer is captured, so a fixed move turns by no fixed angle.
fn aim_at(desktop: &Desktop, goal: Vec3) {
    const DEGREES_PER_PIXEL: f32 = 0.22;
    let bearing = |way: Vec3| Vec2::new(way.x.atan2(-way.z), -way.normalize().y.asin()).map(f32::to_degrees);
    wait_for("the view to turn", || {
        desktop.catch_up();
        let camera = &desktop.save("hut.json")["camera"];
        let [eye, target] = ["eye", "target"].map(|name| point(&camera[name]));
        let pixels = ((bearing(goal - eye) - bearing(target - eye)) / DEGREES_PER_PIXEL).round();
        desktop.xdotool(&format!("mousemove_relative -- {} {}", pixels.x, pixels.y));
        (pixels.length() < 2.0).then_some(())
    });
}

#[test]
fn a_player_moves_looks_builds_takes_a_photo_and_saves() {
    let desktop = Desktop::new();
    let mut game = desktop.play(&["hut.json"]);
    let saved = |what: &str, check: &dyn Fn(&Value) -> bool| desktop.save_until("hut.json", what, check);
    let number = |level: &Value, pointer: &str| level.pointer(pointer).unwrap().as_f64().unwrap();
    let start = desktop.save("hut.json");

    desktop.xdotool("click 1");
    aim_at(&desktop, Vec3::new(2.5, 0.0, -16.5));
    desktop.xdotool("click 3");
    let placed = saved("a block", &|level| blocks(level).len() == 1);
    assert!(number(&placed, "/camera/target/0") > number(&placed, "/camera/eye/0") + 0.3, "it turned right");
    assert_eq!(
        (&blocks(&placed)[0]["shape"], &blocks(&placed)[0]["material"]),
        (&json!("cube"), &json!("ruby"))
    );
    assert_eq!(point(&blocks(&placed)[0]["position"]), Vec3::new(2.5, 0.5, -16.5));

    desktop.xdotool("mousedown 1 sleep 0.5 mousemove_relative -- 0 -110 sleep 0.5 mouseup 1");
    let lifted = saved("the drag", &|level| number(level, "/blocks/0/position/1") > 1.0);
    aim_at(&desktop, Vec3::new(5.5, 0.0, -16.5));
    desktop.xdotool("click 4 click 3");
    saved("a wedge", &|level| blocks(level).get(1).is_some_and(|block| block["shape"] == "wedge"));
    aim_at(&desktop, point(&blocks(&lifted)[0]["position"]));
    desktop.xdotool("key x");
    saved("the cube to go", &|level| blocks(level).len() == 1 && blocks(level)[0]["shape"] == "wedge");

    // How far a key carries the player depends on the frames, so nothing is aimed at after this.
    let mut flown = wait_for("the flight back", || {
        desktop.xdotool("keydown s sleep 0.3 keyup s");
        Some(desktop.save("hut.json"))
            .filter(|level| number(level, "/camera/eye/2") > number(&start, "/camera/eye/2") + 1.0)
    });
    wait_for("the player to come to rest", || {
        let before = std::mem::replace(&mut flown, desktop.save("hut.json"));
        (before["camera"] == flown["camera"]).then_some(())
    });

    // Two photos within a second, with the menu and the ghost on screen.
    desktop.xdotool("key 2 key m key i key i");
    let photos = wait_for("two photos", || {
        let files = fs::read_dir(desktop.path("screenshots"))
            .ok()?
            .filter_map(|entry| image::open(entry.ok()?.path()).ok());
        Some(files.map(|photo| photo.into_rgb8()).collect::<Vec<_>>()).filter(|photos| photos.len() == 2)
    });
    assert!(
        photos[0].dimensions() == (480, 320)
            && photos[0].pixels().all(|pixel| pixel[0] == pixel[1] && pixel[1] == pixel[2])
    );

    desktop.xdotool("key ctrl+q");
    assert!(wait_for("the game to quit", || game.0.try_wait().unwrap()).success(), "{}", desktop.stderr());
    assert_eq!(read_json(&desktop.path("hut.json")).unwrap()["filters"], json!(["grayscale"]));
    // A new player has automatic quality, and `--quality` is for one run only.
    assert_eq!(read_json(&desktop.path("settings.json")).unwrap()["graphics"]["auto"], json!(true));

    let (log, profile) =
        (fs::read_to_string(desktop.path("log.txt")).unwrap(), std::env::var("SUNSET_BLOCKS_RENDERER"));
    assert!(
        log.contains(" adapter: ") && log.contains(&format!("{} profile", profile.unwrap_or_default())),
        "{log}"
    );

    // A render has no menu, crosshair or ghost, and the level in a photo gives that photo again.
    let photo = fs::read_dir(desktop.path("screenshots")).unwrap().next().unwrap().unwrap().path();
    succeed(
        crate::game(desktop.home.path())
            .arg("render")
            .arg(&photo)
            .args("-o again.png --size 480x320 --quality low".split(' ')),
    );
    let [first, again] =
        [&photo, &desktop.path("again.png")].map(|path| image::open(path).unwrap().into_rgb8());
    let changed = again.pixels().zip(first.pixels()).filter(|(a, b)| a[0].abs_diff(b[0]) > 12).count();
    assert!(changed < 1000, "{changed} pixels of the photo show something that its level has not");
    succeed(crate::game(desktop.home.path()).arg("convert").arg(photo).arg("carried.json"));
    let [carried, level] = ["carried.json", "hut.json"].map(|name| read_json(&desktop.path(name)).unwrap());
    assert_eq!((&carried["blocks"], &carried["camera"]), (&level["blocks"], &level["camera"]));
}

#[test]
fn photo_mode_refines_a_still_view_and_the_photo_is_that_picture() {
    let desktop = Desktop::new();
    let cube = r#"{"version": 2, "scenery": "studio", "lens": {"transparent": true},
        "blocks": [{"shape": "cube", "material": "ruby", "position": [0, 0, 0]}]}"#;
    fs::write(desktop.path("cube.json"), cube).unwrap();
    let _game = desktop.play(&["cube.json"]);
    let has_soft_edges = || {
        desktop.xdotool("key i sleep 0.5");
        let path = wait_for("a photo", || {
            let mut files = fs::read_dir(desktop.path("screenshots")).ok()?.flatten().map(|file| file.path());
            files.find(|path| path.extension().is_some_and(|extension| extension == "png"))
        });
        let photo = image::open(&path).unwrap().into_rgba8();
        fs::remove_file(path).unwrap();
        photo.pixels().any(|pixel| !matches!(pixel[3], 0 | 255))
    };
    desktop.xdotool("click 1 sleep 0.5");
    assert!(!has_soft_edges());
    desktop.xdotool("key o");
    // A photo that comes too early starts it afresh, so each try waits longer.
    let mut seconds = 1;
    wait_for("the picture to refine", || {
        seconds *= 2;
        desktop.xdotool(&format!("sleep {seconds}"));
        has_soft_edges().then_some(())
    });
    desktop.xdotool("key Escape sleep 0.5");
    assert!(!has_soft_edges(), "Esc cancels it");
}
