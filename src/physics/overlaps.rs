//! Lets blocks that were built into each other, or into the land, stay so. Rapier would throw them apart.

use std::sync::{Mutex, PoisonError};

use bevy::ecs::system::SystemParam;
use bevy::platform::collections::{HashMap, HashSet};
use bevy::prelude::*;
use bevy_rapier3d::prelude::*;

use super::motors::is_running;
use super::obstacles::Standing;
use super::wrecking::Flung;
use super::{Phase, PhysicsStep, Rubble, seams};

/// The hooks for a collider that may start inside another. They cost time, so they are removed if it does not.
pub const WATCHED: ActiveHooks = ActiveHooks::MODIFY_SOLVER_CONTACTS;
/// The number of steps that Rapier needs to find the contacts that a new collider starts with.
const FIRST_STEPS: u32 = 2;
/// For this many steps a flung stone passes through whatever still stands. It would wedge in its hole otherwise.
const FLUNG_STEPS: u32 = 12;
/// The depth of overlap, in metres, that Rapier tolerates by itself.
const SLIGHT: f32 = 0.005;
/// Rubble that starts more than this many metres inside an old neighbour slides out freely there.
const KEYED: f32 = 0.02;

pub fn plugin(app: &mut App) {
    app.init_resource::<Overlaps>().add_systems(
        PhysicsStep,
        (note_new.in_set(Phase::Push), narrow.in_set(Phase::Follow).run_if(is_running)),
    );
}

#[derive(Resource, Default)]
struct Overlaps {
    steps: u32,
    /// The colliders that are in their first steps, each with the step in which it was made.
    new: HashMap<Entity, u32>,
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
pub struct Allowance<'w, 's> {
    overlaps: Res<'w, Overlaps>,
    rubble: Query<'w, 's, (), With<Rubble>>,
    flung: Query<'w, 's, (), With<Flung>>,
    standing: Query<'w, 's, (), With<Standing>>,
}

impl BevyPhysicsHooks for Allowance<'_, '_> {
    fn filter_contact_pair(&self, context: PairFilterContextView) -> Option<SolverFlags> {
        let (pair, Overlaps { steps, new, .. }) =
            ([context.collider1(), context.collider2()], &*self.overlaps);
        let is_flying = |collider: &Entity| {
            self.flung.contains(*collider)
                && new.get(collider).is_some_and(|made| steps.wrapping_sub(*made) < FLUNG_STEPS)
        };
        let passes =
            pair.iter().any(is_flying) && pair.iter().any(|&collider| self.standing.contains(collider));
        (!passes).then_some(SolverFlags::COMPUTE_IMPULSES)
    }

    fn modify_solver_contacts(&self, context: ContactModificationContextView) {
        if seams::is_caught(context.raw) == Some(true) {
            return context.raw.solver_contacts.clear();
        }
        let (pair, contacts) =
            ([context.collider1(), context.collider2()], &mut *context.raw.solver_contacts);
        let deepest = contacts.iter().map(|contact| -contact.dist).fold(0.0, f32::max);
        let mut pairs = self.overlaps.pairs.lock().unwrap_or_else(PoisonError::into_inner);
        if deepest > SLIGHT && pair.iter().any(|collider| self.overlaps.new.contains_key(collider)) {
            let allowed = &mut pairs.entry(pair).or_default().allowed;
            *allowed = allowed.max(deepest);
        }
        if let Some(Depths { allowed, found }) = pairs.get_mut(&pair) {
            *found = Some(deepest.max(found.unwrap_or(0.0)));
            // Rubble is keyed into its old neighbours by beams and bonds, and would hold there as a jigsaw does.
            let is_built =
                |&collider: &Entity| self.rubble.contains(collider) || self.standing.contains(collider);
            if deepest > KEYED && pair.iter().all(is_built) {
                return contacts.clear();
            }
            // Subtract the allowed depth, so that the two support each other as if they only touched.
            for contact in contacts.iter_mut().filter(|contact| contact.dist < 0.0) {
                contact.dist = (contact.dist + *allowed).min(0.0);
            }
        }
    }
}

fn note_new(colliders: Query<Entity, Added<Collider>>, mut overlaps: ResMut<Overlaps>) {
    let step = overlaps.steps;
    overlaps.new.extend(colliders.iter().map(|collider| (collider, step)));
}

/// Reduces each allowed overlap as its pair separates, so that they cannot sink back into each other.
fn narrow(
    mut watched: Query<(Entity, &mut ActiveHooks), Without<Standing>>,
    colliders: Query<(), With<Collider>>,
    flung: Query<(), With<Flung>>,
    mut overlaps: ResMut<Overlaps>,
) {
    let Overlaps { steps, new, pairs } = &mut *overlaps;
    let pairs = pairs.get_mut().unwrap_or_else(PoisonError::into_inner);
    pairs.retain(|_, Depths { allowed, found }| {
        found.take().is_none_or(|found| {
            *allowed = allowed.min(found + SLIGHT);
            found > 0.0
        })
    });
    *steps = steps.wrapping_add(1);
    let mut settled = Vec::from_iter(
        new.extract_if(|&own, made| {
            steps.wrapping_sub(*made)
                >= if flung.contains(own) { FLUNG_STEPS + FIRST_STEPS } else { FIRST_STEPS }
        })
        .map(|(own, _)| own),
    );
    if steps.is_multiple_of(60) {
        pairs.retain(|pair, _| pair.iter().all(|&collider| colliders.contains(collider)));
        settled.extend(
            watched
                .iter()
                .filter(|(own, hooks)| !hooks.is_empty() && !new.contains_key(own))
                .map(|(own, _)| own),
        );
    }
    if !settled.is_empty() {
        let overlapping: HashSet<_> = pairs.keys().flatten().collect();
        let mut clear =
            watched.iter_many_mut(settled.iter().filter(|collider| !overlapping.contains(collider)));
        while let Some((_, mut hooks)) = clear.fetch_next() {
            hooks.set_if_neq(ActiveHooks::empty());
        }
    }
}
