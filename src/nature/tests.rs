//! Tests of where plants grow and animals go in a given build.

use bevy::prelude::*;
use fastrand::Rng;
use strum::VariantArray;

use super::gulls::Gulls;
use super::meadow::{Herb, Sowing, Sprout, sow};
use super::sheep::Flock;
use super::{Ground, falling, ivy};
use crate::build::structure::{Form, House, Placement, Structure};
use crate::build::{Block, Build, Edit, Material, Shape, Thing};
use crate::files::Builtin;
use crate::physics;
use crate::scene::{Clock, Quality, Season};

const STILL: Clock = Clock::frozen_at(0.0);

fn surveyed(things: impl IntoIterator<Item = impl Into<Thing>>) -> (Build, Ground) {
    let (mut build, mut ground) = (Build::default(), Ground::default());
    build.apply(Edit::adding(things)).unwrap();
    ground.follow_build(&build);
    (build, ground)
}

fn house(at: Vec3) -> Structure {
    Structure::new(Form::House(House::new(Placement::at(at), Vec3::new(6.0, 3.0, 4.0))))
}

/// Returns the plants of the plots that lie within 8 m of the origin along X and Z.
fn meadow(ground: &Ground, is_weathered: bool) -> Vec<Sprout> {
    let sowing = Sowing {
        quality: Quality::Medium,
        distance: 0.0,
        season: Default::default(),
        is_weathered,
        has_seabed: false,
    };
    Ground::keys(Rect::new(-8.0, -8.0, 8.0, 8.0)).flat_map(|key| sow(key, ground, sowing)).collect()
}

#[test]
fn nothing_grows_through_blocks_of_any_shape_size_or_turn() {
    let mut random = Rng::with_seed(15);
    let block = |_| {
        let [place, turn, size] = [(); 3].map(|()| Vec3::new(random.f32(), random.f32(), random.f32()));
        let shape = Shape::VARIANTS[random.usize(..Shape::VARIANTS.len())];
        let rotation = if random.bool() {
            Quat::from_scaled_axis(turn * 4.0)
        } else {
            Quat::from_rotation_y(turn.x * 6.0)
        };
        Block {
            rotation,
            scale: size * size * 2.5 + 0.01,
            ..Block::new(
                shape,
                Material::Stone,
                (place - Vec3::new(0.5, 0.0, 0.5)) * Vec3::new(14.0, 0.9, 14.0),
            )
        }
    };
    let blocks: Vec<_> = (0..70).map(block).collect();
    let sprouts = meadow(&surveyed(blocks.clone()).1, true);
    assert!(sprouts.len() > 5000);
    for Sprout { root, height, room, .. } in sprouts {
        let scale = Vec3::new(2.0 * room - 0.06, (height - 0.05).max(0.005), 2.0 * room - 0.06);
        let space = Block {
            scale,
            ..Block::new(Shape::Cylinder, Material::Stone, root + Vec3::Y * (height / 2.0 + 0.01))
        };
        let near = blocks.iter().filter(|block| block.outer_bounds().touches(space.outer_bounds()));
        assert!(!near.into_iter().any(|block| physics::touch(block, &space)), "at {root}");
    }
}

#[test]
fn the_meadow_is_varied_and_low_beside_a_small_block() {
    let small =
        Block { scale: Vec3::splat(0.25), ..Block::new(Shape::Cube, Material::Ruby, Vec3::Y * 0.125) };
    let sprouts = meadow(&surveyed([small]).1, true);
    for herb in [Herb::Grass, Herb::LongGrass, Herb::Clover, Herb::Daisy, Herb::Pebble] {
        assert!(sprouts.iter().any(|sprout| sprout.herb == herb), "{herb:?}");
    }
    assert!(sprouts.iter().filter(|sprout| sprout.root.length() < 0.5).all(|sprout| sprout.height < 0.13));
}

#[test]
fn walls_gather_tall_plants_and_a_door_wears_the_earth_unless_the_build_is_clean() {
    let (_, ground) = surveyed([house(Vec3::ZERO)]);
    let count = |is_weathered, area: Rect, least: f32| {
        let is_counted = |sprout: &&Sprout| {
            area.contains(sprout.root.xz()) && sprout.height > least && sprout.herb != Herb::Pebble
        };
        meadow(&ground, is_weathered).iter().filter(is_counted).count()
    };
    let (back_wall, doorstep, floor) =
        (Rect::new(-3.0, -2.5, 3.0, -2.0), Rect::new(-0.4, 2.8, 0.4, 3.6), Rect::new(-3.0, -2.0, 3.0, 2.0));
    assert!(count(true, back_wall, 0.3) > 15 && count(false, back_wall, 0.3) == 0);
    assert!(
        count(true, doorstep, 0.0) == 0 && count(false, doorstep, 0.0) > 8 && count(true, floor, 0.0) == 0
    );
}

#[test]
fn the_meadow_after_edits_is_the_one_that_grows_afresh() {
    let (mut build, mut ground) = surveyed([house(Vec3::ZERO)]);
    let before = meadow(&ground, true);
    let inverse = build.apply(Edit::adding([house(Vec3::new(3.0, 0.0, 4.0))])).unwrap();
    ground.follow_build(&build);
    assert!(
        meadow(&ground, true)
            == meadow(&surveyed([house(Vec3::ZERO), house(Vec3::new(3.0, 0.0, 4.0))]).1, true)
    );
    build.commit(inverse).unwrap();
    ground.follow_build(&build);
    assert!(meadow(&ground, true) == before);
}

#[test]
fn ivy_climbs_some_houses_and_keeps_off_their_windows() {
    let mut climbed = 0;
    for step in 0..24 {
        let (build, _) = surveyed([house(Vec3::X * step as f32)]);
        let leaves = ivy::grow(&build, build.structures().next().unwrap().0, 0.3);
        for pane in build.solids().filter(|block| block.is_window()) {
            let offset = |leaf: &ivy::Leaf| pane.rotation.inverse() * (leaf.position - pane.position);
            assert!(leaves.iter().all(|leaf| offset(leaf).abs().cmpgt(pane.scale.abs() / 2.0 + 0.005).any()));
        }
        climbed += usize::from(leaves.len() > 30);
    }
    assert!((12..24).contains(&climbed), "{climbed}");
}

#[test]
fn sheep_keep_clear_of_what_is_built_on_their_pasture() {
    let mut flock = Flock::default();
    flock.settle(&Ground::default(), STILL);
    let (build, ground) =
        surveyed(Vec::from_iter(flock.0.iter().map(|sheep| house(sheep.pose(0.0, &default()).position))));
    flock.settle(&ground, STILL);
    assert_eq!(flock.0.len(), 6);
    for (sheep, second) in flock.0.iter().flat_map(|sheep| (0..60).map(move |second| (sheep, second as f32)))
    {
        assert!(!build.solids().any(|block| block.bounds().touches(sheep.bounds(second, &default()))));
    }
    assert!(
        flock
            .0
            .iter()
            .all(|sheep| sheep.pose(0.0, &default()).position != sheep.pose(14.0, &default()).position)
    );
}

#[test]
fn sheep_graze_on_a_hill_that_is_raised_under_them() {
    let (mut build, mut ground, mut flock) = (Build::default(), Ground::default(), Flock::default());
    flock.settle(&ground, STILL);
    let home = flock.0[3].pose(0.0, &ground.land).position.xz();
    build.apply(Edit::shaping(crate::build::land::tests::hill(build.land(), home, 16.0, 2.0))).unwrap();
    ground.follow_build(&build);
    flock.settle(&ground, STILL);
    assert!((flock.0[3].pose(0.0, &ground.land).position.y - 2.0).abs() < 0.05);
}

#[test]
fn gulls_circle_and_land_on_roofs_and_all_roost_at_night() {
    let (build, mut ground, mut gulls) =
        (Builtin::Village.level().build, Ground::default(), Gulls::default());
    ground.follow_build(&build);
    gulls.choose_perches(&build, &ground, STILL);
    let gull = gulls.list[1];
    let distances: Vec<_> =
        (0..120).map(|second| gull.pose(second as f32, 0.0).position.distance(gull.perch)).collect();
    assert!(
        distances.iter().filter(|&&away| away < 0.01).count() > 15
            && distances.iter().filter(|&&away| away > 7.0).count() > 40
    );
    assert!(
        gull.perch.y > 3.0 && build.solids().any(|block| block.bounds().grown(0.01).contains(gull.perch))
    );
    assert!(
        gulls
            .list
            .iter()
            .all(|gull| (0..90).all(|second| gull.pose(second as f32, 1.0).position == gull.perch))
    );
}

#[test]
fn leaves_drift_down_in_autumn_but_not_in_summer_or_near_someone_indoors() {
    let (build, _) = surveyed([house(Vec3::ZERO)]);
    let [outdoors, indoors] = [Vec3::new(0.0, 1.7, 12.0), Vec3::Y * 1.7];
    let flakes = |season, eye, seconds| falling::flakes(season, &build, eye, seconds, 1.0);
    let (now, later) = (flakes(Season::Autumn, outdoors, 0.0), flakes(Season::Autumn, outdoors, 0.5));
    let drop = |leaf: &falling::Flake| {
        Some(leaf.position.y - later.iter().find(|other| other.own == leaf.own)?.position.y)
    };
    assert!(now.len() > 20 && now.iter().filter_map(drop).all(|drop| (0.2..0.6).contains(&drop)));
    assert!(flakes(Season::Summer, outdoors, 0.0).is_empty());
    assert!(flakes(Season::Winter, indoors, 0.0).iter().all(|flake| flake.position.distance(indoors) > 5.0));
}
