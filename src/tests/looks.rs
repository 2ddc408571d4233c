//! Each look against its rule, in rendered pixels.

use bevy::math::Vec3;
use strum::VariantArray;

use super::pictures::{level, luma, render, studio};
use crate::files::Builtin;
use crate::scene::{Filter, Look};

/// A studio block nearly fills this view.
const FRONT: &str = "--eye 0,0,10 --target 0,0,0 --fov 6";

#[test]
fn toon_has_as_many_bands_as_asked_and_no_black_side() {
    for bands in [2, 4, 7] {
        let ball = studio(
            "sphere",
            "blue-rubber",
            &format!(r#""shading": {{"toon_bands": {bands}, "toon_rim": 0}},"#),
        );
        let picture = render(&ball, &format!("{FRONT} --look toon --sun 110,0"));
        let mut row: Vec<_> = (4..92).map(|x| picture.at(x, 48)).collect();
        row.dedup();
        assert_eq!(row.len(), bands, "{row:?}");
        assert!(luma(row[0]) > 40.0);
    }
}

#[test]
fn gooch_is_warm_toward_the_light_and_cool_away_from_it() {
    let picture = render(&studio("sphere", "black-rubber", ""), &format!("{FRONT} --look gooch --sun 90,0"));
    let (away, toward) = (picture.at(6, 48), picture.at(89, 48));
    assert!(away.z > away.x + 60.0 && toward.x > toward.z + 60.0, "{away} {toward}");
}

#[test]
fn flat_is_constant_over_a_triangle() {
    let picture = render(
        &studio("octahedron", "red-plastic", ""),
        "--eye 0,0,1.2 --target 0,0,0 --sun 160,20 --look flat",
    );
    assert!(
        [(66, 45), (51, 28), (57, 38)]
            .into_iter()
            .all(|(x, y)| picture.at(x, y).abs_diff_eq(picture.at(51, 45), 1.0))
    );

    let steps = |look| {
        let picture = render(
            &studio("sphere", "red-plastic", ""),
            &format!("{FRONT} --size 300x300 --sun 110,0 --look {look}"),
        );
        (150..280).filter(|&x| luma(picture.at(x, 140)) - luma(picture.at(x + 1, 140)) < -0.1).count()
    };
    assert!(steps("flat") * 3 < steps("phong"));
}

#[test]
fn gouraud_misses_a_highlight_in_the_middle_of_a_face_that_phong_shows() {
    let cube = studio("cube", "blue-plastic", "");
    let [gouraud, phong] = ["gouraud", "phong"]
        .map(|look| render(&cube, &format!("--eye 0,0,1.5 --target 0,0,0 --sun 180,0 --look {look}")));
    assert!(phong.centre().x > phong.at(16, 16).x + 60.0);
    assert!((gouraud.centre().x - gouraud.at(16, 16).x).abs() < 3.0);
}

#[test]
fn each_term_of_phong_can_be_switched_off() {
    let without = |terms: &str| {
        let off: Vec<_> = terms.split_whitespace().map(|term| format!(r#""{term}": false"#)).collect();
        let ball = studio("sphere", "blue-plastic", &format!(r#""shading": {{{}}},"#, off.join(",")));
        render(&ball, &format!("{FRONT} --sun 180,0 --look phong")).centre()
    };
    assert_eq!(without("ambient diffuse specular"), Vec3::ZERO);
    assert!(
        ["ambient", "diffuse", "specular"]
            .into_iter()
            .all(|term| luma(without(term)) < luma(without("")) - 2.0)
    );
}

/// The sky's colour in a level direction, a little above the horizon.
fn sky(toward_z: i32) -> Vec3 {
    render(&level("", ""), &format!("--eye 0,500,0 --target 0,502,{toward_z} --fov 2 --sun 30,10")).centre()
}

#[test]
fn mirror_shows_the_sky_behind_the_camera() {
    let wall = studio("cube", "ruby", r#""shading": {"mirror_mix": 1},"#);
    let mirrored =
        render(&wall, "--eye 0,-2,10.5 --target 0,0,0.5 --fov 2 --sun 30,10 --look mirror").centre();
    assert!(
        mirrored.abs_diff_eq(sky(10), 5.0) && !mirrored.abs_diff_eq(sky(-10), 20.0),
        "{mirrored} {}",
        sky(10)
    );
}

#[test]
fn glass_at_ratio_1_shows_the_sky_behind_the_block() {
    let through = |ratio: f32| {
        let ball = studio("sphere", "ruby", &format!(r#""shading": {{"glass_ratio": {ratio}}},"#));
        render(&ball, "--eye 0,-1.7,10 --target 0,0.3,0 --fov 2 --sun 30,10 --look glass").centre()
    };
    assert!(through(1.0).abs_diff_eq(sky(-10), 5.0) && !through(0.7).abs_diff_eq(sky(-10), 20.0));
}

#[test]
fn every_look_renders_with_every_filter_with_and_without_msaa() {
    let welcome = Builtin::Welcome.level();
    for msaa in [1, 4] {
        for look in Look::VARIANTS {
            let options = format!("--size 48x32 --look {look} --msaa {msaa}");
            let plain = render(&welcome, &options);
            assert!(plain.0.pixels().all(|pixel| pixel[3] == 255), "{look} left a hole");
            for filter in Filter::VARIANTS {
                assert!(
                    render(&welcome, &format!("{options} --filter {filter}")) != plain,
                    "{look} {filter}"
                );
            }
        }
    }
}
