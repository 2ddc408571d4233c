//! Tests of the generated island and of shaping it, and a helper that other tests use to raise a hill.

use bevy::prelude::*;
use serde::Deserialize;

use super::species::Species;
use super::*;
use strum::VariantArray;

/// Returns the nodes of a round hill, or of a hollow if `rise` is negative. The full rise covers half the radius.
pub fn hill(land: &Land, centre: Vec2, radius: f32, rise: f32) -> Vec<(IVec2, Node)> {
    let nodes = TileKey::all().flat_map(TileKey::nodes).filter(|at| at.as_vec2().distance(centre) < radius);
    let raised = |at: IVec2| {
        let share = crate::common::noise::ramp(radius, radius / 2.0, at.as_vec2().distance(centre));
        (at, land.rounded(at, Node { height: land.node_height(at) + rise * share, ..land.node(at) }))
    };
    nodes.map(raised).collect()
}

fn shaped(centre: Vec2, radius: f32, rise: f32) -> Land {
    let mut land = Land::default();
    land.set(hill(&Land::default(), centre, radius, rise).into_iter());
    land
}

#[test]
fn the_island_of_old_levels_keeps_its_heights_and_its_plants() {
    #[derive(Deserialize)]
    struct Frozen {
        /// The heights at every eighth metre, in rows of increasing Z.
        heights: Vec<Vec<f32>>,
        /// Each is a species, then a position, a size and a rotation, and then the colour of its leaves.
        plants: Vec<(String, [f32; 8], u32)>,
    }
    let frozen: Frozen = serde_json::from_str(include_str!("../../../tests/frozen/island.json")).unwrap();
    let land = Land::default();
    for (row, z) in frozen.heights.iter().zip((-HALF..).step_by(8)) {
        for (height, x) in row.iter().zip((-HALF..).step_by(8)) {
            assert!((land.node_height(IVec2::new(x, z)) - height).abs() < 0.005, "at {x}, {z}");
        }
    }
    let plants = Vec::from_iter(land.plants());
    assert!(frozen.heights.len() == 45 && plants.len() == frozen.plants.len());
    for (species, numbers, color) in frozen.plants {
        let is_it = |plant: &WildPlant| {
            let Transform { translation, rotation, scale } = plant.transform;
            translation.extend(scale.x).abs_diff_eq(Vec4::from_slice(&numbers), 0.005)
                && rotation.abs_diff_eq(Quat::from_slice(&numbers[4..]), 0.005)
                && (format!("{:?}", plant.species), plant.leaf_color) == (species.clone(), color)
        };
        assert!(plants.iter().any(is_it), "{species} at {numbers:?}");
    }
}

#[test]
fn every_seed_has_a_level_lawn_and_open_sea_at_its_edge() {
    let lands = [0, 7].map(|seed| Land::island(Recipe { seed, ..default() }));
    for land in &lands {
        assert!((-32..=32).all(|x| (-32..=32).all(|z| land.node_height(IVec2::new(x, z)) == 0.0)));
        for edge in (-HALF..=HALF).flat_map(|along| [IVec2::new(along, HALF), IVec2::new(HALF, along)]) {
            assert!(land.node_height(edge) == -15.0 && land.node_height(-edge) == -15.0);
        }
    }
    assert!(
        (40..120)
            .any(|x| (lands[0].node_height(IVec2::X * x) - lands[1].node_height(IVec2::X * x)).abs() > 1.0)
    );
}

#[test]
fn a_copy_keeps_its_heights_and_changes_are_found_where_they_are() {
    let (before, centre) = (Land::default(), Vec2::new(16.0, 16.0));
    let mut after = before.clone();
    after.set(hill(&before, centre, 6.0, 3.0).into_iter());
    assert_eq!((before.height(centre), after.height(centre), after.shaped_tiles().count()), (0.0, 3.0, 4));
    let changed = after.changes_since(&before).into_iter().reduce(|a, b| a.union(b));
    assert_eq!(changed, Some(Rect::from_center_half_size(centre, Vec2::splat(6.0))));
    after.set(hill(&before, centre, 6.0, 0.0).into_iter());
    assert!(after == before && after.shaped_tiles().count() == 0);
}

#[test]
fn shaping_moves_only_the_plants_on_that_ground() {
    let before = Vec::from_iter(Land::default().plants());
    let tree = before.iter().find(|plant| plant.species == Species::Oak).unwrap().transform.translation;
    let is_far =
        |plant: &&WildPlant| plant.transform.translation.xz().distance(tree.xz()) > 8.0 + WildPlant::REACH;
    let height_of_tree = |land: &Land| {
        let plants = Vec::from_iter(land.plants());
        assert!(plants.iter().filter(is_far).eq(before.iter().filter(is_far)));
        plants.iter().map(|plant| plant.transform.translation).find(|at| at.xz() == tree.xz()).map(|at| at.y)
    };
    assert!((height_of_tree(&shaped(tree.xz(), 8.0, 5.0)).unwrap() - tree.y - 5.0).abs() < 0.01);
    assert_eq!(height_of_tree(&shaped(tree.xz(), 8.0, -tree.y - 6.0)), None, "it has drowned");
}

#[test]
fn an_islet_gets_plants_that_stay_when_another_is_raised() {
    let (first, second) = (Vec2::new(140.0, -130.0), Vec2::new(140.0, -60.0));
    let on_first = |land: &Land| {
        Vec::from_iter(land.plants().filter(|plant| plant.transform.translation.xz().distance(first) < 28.0))
    };
    let mut land = shaped(first, 28.0, 20.0);
    let plants = on_first(&land);
    land.set(hill(&land.clone(), second, 28.0, 20.0).into_iter());
    assert!(plants.len() > 5 && on_first(&land) == plants && on_first(&Land::default()).is_empty());
}

#[test]
fn water_and_cover_are_read_where_they_were_put() {
    let mut land = shaped(Vec2::ZERO, 6.0, -1.0);
    let pond = hill(&land, Vec2::ZERO, 6.0, 0.0).into_iter();
    land.set(pond.map(|(at, node)| (at, Node { water: Some(-0.25), cover: Cover::Sand, ..node })));
    let read = |at: Vec2| (land.water(at), land.turf(at), land.loose_ground(at));
    assert_eq!(
        [read(Vec2::ZERO), read(Vec2::X * 9.0)],
        [(Some(-0.25), 0.0, 1.0), (None, 1.0, land.unshaped().loose_ground(Vec2::X * 9.0))]
    );
    assert!(land.is_under_water(Vec3::NEG_Y * 0.5, 3.0) && land.water(Vec2::splat(170.0)) == Some(-3.0));
    assert_eq!(Land::level(0.0).water(Vec2::ZERO), None);
}

#[test]
fn every_island_has_a_level_glade_with_a_view_of_the_sea_and_differs_by_its_seed() {
    for &kind in &IslandKind::VARIANTS[1..] {
        let recipes = [0, 1, 7, 4242, u32::MAX].map(|seed| Recipe { kind, seed });
        for recipe in recipes {
            assert!(
                [[0.0, -9.0], [0.0, -30.0], [-12.0, -18.0]].iter().all(|&at| recipe.height(at.into()) == 0.0),
                "{recipe:?}"
            );
            assert!((30..90).all(|z| recipe.height(Vec2::new(0.5, -z as f32)) < 3.0), "{recipe:?}");
            assert!(
                recipe.height(Vec2::new(0.0, -72.0)) < -3.0 && recipe.height(Vec2::new(176.0, 9.0)) == -15.0,
                "{recipe:?}"
            );
        }
        let differs = |step: i32| {
            let at = Vec2::from_angle(step as f32) * step as f32;
            (recipes[0].height(at) - recipes[1].height(at)).abs() > 1.0
        };
        assert!((30..150).any(differs), "{kind}");
    }
}

#[test]
fn the_other_islands_keep_their_heights_and_their_plants() {
    /// Each island has its heights along a diagonal, its number of plants, and the sum of their positions.
    type Frozen = Vec<(Recipe, Vec<f32>, usize, Vec3)>;
    let frozen: Frozen = serde_json::from_str(include_str!("../../../tests/frozen/islands.json")).unwrap();
    let measured = IslandKind::VARIANTS[1..].iter().map(|&kind| {
        let recipe = Recipe { kind, seed: 7 };
        let heights = (-12..=12).map(|step| recipe.height(Vec2::new(9.0, 7.0) * step as f32)).collect();
        let roots = Vec::from_iter(Land::island(recipe).plants().map(|plant| plant.transform.translation));
        (recipe, heights, roots.len(), roots.iter().sum::<Vec3>())
    });
    let measured: Frozen = measured.collect();
    let is_same = measured.iter().zip(&frozen).all(|(now, was)| {
        (now.0, now.2) == (was.0, was.2)
            && now.3.abs_diff_eq(was.3, 0.5)
            && now.1.iter().zip(&was.1).all(|(a, b)| (a - b).abs() < 0.005)
    });
    assert!(is_same && frozen.len() == 4, "{}", serde_json::to_string(&measured).unwrap());
}

#[test]
fn a_ray_meets_the_land_where_the_collider_has_it() {
    use bevy_rapier3d::parry::query::Ray;
    let (land, mut random, mut hits) = (shaped(Vec2::ZERO, 9.0, 14.0), fastrand::Rng::with_seed(25), 0);
    for _ in 0..2000 {
        let origin =
            (Vec3::new(random.f32(), random.f32(), random.f32()) - 0.5) * Vec3::new(400.0, 80.0, 400.0);
        let ray = Ray3d::new(origin, Dir3::new(crate::common::noise::any_direction(&mut random)).unwrap());
        let expected =
            land.heightfield().unwrap().cast_local_ray(&Ray::new(origin, *ray.direction), 150.0, false);
        let found = land.cast(ray, 150.0).map(|(distance, _)| distance);
        assert!(
            (found.unwrap_or(-1.0) - expected.unwrap_or(-1.0)).abs() < 0.05,
            "{ray:?}: {found:?}, not {expected:?}"
        );
        hits += usize::from(found.is_some());
    }
    assert!(hits > 300);
}
