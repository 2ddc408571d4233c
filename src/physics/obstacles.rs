//! Fixed colliders for the land, and for the chunks of resting blocks near anything that moves.

use std::sync::{Arc, Weak};

use bevy::platform::collections::{HashMap, HashSet};
use bevy::prelude::*;
use bevy_rapier3d::prelude::{
    Collider, Friction, RapierColliderHandle, RapierConfiguration, RapierContextColliders,
    RapierContextSimulation,
};

use super::{Body, Phase, PhysicsStep, Walker, land, placed, shapes};
use crate::build::{Bounds, Build, Chunk, ChunkKey};
use crate::scene::{SceneSettings, Scenery};

/// Metres around a moving thing's cell. Nothing crosses that in the step that a new collider takes to count.
const MARGIN: f32 = 4.0;
/// The side of the cells that moving things are counted by.
const CELL: f32 = 4.0;

pub fn plugin(app: &mut App) {
    app.init_resource::<Obstacles>().add_systems(
        PhysicsStep,
        ((lay_ground, cover_chunks).chain().in_set(Phase::Prepare), index_while_frozen.in_set(Phase::Follow)),
    );
}

#[derive(Resource, Default)]
pub(super) struct Obstacles {
    /// The height of the studio's.
    pub floor: f32,
    /// With the scenery that they are for, and whether bodies were falling on them.
    ground: Option<((Scenery, bool), Vec<Entity>)>,
    /// A chunk that is edited moves to a new allocation, so the pointer tells whether these are stale.
    chunks: HashMap<ChunkKey, (Weak<Chunk>, Vec<Entity>)>,
    /// Where things moved in the last step: a cell, and how many metres they reach out of it.
    cells: HashSet<(IVec3, u32)>,
}

fn spawn(commands: &mut Commands, colliders: Vec<(Collider, Transform)>, friction: f32) -> Vec<Entity> {
    let spawn = |(collider, at)| commands.spawn((collider, placed(at), Friction::coefficient(friction))).id();
    colliders.into_iter().map(spawn).collect()
}

fn despawn(commands: &mut Commands, entities: &[Entity]) {
    entities.iter().for_each(|&entity| commands.entity(entity).despawn());
}

fn lay_ground(
    mut commands: Commands,
    (scene, build): (Res<SceneSettings>, Res<Build>),
    bodies: Query<(), With<Body>>,
    mut obstacles: ResMut<Obstacles>,
) {
    let wanted = (scene.scenery, !scene.is_island() && !bodies.is_empty());
    if obstacles.ground.as_ref().is_some_and(|(laid, _)| *laid == wanted) {
        return;
    }
    // In the studio a build may reach below zero, and must not start inside the floor.
    let lowest = wanted.1.then(|| build.bounds()).flatten().map_or(0.0, |bounds| bounds.min.y.min(0.0));
    let ground = spawn(&mut commands, land::colliders(scene.scenery, lowest), 0.8);
    obstacles.floor = lowest;
    if let Some((_, old)) = obstacles.ground.replace((wanted, ground)) {
        despawn(&mut commands, &old);
    }
}

fn cover_chunks(
    mut commands: Commands,
    build: Res<Build>,
    bodies: Query<(&Transform, &Body)>,
    walkers: Query<&Transform, With<Walker>>,
    mut obstacles: ResMut<Obstacles>,
) {
    let moving = bodies.iter().map(|(at, body)| (at, body.radius)).chain(walkers.iter().map(|at| (at, 1.0)));
    let cells: HashSet<_> = moving
        .map(|(at, radius)| ((at.translation / CELL).floor().as_ivec3(), radius.ceil() as u32))
        .collect();
    let is_crowded = !bodies.is_empty();
    if !build.is_changed() && cells == obstacles.cells {
        return;
    }
    let mut wanted = HashSet::new();
    for &(cell, radius) in &cells {
        let near = Bounds::spanning(cell.as_vec3() * CELL, (cell.as_vec3() + 1.0) * CELL);
        wanted.extend(
            build.chunks_touching(near.grown(radius as f32 + MARGIN)).into_iter().map(|(key, _)| key),
        );
    }
    obstacles.cells = cells;

    obstacles.chunks.retain(|key, (known, colliders)| {
        let is_current = build.chunk(*key).is_some_and(|chunk| Arc::as_ptr(chunk) == known.as_ptr());
        // Rubble goes back and forth, so what it has needed once is kept.
        let stays = is_current && (is_crowded || wanted.contains(key));
        if !stays {
            despawn(&mut commands, colliders);
        }
        stays
    });
    for (key, chunk) in wanted.into_iter().filter_map(|key| Some((key, build.chunk(key)?))) {
        obstacles.chunks.entry(key).or_insert_with(|| {
            let colliders = shapes::fixed(chunk.still().map(|(_, block)| block));
            (Arc::downgrade(chunk), spawn(&mut commands, colliders, 0.6))
        });
    }
}

/// Rapier finds new colliders only as it steps, and the walker moves on while time is frozen.
fn index_while_frozen(
    rapier: Single<(&RapierConfiguration, &RapierContextColliders, &mut RapierContextSimulation)>,
    new: Query<&RapierColliderHandle, Added<RapierColliderHandle>>,
) {
    let (configuration, colliders, simulation) = rapier.into_inner();
    let RapierContextSimulation { broad_phase, integration_parameters, .. } = simulation.into_inner();
    for handle in new.iter().filter(|_| !configuration.physics_pipeline_active) {
        if let Some(collider) = colliders.colliders.get(handle.0) {
            broad_phase.set_aabb(integration_parameters, handle.0, collider.compute_aabb());
        }
    }
}
