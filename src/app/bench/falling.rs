//! A step of the game's physics against a plain `bevy_rapier3d` app's.

use std::time::Instant;

use bevy::prelude::*;
use bevy_rapier3d::prelude::{
    Collider, Damping, Friction, NoUserData, RapierPhysicsPlugin, RigidBody, TimestepMode,
};

use super::{Row, Rows, Target, milliseconds, scenes};
use crate::app::falling_app;
use crate::build::land::Land;
use crate::build::{self, Block, Id, Joint, JointKind, Motor, Shape, Thing};
use crate::physics::{self, STEP, SimulatedJoint};
use crate::scene::Scenery;

const STEPS: u32 = 240;

pub fn run() -> Rows {
    let block = |index: i32| {
        let cell = IVec3::new(index % 20 - 10, index / 400, index / 20 % 20 - 10).as_vec3();
        let shape = if index % 7 == 0 { Shape::Sphere } else { Shape::Cube };
        Block::new(shape, build::Material::Jade, cell * 1.3 + Vec3::new(0.2 * cell.y, 1.5, 0.0))
    };
    let blocks: Vec<_> = (0..2000).map(block).collect();
    let mut apps = [plain(&blocks), falling_app(&scenes::level(blocks, Scenery::Island))];
    apps[1].update();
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
    Ok(vec![Row::new("physics step, 2,000 falling", totals[1], "ms", against, Target::AtMostTimes(1.2))])
}

/// Builds the plain Rapier app, with an entity for each block on the same land.
fn plain(blocks: &[Block]) -> App {
    let mut app = App::new();
    app.add_plugins((
        crate::app::minimal_engine(),
        TransformPlugin,
        RapierPhysicsPlugin::<NoUserData>::default(),
    ))
    .insert_resource(TimestepMode::Fixed { dt: STEP, substeps: 1 });
    let land = Land::default().heightfield().cloned().map(Collider::from).unwrap_or_default();
    app.world_mut().spawn((land, Friction::coefficient(0.8), Transform::IDENTITY));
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
            physics::material_components(block.material().physical()),
            block.transform(),
        )
    }));
    app.update();
    app
}

/// Tethered carts with driven wheels, and chains that swing from motors.
pub fn joints() -> Rows {
    let (mut blocks, mut joints) = (Vec::new(), Vec::new());
    for machine in 0..40 {
        let origin = Vec3::new((machine % 8) as f32 * 7.0 - 24.0, 0.0, (machine / 8) as f32 * 7.0 - 14.0);
        let first = Id::nth(blocks.len());
        for link in 0..5 {
            let own = Id::nth(blocks.len());
            let (kind, base, pivot, centre) = match (machine % 2 == 0, link) {
                (true, 0) => (JointKind::Hinge, None, Vec3::Y * 7.0, Vec3::Y * 6.4),
                (true, _) => (
                    JointKind::Ball,
                    Some(Id::nth(blocks.len() - 1)),
                    Vec3::Y * (7.0 - 1.2 * link as f32),
                    Vec3::Y * (6.4 - 1.2 * link as f32),
                ),
                (false, 0) => (JointKind::Rope, None, Vec3::Y * 5.0, Vec3::Y * 0.8),
                (false, _) => {
                    let hub = Vec3::new(
                        if link % 2 == 0 { 1.1 } else { -1.1 },
                        0.5,
                        if link > 2 { 0.6 } else { -0.6 },
                    );
                    (JointKind::Hinge, Some(first), hub, hub)
                }
            };
            blocks.push(Block::new(
                if pivot == centre { Shape::Sphere } else { Shape::Cube },
                build::Material::Wood,
                origin + centre,
            ));
            let motor = Motor { speed: (kind == JointKind::Hinge).then_some(40.0), ..default() };
            let end = origin + if kind.is_line() { centre } else { pivot };
            joints.push(Joint { motor, end, ..Joint::new(kind, base, own, origin + pivot, Vec3::X) });
        }
    }
    let things: Vec<_> =
        blocks.into_iter().map(Thing::from).chain(joints.into_iter().map(Thing::from)).collect();
    let mut app = falling_app(&scenes::level(things, Scenery::Island));
    let step = milliseconds(600, || {
        app.update();
        Ok::<_, String>(())
    })?;
    if app
        .world_mut()
        .query::<&SimulatedJoint>()
        .iter(app.world())
        .filter(|hitch| hitch.travel > 90.0)
        .count()
        < 20
    {
        return Err("the benchmark's motors did not turn".into());
    }
    Ok(vec![Row::new(
        "physics step, 200 joints",
        step,
        "ms",
        Some(("real time", f64::from(STEP) * 1000.0)),
        Target::AtMostTimes(1.0),
    )])
}
