//! What each season does to the picture.

use bevy::math::Vec3;

use super::pictures::{level, luma, render};

const HOUSE: &str = r#""sun": {"azimuth": 100, "elevation": 50},
    "structures": [{"kind": "house", "position": [0, 0, 0], "size": [8, 3, 6], "seed": 11}],"#;

#[test]
fn snow_lies_on_the_ground_and_the_roof_and_autumn_turns_the_meadow() {
    let house = level(HOUSE, "");
    for options in ["--quality low", "--quality medium", "--look toon"] {
        let seen = |season| {
            let picture = render(
                &house,
                &format!("--eye=0,24,1 --target=0,0,0 --size 64x64 --season {season} {options}"),
            );
            let mean = |left: u32, top: u32| {
                (0..16).map(|index| picture.at(left + index % 4, top + index / 4)).sum::<Vec3>() / 16.0
            };
            (mean(50, 50), mean(28, 34))
        };
        let [summer, autumn, winter] = ["summer", "autumn", "winter"].map(seen);
        assert!(
            luma(winter.0) > luma(summer.0) + 40.0 && luma(winter.1) > luma(summer.1) + 30.0,
            "{options}: {winter:?} {summer:?}"
        );
        assert!(
            autumn.0.x / autumn.0.y > 1.12 * summer.0.x / summer.0.y && autumn.1.abs_diff_eq(summer.1, 12.0),
            "{options}"
        );
    }
}

#[test]
fn an_oak_changes_with_each_season_and_is_bare_in_winter() {
    let oak = level(
        r#""sun": {"azimuth": 180, "elevation": 40}, "structures": [{"kind": "plant", "position": [0, 0, -20]}],"#,
        "",
    );
    let view = |season| format!("--eye=0,1,-12 --target=0,4.2,-20 --fov 25 --size 48x48 --season {season}");
    let [spring, summer, autumn, winter, again] =
        ["spring", "summer", "autumn", "winter", "summer"].map(|season| render(&oak, &view(season)));
    let sky = |picture: &super::pictures::Picture| {
        picture.colors().filter(|color| color.z > color.y && color.z > color.x).count()
    };
    assert!(spring.differs_from(&summer, 10.0) > 0.3 && autumn.centre().x > autumn.centre().y);
    assert!(sky(&winter) > sky(&summer) + 600 && again.differs_from(&summer, 12.0) < 0.002);
}
