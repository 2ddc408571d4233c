//! The game on what players have besides X11 and a forgiving driver.

use std::fs::{self, File};
use std::path::Path;
use std::process::{Command, Stdio};

use tempfile::TempDir;

use crate::desktop::{Running, wait_for};
use crate::read_json;

/// A real driver may crash, or draw wrongly, on a misuse of Vulkan that a software renderer lets pass.
#[test]
fn vulkan_validation_finds_no_fault_in_a_photo() {
    let home = TempDir::new().unwrap();
    for options in ["--quality low", "--quality high --filter outline --samples 2"] {
        let mut render = crate::game(home.path());
        render.args("render lighthouse -o out.png --size 96x64".split(' ')).args(options.split(' '));
        render.envs([("VK_INSTANCE_LAYERS", "VK_LAYER_KHRONOS_validation"), ("VK_LOADER_DEBUG", "layer")]);
        let output = render.output().unwrap();
        let said = String::from_utf8_lossy(&output.stdout) + String::from_utf8_lossy(&output.stderr);
        assert!(
            said.contains("Insert instance layer \"VK_LAYER_KHRONOS_validation\""),
            "the layers are installed"
        );
        let faults = Vec::from_iter(said.lines().filter(|line| line.contains("Validation Error")).take(5));
        assert!(output.status.success() && faults.is_empty(), "{options}: {faults:#?}");
    }
}

#[test]
fn the_game_opens_and_draws_its_level_on_wayland() {
    let home = TempDir::new().unwrap();
    let on_wayland = |mut command: Command| {
        command.current_dir(&home).env("XDG_RUNTIME_DIR", home.path()).env("WAYLAND_DISPLAY", "wayland-test");
        command
    };
    let mut weston = on_wayland(Command::new("weston"));
    weston.args(
        "--backend=headless-backend.so --use-pixman --debug --no-config --socket=wayland-test".split(' '),
    );
    let _weston = Running(weston.stderr(Stdio::null()).spawn().expect("weston is installed"));
    wait_for("Weston", || home.path().join("wayland-test").exists().then_some(()));

    let level = r#"{"version": 2, "scenery": "studio", "look": "flat", "camera": {"eye": [0, 0, 3], "target": [0, 0, 0]},
        "blocks": [{"shape": "cube", "material": "red-plastic", "position": [0, 0, 0], "scale": [9, 9, 1]}]}"#;
    fs::write(home.path().join("red.json"), level).unwrap();
    let (mut game, stderr) = (on_wayland(crate::game(home.path())), home.path().join("stderr.txt"));
    game.args("red.json --size 480x320 --quality low".split(' ')).stderr(File::create(&stderr).unwrap());
    let mut game = Running(game.spawn().unwrap());
    wait_for("a red window", || {
        assert!(game.0.try_wait().unwrap().is_none(), "the game stopped: {:?}", fs::read_to_string(&stderr));
        read_json(&home.path().join("settings.json"))?;
        on_wayland(Command::new("weston-screenshooter")).status().expect("weston is installed");
        (red_pixels_in_screenshot(home.path())? > 480 * 320 / 4).then_some(())
    });
}

/// Takes the screenshot away, so that the next can be found.
fn red_pixels_in_screenshot(folder: &Path) -> Option<usize> {
    let mut files = folder.read_dir().ok()?.flatten().map(|file| file.path());
    let path = files.find(|path| path.extension().is_some_and(|extension| extension == "png"))?;
    let picture = image::open(&path).ok()?.into_rgb8();
    fs::remove_file(path).ok()?;
    Some(picture.pixels().filter(|pixel| pixel[0] > 60 && pixel[0] / 2 > pixel[1].max(pixel[2])).count())
}
