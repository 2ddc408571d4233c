//! Builds plant meshes from a few basic forms, and writes them as OBJ.

use std::collections::BTreeMap;
use std::fmt::Write;

use bevy::prelude::*;

use super::PlantPart;
use crate::common::noise::around;

#[derive(Default)]
pub struct PlantMesh {
    /// The position, normal and texture coordinates of each vertex.
    pub vertices: Vec<(Vec3, Vec3, Vec2)>,
    pub triangles: BTreeMap<PlantPart, Vec<[u32; 3]>>,
}

impl PlantMesh {
    pub fn add(
        &mut self,
        part: PlantPart,
        vertices: impl IntoIterator<Item = (Vec3, Vec3, Vec2)>,
        triangles: &[[u32; 3]],
    ) {
        let first = self.vertices.len() as u32;
        self.vertices.extend(vertices);
        let shifted = triangles.iter().map(|triangle| triangle.map(|index| first + index));
        self.triangles.entry(part).or_default().extend(shifted);
    }

    /// Adds a tube of `rings` rings with `sides` sides. `vertex` is given the ring's index and the fraction of a turn.
    pub fn add_rings(
        &mut self,
        part: PlantPart,
        rings: usize,
        sides: u32,
        vertex: impl Fn(usize, f32) -> (Vec3, Vec3, Vec2),
    ) {
        let stride = sides + 1;
        let vertices = (0..rings as u32 * stride)
            .map(|index| vertex((index / stride) as usize, (index % stride) as f32 / sides as f32));
        let corners = (0..(rings as u32 - 1) * stride).filter(|index| index % stride < sides);
        let triangles: Vec<_> =
            corners.flat_map(|a| [[a, a + 1, a + stride + 1], [a, a + stride + 1, a + stride]]).collect();
        self.add(part, vertices, &triangles);
    }

    /// Adds a trunk or a branch along a path of points, each with a radius.
    pub fn add_limb(&mut self, path: &[(Vec3, f32)], sides: u32) {
        self.add_rings(PlantPart::Bark, path.len(), sides, |ring, turn| {
            let (centre, radius) = path[ring];
            let along = (path[(ring + 1).min(path.len() - 1)].0 - path[ring.saturating_sub(1)].0).normalize();
            let outward = Quat::from_rotation_arc(Vec3::Y, along) * around(turn);
            (centre + outward * radius, outward, Vec2::new(turn, centre.distance(path[0].0) / 1.8))
        });
    }

    pub fn to_obj(&self) -> String {
        let mut text = String::from("# Made by `sunset-blocks bake`.\nmtllib flora.mtl\n");
        for (position, normal, uv) in &self.vertices {
            _ = writeln!(text, "v {:.3} {:.3} {:.3}", position.x, position.y, position.z);
            _ = writeln!(text, "vn {:.2} {:.2} {:.2}", normal.x, normal.y, normal.z);
            _ = writeln!(text, "vt {:.2} {:.2}", uv.x, 1.0 - uv.y);
        }
        for (part, triangles) in &self.triangles {
            _ = writeln!(text, "o {part}\nusemtl {part}");
            for [a, b, c] in triangles.iter().map(|triangle| triangle.map(|index| index + 1)) {
                _ = writeln!(text, "f {a}/{a}/{a} {b}/{b}/{b} {c}/{c}/{c}");
            }
        }
        text
    }
}
