//! Tests of what houses choose for themselves, and of how they join.

use std::collections::BTreeSet;

use bevy::math::{Vec2, Vec3};
use strum::VariantArray;

use super::tests::{built, house, laid, path, reach, shut};
use crate::build::structure::*;
use crate::build::{Block, Build, Edit, Material};
use crate::common::noise::any_direction;
use crate::files::level::parse;
use crate::tools::{DrawOptions, with_another_character};

fn changed(mut structure: Structure, change: impl FnOnce(&mut House)) -> Structure {
    let Form::House(house) = &mut structure.form else { panic!("a house") };
    change(house);
    structure
}

fn features(build: &Build) -> Vec<Feature> {
    let mut found = Vec::new();
    for feature in build.blocks().filter_map(|(id, _)| build.feature_at(id)) {
        found.extend((!found.contains(&feature)).then_some(feature));
    }
    found
}

fn leaks(build: &Build, from: [f32; 3]) -> usize {
    let mut random = fastrand::Rng::with_seed(3);
    (0..1500).filter(|_| reach(build, from, any_direction(&mut random)) > 30.0).count()
}

/// Returns which of a grid of level rays from the front and from the side hit something.
fn outline(build: &Build) -> Vec<bool> {
    let grid = (-16..16).flat_map(|x| (0..30).map(move |y| (x as f32 * 0.4 + 0.1, y as f32 * 0.4 + 0.2)));
    grid.flat_map(|(x, y)| [reach(build, [x, y, 20.0], Vec3::NEG_Z), reach(build, [20.0, y, x], Vec3::NEG_X)])
        .map(|far| far < 40.0)
        .collect()
}

#[test]
fn twelve_houses_from_one_rectangle_have_twelve_outlines() {
    let drawn = |seed| DrawOptions::default().house.house(Placement::default(), Vec2::new(7.0, 5.0), seed);
    let outlines = Vec::from_iter((0..12).map(|seed| outline(&built([drawn(seed)]))));
    for (index, own) in outlines.iter().enumerate() {
        for (other, theirs) in outlines[..index].iter().enumerate() {
            let square_metres = own.iter().zip(theirs).filter(|(a, b)| a != b).count() as f32 * 0.16;
            assert!(square_metres > 4.0, "{index} and {other} differ by {square_metres} m²");
        }
    }
}

#[test]
fn a_cottage_gets_one_or_two_additions_and_a_large_house_gets_gables_and_no_wall_is_blank() {
    let mut seen = BTreeSet::new();
    for seed in 0..30 {
        let kinds = |size| {
            let structure = Structure { seed, ..house(0.0, 0.0, 0.0, size) };
            let Form::House(own) = structure.form.clone() else { panic!("a house") };
            let found = features(&built([structure]));
            let sides = BTreeSet::from_iter(
                found
                    .iter()
                    .filter(|feature| !feature.is_on_roof)
                    .map(|feature| own.locate(feature.around).0),
            );
            assert_eq!(sides.len(), 4, "seed {seed}, {size:?}");
            BTreeSet::from_iter(
                found
                    .iter()
                    .map(|feature| feature.kind)
                    .filter(|kind| !kind.is_opening() && *kind != FeatureKind::Chimney),
            )
        };
        assert!((1..=2).contains(&kinds([6.0, 3.0, 4.0]).len()), "seed {seed}");
        let large = kinds([16.0, 5.5, 7.0]);
        assert!(large.contains(&FeatureKind::CrossGable) && large.len() > 2, "seed {seed}: {large:?}");
        seen.extend(large);
    }
    use FeatureKind::*;
    assert_eq!(seen, [Bay, Balcony, Dormer, Turret, Porch, CrossGable, LeanTo, OutsideStairs, Jetty].into());
}

#[test]
fn dormers_gables_and_jetties_let_in_no_daylight_but_through_glass() {
    for (seed, &roof) in (0..).zip(HouseRoof::VARIANTS).filter(|(_, roof)| **roof != HouseRoof::Flat) {
        let placed = vec![
            Feature::on_wall(FeatureKind::CrossGable, 0.06, 0.0),
            Feature::on_wall(FeatureKind::Jetty, 0.0, 0.0),
            Feature::on_roof(FeatureKind::Dormer, 0.96, 0.2),
        ];
        let structure = changed(shut(house(0.0, 0.0, 0.0, [11.0, 5.5, 6.0])), |own| {
            (own.roof, own.curve, own.features.placed) = (roof, 0.2 * seed as f32, placed);
        });
        for material in [Material::Tile, Material::Thatch] {
            let build = built([Structure { seed, ..structure.painted(Role::Roof, material.into()) }]);
            assert_eq!(
                [leaks(&build, [1.5, 1.5, 1.0]), leaks(&build, [0.8, 5.0, 1.5])],
                [0, 0],
                "{roof}, {material}"
            );
        }
    }
}

#[test]
fn the_ridge_is_closed_at_any_pitch() {
    for pitch in [15.0, 44.0, 65.0, 75.0] {
        let build = built([changed(shut(house(0.0, 0.0, 0.0, [6.0, 3.0, 4.0])), |own| {
            (own.pitch, own.is_plain) = (pitch, true)
        })]);
        let top = 30.0 - reach(&build, [0.2, 30.0, 0.0], Vec3::NEG_Y);
        let gaps =
            (1..60).filter(|step| reach(&build, [0.2, top - *step as f32 * 0.02, 9.0], Vec3::NEG_Z) > 9.1);
        assert_eq!(gaps.count(), 0, "{pitch}");
    }
}

#[test]
fn a_wing_runs_on_to_the_ridge_and_shares_one_sealed_interior() {
    // The wing makes an L or a T from the wall, a T from inside the wall, and a cross.
    for (x, z, depth) in [(3.0, 6.0, 6.0), (0.0, 6.0, 6.0), (-1.0, 4.5, 6.0), (0.0, 0.0, 14.0)] {
        for is_older in [false, true] {
            let mut pair =
                [house(0.0, 0.0, 0.0, [11.0, 3.0, 6.0]), house(x, 0.0, z, [5.0, 3.0, depth])].map(shut);
            pair.rotate_left(usize::from(is_older));
            let build = built(pair);
            assert!(
                reach(&build, [x + 0.3, 1.6, 6.0], Vec3::NEG_Z) > 8.4,
                "{x}, {z}: there is a way through"
            );
            assert_eq!(leaks(&build, [x, 1.6, 2.5]), 0, "{x}, {z}");
            let ridge = |z: f32| 20.0 - reach(&build, [x, 20.0, z], Vec3::NEG_Y);
            assert!(
                (0..8).all(|step| (ridge(1.0 + 0.5 * step as f32) - ridge(6.0)).abs() < 0.12),
                "{x}, {z}: one ridge"
            );
        }
    }
}

#[test]
fn two_houses_in_line_have_one_roof_or_one_terrace() {
    let twins = |roof| {
        built([(0.0, 1), (3.0, 5)].map(|(x, seed)| Structure {
            seed,
            ..changed(house(x, 0.0, 0.0, [6.0, 3.0, 5.0]), |own| (own.roof, own.is_plain) = (roof, true))
        }))
    };
    let gabled = twins(HouseRoof::Gable);
    let is_tile = |block: &&Block| {
        let is_in_sight = block.position.y > 3.2 && block.position.z.abs() > 0.1;
        block.material() == Material::Tile && block.is(crate::build::Shape::Cube) && is_in_sight
    };
    let [older, younger] =
        [0, 1].map(|index| Vec::from_iter(laid(&gabled)[index].iter().filter(is_tile).cloned()));
    assert!(younger.len() > 10 && younger.iter().all(|tile| tile.position.x > 3.4));
    let mean = |tiles: &[Block]| {
        tiles.iter().map(|tile| tile.shown_color().unit()).sum::<Vec3>() / tiles.len() as f32
    };
    assert!(mean(&older).distance(mean(&younger)) < 0.04);
    let flat = twins(HouseRoof::Flat);
    assert!([0.5, 1.5].iter().all(|&z| reach(&flat, [-2.0, 3.3, z], Vec3::X) > 7.0));
}

#[test]
fn a_path_through_a_house_gets_a_door_on_each_side_and_one_past_a_corner_gets_none() {
    let through =
        built([shut(house(0.0, 0.0, 0.0, [8.0, 3.0, 5.0])), path(&[[0.0, 0.0, -8.0], [0.0, 0.0, 8.0]])]);
    assert!(reach(&through, [0.0, 1.4, 9.0], Vec3::NEG_Z) > 30.0);
    let past =
        built([shut(house(0.0, 0.0, 0.0, [8.0, 3.0, 5.0])), path(&[[-2.0, 0.0, 8.0], [10.0, 0.0, -4.0]])]);
    assert_eq!(features(&past), []);
}

#[test]
fn a_door_that_stairs_make_replaces_one_that_opens_onto_a_drop() {
    let doors = |build: &Build| {
        Vec::from_iter(
            features(build)
                .iter()
                .filter(|own| own.kind == FeatureKind::Door)
                .map(|door| (door.around * 4.0).round() % 4.0),
        )
    };
    let mut build = built([house(0.0, 4.0, 0.0, [6.0, 3.0, 4.0])]);
    assert_eq!(doors(&build), [0.0]);
    let stairs = Stairs { points: [Vec3::new(0.0, 0.0, -9.0), Vec3::new(0.0, 4.0, -2.1)], width: 1.5 };
    build.apply(Edit::adding([Structure::new(Form::Stairs(stairs))])).unwrap();
    assert_eq!(doors(&build), [2.0]);
}

#[test]
fn a_tree_gives_way_while_a_house_covers_it() {
    let oak = Plant { place: Placement::default(), species: PlantKind::Oak, size: 1.0 };
    let mut build = built([Structure::new(Form::Plant(oak))]);
    let undo = build.apply(Edit::adding([house(0.0, 0.0, 0.0, [8.0, 3.0, 6.0])])).unwrap();
    assert_eq!(laid(&build)[0], []);
    build.commit(undo).unwrap();
    assert_eq!(laid(&build)[0].len(), 1);
}

#[test]
fn a_house_from_an_older_level_keeps_its_openings_and_colours_until_it_is_asked_to_change() {
    let open = |version| {
        let house = r#"{"kind": "house", "position": [0, 0, 0], "size": [7, 5.5, 5], "seed": 11}"#;
        parse(format!(r#"{{"version": {version}, "structures": [{house}], "blocks": []}}"#).as_bytes())
            .unwrap()
            .build
    };
    let additions = |build: &Build| {
        Vec::from_iter(features(build).iter().map(|own| own.kind).filter(|kind| !kind.is_opening()))
    };
    let (old, new) = (open(2), open(3));
    let structure = old.structures().next().unwrap().1;
    assert_eq!(additions(&old), [FeatureKind::Chimney]);
    assert!(additions(&new).len() > 1 && additions(&built([with_another_character(structure)])).len() > 1);
    let colors =
        [Role::Walls, Role::Roof, Role::Trim].map(|role| structure.paint(role).shown_color().to_string());
    assert_eq!(colors, ["#f2d9a6", "#b8664a", "#8c6440"]);
    let panes = old
        .solids()
        .filter(|block| block.is_window())
        .map(|pane| (pane.position * 10.0).round().as_ivec3().to_array());
    assert_eq!(
        BTreeSet::from_iter(panes),
        BTreeSet::from([
            [-34, 15, -11],
            [-34, 15, 12],
            [-34, 43, -11],
            [-34, 43, 12],
            [-22, 15, 24],
            [-22, 43, 24],
            [-16, 15, -24],
            [-16, 43, -24],
            [0, 43, 24],
            [17, 15, -24],
            [17, 43, -24],
            [22, 15, 24],
            [22, 43, 24]
        ])
    );
}

#[test]
fn a_door_with_steps_stays_when_a_path_reaches_another_side() {
    let build = built([house(0.0, 1.0, 0.0, [6.0, 3.0, 4.0]), path(&[[0.0, 0.0, -9.0], [0.0, 0.0, -2.5]])]);
    assert_eq!(features(&build).iter().filter(|own| own.kind == FeatureKind::Door).count(), 2);
}

#[test]
fn a_ridge_sags_in_its_middle_unless_the_house_is_plain() {
    let dip = |is_plain| {
        let build =
            built([changed(shut(house(0.0, 0.0, 0.0, [10.0, 3.0, 6.0])), |own| own.is_plain = is_plain)]);
        reach(&build, [0.2, 30.0, 0.0], Vec3::NEG_Y) - reach(&build, [4.8, 30.0, 0.0], Vec3::NEG_Y)
    };
    assert!((0.1..0.4).contains(&dip(false)) && dip(true).abs() < 0.05);
}

#[test]
fn a_house_of_any_size_and_character_stays_within_its_estimate() {
    let mut random = fastrand::Rng::with_seed(26);
    for _ in 0..60 {
        let size = [30.0, 14.0, 30.0].map(|most| 1.0 + most * random.f32().powi(2));
        let structure =
            with_another_character(&Structure { seed: random.u32(..), ..house(0.0, 0.0, 0.0, size) });
        let (estimate, count) = (structure.estimate(), built([structure.clone()]).len());
        assert!((10..=estimate).contains(&count), "{count} of {estimate}: {structure:?}");
    }
}
