//! Fixed colliders for the land, and for the chunks of resting blocks near anything that moves.

use std::collections::BTreeMap;
use std::sync::{Arc, Weak};

use bevy::platform::collections::{HashMap, HashSet};
use bevy::prelude::*;
use bevy_rapier3d::prelude::{
    Collider, Friction, RapierColliderHandle, RapierConfiguration, RapierContextColliders,
    RapierContextSimulation,
};

use super::{Body, Phase, PhysicsStep, Walker, land, overlaps, placed, shapes};
use crate::build::land::{Land, TileKey, WildPlant};
use crate::build::{Block, Bounds, Build, Chunk, ChunkKey, Shape};
use crate::scene::{SceneSettings, Season};

/// The distance in metres around a moving thing's cell within which colliders are made. Nothing crosses it in the one
/// step that a new collider needs to take effect.
const MARGIN: f32 = 2.5;
/// The side in metres of the cells that moving things and resting blocks are grouped into. A blow remakes the colliders of
/// only the cells that it changes.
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
    /// The cells of each chunk. An edited chunk moves to a new allocation, so the pointer shows if they are stale.
    chunks: HashMap<ChunkKey, (Weak<Chunk>, Cells)>,
    /// The cells that held moving things in the last step, each with the thing's radius in whole metres.
    cells: HashSet<(IVec3, u32)>,
}

/// Marks a collider of the build's resting blocks.
#[derive(Component)]
pub struct Standing;

type Cells = BTreeMap<[i32; 3], Cell>;

struct Cell {
    blocks: Vec<Block>,
    bounds: Bounds,
    /// Whether it has a loose cube, which may be one of many that make a floor.
    has_seams: bool,
    /// They are made when something first comes near.
    colliders: Option<Vec<Entity>>,
}

impl Cell {
    fn cover(&mut self, commands: &mut Commands) {
        if self.colliders.is_none() {
            let colliders = self.colliders.insert(spawn(commands, shapes::fixed(self.blocks.iter()), 0.6));
            for &collider in &*colliders {
                commands.entity(collider).insert(Standing).insert_if(overlaps::WATCHED, || self.has_seams);
            }
        }
    }
}

/// Sorts a chunk's blocks into cells. A cell that has not changed takes over its colliders from `old`.
fn cells_of(chunk: &Chunk, old: &mut Cells) -> Cells {
    let mut cells = Cells::new();
    for (id, block) in chunk.still() {
        let (key, bounds) = ((block.position / CELL).floor().as_ivec3().to_array(), block.outer_bounds());
        let cell = cells.entry(key).or_insert(Cell {
            blocks: Vec::new(),
            bounds,
            has_seams: false,
            colliders: None,
        });
        cell.blocks.push(block.clone());
        cell.bounds = cell.bounds.union(bounds);
        cell.has_seams |= !id.is_laid() && block.is(Shape::Cube);
    }
    for (key, cell) in &mut cells {
        cell.colliders =
            old.get_mut(key).filter(|old| old.blocks == cell.blocks).and_then(|old| old.colliders.take());
    }
    cells
}

fn uncover(commands: &mut Commands, cells: &Cells) {
    cells
        .values()
        .filter_map(|cell| cell.colliders.as_ref())
        .for_each(|colliders| despawn(commands, colliders));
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
    let Obstacles { chunks, cells: known_cells, .. } = &mut *obstacles;
    chunks.retain(|key, (known, cells)| {
        let chunk = build.chunk(*key);
        if chunk.is_none_or(|chunk| Arc::as_ptr(chunk) != known.as_ptr()) {
            let new = chunk.map_or_else(default, |chunk| (Arc::downgrade(chunk), cells_of(chunk, cells)));
            uncover(&mut commands, cells);
            (*known, *cells) = new;
        }
        chunk.is_some()
    });
    // Rubble moves back and forth, so while any body exists colliders are kept, and only new places need a look.
    let is_fresh = |cell: &&(IVec3, u32)| build.is_changed() || !is_crowded || !known_cells.contains(*cell);
    let mut wanted = HashSet::new();
    for &(cell, radius) in cells.iter().filter(is_fresh) {
        let near = Bounds::spanning(cell.as_vec3() * CELL, (cell.as_vec3() + 1.0) * CELL)
            .grown(radius as f32 + MARGIN);
        for (key, chunk) in
            build.chunks_touching(near).into_iter().filter_map(|(key, _)| Some((key, build.chunk(key)?)))
        {
            let (_, cells) =
                chunks.entry(key).or_insert_with(|| (Arc::downgrade(chunk), cells_of(chunk, &mut default())));
            cells
                .values_mut()
                .filter(|cell| cell.bounds.touches(near))
                .for_each(|cell| cell.cover(&mut commands));
            wanted.insert(key);
        }
    }
    for (_, (_, cells)) in chunks.extract_if(|key, _| !is_crowded && !wanted.contains(key)) {
        uncover(&mut commands, &cells);
    }
    *known_cells = cells;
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
