//! Mushrooms and boulders.

use bevy::prelude::*;

use super::mesh::PlantMesh;
use super::{Distance, PlantPart};
use crate::build::land::species::boulder_surface;
use crate::common::icosphere::icosphere;
use crate::common::noise::around;

/// Returns the mesh of a mushroom that is one metre tall.
pub fn mushroom(distance: Distance) -> PlantMesh {
    // Each profile lists pairs of radius and height, from the bottom up.
    let stem = [(0.17, -0.2), (0.19, 0.05), (0.12, 0.3), (0.1, 0.62), (0.5, 0.6)];
    let cap = [(0.5, 0.6), (0.54, 0.66), (0.46, 0.82), (0.28, 0.95), (0.0, 1.0)];
    let mut mesh = PlantMesh::default();
    for (profile, is_cap) in [(stem, false), (cap, true)] {
        mesh.add_rings(PlantPart::Mushroom, profile.len(), [16, 7, 4][distance as usize], |ring, turn| {
            let (radius, height) = profile[ring];
            let along = Vec2::from(profile[(ring + 1).min(4)]) - Vec2::from(profile[ring.saturating_sub(1)]);
            let outward = around(turn);
            let normal =
                if radius == 0.0 { Vec3::Y } else { (outward * along.y).with_y(-along.x).normalize() };
            let uv = match is_cap {
                true => {
                    Vec2::new(0.25, 0.5)
                        + outward.xz() * Vec2::new(0.23, 0.46) * [1.0, 0.9, 0.66, 0.36, 0.0][ring]
                }
                false => Vec2::new(0.55 + 0.4 * turn, ring as f32 / 4.0),
            };
            ((outward * radius).with_y(height), normal, uv)
        });
    }
    mesh
}

pub fn boulder(distance: Distance) -> PlantMesh {
    let (directions, triangles) = icosphere(2 - distance as u32);
    let mut mesh = PlantMesh::default();
    for triangle in triangles {
        let corners =
            triangle.map(|index| directions[index as usize]).map(|toward| toward * boulder_surface(toward).0);
        let face = (corners[1] - corners[0]).cross(corners[2] - corners[0]).normalize();
        let vertex = |corner: Vec3| {
            (
                corner,
                (face + 0.35 * boulder_surface(corner.normalize()).1).normalize(),
                corner.xz() / 2.0 + 0.5,
            )
        };
        mesh.add(PlantPart::Stone, corners.map(vertex), &[[0, 1, 2]]);
    }
    mesh
}
