//! Where bodies under gravity are and are about to be, so that people and sheep can keep clear of them.

use bevy::prelude::*;

use crate::physics::{Body, Rubble};

/// How many seconds ahead a body is seen coming, and the least speed in metres per second at which it alarms anyone.
const WARNING: f32 = 1.3;
const ALARMING: f32 = 1.0;
/// A body with a smaller radius, in metres, is stepped over.
const HARMLESS: f32 = 0.2;

#[derive(Resource, Default)]
pub struct Hazards {
    /// The centre and the radius of each body, and of each hole that a piece of rubble has left.
    places: Vec<(Vec3, f32)>,
    /// The way that each moving body is about to go, and its radius.
    paths: Vec<(Segment3d, f32)>,
}

impl Hazards {
    pub fn covers(&self, point: Vec3) -> bool {
        self.places.iter().any(|&(centre, radius)| centre.distance_squared(point) < radius * radius)
    }

    /// Returns the level direction in which to run, if a body is about to pass within `margin` of a point.
    pub fn escape(&self, point: Vec3, margin: f32) -> Option<Vec3> {
        let gaps = self.paths.iter().map(|(path, radius)| (path, point - path.closest_point(point), radius));
        let near = gaps.filter(|(_, offset, radius)| offset.length() < *radius + margin);
        let (path, offset, _) = near.min_by(|a, b| (a.1.length() - a.2).total_cmp(&(b.1.length() - b.2)))?;
        // Running ahead of a cart is no use, so only the part of the offset across its path counts.
        let across = path.scaled_direction().cross(Vec3::Y).try_normalize();
        Some(
            across.map_or(offset.with_y(0.0).normalize_or(Vec3::X), |across| {
                across * across.dot(offset).signum()
            }),
        )
    }
}

pub fn watch(bodies: Query<(&Body, &Transform, Has<Rubble>)>, mut hazards: ResMut<Hazards>) {
    let Hazards { places, paths } = &mut *hazards;
    places.clear();
    paths.clear();
    for (body, now, is_rubble) in bodies.iter().filter(|(body, ..)| body.radius > HARMLESS) {
        let (at, velocity) = (now.translation, body.velocity.linear);
        places.push((at, body.radius));
        places.extend(is_rubble.then_some((body.start.translation.into(), body.radius)));
        paths.extend(
            (velocity.length() > ALARMING)
                .then(|| (Segment3d::new(at, at + velocity * WARNING), body.radius)),
        );
    }
}
