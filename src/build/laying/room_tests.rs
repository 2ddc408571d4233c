//! Tests of props, and of the rooms that houses furnish for themselves.

use std::collections::BTreeSet;

use bevy::math::{IVec2, Vec2, Vec3, Vec3Swizzles};
use strum::VariantArray;

use super::tests::{built, house, laid, prop, reach};
use crate::build::structure::*;
use crate::build::{Bounds, Build};
use crate::files::level::parse;

/// Returns the furniture that the oldest structure has chosen for itself.
pub fn furniture(build: &Build) -> Vec<Prop> {
    let own = build.furniture_of(build.structures().next().unwrap().0);
    own.iter().filter_map(|own| own.structure.prop().cloned()).collect()
}

#[test]
fn each_prop_is_laid_about_as_large_as_it_says_and_within_its_estimate() {
    for &kind in PropKind::VARIANTS.iter().filter(|kind| kind.mount() != Mount::Strung) {
        let structure = prop(kind, [0.0; 3]);
        let build = built([structure.clone()]);
        let size = build.bounds().unwrap().size();
        assert!((2..=structure.estimate()).contains(&build.len()), "{kind}: {}", build.len());
        let slack = if kind == PropKind::Signpost { 0.9 } else { 0.4 };
        assert!(size.abs_diff_eq(kind.size(), slack), "{kind}: {size}");
    }
}

#[test]
fn a_cord_keeps_its_ends_at_any_scale_and_gets_poles_only_away_from_walls() {
    for size in [0.5, 1.0, 2.0] {
        let cord = Prop {
            size,
            span: Vec3::X * 8.0,
            ..Prop::new(PropKind::Bunting, Placement::at(Vec3::new(3.0, 2.4, 0.0)))
        };
        let blocks =
            laid(&built([house(0.0, 0.0, 0.0, [6.0, 3.0, 4.0]), Structure::new(Form::Prop(cord))])).remove(1);
        let bounds = Bounds::enclosing(blocks.iter().map(|block| block.bounds())).unwrap();
        assert!((bounds.min.x - 3.0).abs() < 0.1 && (bounds.max.x - 11.0).abs() < 0.1, "{bounds:?}");
        let poles =
            blocks.iter().filter(|block| block.bounds().min.y < 0.0).map(|pole| pole.position.x.round());
        assert_eq!(Vec::from_iter(poles), [11.0]);
    }
}

#[test]
fn a_sign_shows_its_text_the_right_way_round_even_when_mirrored() {
    for mirrored in [false, true] {
        let sign = Prop {
            text: "l".into(),
            ..Prop::new(PropKind::Signpost, Placement { mirrored, ..Placement::default() })
        };
        let build = built([Structure::new(Form::Prop(sign))]);
        let [stem, gap] = [-0.036, 0.036].map(|x| reach(&build, [x, 1.85, 1.0], Vec3::NEG_Z));
        assert!(stem < gap - 0.005, "{stem} and {gap}");
    }
}

/// Returns the cells of a 10 cm grid that a walker on the ground floor can reach from `start`.
fn reachable(build: &Build, half: Vec2, start: Vec2) -> BTreeSet<[i32; 2]> {
    let in_the_way =
        build.solids().map(|block| block.bounds()).filter(|own| own.max.y > 0.4 && own.min.y < 1.8);
    let areas = Vec::from_iter(in_the_way.map(|own| own.area()));
    let is_free = |at: Vec2| {
        at.abs().cmplt(half).all() && areas.iter().all(|own| at.clamp(own.min, own.max).distance(at) > 0.27)
    };
    let (mut seen, mut waiting) = (BTreeSet::new(), vec![(start * 10.0).round().as_ivec2()]);
    while let Some(cell) = waiting.pop() {
        if !seen.contains(&cell.to_array()) && is_free(cell.as_vec2() / 10.0) {
            seen.insert(cell.to_array());
            waiting.extend([IVec2::X, IVec2::Y, IVec2::NEG_X, IVec2::NEG_Y].map(|step| cell + step));
        }
    }
    seen
}

#[test]
fn a_house_has_a_bed_and_a_clear_way_from_its_door_to_its_furniture() {
    for (seed, size) in (0..12).zip([[7.0, 3.0, 5.0], [13.0, 3.0, 5.0], [12.0, 5.5, 6.0]].into_iter().cycle())
    {
        let build = built([Structure { seed, ..house(0.0, 0.0, 0.0, size) }]);
        let all = furniture(&build);
        assert!(all.iter().any(|own| matches!(own.kind, PropKind::Bed | PropKind::DoubleBed)), "{seed}");
        let door =
            build.resting_structures().flat_map(|(.., landmarks)| landmarks).find_map(|own| match own {
                super::Landmark::Door(sill, out) if sill.y < 1.0 => Some((*sill - *out * 0.9).xz()),
                _ => None,
            });
        let cells = reachable(&build, Vec3::from(size).xz() / 2.0 + 0.5, door.unwrap());
        for own in all.iter().filter(|own| own.place.position.y < 0.1) {
            let gap = |&[x, z]: &[i32; 2]| {
                own.extent().distance_to(own.place.to_local(Vec3::new(x as f32, 1.0, z as f32) / 10.0))
            };
            // A nightstand may be a bed's length from the way.
            assert!(cells.iter().any(|cell| gap(cell) < 2.1), "seed {seed}: {own:?}");
        }
    }
}

#[test]
fn a_long_house_has_inner_walls_unless_it_is_unfurnished_or_from_an_older_level() {
    let open = |version, more| {
        let house =
            format!(r#"{{"kind": "house", "position": [0, 0, 0], "size": [13, 3, 5], "seed": 4{more}}}"#);
        parse(format!(r#"{{"version": {version}, "structures": [{house}], "blocks": []}}"#).as_bytes())
            .unwrap()
            .build
    };
    let is_divided = |build: &Build| reach(build, [-5.0, 2.35, 1.2], Vec3::X) < 9.0;
    let [new, bare, old] = [open(3, ""), open(3, r#", "furnished": false"#), open(2, "")];
    assert_eq!([&new, &bare, &old].map(is_divided), [true, false, false]);
    assert_eq!([&new, &bare, &old].map(|build| furniture(build).is_empty()), [false, true, false]);
    assert!(new.blocks().all(|(id, block)| !id.is_laid() || block.as_lamp().is_none()));
}

#[test]
fn a_narrow_house_with_wide_windows_has_a_hearth() {
    let build = built([Structure { seed: 12, ..house(0.0, 0.0, 0.0, [10.0, 5.5, 5.0]) }]);
    let is_fire = |block: &crate::build::Block| {
        block.material().finish().glow > 0.0 && block.is(crate::build::Shape::Cone)
    };
    assert!(build.solids().any(is_fire));
}

#[test]
fn a_mirrored_and_turned_house_has_the_same_furniture_in_the_same_places() {
    let own = house(0.0, 0.0, 0.0, [5.0, 3.0, 8.0]);
    let place = Placement { position: Vec3::X * 9.0, yaw: 40.0, mirrored: true };
    let mut other = own.clone();
    *other.placement_mut().unwrap() = place;
    let (own, others) = (furniture(&built([own])), furniture(&built([other])));
    assert!(own.len() > 8 && own.len() == others.len());
    for (own, other) in own.iter().zip(others) {
        let corner = Vec3::new(0.3, 0.0, 0.2);
        assert!(place.to_world(own.place.to_world(corner)).abs_diff_eq(other.place.to_world(corner), 0.01));
    }
}

#[test]
fn the_frozen_props_open_whole_and_a_bad_one_is_refused_with_its_cause() {
    let build = parse(include_bytes!("../../../tests/frozen/level-v3-props.json")).unwrap().build;
    let all = Vec::from_iter(build.structures().map(|(_, structure)| structure));
    let props = Vec::from_iter(all.iter().filter_map(|own| own.prop()));
    assert_eq!(BTreeSet::from_iter(props.iter().map(|own| own.kind)).len(), 50);
    assert!(props.iter().any(|own| own.text == "The Inn" && own.size == 1.5));
    assert!(props.iter().any(|own| own.span == Vec3::new(3.0, 0.5, 1.0)));
    assert!(matches!(&all[0].form, Form::House(house) if house.removed_furniture == [40]));
    assert!(matches!(&all[1].form, Form::House(house) if !house.is_furnished));
    let cases = [
        (r#""prop": "tabel""#, r#"did you mean "table""#),
        (r#""prop": "signpost", "text": "Café""#, "letters from A to Z"),
        (r#""prop": "chair", "text": "Mine""#, "text"),
        (r#""prop": "bunting", "span": [90, 0, 0]"#, "a prop's span"),
    ];
    for (fields, cause) in cases {
        let text = format!(
            r#"{{"version": 3, "blocks": [], "structures": [{{"kind": "prop", "position": [0, 0, 0], {fields}}}]}}"#
        );
        let fault = parse(text.as_bytes()).unwrap_err().to_string();
        assert!(fault.contains(cause), "{fault}");
    }
}
