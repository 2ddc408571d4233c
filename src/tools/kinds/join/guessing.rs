//! Guesses from two clicks which joint the player most likely means.

use bevy::prelude::*;

use super::JoinOptions;
use crate::build::{Build, Id, Joint, JointKind, Shape};
use crate::physics::Hit;

/// The aim snaps to an edge when it is within this fraction of the face from it.
const EDGE: f32 = 0.25;
/// Things that are more than this many metres apart are joined where the holder was clicked, like a pendulum.
const TOUCHING: f32 = 0.3;

/// The point that a click snaps to: the middle of a face or of an edge.
#[derive(Clone, Copy)]
pub struct Snap {
    /// The thing that was clicked, or `None` for the land.
    pub thing: Option<Id>,
    pub point: Vec3,
    /// The face's normal, or the edge's direction.
    pub axis: Vec3,
}

impl Snap {
    pub fn of(hit: Hit, build: &Build) -> Self {
        let unsnapped =
            Self { thing: hit.block.map(|id| build.owner(id)), point: hit.point, axis: hit.normal };
        let Some(block) = hit.block.filter(|id| !id.is_laid()).and_then(|id| build.get(id)) else {
            return unsnapped;
        };
        let (size, normal) = (block.scale.abs(), block.rotation.inverse() * hit.normal);
        let (share, face) =
            (block.rotation.inverse() * (hit.point - block.position) / size, normal.abs().max_position());
        let mut snapped = Vec3::AXES[face] * 0.5 * normal[face].signum();
        let mut axis = snapped.normalize();
        // If the aim is near the rim of a cube's face, it snaps to the nearest edge.
        let near_edges = (0..3).filter(|&other| other != face && share[other].abs() > 0.5 - EDGE);
        let gap = |other: &usize| (0.5 - share[*other].abs()) * size[*other];
        if let Some(edge) =
            near_edges.min_by(|a, b| gap(a).total_cmp(&gap(b))).filter(|_| block.shape() == Shape::Cube)
        {
            snapped[edge] = 0.5 * share[edge].signum();
            // On the thin side of a plank or a door, it snaps to the middle of that side instead.
            let along = 3 - face - edge;
            axis = Vec3::AXES[along];
            if size[edge] < 0.3 && size[along] > size[edge] {
                snapped[edge] = 0.0;
            }
        }
        Self {
            point: block.position + block.rotation * (snapped * size),
            axis: block.rotation * axis,
            ..unsnapped
        }
    }

    pub fn in_world(self) -> Self {
        Self { thing: None, ..self }
    }
}

/// The world's axis after the one that a direction is nearest to.
pub fn next_axis(axis: Vec3) -> Vec3 {
    Vec3::AXES[(axis.abs().max_position() + 1) % 3]
}

pub fn joint(
    JoinOptions { kind, motor }: JoinOptions,
    (part, first): (Id, Snap),
    second: Snap,
    turns: usize,
    build: &Build,
) -> Joint {
    let holder = second.thing.and_then(|thing| build.get(build.held_block(thing, first.point)?));
    let is_apart = holder.is_some_and(|holder| holder.distance_to(first.point) > TOUCHING)
        && build.get(part).is_some_and(|own| own.distance_to(second.point) > TOUCHING);
    let (at, way) =
        (if is_apart && kind != JointKind::Slider { second } else { first }, second.point - first.point);
    let guess = match kind {
        JointKind::Slider if way.length() > 0.5 => {
            Vec3::AXES[way.abs().max_position()] * way[way.abs().max_position()].signum()
        }
        _ => at.axis,
    };
    let axis = (0..turns % 3).fold(guess, |axis, _| next_axis(axis));
    let mut joint =
        Joint::new(kind, second.thing, part, at.point, if kind.has_axis() { axis } else { Vec3::Y });
    if kind.is_line() {
        (joint.position, joint.end) = (second.point, first.point);
    }
    if kind == JointKind::Slider {
        joint.motor.limits = Some([0.0, if way.dot(axis) > 0.5 { way.dot(axis) } else { 2.0 }]);
    }
    motor.given_to(joint)
}

/// A movement to and fro that shows what the joint allows.
pub fn sample_motion(joint: &Joint, seconds: f32) -> Isometry3d {
    let swing = (seconds * 2.5).sin();
    let about = |turn: Quat| Isometry3d::new(joint.position - turn * joint.position, turn);
    match (joint.kind, joint.motor.limits) {
        (_, Some([least, most])) => joint.motion(least.lerp(most, 0.5 + 0.5 * swing)),
        (JointKind::Hinge, _) => {
            joint.motion(joint.motor.speed.map_or(45.0 * swing, |speed| speed * seconds))
        }
        (JointKind::Spring, _) => Isometry3d::from_translation((joint.end - joint.position) * 0.2 * swing),
        _ => about(Quat::from_scaled_axis(Vec3::new(swing, 0.0, (seconds * 2.5).cos()) * 0.25)),
    }
}
