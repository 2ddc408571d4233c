//! Floating and sinking.

use bevy::prelude::*;
use bevy_rapier3d::prelude::{RapierConfiguration, RapierRigidBodyHandle, RapierRigidBodySet};

use super::floats::Floats;
use super::rigging::Fixed;
use super::{Body, Phase, PhysicsStep, Rubble, STEP, Stepping};
use crate::build::Build;
use crate::build::land::{self, Land};
use crate::scene::Clock;

pub fn plugin(app: &mut App) {
    app.add_message::<Splash>().add_systems(
        PhysicsStep,
        (buoy.in_set(Phase::Push), report_splashes.in_set(Phase::Follow))
            .run_if(|build: Res<Build>| build.land().is_island()),
    );
}

#[derive(Message, Clone, Copy, Debug)]
pub struct Splash {
    pub at: Vec2,
    /// About how high the water is thrown, in metres.
    pub size: f32,
}

impl Splash {
    /// The splash of something that has moved between two places in one step, if it fell into water.
    pub fn between(from: Vec3, to: Vec3, radius: f32, land: &Land) -> Option<Self> {
        let (level, speed) = (land.water_level(to.xz()), (from.y - to.y) / STEP);
        let surface = level + 0.5 * radius;
        let falls_in = from.y > surface && to.y <= surface && speed > 1.5 && land.height(to.xz()) < level;
        falls_in.then(|| Self { at: to.xz(), size: (0.45 * (radius * speed).sqrt()).min(4.0) })
    }
}

fn report_splashes(
    bodies: Query<(&Body, &Transform), Changed<Transform>>,
    build: Res<Build>,
    mut splashes: MessageWriter<Splash>,
) {
    splashes.write_batch(bodies.iter().filter_map(|(body, now)| {
        Splash::between(body.before.translation.into(), now.translation, body.radius, build.land())
    }));
}

/// Applies buoyancy straight to Rapier's bodies. An `ExternalImpulse` would wake its body, and then nothing on the
/// seabed could ever sleep.
fn buoy(
    clock: Res<Clock>,
    stepping: Res<Stepping>,
    build: Res<Build>,
    rapier: Single<(&mut RapierRigidBodySet, &RapierConfiguration)>,
    mut bodies: Query<(&Body, &mut Floats, &Transform, &RapierRigidBodyHandle, Has<Rubble>), Without<Fixed>>,
) {
    let ((mut set, configuration), land) = (rapier.into_inner(), build.land());
    for (body, mut floats, &Transform { translation, .. }, handle, is_rubble) in &mut bodies {
        let is_wet = |level: f32| translation.y - body.radius < level + land::CREST;
        if configuration.physics_pipeline_active
            && set.bodies.get(handle.0).is_some_and(|state| !state.is_sleeping())
            && land.water(translation.xz()).is_some_and(is_wet)
        {
            floats.measure(body, is_rubble);
            floats.push(
                &mut set.bodies[handle.0],
                configuration.gravity,
                land,
                clock.seconds() - stepping.behind,
            );
        }
    }
}
