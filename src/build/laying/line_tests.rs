//! Tests of walls and paths: their gaps, their styles, and what they lie on.

use bevy::math::{Vec3, Vec3Swizzles};

use super::Stroke;
use super::tests::{built, house, laid, path, reach, wall};
use crate::build::structure::*;
use crate::build::tests::cube;
use crate::build::{Block, Build, Edit, MAX_LAMPS, Material, Refusal, Thing};

/// Returns the height of the highest block over a point, or `None` if there is only land.
fn top(build: &Build, x: f32, z: f32) -> Option<f32> {
    Some(20.0 - reach(build, [x, 20.0, z], Vec3::NEG_Y)).filter(|height| *height > -1.0)
}

fn is_passable(build: &Build, x: f32) -> bool {
    [-0.5, 0.0, 0.5].iter().all(|side| reach(build, [x + side, 1.2, -4.0], Vec3::Z) > 7.0)
}

#[test]
fn a_path_at_a_seam_or_a_joint_gets_one_arch() {
    let masonry = |points: &[[f32; 3]]| wall(points, 3.0, WallStyle::Masonry);
    let ring = vec![masonry(&[
        [0.0; 3],
        [6.0, 0.0, 0.0],
        [6.0, 0.0, 10.0],
        [-6.0, 0.0, 10.0],
        [-6.0, 0.0, 0.0],
        [0.0; 3],
    ])];
    let pair = vec![masonry(&[[-6.0, 0.0, 0.0], [0.0; 3]]), masonry(&[[0.0; 3], [6.0, 0.0, 0.0]])];
    for (index, walls) in [ring, pair].into_iter().enumerate() {
        for x in [0.0, 0.4, -0.7] {
            let build = built(walls.iter().cloned().chain([path(&[[x, 0.0, -8.0], [x, 0.0, 5.0]])]));
            assert!(
                is_passable(&build, x) && !is_passable(&build, x - 1.3) && !is_passable(&build, x + 1.3),
                "{index}, {x}"
            );
            let keystones = build.solids().filter(|stone| stone.scale.y > 0.55 && stone.position.y > 2.5);
            assert_eq!(keystones.count(), 1, "{index}, {x}");
        }
    }
}

#[test]
fn a_long_wall_opens_for_a_path_however_many_houses_it_passes() {
    let houses = (0..52).map(|index| house(index as f32 * 8.0, 0.0, -3.2, [3.0, 1.0, 5.0]));
    let ways =
        [wall(&[[-9.0, 0.0, 0.0], [420.0, 0.0, 0.0]], 3.0, WallStyle::Masonry)].into_iter().chain(houses);
    let mut build = Build::default();
    build.set_land(crate::scene::Scenery::Studio.land());
    build.apply(Edit::adding(ways.chain([path(&[[-6.0, 0.0, -5.0], [-6.0, 0.0, 5.0]])]))).unwrap();
    assert!(is_passable(&build, -6.0));
}

#[test]
fn a_heap_of_scribbles_gives_each_only_a_few_neighbours() {
    let mut random = fastrand::Rng::with_seed(4);
    let mut scribble =
        || path(&Vec::from_iter((0..200).map(|_| [random.f32() * 5.0 + 1.0, 0.0, random.f32() * 5.0 + 1.0])));
    let build = built((0..8).map(|_| scribble()));
    assert!(build.structures().all(|(id, _)| build.site(id).unwrap().neighbours.len() == 2));
}

#[test]
fn the_footings_of_raised_walls_count_toward_the_limit() {
    let raised = wall(&[[-500.0, 60.0, 0.0], [500.0, 60.0, 0.0]], 0.3, WallStyle::Battlements);
    assert!(built([raised.clone()]).len() < raised.estimate());
    assert_eq!(Build::default().apply(Edit::adding(vec![raised; 200])), Err(Refusal::TooMuchToLay));
}

#[test]
fn any_number_of_lighthouses_can_be_broken_apart() {
    let tower = |index| Tower {
        roof: TowerRoof::Lantern,
        ..Tower::new(Placement::at(Vec3::X * 8.0 * index as f32), 1.0, 1.0)
    };
    let mut build = built((0..MAX_LAMPS + 2).map(|index| Structure::new(Form::Tower(tower(index)))));
    build.apply(build.breaking_apart(build.structures().map(|(id, _)| id))).unwrap();
    assert_eq!((build.structures().len(), build.lamps().count()), (0, MAX_LAMPS));
}

#[test]
fn courses_differ_and_wave_and_a_ruin_is_broken_down() {
    let line = [[-10.0, 0.0, 0.0], [10.0, 0.0, 0.0]];
    let spread = |values: Vec<f32>| {
        values.iter().copied().fold(f32::MIN, f32::max) - values.iter().copied().fold(f32::MAX, f32::min)
    };
    let skyline = |build: &Build| spread((-16..16).filter_map(|x| top(build, x as f32 * 0.5, 0.0)).collect());
    let whole = built([wall(&line, 3.0, WallStyle::Masonry)]);
    assert!((0.08..0.3).contains(&skyline(&whole)));
    assert!(
        spread(
            whole
                .solids()
                .filter(|stone| stone.position.x.abs() < 5.0 && (0.3..2.5).contains(&stone.position.y))
                .map(|stone| stone.scale.y)
                .collect()
        ) > 0.08
    );
    assert!(skyline(&built([wall(&line, 3.0, WallStyle::Ruin)])) > 1.0);
}

#[test]
fn a_gate_opens_any_kind_of_wall() {
    for (style, height) in [
        (WallStyle::Masonry, 1.0),
        (WallStyle::Masonry, 3.0),
        (WallStyle::Fence, 1.4),
        (WallStyle::Hedge, 1.6),
        (WallStyle::Ruin, 3.0),
    ] {
        let mut structure = wall(&[[-6.0, 0.0, 0.0], [6.0, 0.0, 0.0]], height, style);
        let gate = Feature::on_wall(FeatureKind::Gate, 0.5, 0.0);
        structure.features_mut().unwrap().add(gate);
        let build = built([structure]);
        assert!(reach(&build, [0.0, 0.5, -4.0], Vec3::Z) > 7.0, "{style}");
        assert!(build.blocks_of_feature(build.structures().next().unwrap().0, gate).count() > 4, "{style}");
    }
}

#[test]
fn a_closed_path_is_a_square_unless_it_is_a_ring() {
    let corners =
        [[-5.0, -5.0], [5.0, -5.0], [5.0, 5.0], [-5.0, 5.0], [-5.0, -5.0]].map(|[x, z]| Vec3::new(x, 0.0, z));
    for style in [PathStyle::Paving, PathStyle::Cobbles, PathStyle::Track] {
        let paved = |is_ring| {
            let build = built([Structure::new(Form::Path(Path {
                is_ring,
                ..Path::new(corners.into(), 1.5, style)
            }))]);
            (-7..=7)
                .flat_map(|x| (-7..=7).map(move |z| (x, z)))
                .filter(|&(x, z)| top(&build, x as f32 * 0.51, z as f32 * 0.51).is_some())
                .count()
        };
        assert!(paved(false) > 215 && paved(true) < 6, "{style}: {}, {}", paved(false), paved(true));
    }
}

#[test]
fn a_path_frays_at_an_end_that_leads_nowhere_but_not_at_a_door() {
    let near_end = |build: &Build| {
        laid(build)[0]
            .iter()
            .filter(|stone| stone.material() == Material::Stone && stone.position.z < 3.5)
            .map(|stone| stone.scale.x * stone.scale.z)
            .sum::<f32>()
    };
    let way = path(&[[0.0, 0.0, 12.0], [0.0, 0.0, 2.5]]);
    assert!(
        near_end(&built([way.clone()]))
            < 0.6 * near_end(&built([way, house(0.0, 0.0, 0.0, [6.0, 3.0, 4.0])]))
    );
}

#[test]
fn a_block_that_is_put_on_a_path_is_not_paved_over() {
    let way = path(&[[-9.0, 0.0, 0.0], [9.0, 0.0, 0.0]]);
    let chest = Block { scale: Vec3::splat(0.7), ..cube(0.0, 0.35, 0.0) };
    assert_eq!(laid(&built([Thing::from(chest), way.clone().into()])), laid(&built([way])));
}

#[test]
fn a_wall_climbs_a_slope_in_level_steps_with_no_gap() {
    use crate::build::land::{Node, nodes_in};
    let mut build = Build::default();
    let ramp = nodes_in(bevy::math::Rect::new(-8.0, -4.0, 8.0, 4.0));
    build.apply(Edit::shaping(ramp.map(|at| (at, Node::natural(0.4 * (at.x + 8) as f32))))).unwrap();
    build.apply(Edit::adding([wall(&[[-6.0, 0.8, 0.0], [6.0, 5.6, 0.0]], 2.0, WallStyle::Masonry)])).unwrap();
    assert!(build.solids().all(|stone| (stone.rotation * Vec3::Y).y > 0.97));
    let places = || (-50..50).map(|step| step as f32 / 10.0);
    let tops = Vec::from_iter(places().map(|x| top(&build, x, 0.0).unwrap()));
    assert!((6..12).contains(&tops.windows(2).filter(|pair| pair[1] - pair[0] > 0.25).count()));
    assert!(places().all(|x| reach(&build, [x, 0.4 * (x + 8.0) + 0.9, 3.0], Vec3::NEG_Z) < 3.3));
}

#[test]
fn a_flag_stands_on_what_is_left_of_a_ruin() {
    let mut ruin = wall(&[[-6.0, 0.0, 0.0], [6.0, 0.0, 0.0]], 6.0, WallStyle::Ruin);
    let flag = Feature::on_wall(FeatureKind::Flag, 0.05, 0.0);
    ruin.features_mut().unwrap().add(flag);
    let build = built([ruin]);
    let feet =
        build.blocks_of_feature(build.structures().next().unwrap().0, flag).map(|own| own.bounds().min.y);
    assert!(feet.fold(f32::MAX, f32::min) < 1.0);
}

#[test]
fn a_lantern_does_not_hang_in_the_gap_that_a_path_makes() {
    let mut low = wall(&[[-6.0, 0.0, 0.0], [6.0, 0.0, 0.0]], 1.0, WallStyle::Masonry);
    let lanterns = [0.2, 0.5].map(|around| Feature::on_wall(FeatureKind::Lantern, around, 0.0));
    low.features_mut().unwrap().placed = lanterns.into();
    let build = built([low, path(&[[0.0, 0.0, -5.0], [0.0, 0.0, 5.0]])]);
    let id = build.structures().next().unwrap().0;
    assert_eq!(lanterns.map(|lantern| build.blocks_of_feature(id, lantern).count() > 0), [true, false]);
}

#[test]
fn the_nearest_point_of_a_scribble_is_as_near_as_any_along_it() {
    let mut random = fastrand::Rng::with_seed(4);
    let mut any_point = || Vec3::new(random.f32(), 0.0, random.f32()) * 12.0;
    let line = Stroke::new(&Vec::from_iter((0..30).map(|_| any_point())), 1.0);
    for point in (0..40).map(|_| any_point()) {
        let samples = (0..4000).map(|step| line.point(line.length() * step as f32 / 4000.0).distance(point));
        let (along, gap) = line.nearest(point.xz());
        assert!((-0.001..0.05).contains(&(samples.fold(f32::MAX, f32::min) - gap)));
        assert!((line.point(along).distance(point) - gap).abs() < 0.001);
    }
}
