//! Lets blocks that were built into each other, or into the land, stay so. Rapier would throw them apart.

use std::sync::{Mutex, PoisonError};

use bevy::ecs::system::SystemParam;
use bevy::platform::collections::{HashMap, HashSet};
use bevy::prelude::*;
use bevy_rapier3d::prelude::{ActiveHooks, BevyPhysicsHooks, ContactModificationContextView};

use super::motors::is_running;
use super::{Body, Phase, PhysicsStep};

/// The hooks for a collider that may start inside another. They cost time, so they are removed if it does not.
pub const WATCHED: ActiveHooks = ActiveHooks::MODIFY_SOLVER_CONTACTS;
/// The number of steps that Rapier needs to find the contacts that exist at the start of a run.
const FIRST_STEPS: u32 = 2;
/// The depth of overlap, in metres, that Rapier tolerates by itself.
const SLIGHT: f32 = 0.005;

pub fn plugin(app: &mut App) {
    app.init_resource::<Overlaps>().add_systems(
        PhysicsStep,
        (start_afresh.in_set(Phase::Prepare), narrow.in_set(Phase::Follow).run_if(is_running)),
    );
}

#[derive(Resource, Default)]
struct Overlaps {
    /// The number of steps since the run began.
    steps: u32,
    pairs: Mutex<HashMap<[Entity; 2], Depths>>,
}

/// How deeply two colliders overlap, in metres.
#[derive(Default)]
struct Depths {
    allowed: f32,
    /// The depth that was found in this step, if Rapier has examined the pair.
    found: Option<f32>,
}

#[derive(SystemParam)]
pub struct Allowance<'w> {
    overlaps: Res<'w, Overlaps>,
}

impl BevyPhysicsHooks for Allowance<'_> {
    fn modify_solver_contacts(&self, context: ContactModificationContextView) {
        let (pair, contacts) =
            ([context.collider1(), context.collider2()], &mut *context.raw.solver_contacts);
        let deepest = contacts.iter().map(|contact| -contact.dist).fold(0.0, f32::max);
        let mut pairs = self.overlaps.pairs.lock().unwrap_or_else(PoisonError::into_inner);
        if self.overlaps.steps < FIRST_STEPS && deepest > SLIGHT {
            let allowed = &mut pairs.entry(pair).or_default().allowed;
            *allowed = allowed.max(deepest);
        }
        if let Some(Depths { allowed, found }) = pairs.get_mut(&pair) {
            *found = Some(deepest.max(found.unwrap_or(0.0)));
            // Subtract the allowed depth, so that the two support each other as if they only touched.
            for contact in contacts.iter_mut().filter(|contact| contact.dist < 0.0) {
                contact.dist = (contact.dist + *allowed).min(0.0);
            }
        }
    }
}

fn start_afresh(new: Query<(), Added<Body>>, mut overlaps: ResMut<Overlaps>) {
    if !new.is_empty() {
        *overlaps = Overlaps::default();
    }
}

/// Reduces each allowed overlap as its pair separates, so that they cannot sink back into each other.
fn narrow(mut watched: Query<(Entity, &mut ActiveHooks)>, mut overlaps: ResMut<Overlaps>) {
    let Overlaps { steps, pairs } = &mut *overlaps;
    let pairs = pairs.get_mut().unwrap_or_else(PoisonError::into_inner);
    pairs.retain(|_, Depths { allowed, found }| {
        found.take().is_none_or(|found| {
            *allowed = allowed.min(found + SLIGHT);
            found > 0.0
        })
    });
    *steps = steps.saturating_add(1);
    if *steps == FIRST_STEPS || steps.is_multiple_of(60) {
        let overlapping: HashSet<_> = pairs.keys().flatten().collect();
        for (_, mut hooks) in watched.iter_mut().filter(|(collider, _)| !overlapping.contains(collider)) {
            hooks.set_if_neq(ActiveHooks::empty());
        }
    }
}
