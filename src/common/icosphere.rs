//! Builds a sphere from evenly sized triangles.

use std::collections::HashMap;
use std::f32::consts::TAU;

use bevy::math::Vec3;

/// Returns the vertices and triangles of a unit sphere, made by subdividing an icosahedron `splits` times.
pub fn icosphere(splits: u32) -> (Vec<Vec3>, Vec<[u32; 3]>) {
    let mut points = vec![Vec3::Y, Vec3::NEG_Y];
    let mut triangles = Vec::new();
    for step in 0..10 {
        let (sin, cos) = (step as f32 * TAU / 10.0).sin_cos();
        let upper = step % 2 == 0;
        points.push(Vec3::new(cos, if upper { 0.5 } else { -0.5 }, -sin).normalize());
        let [a, b, c] = [0, 1, 2].map(|ahead| 2 + (step + ahead) % 10);
        triangles.extend(if upper { [[a, c, 0], [a, b, c]] } else { [[c, a, 1], [c, b, a]] });
    }
    for _ in 0..splits {
        let mut middles = HashMap::new();
        let mut middle = |a: u32, b: u32| {
            *middles.entry((a.min(b), a.max(b))).or_insert_with(|| {
                points.push((points[a as usize] + points[b as usize]).normalize());
                points.len() as u32 - 1
            })
        };
        let quarter = |[a, b, c]: [u32; 3]| {
            let (ab, bc, ca) = (middle(a, b), middle(b, c), middle(c, a));
            [[a, ab, ca], [b, bc, ab], [c, ca, bc], [ab, bc, ca]]
        };
        triangles = triangles.into_iter().flat_map(quarter).collect();
    }
    (points, triangles)
}
