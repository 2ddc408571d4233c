//! Lights, shadows, relief, the sea and the lens, in rendered pixels.

use super::pictures::{Picture, level, luma, render, render_bare, studio};
use crate::files::Builtin;

const CUBE: &str = r#"{"shape": "cube", "material": "white-plastic", "position": [0.5, 0.5, 0.5]}"#;

#[test]
fn the_flashlight_lights_its_cone_and_the_reverse_when_inside_out() {
    let wall = r#"{"shape": "cube", "material": "blue-rubber", "position": [0, 0, 0], "scale": [20, 20, 1]}"#;
    let wall = level(r#""scenery": "studio", "sun": {"azimuth": 0, "elevation": 10},"#, wall);
    let view = "--eye 0,0,5 --target 0,0,0";
    let dark = render(&wall, view);
    // These pixels are 0°, 15° and 27° from the middle.
    let gains = |cones: &str| {
        let lit = render(&wall, &format!("{view} --flashlight {cones}"));
        [48, 70, 90].map(|x| luma(lit.at(x, 48)) - luma(dark.at(x, 48)))
    };
    let ([middle, ramp, outside], hard, reversed) =
        (gains(""), gains("--cones 16,16"), gains("--cones 20,10.5"));
    assert!(middle > ramp + 10.0 && ramp > 20.0 && outside == 0.0);
    assert!((hard[0] - hard[1]).abs() < 8.0 && hard[1] > 50.0 && hard[2] == 0.0);
    assert!(reversed[0] == 0.0 && reversed[2] > 50.0);
}

#[test]
fn a_small_pale_room_with_a_fire_does_not_glare() {
    let text = r#"{"version": 3, "blocks": [], "structures": [{"kind": "house", "position": [4, 0, -7],
        "size": [6, 3, 4], "roof": "gable", "pitch": 47, "curve": 0.4, "walls": "plaster", "seed": 4492}]}"#;
    let room = crate::files::level::parse(text.as_bytes()).unwrap();
    let picture = render(&room, "--eye 2.8,1.7,-6.6 --target 5,1.7,-9");
    let glaring = picture.colors().filter(|color| color.x > 235.0 && color.z < 0.4 * color.x).count();
    assert!(picture.brightness() > 100.0 && glaring < 900, "{}, {glaring}", picture.brightness());
}

#[test]
fn msaa_smooths_an_edge_and_the_backdrop_can_be_transparent() {
    let partly_covered = |msaa| {
        let picture = render(&studio("cube", "ruby", ""), &format!("--transparent --msaa {msaa}")).0.clone();
        assert_eq!((picture.get_pixel(0, 0)[3], picture.get_pixel(48, 48)[3]), (0, 255));
        picture.pixels().filter(|pixel| !matches!(pixel[3], 0 | 255)).count()
    };
    assert_eq!(partly_covered(1), 0);
    assert!(partly_covered(4) > 50 && partly_covered(8) > 50);
}

#[test]
fn each_relief_changes_the_shading_of_rock() {
    let cliff = |relief| {
        render(
            &Builtin::Empty.level(),
            &format!("--eye 56,6,-93 --target 55,5,-104 --sun 110,20 --relief {relief}"),
        )
    };
    let [none, normal, parallax] = ["none", "normal", "parallax"].map(cliff);
    assert!(normal.differs_from(&none, 6.0) > 0.1 && parallax.differs_from(&normal, 6.0) > 0.05);
}

#[test]
fn the_sea_moves_with_time_and_the_same_time_gives_the_same_pixels() {
    let sea =
        |time| render(&Builtin::Empty.level(), &format!("--eye 0,4,-60 --target 0,-3,-70 --time {time}"));
    let first = sea(0);
    assert!(first.differs_from(&sea(3), 6.0) > 0.2);
    assert!(first == sea(0));
}

#[test]
fn a_low_sun_casts_a_shadow_with_no_gap_and_no_acne() {
    let view = "--eye 0.5,5,1.01 --target 0.5,0,1 --sun 0,6 --look flat --quality medium";
    let (bare, built) = (render_bare(&level("", ""), view), render_bare(&level("", CUBE), view));
    let darkening = |x, y| luma(bare.at(x, y)) - luma(built.at(x, y));
    assert!((49..96).all(|y| darkening(48, y) > 8.0), "the shadow starts at the block");
    assert!(
        (0..96).all(
            |y| darkening(20, y).abs() < 2.0 && (luma(bare.at(20, y)) - luma(bare.at(22, y))).abs() < 6.0
        )
    );
}

#[test]
fn lamps_light_the_night_in_every_look_and_cast_shadows() {
    let lamp =
        r##""lamps": [{"position": [-1.5, 0.8, 0.5], "color": "#ffffff", "strength": 20, "range": 12}],"##;
    let view = "--eye 0.5,6,0.6 --target 0.5,0,0.5 --sun 0,-20";
    for look in ["realistic", "phong", "gouraud", "flat", "toon", "gooch"] {
        let [dark, lit] = [r#""lamps": [],"#, lamp]
            .map(|lamps| render(&level(lamps, CUBE), &format!("{view} --look {look}")));
        assert!(lit.brightness() > dark.brightness() + 3.0, "{look}");
    }
    let [open, shadowed] =
        ["", CUBE].map(|blocks| render(&level(lamp, blocks), &format!("{view} --quality medium")));
    let darkening = |x, y| luma(open.at(x, y)) - luma(shadowed.at(x, y));
    assert!(
        darkening(66, 48) > 15.0 && darkening(48, 8).abs() < 5.0,
        "{} {}",
        darkening(66, 48),
        darkening(48, 8)
    );
}

#[test]
fn the_sky_follows_the_sun_from_noon_to_night() {
    let sky = |sun| render(&Builtin::Empty.level(), &format!("--eye 0,60,0 --target 0,80,-50 --sun {sun}"));
    let [noon, sunset, night] = ["0,70", "0,5", "0,-20"].map(sky);
    let redness = |picture: &Picture| picture.colors().map(|color| color.x - color.z).sum::<f32>();
    assert!(redness(&noon) < 0.0 && redness(&sunset) > 0.0 && night.brightness() < noon.brightness() / 3.0);
}

#[test]
fn the_lens_exposes_darkens_the_corners_and_blurs_what_is_out_of_focus() {
    let through = |lens: &str| {
        render(
            &studio("cube", "black-rubber", &format!(r#""lens": {{{lens}}},"#)),
            "--eye 0,0,3 --target 0,0,0",
        )
    };
    let (plain, vignetted) = (through(""), through(r#""vignette": 1"#));
    assert!(through(r#""exposure": 1"#).brightness() > plain.brightness() + 20.0);
    assert!(vignetted.centre() == plain.centre() && luma(vignetted.at(0, 0)) < luma(plain.at(0, 0)) - 30.0);
    // The cube's front is 2.5 m away, and this pixel is just inside its edge.
    let haze_on_edge =
        |focus| luma(through(&format!(r#""blur": 1, "focus": {focus}"#)).at(32, 48)) - luma(plain.at(32, 48));
    assert!(
        haze_on_edge(2.5).abs() < 2.0 && haze_on_edge(50.0) > 5.0,
        "{} {}",
        haze_on_edge(2.5),
        haze_on_edge(50.0)
    );
}

#[test]
fn a_strong_spotlight_shows_its_beam_against_the_night_sky() {
    let sky = |strength: u32| {
        let lamp = format!(
            r##""lamps": [{{"position": [0, 60, 0], "color": "#ffffff", "strength": {strength}, "range": 40, "cones": {{"inner": 5, "outer": 10}}}}],"##
        );
        render(&level(&lamp, ""), "--sun 180,-20 --eye 0,52,15 --target 0,52,0")
    };
    let (dim, strong) = (sky(10), sky(9000));
    assert!(luma(strong.centre()) > luma(dim.centre()) + 30.0);
    assert_eq!(strong.at(10, 48), dim.at(10, 48));
}
