//! Trees and bushes: a trunk, a branch to each clump of the crown, and leaves on the clumps.

use bevy::prelude::*;
use fastrand::Rng;

use super::mesh::PlantMesh;
use super::{Distance, PlantPart};
use crate::build::land::species::{Species, TreeForm};
use crate::common::icosphere::icosphere;
use crate::common::noise::{any_direction, around};

pub fn grow(species: Species, distance: Distance, is_bare: bool) -> PlantMesh {
    let form = TreeForm::of(species);
    // The leaves have their own random generator, so that the limbs are the same at every level of detail.
    let (mut random, mut leaf_random) = (Rng::with_seed(species as u64 + 11), Rng::with_seed(3));
    let mut mesh = PlantMesh::default();
    let (trunk, girth) = (|share| form.trunk(share), |share| form.trunk_radius(share));
    let (rings, sides) = [(9, 9), (5, 5), (3, 3)][distance as usize];
    let path: Vec<_> = (0..rings)
        .map(|ring| ring as f32 / (rings - 1) as f32)
        .map(|share| (trunk(share), girth(share)))
        .collect();
    mesh.add_limb(&path, sides);

    for index in 0..form.clumps {
        // A spiral from the top down covers the crown evenly.
        let height = 1.0 - 1.55 * index as f32 / (form.clumps - 1) as f32;
        let outward = (around(index as f32 * 0.382) * (1.0 - height * height).sqrt()).with_y(height);
        let centre = form.crown + (outward + any_direction(&mut random) * 0.14) * form.spread;
        let size = form.clump_size * (0.8 + 0.35 * random.f32());
        let fork = 0.66 + 0.22 * height;
        if distance != Distance::Remote || is_bare {
            let elbow = trunk(fork).lerp(centre, 0.55) - Vec3::Y * 0.12 * form.spread.x;
            let limb =
                [(trunk(fork), girth(fork) * 0.6), (elbow, form.girth * 0.25), (centre, form.girth * 0.1)];
            mesh.add_limb(&limb, (sides / 2 + 1).max(3));
        }
        if is_bare {
            add_twigs(&mut mesh, &form, centre, size, distance, &mut leaf_random);
        } else {
            add_clump(&mut mesh, &form, centre, size, distance, &mut leaf_random);
        }
    }
    mesh
}

/// Adds the twigs that a clump of foliage hides in summer. Far ones are fewer and thicker, so that they still show.
fn add_twigs(
    mesh: &mut PlantMesh,
    form: &TreeForm,
    centre: Vec3,
    size: Vec3,
    distance: Distance,
    random: &mut Rng,
) {
    let (count, forks, thickness) = [(7, 4, 0.028), (5, 2, 0.055), (4, 0, 0.11)][distance as usize];
    let outward = (centre - form.crown).normalize_or(Vec3::Y) * 0.5 + Vec3::Y * 0.45;
    for _ in 0..count {
        let reach = (any_direction(random) + outward).normalize_or(Vec3::Y) * size * 1.05;
        let elbow = centre + reach * 0.5 - Vec3::Y * 0.08 * size.y;
        mesh.add_limb(&[(centre, thickness * 1.5), (elbow, thickness), (centre + reach, thickness * 0.3)], 3);
        for _ in 0..forks {
            let start = elbow.lerp(centre + reach, 0.6 * random.f32());
            let tip = start + reach * 0.25 + (any_direction(random) + Vec3::Y * 0.4) * size * 0.42;
            mesh.add_limb(&[(start, thickness * 0.6), (tip, thickness * 0.25)], 3);
        }
    }
}

/// Adds a clump of foliage. A solid core keeps the crown full, and loose leaves break up its outline.
fn add_clump(
    mesh: &mut PlantMesh,
    form: &TreeForm,
    centre: Vec3,
    size: Vec3,
    distance: Distance,
    random: &mut Rng,
) {
    let (core, leaves, leaf_size) = [(0.8, 170, 0.17), (0.9, 40, 0.33), (1.12, 0, 0.0)][distance as usize];
    // The normals follow the shape of the whole crown, so that it is lit as one soft mass.
    let normal = |direction: Vec3| {
        let in_crown = (centre + direction * size - form.crown) / (form.spread + form.clump_size);
        (direction * 0.7 + in_crown + Vec3::Y * 0.25).normalize()
    };

    let (directions, triangles) = icosphere((distance == Distance::Near).into());
    let shade = if leaves == 0 { 1.0 } else { 0.7 };
    let vertices = directions.into_iter().map(|direction| {
        (
            centre + direction * size * core,
            normal(direction),
            Vec2::new(0.25, exposure(normal(direction)) * shade),
        )
    });
    mesh.add(PlantPart::Leaves, vertices, &triangles);

    for _ in 0..leaves {
        let direction = any_direction(random);
        let middle = centre + direction * size * (0.84 + 0.24 * random.f32());
        let facing = (direction + any_direction(random) * 0.9).normalize();
        let length = facing.cross(any_direction(random)).normalize()
            * leaf_size
            * size.x.sqrt()
            * (0.9 + 0.6 * random.f32());
        let width = facing.cross(length) * 0.62;
        let lit = (normal(direction) + facing * 0.22).normalize();
        let uv =
            Vec2::new(0.05 + 0.45 * random.f32(), exposure(normal(direction)) + 0.16 * (random.f32() - 0.5));
        let corners = [length, width, -length, -width].map(|corner| (middle + corner, lit, uv));
        mesh.add(PlantPart::Leaves, corners, &[[0, 1, 2], [0, 2, 3]]);
    }
}

/// Returns the v in the leaves' texture, which runs from shade to light, for leaves with this normal.
pub fn exposure(normal: Vec3) -> f32 {
    0.5 + 0.38 * normal.y
}
