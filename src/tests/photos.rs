//! Fine photos, tiles and films, in rendered pixels.

use bevy::math::{UVec2, Vec3};
use strum::VariantArray;

use super::pictures::{Picture, in_offscreen, level, luma, render, render_bare, render_bare_with, studio};
use crate::app::Recording;
use crate::files::{Builtin, Level};
use crate::render::Adapter;
use crate::scene::{Film, FilmKind, Look, Quality, Viewpoint};

/// How many pixels of a row are neither as light as its lightest nor as dark as its darkest.
fn in_between(picture: &Picture, y: u32) -> usize {
    let row = Vec::from_iter((0..picture.0.width()).map(|x| luma(picture.at(x, y))));
    let (darkest, lightest) =
        row.iter().fold((f32::MAX, f32::MIN), |(low, high), &luma| (low.min(luma), high.max(luma)));
    row.iter().filter(|&&luma| (0.15..0.85).contains(&((luma - darkest) / (lightest - darkest)))).count()
}

#[test]
fn samples_smooth_edges_in_every_look_and_give_the_same_pixels_every_time() {
    let cube = studio("cube", "ruby", "");
    for look in Look::VARIANTS {
        let shown =
            |samples: &str| render(&cube, &format!("--size 48x48 --transparent --look {look} {samples}"));
        let partly_covered =
            |picture: &Picture| picture.0.pixels().filter(|pixel| !matches!(pixel[3], 0 | 255)).count();
        let (plain, fine) = (shown(""), shown("--samples 6"));
        assert!(partly_covered(&plain) == 0 && partly_covered(&fine) > 30, "{look}");
        assert!(
            (fine.brightness() - plain.brightness()).abs() < 6.0 && fine == shown("--samples 6"),
            "{look}"
        );
    }
}

#[test]
fn a_fine_shadow_softens_with_its_distance_from_what_casts_it() {
    let blocks = |height: f32| {
        format!(
            r#"{{"shape": "cube", "material": "white-plastic", "position": [0, 0, 0], "scale": [8, 0.1, 8]}},
               {{"shape": "cube", "material": "white-plastic", "position": [-1, {height}, 0], "scale": [2, 0.1, 4]}}"#
        )
    };
    let edge = |height, samples: &str| {
        let view =
            format!("--eye 0,1,0.001 --target 0,0,0 --sun 0,90 --look flat --quality medium {samples}");
        in_between(&render(&level(r#""scenery": "studio","#, &blocks(height)), &view), 48)
    };
    let [plain, near, far] = [edge(10.0, ""), edge(1.2, "--samples 16"), edge(10.0, "--samples 16")];
    assert!(far > 2 * near && far > 2 * plain, "{plain}, {near} and {far}");
}

#[test]
fn true_depth_of_field_is_sharp_only_where_it_is_focused() {
    let edge = |focus: f32| {
        let cube = studio("cube", "black-rubber", &format!(r#""lens": {{"blur": 1, "focus": {focus}}},"#));
        in_between(&render(&cube, "--eye 0,0,3 --target 0,0,0 --samples 24"), 48)
    };
    assert!(edge(2.5) <= 2 && edge(9.0) >= 6, "{} and {}", edge(2.5), edge(9.0));
}

#[test]
fn a_photo_in_tiles_has_no_seams() {
    for more in ["", "--filter outline --filter fog", "--filter edges", "--samples 3"] {
        let options = format!("--size 200x150 --quality medium --msaa 1 {more}");
        // The grass is left out, since a tiled photo's bloom comes from a smaller picture, where the blades differ.
        let whole = render_bare(&Builtin::Welcome.level(), &options);
        let tiled = in_offscreen(move |offscreen| {
            let largest = std::mem::replace(
                &mut offscreen.app.world_mut().resource_mut::<Adapter>().largest_picture,
                140,
            );
            let picture = render_bare_with(offscreen, Builtin::Welcome.level(), &options);
            offscreen.app.world_mut().resource_mut::<Adapter>().largest_picture = largest;
            picture
        });
        // The edges filter multiplies the least difference by eight.
        let different = tiled.differs_from(&whole, if more.ends_with("edges") { 24.0 } else { 6.0 });
        assert!(different < 0.005, "{more}: {different}");
    }
}

#[test]
fn gooch_makes_the_land_warm_toward_the_light_and_cool_away_from_it_and_never_khaki() {
    let land = |sun| {
        render(
            &Builtin::Empty.level(),
            &format!("--eye 20,9,-62 --target -70,5,-80 --fov 25 --look gooch --sun {sun}"),
        )
    };
    let [lit, shaded] = ["90,35", "-90,4"].map(|sun| land(sun).at(48, 48));
    assert!(lit.x > lit.y + 8.0 && lit.y > lit.z && luma(lit) > 170.0, "{lit}");
    assert!(shaded.z > shaded.x + 25.0, "{shaded}");
}

fn film(kind: FilmKind, mut level: Level) -> Vec<Picture> {
    level.header.camera = Some(Viewpoint::new(Vec3::new(0.0, 3.0, 8.0), Vec3::Y * 3.0));
    let film = Film { kind, seconds: 2.0, rate: 2 };
    let recording = Recording {
        level,
        falling: Vec::new(),
        film,
        graphics: Quality::Low.into(),
        size: UVec2::splat(64),
        samples: None,
    };
    recording.shoot().unwrap().into_iter().map(Picture).collect()
}

#[test]
fn a_far_block_does_not_pull_a_turn_away_from_the_build() {
    let cube = |x: i32, y: i32| {
        format!(r#"{{"shape": "cube", "material": "red-rubber", "position": [{x}, {y}, 0]}}"#)
    };
    let wall = (-2..=2).flat_map(|x| (2..=4).map(move |y| cube(x, y)));
    let blocks = Vec::from_iter(wall.chain([cube(60, 3)])).join(",");
    for frame in film(FilmKind::Turn, level(r#""scenery": "studio","#, &blocks)) {
        assert!(frame.centre().x > frame.centre().z + 30.0, "{}", frame.centre());
    }
}

#[test]
fn films_turn_around_the_build_set_the_sun_and_let_things_fall() {
    let blocks = r#"{"shape": "cube", "material": "red-rubber", "position": [0, 3, 0.5], "scale": [2, 2, 1]},
                    {"shape": "cube", "material": "blue-rubber", "position": [0, 3, -0.5], "scale": [2, 2, 1]}"#;
    let redness = |picture: &Picture| picture.centre().x - picture.centre().z;
    let turn = film(FilmKind::Turn, level(r#""scenery": "studio","#, blocks));
    assert!(turn.len() == 4 && redness(&turn[0]) > 30.0 && redness(&turn[2]) < -30.0);
    let sunset = film(FilmKind::Sunset, level(r#""lamps": [],"#, blocks));
    assert!(sunset[3].brightness() < sunset[0].brightness() / 2.0);
    let [fall, again] = [(); 2]
        .map(|()| film(FilmKind::Gravity, level(r#""sun": {"azimuth": 180, "elevation": 40},"#, blocks)));
    let is_red = |color: Vec3| color.x > 1.6 * color.y;
    assert!(is_red(fall[0].at(32, 27)) && !is_red(fall[1].at(32, 27)));
    assert!((40..56).filter(|&y| is_red(fall[1].at(32, y))).count() > 5);
    assert!(fall == again);
}
