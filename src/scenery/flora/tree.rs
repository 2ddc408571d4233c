//! Trees and bushes: a trunk, a branch to each clump of the crown, and leaves on the clumps.

use bevy::prelude::*;
use fastrand::Rng;

use super::sculpt::Sculpture;
use super::{Distance, Tissue};
use crate::build::icosphere;
use crate::island::species::{Habit, Species};
use crate::noise::{any_direction, around};

pub fn grow(species: Species, distance: Distance) -> Sculpture {
    let habit = Habit::of(species);
    // The leaves have their own dice, so the limbs are the same at every distance.
    let (mut random, mut leaf_random) = (Rng::with_seed(species as u64 + 11), Rng::with_seed(3));
    let mut sculpture = Sculpture::default();
    let (trunk, girth) = (|share| habit.trunk(share), |share| habit.trunk_radius(share));
    let (rings, sides) = [(9, 9), (5, 5), (3, 3)][distance as usize];
    let path: Vec<_> = (0..rings)
        .map(|ring| ring as f32 / (rings - 1) as f32)
        .map(|share| (trunk(share), girth(share)))
        .collect();
    sculpture.add_limb(&path, sides);

    for index in 0..habit.clumps {
        // A spiral from the top down covers the crown evenly.
        let height = 1.0 - 1.55 * index as f32 / (habit.clumps - 1) as f32;
        let outward = (around(index as f32 * 0.382) * (1.0 - height * height).sqrt()).with_y(height);
        let centre = habit.crown + (outward + any_direction(&mut random) * 0.14) * habit.spread;
        let size = habit.clump_size * (0.8 + 0.35 * random.f32());
        let fork = 0.66 + 0.22 * height;
        if distance != Distance::Remote {
            let elbow = trunk(fork).lerp(centre, 0.55) - Vec3::Y * 0.12 * habit.spread.x;
            let limb =
                [(trunk(fork), girth(fork) * 0.6), (elbow, habit.girth * 0.25), (centre, habit.girth * 0.1)];
            sculpture.add_limb(&limb, sides / 2 + 1);
        }
        add_clump(&mut sculpture, &habit, centre, size, distance, &mut leaf_random);
    }
    sculpture
}

/// A solid core keeps the crown full, and loose leaves break up its outline.
fn add_clump(
    sculpture: &mut Sculpture,
    habit: &Habit,
    centre: Vec3,
    size: Vec3,
    distance: Distance,
    random: &mut Rng,
) {
    let (core, leaves, leaf_size) = [(0.8, 170, 0.17), (0.9, 40, 0.33), (1.12, 0, 0.0)][distance as usize];
    // Normals of the whole crown light it as one soft mass.
    let normal = |direction: Vec3| {
        let in_crown = (centre + direction * size - habit.crown) / (habit.spread + habit.clump_size);
        (direction * 0.7 + in_crown + Vec3::Y * 0.25).normalize()
    };
    let exposure = |direction: Vec3| 0.5 + 0.38 * normal(direction).y;

    let (directions, triangles) = icosphere((distance == Distance::Near).into());
    let shade = if leaves == 0 { 1.0 } else { 0.7 };
    let vertices = directions.into_iter().map(|direction| {
        (centre + direction * size * core, normal(direction), Vec2::new(0.25, exposure(direction) * shade))
    });
    sculpture.add(Tissue::Leaves, vertices, &triangles);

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
        let uv = Vec2::new(0.05 + 0.45 * random.f32(), exposure(direction) + 0.16 * (random.f32() - 0.5));
        let corners = [length, width, -length, -width].map(|corner| (middle + corner, lit, uv));
        sculpture.add(Tissue::Leaves, corners, &[[0, 1, 2], [0, 2, 3]]);
    }
}
