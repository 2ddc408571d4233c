//! Floating and sinking.

use bevy::prelude::*;
use bevy_rapier3d::prelude::{RapierConfiguration, RapierRigidBodyHandle, RapierRigidBodySet};
use bevy_rapier3d::rapier::prelude::RigidBody;

use super::{Body, Phase, PhysicsStep, STEP, Stepping, shapes};
use crate::build::Block;
use crate::island::{self, sea};
use crate::scene::{Clock, SceneSettings};

/// The share of its speed through water that a body as dense as water loses in a second.
pub(super) const DRAG: f32 = 1.8;
/// With more, a body has enough floats with one for each block.
const FEW_BLOCKS: usize = 40;

pub fn plugin(app: &mut App) {
    app.add_message::<Splash>().add_systems(
        PhysicsStep,
        (buoy.in_set(Phase::Push), report_splashes.in_set(Phase::Follow))
            .run_if(|scene: Res<SceneSettings>| scene.is_island()),
    );
}

#[derive(Message, Clone, Copy, Debug)]
pub struct Splash {
    pub at: Vec2,
    /// Metres: about how high the water is thrown.
    pub size: f32,
}

impl Splash {
    /// Of something that has moved between two places in one step, if it fell into the sea.
    pub fn between(from: Vec3, to: Vec3, radius: f32) -> Option<Self> {
        let (surface, speed) = (sea::LEVEL + 0.5 * radius, (from.y - to.y) / STEP);
        let falls_in =
            from.y > surface && to.y <= surface && speed > 1.5 && island::height(to.xz()) < sea::LEVEL;
        falls_in.then(|| Self { at: to.xz(), size: (0.45 * (radius * speed).sqrt()).min(4.0) })
    }
}

fn report_splashes(
    bodies: Query<(&Body, &Transform), Changed<Transform>>,
    mut splashes: MessageWriter<Splash>,
) {
    splashes.write_batch(bodies.iter().filter_map(|(body, now)| {
        Splash::between(body.before.0.translation.into(), now.translation, body.radius)
    }));
}

/// Small parts of a body, which the water pushes on one by one. Several of them also right it.
#[derive(Component)]
pub struct Floats(Vec<Float>);

struct Float {
    /// In the body's own space.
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

    fn push(&self, body: &mut RigidBody, gravity: Vec3, clock: f32) {
        let mut lift = 0.0;
        for float in &self.0 {
            let point = body.position().transform_point(float.offset);
            let depth = sea::height(point.xz(), clock) - point.y;
            let under = (depth / float.volume.cbrt() + 0.5).clamp(0.0, 1.0);
            if under > 0.0 {
                let force = (-gravity - body.velocity_at_point(point) * DRAG) * float.volume * under;
                body.apply_impulse_at_point(force * STEP, point, false);
                lift += float.volume * under;
            }
        }
        // What floats must not fall asleep, or the waves would leave it hanging.
        if lift > 0.8 * body.mass() {
            body.wake_up(true);
        }
    }
}

/// An `ExternalImpulse` would wake its body, and then nothing on the seabed could ever sleep.
fn buoy(
    (clock, stepping): (Res<Clock>, Res<Stepping>),
    rapier: Single<(&mut RapierRigidBodySet, &RapierConfiguration)>,
    bodies: Query<(&Body, &Floats, &Transform, &RapierRigidBodyHandle)>,
) {
    let (mut set, configuration) = rapier.into_inner();
    for (body, floats, &Transform { translation, .. }, handle) in &bodies {
        let is_wet = translation.y - body.radius < sea::LEVEL + sea::CREST
            && island::height(translation.xz()) < sea::LEVEL;
        if is_wet
            && configuration.physics_pipeline_active
            && set.bodies.get(handle.0).is_some_and(|state| !state.is_sleeping())
        {
            floats.push(&mut set.bodies[handle.0], configuration.gravity, clock.seconds() - stepping.behind);
        }
    }
}
