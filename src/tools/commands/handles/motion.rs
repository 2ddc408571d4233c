//! How a handle follows the aim.

use bevy::prelude::*;

/// The farthest that a handle follows the aim, in metres. Near the horizon it would otherwise go to any distance.
const FARTHEST: f32 = 250.0;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Motion {
    /// The handle slides along this unit direction.
    Along(Vec3),
    Level,
    Around {
        centre: Vec3,
        axis: Vec3,
    },
}

/// How far a handle has been dragged.
pub struct Pull {
    pub offset: Vec3,
    /// The handle's direction or axis of rotation. `metres` is measured along it, and `degrees` around it.
    pub direction: Vec3,
    pub metres: f32,
    pub degrees: f32,
}

fn on_plane(ray: Ray3d, point: Vec3, normal: Vec3) -> Option<Vec3> {
    Some(ray.get_point(ray.intersect_plane(point, InfinitePlane3d::new(normal))?.min(FARTHEST)))
}

/// Returns where a ray meets the horizontal plane through `point`.
pub fn on_level(ray: Ray3d, point: Vec3) -> Option<Vec3> {
    on_plane(ray, point, Vec3::Y).map(|found| found.with_y(point.y))
}

impl Motion {
    /// Returns the point that the ray aims at, on the line or plane in which a handle at `at` moves.
    pub(super) fn track(self, at: Vec3, ray: Ray3d) -> Option<Vec3> {
        match self {
            Self::Along(direction) => {
                let facing = (at - ray.origin).reject_from_normalized(direction).try_normalize()?;
                Some(at + (on_plane(ray, at, facing)? - at).project_onto_normalized(direction))
            }
            Self::Level => on_level(ray, at),
            Self::Around { axis, .. } => on_plane(ray, at, axis),
        }
    }

    pub(super) fn pull(self, from: Vec3, to: Vec3) -> Pull {
        let pull = Pull { offset: to - from, direction: Vec3::Y, metres: 0.0, degrees: 0.0 };
        match self {
            Self::Along(direction) => Pull { direction, metres: pull.offset.dot(direction), ..pull },
            Self::Level => pull,
            Self::Around { centre, axis } => {
                let [from, to] = [from, to].map(|point| (point - centre).reject_from_normalized(axis));
                Pull {
                    direction: axis,
                    degrees: from.cross(to).dot(axis).atan2(from.dot(to)).to_degrees(),
                    ..pull
                }
            }
        }
    }

    pub(super) fn carry(self, at: Vec3, pull: &Pull) -> Vec3 {
        match self {
            Self::Around { centre, axis } => {
                centre + Quat::from_axis_angle(axis, pull.degrees.to_radians()) * (at - centre)
            }
            _ => at + pull.offset,
        }
    }
}
