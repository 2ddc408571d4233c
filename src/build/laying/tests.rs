//! Tests of the blocks that structures lay and of how structures interact, and sample structures for other tests.

use bevy::math::{Dir3, Ray3d, Vec2, Vec3, Vec3Swizzles};
use proptest::prelude::*;
use proptest::sample::{Index, select};
use strum::VariantArray;

pub use super::arbitrary::any_structure;
use super::*;
use crate::build::land::Land;
use crate::build::structure::*;
use crate::build::tests::{any_block, cube, seeded};
use crate::build::{Block, Build, Edit, Refusal, Shape, Thing, Transaction};
use crate::physics;

pub fn house(x: f32, y: f32, z: f32, size: [f32; 3]) -> Structure {
    Structure::new(Form::House(House::new(Placement::at(Vec3::new(x, y, z)), size.into())))
}

pub fn wall(points: &[[f32; 3]], height: f32, style: WallStyle) -> Structure {
    let points = points.iter().copied().map(Vec3::from).collect();
    Structure::new(Form::Wall(Wall { points, height, style, features: Features::default() }))
}

pub fn path(points: &[[f32; 3]]) -> Structure {
    let points = points.iter().copied().map(Vec3::from).collect();
    Structure::new(Form::Path(Path::new(points, 1.5, PathStyle::Paving)))
}

pub fn pond(points: &[[f32; 2]]) -> Structure {
    Structure::new(Form::Pond(Pond { points: points.iter().map(|&[x, z]| Vec3::new(x, 0.0, z)).collect() }))
}

pub fn stream(points: &[[f32; 2]], width: f32) -> Structure {
    Structure::new(Form::Stream(Stream {
        points: points.iter().map(|&[x, z]| Vec3::new(x, 0.0, z)).collect(),
        width,
    }))
}

/// Returns a house with no additions but its chimney, so that its walls are flat.
pub fn plain(mut structure: Structure) -> Structure {
    let Form::House(house) = &mut structure.form else { panic!("a house") };
    house.is_plain = true;
    structure
}

pub fn prop(kind: PropKind, position: [f32; 3]) -> Structure {
    Structure::new(Form::Prop(Prop::new(kind, Placement::at(position.into()))))
}

pub fn shut(mut structure: Structure) -> Structure {
    *structure.features_mut().unwrap() = Features::default();
    if let Form::House(house) = &mut structure.form {
        house.is_furnished = false;
    }
    structure
}

pub fn built(things: impl IntoIterator<Item = impl Into<Thing>>) -> Build {
    let mut build = Build::default();
    build.apply(Edit::adding(things)).unwrap();
    build
}

/// Returns the blocks of each structure, oldest structure first.
pub fn laid(build: &Build) -> Vec<Vec<Block>> {
    build.structures().map(|(id, _)| build.blocks_of([id]).cloned().collect()).collect()
}

/// How far a ray gets before a block stops it.
pub fn reach(build: &Build, from: [f32; 3], toward: Vec3) -> f32 {
    physics::cast(build, Ray3d::new(from.into(), Dir3::new(toward).unwrap()), 99.0)
        .filter(|hit| hit.block.is_some())
        .map_or(99.0, |hit| hit.distance)
}

#[test]
fn a_cottage_is_hundreds_of_blocks_with_a_door_at_the_front_and_glass_in_its_windows() {
    let build = built([house(0.0, 0.0, 0.0, [6.0, 3.0, 4.0])]);
    assert!((200..1100).contains(&build.len()), "{}", build.len());
    assert!(reach(&build, [0.0, 1.2, 6.0], Vec3::NEG_Z) > 6.0, "the door is open to the far wall");
    assert!(build.solids().filter(|block| block.is_window()).count() >= 4);
    assert!(!built([shut(house(0.0, 0.0, 0.0, [6.0, 3.0, 4.0]))]).solids().any(Block::is_window));
}

#[test]
fn no_daylight_gets_through_a_wall_or_a_roof() {
    let mut closed = Vec::new();
    for &roof in HouseRoof::VARIANTS.iter().filter(|&&roof| roof != HouseRoof::Flat) {
        let styles = [
            (Walling::Timber, 0.0, 44.0),
            (Walling::Plaster, 0.7, 55.0),
            (Walling::Stone, -0.6, 40.0),
            (Walling::Stone, 0.0, 70.0),
        ];
        closed.extend(styles.map(|(walling, curve, pitch)| {
            Form::House(House {
                roof,
                walling,
                curve,
                pitch,
                ..House::new(Placement::default(), Vec3::new(7.0, 3.0, 5.0))
            })
        }));
    }
    closed.extend(
        [TowerRoof::Cone, TowerRoof::Dome].map(|roof| {
            Form::Tower(Tower { roof, taper: 0.2, ..Tower::new(Placement::default(), 3.0, 2.4) })
        }),
    );
    for form in closed {
        let (build, mut random) = (built([shut(Structure::new(form.clone()))]), fastrand::Rng::with_seed(1));
        let rays = (0..1500).map(|_| crate::common::noise::any_direction(&mut random));
        assert_eq!(
            rays.filter(|&toward| reach(&build, [0.3, 1.7, 0.4], toward) > 12.0).count(),
            0,
            "{form:?}"
        );
    }
}

#[test]
fn a_path_makes_a_way_through_any_wall_and_the_wall_heals_when_it_goes() {
    let styles = [
        (3.5, WallStyle::Masonry, true),
        (4.0, WallStyle::Battlements, true),
        (1.0, WallStyle::Masonry, false),
        (1.0, WallStyle::Fence, false),
        (1.4, WallStyle::Hedge, false),
    ];
    for (height, style, is_arched) in styles {
        let mut build = built([wall(&[[-8.0, 0.0, 8.0], [8.0, 0.0, 8.0]], height, style)]);
        let (whole, is_open) = (laid(&build), |build: &Build| {
            [0.3, 0.72].iter().all(|&y| reach(build, [0.0, y, 12.0], Vec3::NEG_Z) > 20.0)
        });
        assert!(!is_open(&build), "{style}");
        let undo = build.apply(Edit::adding([path(&[[0.0, 0.0, 14.0], [0.0, 0.0, 2.0]])])).unwrap();
        assert!(is_open(&build), "{style}");
        let headroom = 1.0 + reach(&build, [0.0, 1.0, 8.0], Vec3::Y);
        assert_eq!((2.2..3.0).contains(&headroom), is_arched, "{style}: {headroom}");
        build.commit(undo).unwrap();
        assert_eq!(laid(&build), whole);
    }
}

#[test]
fn a_path_or_stairs_that_end_at_a_building_get_a_door() {
    let mut build = built([shut(house(0.0, 0.0, 0.0, [6.0, 5.5, 6.0]))]);
    assert!(
        reach(&build, [-8.0, 1.2, 1.0], Vec3::X) < 5.2 && reach(&build, [1.0, 4.5, 8.0], Vec3::NEG_Z) < 5.2
    );
    let stairs = Stairs { points: [Vec3::new(1.0, 0.0, 8.0), Vec3::new(1.0, 2.75, 3.1)], width: 1.5 };
    build
        .apply(Edit::adding([
            path(&[[-9.0, 0.0, 1.0], [-3.2, 0.0, 1.0]]),
            Structure::new(Form::Stairs(stairs)),
        ]))
        .unwrap();
    assert!(
        reach(&build, [-8.0, 1.2, 1.0], Vec3::X) > 7.0 && reach(&build, [1.0, 4.5, 8.0], Vec3::NEG_Z) > 7.0
    );
}

#[test]
fn a_path_over_the_sea_is_a_pier_with_posts_to_the_bottom() {
    let build = built([path(&[[0.0, 0.0, -30.0], [0.0, -2.3, -60.0]])]);
    let deck = 5.0 - reach(&build, [0.0, 5.0, -58.1], Vec3::NEG_Y);
    assert!(deck > Land::default().sea_level() + crate::build::land::CREST, "{deck}");
    let posts: Vec<_> = build.solids().filter(|block| block.is(Shape::Cylinder)).collect();
    assert!(
        posts.len() > 8
            && posts.iter().all(|post| post.bounds().min.y < Land::default().height(post.position.xz()))
    );
}

#[test]
fn overlapping_buildings_have_one_interior_and_no_daylight_in_it() {
    let tower = Structure::new(Form::Tower(Tower::new(Placement::at(Vec3::new(4.0, 0.0, 0.0)), 2.5, 8.0)));
    let (main, wing) = (house(0.0, 0.0, 0.0, [8.0, 3.0, 5.0]), house(-1.0, 0.0, 4.0, [4.0, 3.0, 6.0]));
    let build = built([main, wing, tower].map(shut));
    assert!(reach(&build, [-1.0, 1.6, 6.0], Vec3::NEG_Z) > 7.5, "from the wing to the back wall");
    assert!(reach(&build, [0.0, 1.2, 0.5], Vec3::X) > 3.0, "into the tower");
    assert!(reach(&build, [-0.8, 1.6, 1.9], Vec3::new(0.0, 1.0, 0.05)) > 1.2);
    let mut random = fastrand::Rng::with_seed(2);
    let rays = (0..2000).map(|_| crate::common::noise::any_direction(&mut random));
    assert_eq!(rays.filter(|&toward| reach(&build, [-0.8, 1.6, 1.0], toward) > 20.0).count(), 0);
}

#[test]
fn a_building_in_the_air_stands_on_pillars_down_to_whatever_is_under_it() {
    let lowest =
        |build: &Build| laid(build)[0].iter().map(|block| block.bounds().min.y).fold(f32::MAX, f32::min);
    let mut build = built([house(0.0, 6.0, 0.0, [5.0, 3.0, 4.0])]);
    assert!(lowest(&build) < 0.0);
    let undo = build
        .apply(Edit::adding([Block { scale: Vec3::new(9.0, 4.0, 9.0), ..cube(0.0, 2.0, 0.0) }]))
        .unwrap();
    assert!((3.0..4.0).contains(&lowest(&build)), "{}", lowest(&build));
    build.commit(undo).unwrap();
    assert!(lowest(&build) < 0.0);
}

#[test]
fn windows_that_touch_become_one() {
    let panes = |structure: &Structure| {
        Vec::from_iter(
            built([structure.clone()]).solids().filter(|block| block.is_window()).map(|pane| pane.scale.x),
        )
    };
    let click = |structure: &Structure, x: f32| {
        let spot = Spot::at(structure, &Land::default(), Vec3::new(x, 1.5, 2.0)).unwrap();
        let (window, mut changed) =
            (Wish { family: Some(Joinery::Cottage), ..Wish::default() }, structure.clone());
        changed.features_mut().unwrap().add(window.at(structure, spot).unwrap());
        changed
    };
    let one = click(&shut(house(0.0, 0.0, 0.0, [8.0, 3.0, 4.0])), -1.0);
    assert_eq!((panes(&one).len(), panes(&click(&one, 2.0)).len()), (1, 2));
    let [wide] = panes(&click(&one, -0.2))[..] else { panic!("one window") };
    assert!((wide - panes(&one)[0] - 0.8).abs() < 0.01);
}

#[test]
fn dragging_one_end_of_a_wall_leaves_the_stones_at_the_other() {
    let near_start = |end: f32| {
        let blocks = laid(&built([wall(
            &[[0.0; 3], [6.0, 0.0, 0.0], [12.0, 0.0, 1.0], [end, 0.0, 4.0]],
            2.0,
            WallStyle::Masonry,
        )]))
        .remove(0);
        Vec::from_iter(blocks.into_iter().filter(|block| block.position.x < 5.0))
    };
    assert!(near_start(18.0).len() > 20 && near_start(18.0) == near_start(23.0));
}

#[test]
fn only_what_a_structure_touches_is_laid_again() {
    let houses = (0..6).map(|index| house(index as f32 * 10.0 - 25.0, 0.0, 0.0, [5.0, 3.0, 4.0]));
    let mut build = built(houses.chain([path(&[[-25.0, 0.0, 9.0], [-25.0, 0.0, 2.0]])]));
    let (ids, before) = (Vec::from_iter(build.structures().map(|(id, _)| id)), build.layings());
    build.apply(Edit::setting([(ids[3], house(5.0, 0.0, 1.0, [5.0, 4.0, 4.0]))])).unwrap();
    assert_eq!(build.layings() - before, 1);
    build.apply(Edit::setting([(ids[0], house(-25.0, 0.0, 0.0, [6.0, 3.0, 4.0]))])).unwrap();
    assert_eq!(build.layings() - before, 3, "the house and its path");
}

#[test]
fn too_many_or_too_large_are_refused_before_anything_is_laid() {
    let mut build = Build::default();
    let (small, large) = (path(&[[0.0; 3]]), house(0.0, 0.0, 0.0, [60.0, 40.0, 60.0]));
    assert_eq!(build.apply(Edit::adding(vec![small; MAX_STRUCTURES + 1])), Err(Refusal::TooManyStructures));
    assert_eq!(build.apply(Edit::adding(vec![large; 100])), Err(Refusal::TooMuchToLay));
    assert!(matches!(
        build.apply(Edit::adding([house(0.0, 0.0, 0.0, [61.0, 3.0, 4.0])])),
        Err(Refusal::Structure(_))
    ));
    assert_eq!(build.layings(), 0);
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn any_numbers_give_sound_blocks_near_the_structure(structure in any_structure()) {
        let build = built([structure.clone()]);
        prop_assert!((1..=2 * structure.estimate()).contains(&build.len()), "{} of {}", build.len(), structure.estimate());
        let reach = structure.reach();
        for (_, block) in build.blocks() {
            let distance = |region: &crate::build::Bounds| Vec2::distance(block.position.clamp(region.min, region.max).xz(), block.position.xz());
            prop_assert!(block.check().is_ok() && reach.iter().any(|region| distance(region) < 3.5), "{block:?}");
        }
    }

    #[test]
    fn a_mirrored_building_has_the_mirror_images_of_its_blocks(structure in any_structure(), flip in select(vec![Vec3::new(-1.0, 1.0, 1.0), Vec3::new(1.0, 1.0, -1.0)])) {
        let (original, image) = (built([structure.clone()]), built([structure.mirrored(flip)]));
        prop_assert!(structure.mirrored(flip).mirrored(flip).coincides_with(&structure));
        let (own, theirs) = (original.bounds().unwrap(), image.bounds().unwrap());
        prop_assert!(structure.building().is_none() || (own.centre() * flip).abs_diff_eq(theirs.centre(), 0.3), "{own:?} {theirs:?}");
    }
}

proptest! {
    #![proptest_config(seeded(24))]

    #[test]
    fn the_blocks_do_not_depend_on_how_the_build_came_about(
        steps in prop::collection::vec((0..5, any::<Index>(), any_structure(), any_block()), 4..12),
    ) {
        let mut build = Build::default();
        for (kind, index, structure, block) in steps {
            let ids: Vec<_> = build.structures().map(|(id, _)| id).collect();
            let edit = match kind {
                0 if !ids.is_empty() => Edit::removing([*index.get(&ids)]),
                1 if !ids.is_empty() => Edit::setting([(*index.get(&ids), structure)]),
                2 => Edit::adding([Block { position: block.position / Vec3::new(4.0, 20.0, 4.0), ..block }]),
                _ => Edit::adding([structure]),
            };
            let transaction = build.prepare(edit).unwrap();
            prop_assert_eq!(&serde_json::from_str::<Transaction>(&serde_json::to_string(&transaction).unwrap()).unwrap(), &transaction);
            build.commit(transaction).unwrap();
        }
        let snapshot = build.snapshot();
        let blocks = snapshot.loose_blocks().map(|(_, block)| Thing::from(block.clone()));
        let fresh = built(blocks.chain(snapshot.structures().map(|(_, structure)| structure.clone().into())));
        prop_assert!(laid(&fresh) == laid(&build) && fresh.len() == build.len());
    }
}
