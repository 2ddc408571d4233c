//! Merges distant grid cubes into a few large rectangles, called slabs, whose shader looks up each pixel's cube.
//!
//! A triangle of a few pixels costs as much to shade as one of sixteen, so a distant pile of single faces is many times
//! slower than the same pile in slabs.

use std::collections::BTreeMap;

use bevy::prelude::*;

use crate::build::NEIGHBOURS;
use crate::render::{FacedMesh, MeshBuilder};

/// Slabs meet at T-junctions, where rounding would open pinholes without this overlap.
const OVERLAP: f32 = 0.002;

pub struct Slabs {
    pub mesh: FacedMesh,
    /// The paint of each cube face, slab by slab and row by row.
    pub paints: Vec<u32>,
}

/// The visible sides of one chunk's cubes, by side, layer, row and column.
#[derive(Default)]
pub struct Sides(BTreeMap<[i32; 4], u32>);

/// Returns a side's normal, and the directions of its u and v.
fn axes(side: usize) -> [IVec3; 3] {
    let normal = NEIGHBOURS[side];
    [normal, normal.yzx(), normal.cross(normal.yzx())]
}

impl Sides {
    pub fn add(&mut self, side: usize, cell: IVec3, paint: u32) {
        let [normal, across, up] = axes(side);
        self.0.insert([side as i32, cell.dot(normal), cell.dot(up), cell.dot(across)], paint);
    }

    /// Merges the sides into rectangles. Returns their exact triangles for occlusion culling, and the slabs if there
    /// are more than 32 sides and merging at least halves the triangles.
    pub fn merge(mut self) -> (Vec<[Vec3; 3]>, Option<Slabs>) {
        let (mut mesh, mut paints, faces) = (MeshBuilder::default(), Vec::new(), self.0.len());
        let mut triangles = Vec::new();
        while let Some((&[side, layer, row, column], _)) = self.0.first_key_value() {
            let key = |x: i32, y: i32| [side, layer, row + y, column + x];
            let width = (0..).take_while(|&x| self.0.contains_key(&key(x, 0))).count() as i32;
            let height =
                (0..).take_while(|&y| (0..width).all(|x| self.0.contains_key(&key(x, y)))).count() as i32;
            let packed = paints.len() as u32 | (width as u32) << 16 | (height as u32) << 24;
            paints.extend(
                (0..width * height).filter_map(|index| self.0.remove(&key(index % width, index / width))),
            );

            let [normal, across, up] = axes(side as usize).map(|axis| axis.as_vec3());
            let origin = normal * (layer as f32 + 0.5)
                + across * (column as f32 - 0.5)
                + up * (row as f32 - 0.5)
                + 0.5;
            let (corners, size) =
                ([Vec2::ZERO, Vec2::X, Vec2::ONE, Vec2::Y], IVec2::new(width, height).as_vec2());
            let at = |uv: Vec2| origin + across * uv.x + up * uv.y;
            let quad = corners.map(|corner| {
                let uv = corner * (size + 2.0 * OVERLAP) - OVERLAP;
                mesh.vertex(at(uv), normal, uv, packed)
            });
            mesh.quad(quad);
            let [a, b, c, d] = corners.map(|corner| at(corner * size));
            triangles.extend([[a, b, c], [a, c, d]]);
        }
        let slabs = (faces > 32 && mesh.next_index() as usize <= 2 * faces)
            .then(|| Slabs { mesh: FacedMesh::new(mesh, triangles.iter().copied()), paints });
        (triangles, slabs)
    }
}
