//! The command line: output, messages and exit status.

use std::fs;
use std::process::Command;

use serde_json::{Value, json};
use tempfile::TempDir;

use crate::game;

const TWO_BLOCKS: &str = r##"{"version": 1, "scenery": "studio", "blocks": [
    {"shape": "cube", "material": "ruby", "position": [0.5, 0.5, 0.5]},
    {"shape": "cone", "material": "gold", "position": [0.5, 2, 0.5], "scale": [1, 2, 1], "color": "#ffcc66"}
]}"##;

pub fn home_with(name: &str, text: &str) -> TempDir {
    let home = TempDir::new().unwrap();
    fs::write(home.path().join(name), text).unwrap();
    home
}

pub fn succeed(command: &mut Command) -> String {
    let output = command.output().unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap()
}

pub fn fail(command: &mut Command, status: i32, message: &str) {
    let output = command.output().unwrap();
    let stderr = String::from_utf8_lossy(&output.stderr);
    assert!(
        output.status.code() == Some(status) && stderr.contains(message) && !stderr.contains("panicked"),
        "{stderr}"
    );
}

#[test]
fn a_link_is_printed_and_opens_as_a_level() {
    let home = home_with("two.json", TWO_BLOCKS);
    let link = succeed(game(home.path()).args(["link", "two.json", "--page", "https://example.org/"]));
    assert!(link.starts_with("https://example.org/#build="), "{link}");
    let info = |level: &str| succeed(game(home.path()).args(["info", level, "--json"]));
    assert_eq!(info(link.trim()), info("two.json"));
    assert_eq!(info("https://example.org/?level=arch"), info("arch"));
    fail(game(home.path()).args(["info", &link[..60]]), 1, "This link: it has been cut short");
}

#[test]
fn info_counts_blocks_and_bounds_their_solids() {
    let home = home_with("two.json", TWO_BLOCKS);
    let info = |level| {
        serde_json::from_str::<Value>(&succeed(game(home.path()).args(["info", level, "--json"]))).unwrap()
    };
    let facts = info("two.json");
    assert_eq!((&facts["blocks"], &facts["shapes"]), (&json!(2), &json!({"cube": 1, "cone": 1})));
    assert_eq!(facts["materials"], json!({"ruby": 1, "gold": 1}));
    assert_eq!(facts["bounds"], json!({"min": [0.0, 0.0, 0.0], "max": [1.0, 3.0, 1.0]}));
    assert_eq!((&info("empty")["bounds"], &info("gallery")["blocks"]), (&Value::Null, &json!(7 * 31)));
}

#[test]
fn info_gives_the_ground_and_the_water_at_a_place() {
    let home = home_with("two.json", TWO_BLOCKS);
    let at = |level, place| {
        let text = succeed(game(home.path()).args(["info", level, "--json", "--at", place]));
        serde_json::from_str::<Value>(&text).unwrap()["at"].take()
    };
    assert_eq!(at("empty", "-3,4.5"), json!({"ground": 0.0, "water": null}));
    assert_eq!(at("empty", "900,0"), json!({"ground": -15.0, "water": -3.0}));
    assert_eq!(at("two.json", "900,0"), json!({"ground": 0.0, "water": null}));
    fail(game(home.path()).args(["info", "empty", "--at", "3"]), 2, "2 numbers");
}

#[test]
fn render_frames_the_build_and_gives_the_same_pixels_every_time() {
    let home = home_with("two.json", TWO_BLOCKS);
    let [first, second] = ["a.png", "b.png"].map(|name| {
        let options = "render two.json --size 80x60 --quality medium --sun -120,30 --transparent -o";
        succeed(game(home.path()).args(options.split(' ')).arg(name));
        image::open(home.path().join(name)).unwrap().into_rgba8()
    });
    assert!(first == second && first.dimensions() == (80, 60));
    assert_eq!(first.get_pixel(40, 34)[3], 255);
    assert!((0..80).all(|x| first.get_pixel(x, 0)[3] == 0 && first.get_pixel(x, 59)[3] == 0));
}

#[test]
fn film_writes_a_gif_with_a_frame_for_each_step() {
    let home = home_with("two.json", TWO_BLOCKS);
    succeed(
        game(home.path())
            .args("film two.json -o turn.gif --size 48x32 --seconds 1 --fps 5 --quality low".split(' ')),
    );
    let decoder = gif::Decoder::new(fs::File::open(home.path().join("turn.gif")).unwrap()).unwrap();
    let frames: Vec<_> = decoder.into_iter().map(Result::unwrap).collect();
    assert!(frames.len() == 5 && frames.iter().all(|frame| (frame.width, frame.delay) == (48, 20)));
}

#[test]
fn convert_runs_gravity_with_no_adapter_and_keeps_the_order_of_blocks() {
    let home = home_with("two.json", &TWO_BLOCKS.replace("[0.5, 2, 0.5]", "[4, 6, 0.5]"));
    succeed(
        game(home.path())
            .args("convert two.json fallen.json --gravity 3".split(' '))
            .env("WGPU_BACKEND", "dx12"),
    );
    let fallen = crate::read_json(&home.path().join("fallen.json")).unwrap();
    assert_eq!(fallen["blocks"][0]["position"], json!([0.5, 0.5, 0.5]));
    assert!((fallen["blocks"][1]["position"][1].as_f64().unwrap() - 1.0).abs() < 0.05);
    let facts: Value =
        serde_json::from_str(&succeed(game(home.path()).args(["info", "workshop", "--json"]))).unwrap();
    assert!(facts["joints"].as_u64() > Some(10));
}

#[test]
fn convert_writes_each_format_whole_or_not_at_all() {
    let home = home_with("two.json", TWO_BLOCKS);
    let convert = |input: &str, output: &str| {
        let mut command = game(home.path());
        command.args(["convert", input, output]);
        command
    };
    for name in ["out.glb", "out.OBJ", "out.stl", "out.json"] {
        succeed(&mut convert("two.json", name));
    }
    fail(&mut convert("two.json", "out.fbx"), 1, "out.fbx: its name must end in");
    fail(&mut convert("out.mtl", "out.json"), 1, "out.mtl: the game cannot read this kind of file");
    fail(&mut convert("two.json", "nowhere/out.obj"), 1, "its folder does not exist");
    let mut names: Vec<_> = home.path().read_dir().unwrap().map(|file| file.unwrap().file_name()).collect();
    names.sort();
    assert_eq!(names, ["out.OBJ", "out.glb", "out.json", "out.mtl", "out.stl", "two.json"]);
    assert_eq!(gltf::Gltf::open(home.path().join("out.glb")).unwrap().materials().count(), 2);
    assert!(succeed(game(home.path()).args(["info", "out.json"])).contains("blocks   2"));
}

/// A limit on the size of files makes a write fail part of the way through, as a full disk does.
#[test]
#[cfg(unix)]
fn a_write_that_runs_out_of_room_leaves_the_old_file_whole() {
    let home = home_with("two.json", TWO_BLOCKS);
    let script = "trap '' XFSZ; ulimit -f 8; exec \"$0\" convert temple two.json";
    let mut command = Command::new("sh");
    fail(
        command.args(["-c", script, env!("CARGO_BIN_EXE_sunset-blocks")]).current_dir(&home),
        1,
        "two.json: cannot write it",
    );
    assert_eq!(fs::read_to_string(home.path().join("two.json")).unwrap(), TWO_BLOCKS);
    assert_eq!(home.path().read_dir().unwrap().count(), 1);
}

#[test]
fn bad_input_gets_a_sentence_and_a_status() {
    let broken = TWO_BLOCKS.replace("gold", "glod");
    let home = home_with("broken.json", &broken);
    let cases = [
        (
            "info broken.json",
            1,
            "broken.json: line 3, blocks[1].material: unknown material \"glod\"; did you mean \"gold\"?",
        ),
        ("broken.json", 1, "broken.json: line 3"),
        ("render missing.json -o out.png", 1, "missing.json: there is no such file"),
        ("render empty -o out.png --size 99999x10 --quality low", 1, "too large"),
        ("render empty -o out.png --msaa 3", 2, "1, 2, 4 or 8"),
        ("render empty -o out.png --look tonn", 2, "did you mean \"toon\"?"),
        ("render empty -o out.png --look pastel", 2, "it must be one of realistic, phong"),
        // The input is broken too, so these are refused before it is even read.
        ("convert broken.json nowhere/out.stl", 1, "its folder does not exist"),
        ("render broken.json -o nowhere/out.png", 1, "its folder does not exist"),
        ("film broken.json -o nowhere/out.gif", 1, "its folder does not exist"),
        ("render broken.json -o out.png --size 60000x60000", 1, "too large"),
        ("film broken.json -o out.png --size 9000x9000", 1, "make it smaller or shorter"),
        ("render empty -o out.png --samples 0", 2, "--samples"),
        ("film empty -o out.mp4", 1, "must end in .gif or .png"),
        ("film empty -o out.png --size 9000x9000", 1, "make it smaller or shorter"),
        ("render empty", 2, "--output"),
    ];
    for (arguments, status, message) in cases {
        fail(game(home.path()).args(arguments.split(' ')), status, message);
    }
    assert_eq!(fs::read_to_string(home.path().join("broken.json")).unwrap(), broken);
    assert!(!home.path().join("out.png").exists());
}

#[test]
#[cfg(target_os = "linux")]
fn no_display_and_no_adapter_each_say_what_to_do() {
    let home = TempDir::new().unwrap();
    fail(&mut game(home.path()), 1, "sunset-blocks render");
    fail(&mut game(home.path()), 1, &format!("attach the log, {}", home.path().join("log.txt").display()));
    let log = fs::read_to_string(home.path().join("log.txt")).unwrap();
    assert!(log.contains(env!("CARGO_PKG_VERSION")) && log.contains("there is no display"), "{log}");
    let mut render = game(home.path());
    render.args(["render", "empty", "-o", "out.png"]).env("WGPU_BACKEND", "dx12");
    fail(&mut render, 1, "no graphics adapter");
    fail(
        render.env("SUNSET_BLOCKS_RENDERER", "fast"),
        1,
        "SUNSET_BLOCKS_RENDERER: unknown renderer \"fast\"",
    );
}

#[test]
fn convert_takes_a_height_map_and_refuses_a_bad_one_with_its_cause() {
    let home = home_with("text.png", "not a picture");
    let save = |name: &str, picture: image::DynamicImage| picture.save(home.path().join(name)).unwrap();
    save(
        "map.png",
        image::ImageBuffer::from_fn(64, 64, |_, y| image::Luma([if y < 32 { u16::MAX } else { 0 }])).into(),
    );
    save("huge.png", image::GrayImage::new(3000, 2).into());
    save("red.png", image::RgbImage::from_pixel(4, 4, image::Rgb([200, 0, 0])).into());
    let convert = |map: &str| {
        let mut command = game(home.path());
        command.args(["convert", "empty", "out.json", "--land", map, "--land-height", "20"]);
        command
    };
    succeed(&mut convert("map.png"));
    let at = |place| {
        serde_json::from_str::<Value>(&succeed(
            game(home.path()).args(["info", "out.json", "--json", "--at", place]),
        ))
        .unwrap()["at"]
            .take()
    };
    assert_eq!(
        [at("0,-10"), at("0,10")],
        [json!({"ground": 20.0, "water": null}), json!({"ground": -15.0, "water": -3.0})]
    );
    for (map, cause) in [
        ("text.png", "must be a PNG"),
        ("huge.png", "at most 2048"),
        ("red.png", "must be grey"),
        ("none.png", "no such file"),
    ] {
        fail(&mut convert(map), 1, cause);
    }
}
