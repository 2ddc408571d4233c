//! A step of the game's physics against a step of bare Rapier.

use std::time::Instant;

use bevy::math::{IVec3, Vec3};

use super::{Row, Rows, Target, scenes};
use crate::build::{Block, Material, Shape};
use crate::physics::Simulation;
use crate::stage::Scenery;

const STEPS: u32 = 240;

pub fn run() -> Rows {
    let block = |index: i32| {
        let cell = IVec3::new(index % 20 - 10, index / 400, index / 20 % 20 - 10).as_vec3();
        let shape = if index % 7 == 0 { Shape::Sphere } else { Shape::Cube };
        Block::new(shape, Material::Jade, cell * 1.3 + Vec3::new(0.2 * cell.y, 1.5, 0.0))
    };
    let mut build = scenes::level((0..2000).map(block).collect(), Scenery::Island).build;
    let bodies: Vec<_> = build.blocks().map(|(id, _)| vec![id]).collect();
    build.set_lifted(bodies.iter().flatten().copied(), true);
    // The same bodies, colliders and land, with nothing of the game's around each step.
    let mut bare = Simulation::new(&build, bodies.clone(), Scenery::Island, 0.0).world;
    let mut ours = Simulation::new(&build, bodies, Scenery::Island, 0.0);

    let mut totals = [0.0; 2];
    for _ in 0..STEPS {
        let steps: [&mut dyn FnMut(); 2] = [&mut || bare.step(), &mut || _ = ours.step(&build, 0.0)];
        for (total, step) in totals.iter_mut().zip(steps) {
            let start = Instant::now();
            step();
            *total += start.elapsed().as_secs_f64() * 1000.0 / f64::from(STEPS);
        }
    }
    Ok(vec![Row::new(
        "physics step, 2,000 falling",
        totals[1],
        "ms",
        Some(("bare Rapier", totals[0])),
        Target::AtMostTimes(1.5),
    )])
}
