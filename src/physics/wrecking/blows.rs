//! Finds the hard contacts of a step in Rapier's results, and has each do its damage.

use bevy::prelude::*;
use bevy_rapier3d::prelude::*;
use bevy_rapier3d::rapier::geometry::ContactPair;

use super::{MOST_PIECES, Rubble, Wrecker};
use crate::physics::obstacles::Standing;
use crate::physics::{Body, Machine};

/// Nothing breaks at less than this speed, in metres per second.
const GENTLEST: f32 = 1.0;
/// The most structures that are struck in one step, and the most pieces that break.
const MOST_STRIKES: usize = 2;
const MOST_CRACKS: usize = 4;
/// The fraction of its speed that a body keeps when it breaks through.
const BREAKING_THROUGH: f32 = 0.8;

pub struct Blow {
    striker: Entity,
    /// The body that was struck, or else the fixed collider.
    target: Entity,
    pub point: Vec3,
    /// The striker's velocity at the point, and the speed at which the two closed, in metres per second.
    pub velocity: Vec3,
    pub speed: f32,
    /// The energy that the contact took, in kilojoules.
    pub energy: f32,
}

/// The blows of a step, hardest first, and the number of pieces of rubble that are awake.
type Found = (Vec<Blow>, usize);

fn contact_point(pair: &ContactPair, colliders: &RapierContextColliders) -> Option<Vec3> {
    let (manifold, contact) = pair.find_deepest_contact()?;
    let local =
        manifold.subshape_pos1().map_or(contact.local_p1, |part| part.transform_point(contact.local_p1));
    Some(colliders.colliders.get(pair.collider1)?.position().transform_point(local))
}

pub fn find(
    rapier: Single<(&RapierContextSimulation, &RapierContextColliders, &RapierRigidBodySet)>,
    bodies: Query<(&Body, Has<Rubble>)>,
) -> Found {
    let ((simulation, colliders, set), mut blows, mut awake) = (*rapier, Vec::new(), 0);
    for own in simulation.islands.active_bodies().filter_map(|handle| set.bodies.get(handle)) {
        let striker = Entity::from_bits(own.user_data as u64);
        let Ok((body, is_rubble)) = bodies.get(striker) else { continue };
        awake += usize::from(is_rubble);
        if body.top_speed() < GENTLEST {
            continue;
        }
        for &collider in own.colliders() {
            let blow = |pair: &ContactPair| {
                let (sign, other) =
                    if pair.collider1 == collider { (1.0, pair.collider2) } else { (-1.0, pair.collider1) };
                let (into, impulse) = Dir3::new_and_length(pair.total_impulse() * sign).ok()?;
                let (point, other) = (contact_point(pair, colliders)?, colliders.colliders.get(other)?);
                let struck = other.parent().and_then(|handle| set.bodies.get(handle));
                let target =
                    Entity::from_bits(struck.map_or(other.user_data, |struck| struck.user_data) as u64);
                let yielding =
                    struck.zip(bodies.get(target).ok()).map_or(Vec3::ZERO, |(struck, (body, _))| {
                        body.velocity.linear_velocity_at_point(point, struck.center_of_mass())
                    });
                let velocity = body.velocity.linear_velocity_at_point(point, own.center_of_mass());
                let speed = (velocity - yielding).dot(*into);
                // Rapier may spread one hit over several steps and colliders. A wall has to stop all of the momentum.
                let momentum = own.mass() * body.velocity.linear.dot(*into);
                let impulse = if struck.is_none() { impulse.max(momentum) } else { impulse };
                (speed > GENTLEST).then_some(Blow {
                    striker,
                    target,
                    point,
                    velocity,
                    speed,
                    energy: impulse * speed / 2.0,
                })
            };
            blows.extend(simulation.narrow_phase.contact_pairs_with(collider).filter_map(blow));
        }
    }
    blows.sort_by(|a, b| b.energy.total_cmp(&a.energy));
    (blows, awake)
}

pub fn deal(
    In((blows, awake)): In<Found>,
    mut wrecker: Wrecker,
    mut bodies: Query<(&Body, &Transform, &mut Velocity)>,
    rubble: Query<&Rubble>,
    standing: Query<(), With<Standing>>,
    machines: Query<&Machine>,
) {
    let wreckage = &mut *wrecker.wreckage;
    wreckage.steps += 1;
    wreckage.spare =
        wreckage.budget.saturating_sub(awake).min(MOST_PIECES.saturating_sub(rubble.iter().len()));
    let (step, mut strikes, mut broken) = (wreckage.steps, 0, Vec::new());
    let is_new = |entity: Entity| rubble.get(entity).is_ok_and(|own| step < own.grace_ends);
    for blow in blows.iter().filter(|blow| !is_new(blow.striker)) {
        // With the budget spent, rubble does no more damage, but what the player throws or drives still does.
        let may_strike =
            strikes < MOST_STRIKES && (wrecker.wreckage.spare > 0 || !rubble.contains(blow.striker));
        if may_strike && standing.contains(blow.target) && wrecker.strike(blow) {
            strikes += 1;
            // Rapier has stopped the striker at a wall that is now gone.
            let machine =
                machines.iter().map(Machine::bodies).find(|members| members.contains(&blow.striker));
            let mut members = bodies.iter_many_mut(machine.unwrap_or(std::slice::from_ref(&blow.striker)));
            while let Some((body, _, mut velocity)) = members.fetch_next() {
                velocity.linear = velocity.linear.lerp(body.velocity.linear, BREAKING_THROUGH);
                velocity.angular = velocity.angular.lerp(body.velocity.angular, BREAKING_THROUGH);
            }
        }
        for piece in [blow.striker, blow.target] {
            let can_break = rubble.get(piece).is_ok_and(|own| !own.is_whole) && !is_new(piece);
            if let Ok((body, now, &after)) = bodies.get(piece)
                && can_break
                && broken.len() < MOST_CRACKS
                && !broken.contains(&piece)
                && wrecker.crack(piece, body, now, after, blow)
            {
                broken.push(piece);
            }
        }
    }
}
