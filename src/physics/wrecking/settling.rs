//! Calms rubble that stays in one place, so that its heap falls asleep.
//!
//! Rapier lets a heap sleep only when all of its pieces are quiet at once. Among hundreds, one is always trembling.

use bevy::prelude::*;
use bevy_rapier3d::prelude::{Damping, Sleeping};

use crate::physics::{Body, STEP};

/// A piece is calmed once it has stayed within this many metres of one place for this many seconds.
const LEEWAY: f32 = 0.1;
const SECONDS: f32 = 3.0;
/// The speeds in metres a second under which a lively piece and a calmed one count as quiet.
const LIVELY_QUIET: f32 = 0.25;
const CALMED_QUIET: f32 = 1.0;
const CALMED_DAMPING: Damping = Damping { linear_damping: 4.0, angular_damping: 8.0 };

/// The place where a piece has stayed, and for how many seconds.
#[derive(Component, Default)]
pub struct Stay {
    place: Vec3,
    seconds: f32,
}

/// Returns what a new piece needs. Even a lively one settles sooner than a loose block.
pub fn components(body: &Body) -> impl Bundle + use<> {
    let sleeping =
        Sleeping { normalized_linear_threshold: LIVELY_QUIET, angular_threshold: 1.0, sleeping: false };
    (lively_damping(body), sleeping, Stay::default())
}

fn lively_damping(body: &Body) -> Damping {
    Damping { linear_damping: 0.05, angular_damping: 0.5 / body.radius.max(1.0).powi(2) }
}

pub fn calm(mut pieces: Query<(&Body, &Transform, &mut Stay, &mut Damping, &mut Sleeping)>) {
    for (body, now, mut stay, mut damping, mut sleeping) in &mut pieces {
        // A sleeping piece is left alone, since a change to it would wake its heap.
        if sleeping.sleeping {
            continue;
        }
        let was_calmed = stay.seconds >= SECONDS;
        stay.seconds += STEP;
        if now.translation.distance(stay.place) > LEEWAY {
            *stay = Stay { place: now.translation, seconds: 0.0 };
        }
        (*damping, sleeping.normalized_linear_threshold) = match (was_calmed, stay.seconds >= SECONDS) {
            (false, true) => (CALMED_DAMPING, CALMED_QUIET),
            (true, false) => (lively_damping(body), LIVELY_QUIET),
            _ => continue,
        };
    }
}
