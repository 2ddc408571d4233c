//! Fixed colliders for the land, and for the chunks of resting blocks near anything that moves.

use std::sync::{Arc, Weak};

use bevy::platform::collections::{HashMap, HashSet};
use bevy::prelude::*;
use bevy_rapier3d::prelude::{
    Collider, Friction, RapierColliderHandle, RapierConfiguration, RapierContextColliders,
    RapierContextSimulation,
};

use super::{Body, Phase, PhysicsStep, Walker, land, placed, shapes};
use crate::build::land::{Land, TileKey, WildPlant};
use crate::build::{Bounds, Build, Chunk, ChunkKey};
use crate::scene::{SceneSettings, Season};

/// The distance in metres around a moving thing's cell within which colliders are made. Nothing crosses it in the one
/// step that a new collider needs to take effect.
const MARGIN: f32 = 4.0;
/// The side in metres of the cells that moving things are grouped into.
const CELL: f32 = 4.0;
const GROUND_FRICTION: f32 = 0.8;
const ICE_FRICTION: f32 = 0.02;

pub fn plugin(app: &mut App) {
    app.init_resource::<Obstacles>().add_systems(
        PhysicsStep,
        ((lay_ground, cover_chunks).chain().in_set(Phase::Prepare), index_while_frozen.in_set(Phase::Follow)),
    );
}

#[derive(Resource, Default)]
pub(super) struct Obstacles {
    /// The height of the floor under everything: the seabed, or the studio's floor.
    pub floor: f32,
    /// The land that the ground's colliders were made from, and whether bodies were falling in a studio then.
    made_from: Option<(Land, bool)>,
    has_ice: bool,
    ground: Vec<Entity>,
    groves: HashMap<TileKey, Vec<Entity>>,
    /// The colliders of each chunk. An edited chunk moves to a new allocation, so the pointer shows if they are stale.
    chunks: HashMap<ChunkKey, (Weak<Chunk>, Vec<Entity>)>,
    /// The cells that held moving things in the last step, each with the thing's radius in whole metres.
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
    build: Res<Build>,
    scene: Option<Res<SceneSettings>>,
    bodies: Query<(), With<Body>>,
    walkers: Query<(), With<Walker>>,
    mut obstacles: ResMut<Obstacles>,
) {
    let (land, is_falling_in_studio) = (build.land(), !build.land().is_island() && !bodies.is_empty());
    // While nothing moves, the colliders can wait. Shaping the land then does not pay for a new heightfield.
    if bodies.is_empty() && walkers.is_empty() && obstacles.made_from.is_some() {
        return;
    }
    let has_ice = scene.is_some_and(|scene| scene.shown_season() == Season::Winter);
    if std::mem::replace(&mut obstacles.has_ice, has_ice) != has_ice {
        obstacles.made_from = None;
    }
    let earlier = obstacles.made_from.replace((land.clone(), is_falling_in_studio));
    let tiles = match earlier {
        None => Vec::from_iter(TileKey::all()),
        Some((earlier, was_falling)) => match land.changes_since(&earlier) {
            changes if changes.is_empty() && was_falling == is_falling_in_studio => return,
            changes => Vec::from_iter(TileKey::touching(&changes, WildPlant::REACH)),
        },
    };
    for key in tiles {
        let mut grove = spawn(&mut commands, land::groves(land, key), GROUND_FRICTION);
        grove.extend(spawn(
            &mut commands,
            Vec::from_iter(has_ice.then(|| land::ice(land, key)).flatten()),
            ICE_FRICTION,
        ));
        despawn(&mut commands, &obstacles.groves.insert(key, grove).unwrap_or_default());
    }
    // In the studio a build may reach below zero, and must not start inside the floor.
    let lowest = is_falling_in_studio.then(|| build.bounds()).flatten().map(|bounds| bounds.min.y);
    obstacles.floor = land.outer_height().min(lowest.unwrap_or(f32::MAX));
    let ground = spawn(&mut commands, land::ground(land, obstacles.floor), GROUND_FRICTION);
    despawn(&mut commands, &std::mem::replace(&mut obstacles.ground, ground));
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
        // Rubble moves back and forth, so colliders that are out of range are kept while any body exists.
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

/// Adds new colliders to the broad phase while time is frozen. Rapier only does so as it steps, but the walker still
/// moves then.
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
