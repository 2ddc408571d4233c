//! Helps Rapier with extremes: bodies that are very fast, and light ones under very heavy ones.

use bevy::platform::collections::HashMap;
use bevy::prelude::*;
use bevy_rapier3d::prelude::*;
use bevy_rapier3d::rapier::dynamics::RigidBodyHandle;

use super::motors::is_running;
use super::{Body, Phase, PhysicsStep, Rubble, STEP, SimulatedJoint};

/// The most that a body may outweigh one under it. Contacts give in proportion to this ratio.
const HEAVIEST_LOAD: f32 = 10.0;

pub fn plugin(app: &mut App) {
    app.add_systems(
        PhysicsStep,
        (allow_fast_turns, sweep_fast_bodies, brace).in_set(Phase::Push).run_if(is_running),
    );
}

/// Rapier holds a body to 2,700° a second unless it is told otherwise, and motors may be faster.
fn allow_fast_turns(
    mut set: Single<&mut RapierRigidBodySet>,
    new: Query<&SimulatedJoint, Added<SimulatedJoint>>,
    handles: Query<&RapierRigidBodyHandle>,
) {
    let driven =
        new.iter().filter(|hitch| hitch.joint.motor.speed.is_some()).flat_map(|hitch| hitch.bodies[1]);
    for handle in handles.iter_many(driven) {
        set.bodies.get_mut(handle.0).into_iter().for_each(|body| body.set_allow_fast_rotation(true));
    }
}

/// Rapier sweeps every fast body against fixed things, but against other bodies only if it is a bullet. Two bullets pass
/// through each other, so a body is one only while it needs to be.
fn sweep_fast_bodies(
    mut set: Single<&mut RapierRigidBodySet>,
    bodies: Query<(&Body, &Velocity, &RapierRigidBodyHandle), (Changed<Velocity>, Without<Rubble>)>,
) {
    for (body, velocity, handle) in &bodies {
        let thickness =
            if let [only] = &body.blocks[..] { only.scale.abs().min_element() } else { body.radius / 2.0 };
        let is_fast = velocity.linear.length() * STEP > (thickness / 2.0).max(0.05);
        if set.bodies.get(handle.0).is_some_and(|state| state.is_ccd_enabled() != is_fast) {
            set.bodies[handle.0].enable_ccd(is_fast);
        }
    }
}

/// Makes a light body heavier for as long as a far heavier one rests on it, which would otherwise sink through.
fn brace(
    rapier: Single<(&RapierContextSimulation, &RapierContextColliders, &mut RapierRigidBodySet)>,
    mut added: Local<HashMap<RigidBodyHandle, f32>>,
) {
    let (simulation, colliders, mut set) = rapier.into_inner();
    let awake =
        || simulation.islands.active_bodies().filter_map(|handle| Some((handle, set.bodies.get(handle)?)));
    let extra = |handle: RigidBodyHandle| added.get(&handle).copied().unwrap_or(0.0);
    let lightest = awake().map(|(handle, body)| body.mass() - extra(handle)).fold(f32::MAX, f32::min);
    let mut wanted: HashMap<_, _> = added.keys().map(|&handle| (handle, 0.0_f32)).collect();
    for (handle, upper) in awake() {
        // A body that is braced passes the need on to the one under it.
        let need = ((upper.mass() - extra(handle)) / HEAVIEST_LOAD).max(extra(handle));
        for &collider in upper.colliders().iter().filter(|_| need > 2.0 * lightest) {
            for pair in simulation
                .narrow_phase
                .contact_pairs_with(collider)
                .filter(|pair| pair.has_any_active_contact())
            {
                let other = if pair.collider1 == collider { pair.collider2 } else { pair.collider1 };
                let Some(under) = colliders.colliders.get(other).and_then(|other| other.parent()) else {
                    continue;
                };
                let Some(lower) = set.bodies.get(under).filter(|lower| lower.is_dynamic()) else { continue };
                if lower.center_of_mass().y < upper.center_of_mass().y
                    && need > 2.0 * (lower.mass() - extra(under))
                {
                    let wanted = wanted.entry(under).or_default();
                    *wanted = wanted.max(need);
                }
            }
        }
    }
    for (handle, mass) in wanted {
        match set.bodies.get(handle).map(|body| body.is_sleeping()) {
            Some(true) => continue,
            Some(false) if added.insert(handle, mass).is_none_or(|old| (old - mass).abs() > 0.01 * old) => {
                set.bodies[handle].set_additional_mass(mass, false);
            }
            Some(false) => {}
            None => _ = added.remove(&handle),
        }
    }
    added.retain(|_, mass| *mass > 0.0);
}
