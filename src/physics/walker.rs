//! Moves a walking player through what is around them.

use bevy::math::Vec3;
use rapier3d::control::{CharacterAutostep, CharacterLength, KinematicCharacterController};
use rapier3d::prelude::*;

use super::{Simulation, land, shapes};
use crate::build::{Bounds, Build};
use crate::stage::Scenery;

/// Slim and short enough for a door one block wide and two high.
const RADIUS: f32 = 0.3;
const HEIGHT: f32 = 1.75;
pub const EYE_HEIGHT: f32 = 1.6;
const HIGHEST_STEP: f32 = 0.55;

/// Colliders for only what the player could reach in this frame.
pub struct Surroundings(PhysicsWorld);

impl Surroundings {
    pub fn gather(
        eye: Vec3,
        reach: f32,
        build: &Build,
        falling: Option<&Simulation>,
        scenery: Scenery,
    ) -> Self {
        let near = Bounds::around(eye, Vec3::splat(reach + HEIGHT + 0.5));
        let mut world = PhysicsWorld::new();
        let mut add = |collider: ColliderBuilder| {
            let collider = collider.build();
            let aabb = collider.compute_aabb();
            let handle = world.colliders.insert(collider);
            world.broad_phase.set_aabb(&world.integration_parameters, handle, aabb);
        };
        land::colliders(scenery, 0.0).for_each(&mut add);
        let chunks = build.chunks_touching(near);
        let blocks = chunks.iter().flat_map(|(_, chunk)| chunk.resting()).map(|(_, block)| block);
        blocks
            .filter(|block| block.as_lamp().is_none() && block.outer_bounds().touches(near))
            .map(shapes::exact)
            .for_each(&mut add);
        if let Some(falling) = falling {
            let moving = falling
                .world
                .intersect_aabb_conservative(Aabb::new(near.min, near.max), QueryFilter::only_dynamic());
            let moving = moving.filter(|(_, collider)| collider.parent().is_some());
            moving.for_each(|(_, collider)| {
                add(ColliderBuilder::new(collider.shared_shape().clone()).position(*collider.position()))
            });
        }
        Self(world)
    }

    /// The part of `wanted` that the player can move, and whether they then stand on something.
    pub fn slide(&self, eye: Vec3, wanted: Vec3, seconds: f32) -> (Vec3, bool) {
        let controller = KinematicCharacterController {
            offset: CharacterLength::Absolute(0.02),
            autostep: Some(CharacterAutostep {
                max_height: CharacterLength::Absolute(HIGHEST_STEP),
                min_width: CharacterLength::Absolute(0.1),
                include_dynamic_bodies: true,
            }),
            max_slope_climb_angle: 52_f32.to_radians(),
            min_slope_slide_angle: 52_f32.to_radians(),
            snap_to_ground: Some(CharacterLength::Absolute(0.3)),
            ..KinematicCharacterController::default()
        };
        let body = Capsule::new_y(HEIGHT / 2.0 - RADIUS, RADIUS);
        let pose = Pose::from_translation(eye + Vec3::Y * (HEIGHT / 2.0 - EYE_HEIGHT));
        let moved = controller.move_shape(seconds, &self.0.query_pipeline(), &body, &pose, wanted, |_| {});
        (moved.translation, moved.grounded)
    }
}
