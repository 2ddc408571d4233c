//! Each filter against its rule, in rendered pixels.

use bevy::math::Vec3;

use super::pictures::{level, luma, render, studio};
use crate::files::Builtin;

const TWO_CUBES: &str = r#"{"shape": "cube", "material": "white-plastic", "position": [-0.5, 0.5, 0.5]},
    {"shape": "cube", "material": "white-plastic", "position": [0.5, 0.5, 0.5]}"#;
const MAGENTA_INK: &str = r##""outline": {"color": "#ff00ff"},"##;

fn is_magenta(color: Vec3) -> bool {
    color.x > color.y + 50.0 && color.z > color.y + 50.0 && color.z > 170.0
}

#[test]
fn grayscale_is_luma() {
    let welcome = Builtin::Welcome.level();
    let (plain, gray) = (render(&welcome, ""), render(&welcome, "--filter grayscale"));
    assert!(
        plain
            .colors()
            .zip(gray.colors())
            .all(|(color, gray)| gray.abs_diff_eq(Vec3::splat(luma(color)), 1.5))
    );
}

#[test]
fn edges_is_the_kernel_with_taps_a_300th_apart() {
    let ball = studio("sphere", "gold", "");
    let (plain, edges) = (render(&ball, "--size 600x300"), render(&ball, "--size 600x300 --filter edges"));
    for place in plain.places().filter(|place| (2..598).contains(&place.x) && (1..299).contains(&place.y)) {
        let around: Vec3 = (0..9).map(|tap| plain.at(place.x + tap % 3 * 2 - 2, place.y + tap / 3 - 1)).sum();
        let expected = (around - 9.0 * plain.at(place.x, place.y)).clamp(Vec3::ZERO, Vec3::splat(255.0));
        assert!(edges.at(place.x, place.y).abs_diff_eq(expected, 10.0), "at {place}");
    }
    assert!(edges.colors().any(|color| luma(color) > 100.0) && edges.at(5, 5) == Vec3::ZERO);
}

#[test]
fn fog_is_a_pale_veil_that_thickens_with_distance() {
    let wall = level(
        r#""scenery": "studio","#,
        r#"{"shape": "cube", "material": "black-rubber", "position": [0, 0, 0], "scale": [90, 90, 1]}"#,
    );
    let veil = |distance: u32| {
        let view = format!("--eye 0,0,{distance} --target 0,0,0");
        luma(render(&wall, &format!("{view} --filter fog")).centre()) - luma(render(&wall, &view).centre())
    };
    assert!(veil(3) > 5.0 && veil(60) > veil(3) + 40.0);
}

#[test]
fn the_outline_inks_the_border_between_blocks_and_the_halo_does_not() {
    for msaa in [1, 4] {
        let view = format!("--eye 0,0.5,4 --target 0,0.5,0 --filter outline --msaa {msaa}");
        let ink = render(&level(&format!(r#""scenery": "studio", {MAGENTA_INK}"#), TWO_CUBES), &view);
        let halo = render(
            &level(
                &format!(r#""scenery": "studio", {}"#, MAGENTA_INK.replace('{', r#"{"style": "halo", "#)),
                TWO_CUBES,
            ),
            &view,
        );
        let inked = |picture: &super::pictures::Picture, columns: std::ops::Range<u32>| {
            columns.filter(|&x| is_magenta(picture.at(x, 48))).count()
        };
        assert!(inked(&ink, 45..51) >= 1 && inked(&ink, 26..44) == 0 && inked(&ink, 15..24) >= 1);
        assert!(inked(&halo, 26..70) == 0 && inked(&halo, 10..24) >= 3);
    }
}

#[test]
fn the_outline_leaves_flat_ground_alone_at_a_grazing_angle() {
    let island = level(&format!(r#"{MAGENTA_INK} "lamps": [],"#), "");
    for msaa in [1, 4] {
        let picture = render(
            &island,
            &format!("--eye 0,0.3,30 --target 0,0.3,0 --fov 20 --filter outline --msaa {msaa}"),
        );
        assert!(
            picture
                .places()
                .filter(|place| place.y > 51)
                .all(|place| !is_magenta(picture.at(place.x, place.y)))
        );
        assert!(picture.colors().any(is_magenta));
    }
}

#[test]
fn contours_are_level_lines_at_their_spacing() {
    let tower =
        r#"{"shape": "cube", "material": "white-plastic", "position": [0, 0, 0], "scale": [4, 7, 1]}"#;
    for (spacing, expected) in [(1, 7), (2, 3)] {
        let tower = level(&format!(r#""scenery": "studio", "contour_spacing": {spacing},"#), tower);
        let view = "--eye 0,0,9 --target 0,0,0";
        let (plain, lined) = (render(&tower, view), render(&tower, &format!("{view} --filter contours")));
        let dark: Vec<_> = (0..96).map(|y| luma(lined.at(48, y)) < luma(plain.at(48, y)) - 25.0).collect();
        assert_eq!(dark.windows(2).filter(|pair| pair[1] && !pair[0]).count(), expected);
    }
}

#[test]
fn the_outline_only_darkens_even_among_turned_and_scaled_blocks() {
    let village = crate::files::Builtin::Village.level();
    for options in ["--size 320x180 --msaa 1", "--size 320x180 --msaa 4"] {
        let mut plain = village.clone();
        plain.header.scene.filters.clear();
        let (inked, plain) = (render(&village, options), render(&plain, options));
        let holes = inked
            .colors()
            .zip(plain.colors())
            .filter(|(inked, plain)| luma(*inked) > luma(*plain).max(80.0) + 30.0);
        assert!(holes.count() < 10, "{options}");
    }
}
