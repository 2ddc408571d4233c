//! Floating and sinking.

use bevy::prelude::*;
use bevy_rapier3d::prelude::{RapierConfiguration, RapierRigidBodyHandle, RapierRigidBodySet};
use bevy_rapier3d::rapier::prelude::RigidBody;

use super::{Body, Phase, PhysicsStep, STEP, Stepping, shapes};
use crate::build::land::{self, Land};
use crate::build::{Block, Build};
use crate::scene::Clock;

/// The fraction of its speed that a submerged body as dense as water loses in a second.
pub(super) const DRAG: f32 = 1.8;
/// A body with up to this many blocks gets eight floats for each block. A larger body needs only one for each.
const FEW_BLOCKS: usize = 40;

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
        Splash::between(body.before.0.translation.into(), now.translation, body.radius, build.land())
    }));
}

/// The sample points at which water pushes on a body. Having several also turns the body upright.
#[derive(Component)]
pub struct Floats(Vec<Float>);

struct Float {
    /// The float's position in the body's local space.
    offset: Vec3,
    volume: f32,
}

impl Floats {
    pub fn of(blocks: &[Block], pose: Isometry3d) -> Self {
        let float = |block: &Block, point: Vec3, share: f32| Float {
            offset: pose.inverse_transform_point(block.transform() * point).into(),
            volume: shapes::convex(block).mass_properties(share).mass(),
        };
        let corner = |index: u8| Vec3::from([1, 2, 4].map(|bit| if index & bit == 0 { -0.25 } else { 0.25 }));
        Self(match () {
            _ if blocks.len() <= FEW_BLOCKS => blocks
                .iter()
                .flat_map(|block| (0..8).map(move |index| float(block, corner(index), 1.0 / 8.0)))
                .collect(),
            _ => blocks.iter().map(|block| float(block, Vec3::ZERO, 1.0)).collect(),
        })
    }

    fn push(&self, body: &mut RigidBody, gravity: Vec3, land: &Land, clock: f32) {
        let mut lift = 0.0;
        for float in &self.0 {
            let point = body.position().transform_point(float.offset);
            let depth = land.water_surface(point.xz(), clock) - point.y;
            let under = (depth / float.volume.cbrt() + 0.5).clamp(0.0, 1.0);
            if under > 0.0 {
                let slip = body.velocity_at_point(point) - land.current(point.xz());
                let force = (-gravity - slip * DRAG) * float.volume * under;
                body.apply_impulse_at_point(force * STEP, point, false);
                lift += float.volume * under;
            }
        }
        // A floating body must not fall asleep, or it would hang still while the waves move on.
        if lift > 0.8 * body.mass() {
            body.wake_up(true);
        }
    }
}

/// Applies buoyancy straight to Rapier's bodies. An `ExternalImpulse` would wake its body, and then nothing on the
/// seabed could ever sleep.
fn buoy(
    clock: Res<Clock>,
    stepping: Res<Stepping>,
    build: Res<Build>,
    rapier: Single<(&mut RapierRigidBodySet, &RapierConfiguration)>,
    bodies: Query<(&Body, &Floats, &Transform, &RapierRigidBodyHandle)>,
) {
    let ((mut set, configuration), land) = (rapier.into_inner(), build.land());
    for (body, floats, &Transform { translation, .. }, handle) in &bodies {
        let is_wet = land
            .water(translation.xz())
            .is_some_and(|level| translation.y - body.radius < level + land::CREST);
        if is_wet
            && configuration.physics_pipeline_active
            && set.bodies.get(handle.0).is_some_and(|state| !state.is_sleeping())
        {
            floats.push(
                &mut set.bodies[handle.0],
                configuration.gravity,
                land,
                clock.seconds() - stepping.behind,
            );
        }
    }
}
