//! Blocks under gravity. The build is left as it is, so stopping can always go back to it.

use bevy::math::{Isometry3d, Ray3d, Vec3, Vec3Swizzles};
use bevy::platform::collections::HashSet;
use rapier3d::prelude::*;

use super::water::{self, Float};
use super::{land, matter, shapes};
use crate::build::{Block, BlockId, Bounds, Build, CHUNK_SIZE, ChunkKey, Family};
use crate::island::{self, sea};
use crate::stage::Scenery;

pub const MAX_BODIES: usize = 5000;
pub const MAX_MOVING_BLOCKS: usize = 50_000;
pub const STEP: f32 = 1.0 / 60.0;
/// Metres a second. A smaller change of speed makes no sound.
const SOFTEST_IMPACT: f32 = 1.2;
const FASTEST_CARRY: f32 = 30.0;
const SHOVE_REACH: f32 = 2.0;

/// A block or a whole group.
pub struct Body {
    /// As they were built.
    pub blocks: Vec<Block>,
    pub ids: Vec<BlockId>,
    handle: RigidBodyHandle,
    origin: Vec3,
    radius: f32,
    floats: Vec<Float>,
    /// Its pose and velocity before the last step.
    before: (Pose, Vec3),
    chunk: Option<ChunkKey>,
}

pub struct Impact {
    pub family: Family,
    pub position: Vec3,
    /// The change of speed in metres a second.
    pub force: f32,
}

pub struct Simulation {
    pub world: PhysicsWorld,
    pub bodies: Vec<Body>,
    scenery: Scenery,
    /// Chunks of resting blocks that have a collider, which they get only when a body comes near.
    solid_chunks: HashSet<ChunkKey>,
}

impl Simulation {
    /// Each list of ids becomes one rigid body.
    pub fn new(build: &Build, bodies: Vec<Vec<BlockId>>, scenery: Scenery, floor: f32) -> Self {
        let mut world = PhysicsWorld::new();
        world.integration_parameters.dt = STEP;
        land::colliders(scenery, floor).for_each(|collider| _ = world.insert_collider(collider, None));
        let bodies = bodies
            .into_iter()
            .enumerate()
            .filter_map(|(index, ids)| Body::insert(&mut world, build, ids, index))
            .collect();
        Self { world, bodies, scenery, solid_chunks: HashSet::new() }
    }

    /// `build` must have the moving blocks lifted. `clock` says where the waves are.
    pub fn step(&mut self, build: &Build, clock: f32) -> Vec<Impact> {
        for index in 0..self.bodies.len() {
            self.prepare(index, build, clock);
        }
        self.world.step();
        let impact = |body: &Body| {
            let state = &self.world.bodies[body.handle];
            let force = state.linvel().distance(body.before.1);
            (force > SOFTEST_IMPACT).then(|| Impact {
                family: body.blocks[0].material.family(),
                position: state.translation(),
                force,
            })
        };
        self.bodies.iter().filter_map(impact).collect()
    }

    fn prepare(&mut self, index: usize, build: &Build, clock: f32) {
        let body = &mut self.bodies[index];
        let state = &self.world.bodies[body.handle];
        let (position, is_asleep) = (state.translation(), state.is_sleeping());
        body.before = (*state.position(), state.linvel());
        if self.scenery == Scenery::Island && !is_asleep {
            // Land has no inside to push back with, so a body that starts buried would fall through.
            let ground = island::height(position.xz());
            if position.y < ground - body.radius {
                let state = &mut self.world.bodies[body.handle];
                state.set_translation(position.with_y(ground + body.radius), true);
                state.set_linvel(Vec3::ZERO, true);
            } else if position.y - body.radius < sea::LEVEL + sea::CREST && ground < sea::LEVEL {
                water::push(
                    &mut self.world.bodies[body.handle],
                    &body.floats,
                    self.world.gravity,
                    clock,
                    STEP,
                );
            }
        }

        let here = ChunkKey::containing(position);
        if body.chunk.replace(here) == Some(here) {
            return;
        }
        let corner = here.first_cell().as_vec3();
        let near = Bounds::spanning(corner, corner + CHUNK_SIZE as f32).grown(body.radius + 4.0);
        for (_, chunk) in
            build.chunks_touching(near).into_iter().filter(|(key, _)| self.solid_chunks.insert(*key))
        {
            for shape in shapes::fixed(chunk.resting().map(|(_, block)| block)) {
                self.world.insert_collider(shape.friction(0.6), None);
            }
        }
    }

    /// How a body has moved since the start, `share` of the way through the last step.
    pub fn motion(&self, body: &Body, share: f32) -> Isometry3d {
        let (from, to) = (body.before.0, self.world.bodies[body.handle].position());
        let pose = Isometry3d::new(
            from.translation.lerp(to.translation, share),
            from.rotation.slerp(to.rotation, share),
        );
        pose * Isometry3d::from_translation(-body.origin)
    }

    /// The blocks where they are now. Those that have only settled stay exactly as built.
    pub fn result(&self) -> Vec<(BlockId, Block)> {
        let limit = Vec3::splat(Block::FARTHEST);
        let mut result = Vec::new();
        for body in &self.bodies {
            let pose = self.world.bodies[body.handle].position();
            if pose.translation.distance(body.origin) > 0.03 || pose.rotation.xyz().length() > 0.005 {
                let moved = body.blocks.iter().map(|block| block.carried(self.motion(body, 1.0)));
                result.extend(body.ids.iter().copied().zip(
                    moved.map(|block| Block { position: block.position.clamp(-limit, limit), ..block }),
                ));
            }
        }
        result
    }

    /// The index of the body along a ray, and how far away it is.
    pub fn body_along(&self, ray: Ray3d, reach: f32) -> Option<(usize, f32)> {
        let (collider, distance) = self.world.cast_ray(
            &Ray::new(ray.origin, *ray.direction),
            reach,
            true,
            QueryFilter::default(),
        )?;
        Some((self.world.bodies[self.world.colliders[collider].parent()?].user_data as usize, distance))
    }

    pub fn position(&self, index: usize) -> Vec3 {
        self.world.bodies[self.bodies[index].handle].translation()
    }

    /// Steers a body toward a point. It keeps its speed when the steering stops, and so can be flung.
    pub fn carry(&mut self, index: usize, to: Vec3) {
        let state = &mut self.world.bodies[self.bodies[index].handle];
        state.set_linvel(((to - state.translation()) * 14.0).clamp_length_max(FASTEST_CARRY), true);
        state.set_angvel(state.angvel() * 0.85, true);
    }

    /// Throws a body, and with less force those around the point where it was hit.
    pub fn shove(&mut self, index: usize, point: Vec3, velocity: Vec3) {
        for other in 0..self.bodies.len() {
            let nearness = 1.0 - (self.position(other).distance(point) / SHOVE_REACH).powi(2);
            if other == index || nearness > 0.0 {
                self.throw(other, velocity * if other == index { 1.0 } else { nearness });
            }
        }
    }

    pub fn throw(&mut self, index: usize, velocity: Vec3) {
        let state = &mut self.world.bodies[self.bodies[index].handle];
        state.set_linvel(velocity, true);
        state.enable_ccd(true);
    }
}

impl Body {
    fn insert(world: &mut PhysicsWorld, build: &Build, ids: Vec<BlockId>, index: usize) -> Option<Self> {
        let blocks: Vec<_> = ids.iter().map(|&id| build.get(id).cloned()).collect::<Option<_>>()?;
        let bounds = Bounds::enclosing(blocks.iter().map(Block::outer_bounds))?;
        let origin = bounds.centre();
        // A little drag on turning lets a ball come to rest.
        let handle = world.insert_body(
            RigidBodyBuilder::dynamic().translation(origin).angular_damping(0.25).user_data(index as u128),
        );
        let mut floats = Vec::new();
        for block in &blocks {
            let collider = matter::collider(block, origin).build();
            floats.extend(Float::all_of(block, collider.volume(), origin, blocks.len() == 1));
            world.insert_collider(collider, Some(handle));
        }
        let before = (Pose::from_translation(origin), Vec3::ZERO);
        Some(Self {
            blocks,
            ids,
            handle,
            origin,
            radius: bounds.size().length() / 2.0,
            floats,
            before,
            chunk: None,
        })
    }
}
