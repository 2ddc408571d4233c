//! The meshes of the shapes, made when first needed.

use bevy::platform::collections::HashMap;
use bevy::prelude::*;

use crate::build::{Bounds, Detail, Shape, Solid};
use crate::render::{Lod, MeshBuilder};

/// The distance up to which a curved block uses each detail, in multiples of the block's size.
const REACHES: [(f32, Detail); 4] =
    [(16.0, Detail::Full), (45.0, Detail::Medium), (140.0, Detail::Coarse), (f32::MAX, Detail::Speck)];

#[derive(Resource, Default)]
pub struct ShapeMeshes(HashMap<(Shape, Detail, usize), Handle<Mesh>>);

impl ShapeMeshes {
    /// Returns a mesh with `copies` of the shape. Each vertex's paint holds the number of its copy.
    pub fn get(
        &mut self,
        shape: Shape,
        detail: Detail,
        copies: usize,
        meshes: &mut Assets<Mesh>,
    ) -> Handle<Mesh> {
        let make = || {
            let (solid, mut mesh) = (Solid::of(shape, detail), MeshBuilder::default());
            for copy in 0..copies as u32 {
                mesh.triangles(mesh.next_index(), &solid.triangles);
                for vertex in &solid.vertices {
                    mesh.vertex(vertex.position, vertex.normal, vertex.uv, copy << 2 | vertex.face as u32);
                }
            }
            meshes.add(mesh.build())
        };
        self.0.entry((shape, detail, copies)).or_insert_with(make).clone()
    }

    pub fn lod(
        &mut self,
        shape: Shape,
        copies: usize,
        size: f32,
        bounds: Bounds,
        meshes: &mut Assets<Mesh>,
    ) -> Lod {
        let levels =
            REACHES.map(|(reach, detail)| (reach * size, Some(self.get(shape, detail, copies, meshes))));
        Lod { bounds, meshes: levels.into() }
    }
}
