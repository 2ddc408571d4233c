//! Tests of the light that the probes get from given blocks.

use bevy::math::{Quat, Vec3};
use fastrand::Rng;

use super::solver::Solver;
use super::{Input, Sky};
use crate::build::{Block, Build, Edit, Material, Shape};
use crate::platform::{SlicedWork, Worker};

const SKY: Sky = Sky {
    to_sun: Vec3::new(0.48, 0.8, 0.36),
    sun: Vec3::ONE,
    above: Vec3::splat(0.4),
    around: Vec3::splat(0.3),
};

/// Returns six slabs around a room 4 m wide. The first is the roof.
fn room(middle: Vec3, turn: Quat, thickness: f32) -> Vec<Block> {
    let slab = |side: Vec3| Block {
        rotation: turn,
        scale: Vec3::select(
            side.cmpeq(Vec3::ZERO),
            Vec3::splat(4.0 + 2.0 * thickness),
            Vec3::splat(thickness),
        ),
        ..Block::new(Shape::Cube, Material::WhitePlastic, middle + turn * side * (2.0 + thickness / 2.0))
    };
    [Vec3::Y, -Vec3::Y, Vec3::X, -Vec3::X, Vec3::Z, -Vec3::Z].map(slab).into()
}

fn build(blocks: impl IntoIterator<Item = Block>) -> Build {
    let mut build = Build::default();
    build.apply(Edit::adding(blocks)).unwrap();
    build
}

/// Solves the light until it settles, and returns the number of steps that took.
fn solve(solver: &mut Solver, build: &Build) -> usize {
    let chunks = build.chunks().map(|(key, chunk)| (key, chunk.clone())).collect();
    solver.take(Input { chunks, sky: SKY, ..Input::default() });
    (0..100_000).position(|_| !solver.step()).expect("the light settles")
}

fn light_in(blocks: Vec<Block>, point: Vec3) -> f32 {
    let mut solver = Solver::default();
    solve(&mut solver, &build(blocks));
    solver.field.light_at(point).element_sum()
}

#[test]
fn no_light_gets_into_a_sealed_room_however_thin_or_turned_its_walls() {
    let mut random = Rng::with_seed(14);
    for thickness in [1.0, 0.2, 0.02, 0.002] {
        let [middle, axis] =
            [(); 2].map(|()| Vec3::new(random.f32(), random.f32(), random.f32()) * 6.0 - 3.0);
        let walls = room(middle, Quat::from_scaled_axis(axis), thickness);
        let (sealed, roofless) = (light_in(walls.clone(), middle), light_in(walls[1..].into(), middle));
        assert!(sealed < 0.02 && roofless > 0.1, "{thickness} m: {sealed} and {roofless}");
    }
}

#[test]
fn light_that_follows_edits_is_the_light_that_is_found_afresh() {
    let (walls, mut solver) = (room(Vec3::Y * 3.0, Quat::IDENTITY, 0.3), Solver::default());
    let mut edited = build(walls[1..].to_vec());
    solve(&mut solver, &edited);
    let open = solver.field.light_at(Vec3::Y * 3.0).element_sum();
    let inverse = edited.apply(Edit::adding([walls[0].clone()])).unwrap();
    solve(&mut solver, &edited);
    assert!(solver.field.light_at(Vec3::Y * 3.0).element_sum() < 0.04 * open);
    edited.commit(inverse).unwrap();
    solve(&mut solver, &edited);
    assert!((solver.field.light_at(Vec3::Y * 3.0).element_sum() / open - 1.0).abs() < 0.1);
}

#[test]
fn the_work_of_an_edit_does_not_grow_with_the_build() {
    let steps = |side: i32| {
        let middles =
            (0..side * side).map(|lot| Vec3::new((lot % side) as f32, 0.25, (lot / side) as f32) * 12.0);
        let (mut town, mut solver) =
            (build(middles.flat_map(|at| room(at, Quat::IDENTITY, 0.3))), Solver::default());
        let afresh = solve(&mut solver, &town);
        town.apply(Edit::adding([Block::new(Shape::Cube, Material::Stone, Vec3::new(4.5, 1.5, 4.5))]))
            .unwrap();
        (afresh, solve(&mut solver, &town))
    };
    let (small, large) = (steps(2), steps(6));
    assert!(large.0 > 3 * small.0 && large.1 > 0 && large.1 < 2 * small.1 + 10, "{small:?} {large:?}");
}

#[test]
fn light_that_is_solved_in_slices_on_one_thread_is_the_same_as_from_a_thread() {
    let build = build(room(Vec3::new(1.0, 3.0, 2.0), Quat::from_rotation_y(0.4), 0.2).into_iter().skip(1));
    let solved = |mut worker: Worker<Solver>| {
        let chunks = build.chunks().map(|(key, chunk)| (key, chunk.clone())).collect();
        worker.send(Input { chunks, sky: SKY, ..Input::default() });
        let (mut bricks, mut reports) = (std::collections::BTreeMap::new(), 0);
        worker.finish(|changes| {
            bricks.extend(changes.bricks);
            reports += 1;
        });
        (bricks, reports)
    };
    let ((sliced, slices), (threaded, _)) = (solved(Worker::in_slices()), solved(Worker::default()));
    assert!(slices > 1 && !sliced.is_empty() && sliced == threaded);
}
