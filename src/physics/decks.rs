//! Makes colliders for blocks that move while gravity is off, and carries a walker who stands on anything that moves.

use std::sync::Arc;

use bevy::prelude::*;
use bevy_rapier3d::prelude::{Friction, QueryFilter, ReadRapierContext};

use super::walker::EYE_HEIGHT;
use super::{Body, Phase, PhysicsStep, Stepping, Walker, placed, shapes};
use crate::build::{Build, Moment, Mover};
use crate::scene::Clock;

pub fn plugin(app: &mut App) {
    app.add_systems(
        PhysicsStep,
        (move_decks.in_set(Phase::Prepare), carry.in_set(Phase::Follow).before(super::walker::move_clear)),
    );
}

#[derive(Component)]
struct Deck {
    mover: Arc<Mover>,
    /// The collider's pose as built. `motions` holds the mover's motion in the previous step and in this one.
    place: Isometry3d,
    motions: [Isometry3d; 2],
}

/// Keeps a collider on each mover. A door has none, since it opens for whoever would walk into it.
fn move_decks(
    mut commands: Commands,
    build: Res<Build>,
    clock: Res<Clock>,
    stepping: Res<Stepping>,
    mut decks: Query<(Entity, &mut Deck, &mut Transform, &mut GlobalTransform)>,
) {
    let moment =
        Moment { seconds: clock.seconds() - if clock.frozen { 0.0 } else { stepping.behind }, walker: None };
    let movers: Vec<_> = build.movers().filter(|mover| !mover.is_door()).collect();
    for &mover in
        movers.iter().filter(|mover| !decks.iter().any(|(_, deck, ..)| Arc::ptr_eq(&deck.mover, mover)))
    {
        for (collider, place) in shapes::fixed(mover.blocks.iter()) {
            let (motion, place) = (mover.motion(moment), place.to_isometry());
            let deck = Deck { mover: mover.clone(), place, motions: [motion; 2] };
            commands.spawn((
                deck,
                collider,
                Friction::coefficient(0.6),
                placed(Transform::from_isometry(motion * place)),
            ));
        }
    }
    for (entity, mut deck, mut transform, mut global) in &mut decks {
        if movers.iter().any(|mover| Arc::ptr_eq(mover, &deck.mover)) {
            deck.motions = [deck.motions[1], deck.mover.motion(moment)];
            (*transform, *global) = placed(Transform::from_isometry(deck.motions[1] * deck.place));
        } else {
            commands.entity(entity).despawn();
        }
    }
}

fn carry(
    rapier: ReadRapierContext,
    walker: Single<(&mut Transform, &mut GlobalTransform, &mut Walker)>,
    bodies: Query<(&Body, &Transform), Without<Walker>>,
    decks: Query<&Deck>,
    parents: Query<&ChildOf>,
) -> Result {
    let (mut transform, mut global, mut walker) = walker.into_inner();
    let under = rapier.single()?.cast_ray(
        transform.translation,
        Vec3::NEG_Y,
        EYE_HEIGHT + 0.25,
        true,
        QueryFilter::default(),
    );
    let step = under.map(|(collider, _)| parents.root_ancestor(collider)).and_then(|entity| {
        match bodies.get(entity) {
            Ok((body, now)) => Some(now.to_isometry() * body.before.inverse()),
            Err(_) => decks.get(entity).ok().map(|deck| deck.motions[1] * deck.motions[0].inverse()),
        }
    });
    let feet = transform.translation - Vec3::Y * EYE_HEIGHT;
    walker.carried = step.map_or(Vec3::ZERO, |step| (step * feet - feet).clamp_length_max(0.5));
    if walker.carried.length() > 1e-5 {
        transform.translation += walker.carried;
        *global = (*transform).into();
    }
    Ok(())
}
