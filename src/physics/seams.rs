//! Keeps a body that rolls or slides over flush cubes from catching on their edges.
//!
//! Rapier sees each cube alone, so it takes the next one's edge for something to run into.

use bevy::prelude::*;
use bevy_rapier3d::parry::shape::Shape;
use bevy_rapier3d::rapier::prelude::{Collider, ContactModificationContext, Pose};

/// A body within this many metres of the plane of a cube's face is on that plane.
const FLUSH: f32 = 0.012;

/// Returns one part of a compound collider, or the whole of any other.
fn part(collider: &Collider, index: u32) -> Option<(Pose, &dyn Shape)> {
    match collider.shape().as_compound() {
        Some(compound) => {
            compound.shapes().get(index as usize).map(|(pose, shape)| (collider.position() * pose, &*shape.0))
        }
        None => Some((*collider.position(), collider.shape())),
    }
}

/// Returns whether a contact stops a body that is only passing along one face of a fixed cube.
pub fn is_caught(context: &ContactModificationContext) -> Option<bool> {
    let first = (context.collider1, context.manifold.subshape1, 1.0);
    let second = (context.collider2, context.manifold.subshape2, -1.0);
    let (fixed, moving, body) = match (context.rigid_body1, context.rigid_body2) {
        (None, Some(body)) => (first, second, body),
        (Some(body), None) => (second, first, body),
        _ => return None,
    };
    let (normal, velocity) = (*context.normal * fixed.2, context.bodies.get(body)?.linvel());
    if velocity.dot(normal) > -0.02 {
        return None;
    }
    let (cube, half) = part(&context.colliders[fixed.0], fixed.1)
        .and_then(|(pose, own)| Some((pose, own.as_cuboid()?.half_extents)))?;
    let (pose, shape) = part(&context.colliders[moving.0], moving.1)
        .and_then(|(pose, own)| Some((pose, own.as_support_map()?)))?;
    Some((0..3).any(|axis| {
        let along = cube.rotation * Vec3::AXES[axis];
        let out = along * along.dot(pose.translation - cube.translation).signum();
        let clearance = (shape.support_point(&pose, -out) - cube.translation).dot(out) - half[axis];
        clearance.abs() < FLUSH
            && normal.dot(out) < 0.99999
            && velocity.dot(out).abs() < 0.1 * velocity.length()
    }))
}
