//! Tests in rendered pixels of how walls and roofs block the light.

use super::pictures::{Picture, level, luma, render};
use crate::files::Level;

const INSIDE: &str = "--eye 0,1.5,2.5 --target 0,1,-3 --fov 70 --sun 140,60";
const NIGHT: &str = "--sun 0,-25";
const QUALITIES: [&str; 3] = ["low", "medium", "high"];

fn slab(material: &str, position: [f32; 3], scale: [f32; 3]) -> String {
    format!(r#"{{"shape": "cube", "material": "{material}", "position": {position:?}, "scale": {scale:?}}}"#)
}

/// A white room of 6 × 3 × 6 m: its roof, its left wall, and the rest.
fn walls() -> Vec<String> {
    let slabs = [
        ([0.0, 3.1, 0.0], [6.4, 0.2, 6.4]),
        ([-3.1, 1.5, 0.0], [0.2, 3.0, 6.4]),
        ([3.1, 1.5, 0.0], [0.2, 3.0, 6.4]),
        ([0.0, 1.5, -3.1], [6.4, 3.0, 0.2]),
        ([0.0, 1.5, 3.1], [6.4, 3.0, 0.2]),
        ([0.0, 0.0, 0.0], [6.4, 0.1, 6.4]),
    ];
    slabs.map(|(position, scale)| slab("plaster", position, scale)).into()
}

fn built(lamps: &str, parts: &[&[String]]) -> Level {
    level(&format!(r#""lamps": [{lamps}],"#), &parts.concat().join(","))
}

fn lamp(position: [f32; 3], more: &str) -> String {
    format!(r##"{{"position": {position:?}, "color": "#ffffff", "range": 30, {more}}}"##)
}

fn redness(picture: &Picture, x: u32, y: u32) -> f32 {
    picture.at(x, y).x - picture.at(x, y).y
}

#[test]
fn a_sealed_room_is_dark_and_a_window_lights_it() {
    let window = [
        slab("plaster", [-3.1, 0.5, 0.0], [0.2, 1.0, 6.4]),
        slab("plaster", [-3.1, 2.7, 0.0], [0.2, 0.6, 6.4]),
        slab("plaster", [-3.1, 1.5, -1.6], [0.2, 3.0, 3.2]),
        slab("plaster", [-3.1, 1.5, 2.4], [0.2, 3.0, 1.6]),
        slab("glass", [-3.1, 1.7, 0.8], [0.05, 1.4, 1.6]),
    ];
    let walls = walls();
    for quality in QUALITIES {
        let [sealed, roofless, glazed] =
            [&[&walls[..]][..], &[&walls[1..]], &[&walls[..1], &walls[2..], &window]].map(|parts| {
                render(&built("", parts), &format!("{INSIDE} --quality {quality}")).brightness()
            });
        assert!(
            sealed < roofless / 3.0 && glazed > sealed + 25.0,
            "{quality}: {sealed}, {roofless}, {glazed}"
        );
    }
}

#[test]
fn a_sealed_room_is_dark_in_every_look_that_shades_and_the_flashlight_shows_it() {
    for look in ["realistic", "phong", "gouraud", "flat", "toon", "gooch"] {
        let shown =
            |parts: &[String], more| render(&built("", &[parts]), &format!("{INSIDE} --look {look} {more}"));
        let (sealed, roofless) = (shown(&walls(), ""), shown(&walls()[1..], ""));
        assert!(sealed.brightness() < roofless.brightness() / 2.0, "{look}");
        let gain = luma(shown(&walls(), "--flashlight").centre()) - luma(sealed.centre());
        // Gouraud lights only corners, and this wall's are outside the cone.
        assert!(gain > 40.0 || look == "gouraud", "{look}: {gain}");
    }
}

#[test]
fn a_red_wall_tints_the_floor_beside_it() {
    let floor = slab("white-plastic", [0.0, 0.0, 0.0], [12.0, 0.1, 12.0]);
    for quality in QUALITIES {
        let [red, white] = ["red-plastic", "white-plastic"].map(|material| {
            let parts = [floor.clone(), slab(material, [-1.0, 1.5, 0.0], [0.2, 3.0, 8.0])];
            render(
                &built("", &[&parts]),
                &format!("--eye 1,6,0.01 --target 1,0,0 --sun 90,20 --quality {quality}"),
            )
        });
        let tint = |x| redness(&red, x, 48) - redness(&white, x, 48);
        assert!(tint(26) > 6.0 && tint(26) > 2.0 * tint(90), "{quality}: {} and {}", tint(26), tint(90));
    }
}

#[test]
fn chrome_shows_a_block_behind_the_camera_and_glass_the_one_behind_itself() {
    let view = "--eye 0,1.5,3 --target 0,1.5,0 --sun 90,60 --quality high";
    for (material, z) in [("chrome", 4.5), ("glass", -2.0)] {
        let pane = slab(material, [0.0, 1.5, 0.0], [3.0, 3.0, 0.1]);
        let [red, green] = ["red-plastic", "green-plastic"].map(|color| {
            render(&built("", &[&[pane.clone(), slab(color, [0.0, 1.5, z], [3.0, 3.0, 0.5])]]), view)
        });
        assert!(redness(&red, 48, 48) > redness(&green, 48, 48) + 50.0, "{material}");
    }
}

#[test]
fn chrome_indoors_mirrors_no_sky_but_answers_to_the_flashlight() {
    let ball = [r#"{"shape": "sphere", "material": "chrome", "position": [0, 1.3, 0.5]}"#.to_owned()];
    let room = built("", &[&walls(), &ball]);
    for quality in QUALITIES {
        let top =
            |more: &str| luma(render(&room, &format!("{INSIDE} --quality {quality} {more}")).at(48, 42));
        let [dark, lit] = ["", "--flashlight"].map(top);
        assert!(dark < 45.0 && lit > dark + 30.0, "{quality}: {dark} and {lit}");
        assert!(top("--look mirror") > dark + 50.0, "that look keeps its rule");
    }
}

#[test]
fn lamps_and_beams_stop_at_walls() {
    // These are more lamps than any quality has shadow maps for.
    let points = (0..8).map(|step| lamp([step as f32 * 0.5 - 2.0, 1.5, 0.0], r#""strength": 20"#));
    let beam =
        r#""strength": 9000, "rotation": [0, 0, 0.707107, 0.707107], "cones": {"inner": 5, "outer": 10}"#;
    let lamps = Vec::from_iter(points.chain([lamp([0.0, 2.0, 1.0], beam)])).join(",");
    let walls = walls();
    for quality in QUALITIES {
        let view = format!("--eye 8,4,12 --target 7,1,0 {NIGHT} --quality {quality}");
        let leak = |parts: &[&[String]]| {
            render(&built(&lamps, parts), &view).differs_from(&render(&built("", parts), &view), 10.0)
        };
        let (sealed, open) = (leak(&[&walls]), leak(&[&walls[..2], &walls[3..]]));
        assert!(sealed < 0.005 && open > 0.1, "{quality}: {sealed} and {open}");
    }
}

#[test]
fn glow_blocks_of_any_size_light_what_is_near() {
    for (size, quality) in [(1.0, "low"), (0.2, "low"), (1.0, "high")] {
        let [plain, glowing] = ["plaster", "glow"].map(|material| {
            let block = [slab(material, [1.5, 0.7, -2.0], [size; 3])];
            luma(render(&built("", &[&walls(), &block]), &format!("{INSIDE} --quality {quality}")).at(44, 48))
        });
        assert!(glowing > plain + 15.0, "{size} m, {quality}: {plain} and {glowing}");
    }
}

#[test]
fn each_style_of_lamp_looks_different_and_lights_the_ground() {
    let view = format!("--eye 0,1.6,3 --target 0,1.5,0 {NIGHT}");
    let dark = render(&built("", &[]), &view);
    let styles = ["plain", "lantern", "torch", "street-lamp"].map(|style| {
        render(&built(&lamp([0.0, 1.5, 0.0], &format!(r#""strength": 8, "style": "{style}""#)), &[]), &view)
    });
    for (index, lit) in styles.iter().enumerate() {
        assert!(luma(lit.at(30, 90)) > luma(dark.at(30, 90)) + 15.0, "style {index}");
        assert!(styles[..index].iter().all(|other| lit.differs_from(other, 60.0) > 0.002), "style {index}");
    }
}
