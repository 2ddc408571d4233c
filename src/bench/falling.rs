//! A step of the game's physics against a plain `bevy_rapier3d` app's.

use std::time::Instant;

use bevy::prelude::*;
use bevy_rapier3d::prelude::{
    Collider, Damping, Friction, NoUserData, RapierPhysicsPlugin, RigidBody, TimestepMode,
};

use super::{Row, Rows, Target, scenes};
use crate::app::world_plugin;
use crate::build::{self, Block, Shape};
use crate::physics::{self, Body, PhysicsStep, STEP};
use crate::scene::Scenery;

const STEPS: u32 = 240;

pub fn run() -> Rows {
    let block = |index: i32| {
        let cell = IVec3::new(index % 20 - 10, index / 400, index / 20 % 20 - 10).as_vec3();
        let shape = if index % 7 == 0 { Shape::Sphere } else { Shape::Cube };
        Block::new(shape, build::Material::Jade, cell * 1.3 + Vec3::new(0.2 * cell.y, 1.5, 0.0))
    };
    let blocks: Vec<_> = (0..2000).map(block).collect();
    let mut apps = [plain(&blocks), ours(blocks)];
    let mut totals = [0.0; 2];
    for _ in 0..STEPS {
        for (total, app) in totals.iter_mut().zip(&mut apps) {
            let start = Instant::now();
            app.update();
            *total += start.elapsed().as_secs_f64() * 1000.0 / f64::from(STEPS);
        }
    }
    for app in &mut apps {
        let mut bodies = app.world_mut().query_filtered::<&Transform, With<RigidBody>>();
        if bodies.iter(app.world()).filter(|body| (0.0..1.0).contains(&body.translation.y)).count() < 400 {
            return Err("the benchmark's blocks did not land".into());
        }
    }
    let against = Some(("plain bevy_rapier3d", totals[0]));
    Ok(vec![Row::new("physics step, 2,000 falling", totals[1], "ms", against, Target::AtMostTimes(1.5))])
}

/// An entity for each block, on the same land.
fn plain(blocks: &[Block]) -> App {
    let mut app = App::new();
    app.add_plugins((MinimalPlugins, TransformPlugin, RapierPhysicsPlugin::<NoUserData>::default()))
        .insert_resource(TimestepMode::Fixed { dt: STEP, substeps: 1 });
    app.world_mut().spawn((physics::heightfield(), Friction::coefficient(0.8), Transform::IDENTITY));
    app.world_mut().spawn_batch(blocks.iter().map(|block| {
        let collider = if block.shape() == Shape::Sphere {
            Collider::ball(0.5)
        } else {
            Collider::cuboid(0.5, 0.5, 0.5)
        };
        let damping = Damping { linear_damping: 0.0, angular_damping: 0.25 };
        (
            RigidBody::Dynamic,
            collider,
            damping,
            physics::material_components(block.material()),
            block.transform(),
        )
    }));
    app.update();
    app
}

fn ours(blocks: Vec<Block>) -> App {
    let mut app = App::new();
    app.add_plugins((MinimalPlugins, world_plugin, physics::plugin))
        .add_systems(Update, |world: &mut World| world.run_schedule(PhysicsStep));
    let mut build = scenes::level(blocks, Scenery::Island).build;
    let ids: Vec<_> = build.blocks().map(|(id, _)| id).collect();
    build.set_lifted(ids.iter().copied(), true);
    ids.into_iter().for_each(|id| _ = Body::spawn(&mut app.world_mut().commands(), &build, vec![id]));
    app.world_mut().flush();
    app.insert_resource(build).update();
    app
}
