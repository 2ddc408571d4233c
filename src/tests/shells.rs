//! A far structure is drawn as a shell, which looks like its blocks and has few triangles.

use bevy::prelude::*;

use super::pictures::{Picture, in_offscreen, render, render_with};
use crate::app::Offscreen;
use crate::build::{Build, Edit};
use crate::files::{Level, level};
use crate::render::Counts;
use crate::scene::{Eye, Viewpoint};

/// The house is 90 m away and 40 pixels wide.
const FROM_AFAR: &str = "--size 96x540 --eye 50,20,72 --target 4,2,8 --fov 60";

fn studio(structures: &str) -> Level {
    let text =
        format!(r#"{{"version": 2, "scenery": "studio", "blocks": [], "structures": [{structures}]}}"#);
    level::parse(text.as_bytes()).unwrap()
}

fn house(fields: &str) -> Level {
    studio(&format!(r#"{{"kind": "house", "position": [4, 0, 8], "size": [6, 3, 4], "seed": 3 {fields}}}"#))
}

/// Returns the level with its structures as loose blocks, which never get a shell.
fn broken_apart(mut level: Level) -> Level {
    let edit = level.build.breaking_apart(level.build.structures().map(|(id, _)| id));
    level.build.apply(edit).unwrap();
    level
}

/// Returns the number of pixels that are drawn, and their mean colour. The outline's ink is left out of the colour,
/// since a shell has no ridge tiles or stones to be inked.
fn summary(picture: &Picture) -> (f32, Vec3) {
    let drawn = Vec::from_iter(picture.places().filter(|at| picture.0[(at.x, at.y)][3] > 127));
    let colors = drawn.iter().map(|at| picture.at(at.x, at.y));
    let uninked = Vec::from_iter(colors.filter(|color| color.max_element() > 60.0));
    (drawn.len() as f32, uninked.iter().sum::<Vec3>() / uninked.len() as f32)
}

fn triangles_from(offscreen: &mut Offscreen, distance: f32) -> u64 {
    let target = Vec3::new(4.0, 2.0, 8.0);
    offscreen
        .app
        .insert_resource(Eye::from(Viewpoint::new(target + Vec3::new(0.6, 0.2, 0.8) * distance, target)));
    offscreen.resize(UVec2::splat(128));
    offscreen.settle().unwrap();
    (0..3).for_each(|_| offscreen.frame().unwrap());
    offscreen.resize(UVec2::splat(32));
    offscreen.app.world().resource::<Counts>().triangles
}

#[test]
fn a_shell_has_the_outline_and_the_colours_of_its_blocks() {
    let tower = r#"{"kind": "tower", "position": [4, 0, 8], "radius": 2, "height": 8}"#;
    for (level, options) in [
        (house(r#", "walls": "timber", "yaw": 20"#), ""),
        (house(r#", "walls": "stone", "roof": "hip""#), "--look toon --filter outline"),
        (house(r#", "walls": "plaster""#), "--look gouraud --msaa 4"),
        (studio(tower), ""),
    ] {
        let options = format!("{FROM_AFAR} --transparent {options}");
        let [shell, blocks] = [level.clone(), broken_apart(level)].map(|level| render(&level, &options));
        let [(area, color), (true_area, true_color)] = [&shell, &blocks].map(summary);
        assert!(shell != blocks, "{options}: there is no shell");
        // A rim of one pixel would add about a sixth.
        assert!((area / true_area - 1.0).abs() < 0.12, "{options}: {area} pixels and not {true_area}");
        assert!(color.abs_diff_eq(true_color, 12.0), "{options}: {color} and not {true_color}");
    }
}

#[test]
fn stones_are_meshed_when_the_eye_comes_near_and_dropped_when_it_leaves() {
    let [far, near, far_again] = in_offscreen(|offscreen| {
        render_with(offscreen, house(""), FROM_AFAR);
        [150.0, 15.0, 150.0].map(|distance| triangles_from(offscreen, distance))
    });
    assert!((20..250).contains(&far), "{far}");
    assert!(near > 1000, "{near}");
    assert_eq!(far_again, far);
}

#[test]
fn a_far_house_goes_when_it_is_removed_and_comes_back_on_undo() {
    let [before, removed, undone] = in_offscreen(|offscreen| {
        let before = render_with(offscreen, house(""), &format!("{FROM_AFAR} --transparent"));
        let mut build = offscreen.app.world_mut().resource_mut::<Build>();
        let removal = Edit::removing(build.structures().map(|(id, _)| id));
        let undo = build.apply(removal).unwrap();
        let photo = |offscreen: &mut Offscreen| {
            Picture(offscreen.photograph(UVec2::new(96, 540), None, drop).unwrap())
        };
        let removed = photo(offscreen);
        offscreen.app.world_mut().resource_mut::<Build>().commit(undo).unwrap();
        [before, removed, photo(offscreen)]
    });
    assert!(summary(&before).0 > 500.0);
    assert_eq!(summary(&removed).0, 0.0);
    assert!(undone.differs_from(&before, 24.0) < 0.002);
}

#[test]
fn a_long_lens_shows_the_stones_of_a_far_house() {
    let options = "--size 128x128 --eye 50,20,72 --target 4,2,8 --fov 6";
    let [whole, blocks] = [house(""), broken_apart(house(""))].map(|level| render(&level, options));
    assert!(whole.differs_from(&blocks, 24.0) < 0.01, "{}", whole.differs_from(&blocks, 24.0));
}

#[test]
fn the_windows_of_a_shell_glow_after_sunset() {
    let text = r#"{"version": 2, "blocks": [], "structures": [{"kind": "house", "position": [4, 0, 8], "size": [6, 3, 4], "seed": 3}]}"#;
    let level = level::parse(text.as_bytes()).unwrap();
    let [shell, blocks] = [level.clone(), broken_apart(level)].map(|level| {
        let picture = render(&level, "--size 64x540 --eye 30,30,90 --target 4,2,8 --fov 60 --sun 0,-12");
        picture.colors().filter(|color| color.x > 170.0 && color.x > 1.4 * color.z).count()
    });
    assert!(blocks > 10 && (blocks / 2..blocks * 2).contains(&shell), "{shell} and {blocks}");
}
