//! The mesh of baked blocks. Its vertices store values that the shader has to compute for other blocks.

use bevy::prelude::*;

use crate::build::{Block, Face, Pattern};
use crate::common::noise::chance;
use crate::render::blocks::class::bevel_of;
use crate::render::blocks::instance::block_paint;
use crate::render::mesh::{EDGES, LIT_AT, MAPPING};
use crate::render::{FacedMesh, MeshBuilder};

/// The distance between the vertices of a large face, in metres, for lighting that is computed per vertex.
pub const SPACING: f32 = 1.0;
/// Light is sampled this many metres in from a face's rim, which often lies in the dark inside a floor or another wall.
pub const LIGHT_INSET: f32 = 0.2;

/// A vertex in world space.
pub struct Corner {
    pub position: Vec3,
    pub normal: Vec3,
    pub uv: Vec2,
    pub face: Face,
    pub pattern_uv: Vec2,
    pub lit_at: Vec3,
    /// The vector across the face from u = 0 to u = 1, and the face's length along v.
    pub edges: (Vec3, f32),
}

/// What all vertices of a block share.
pub struct SharedAttributes<'a> {
    pub block: &'a Block,
    paint: u32,
    id: f32,
    pattern: Pattern,
}

impl<'a> SharedAttributes<'a> {
    pub fn of(block: &'a Block) -> Self {
        Self {
            block,
            paint: block_paint(block),
            id: chance(0, (block.position * 16.0).round().as_ivec3().to_array()),
            pattern: block.material().finish().pattern.unwrap_or(Pattern::Chiselled),
        }
    }

    /// Returns the pattern's uv at a point on a flat face. It matches `pattern_uv` in `placement.wgsl`.
    pub fn flat_uv(&self, point: Vec3, normal: Vec3) -> Vec2 {
        let axes = |normal: Vec3| {
            let level = Vec3::new(normal.z + f32::from(normal.y.abs() >= 0.999), 0.0, -normal.x).normalize();
            [level, normal.cross(level)]
        };
        if bevel_of(self.pattern) == 0.0 {
            return Vec2::from(axes(normal).map(|axis| axis.dot(point))) / self.pattern.metres();
        }
        let (back, size) = (self.block.rotation.inverse(), self.block.scale.abs());
        let axes = axes(back * normal);
        let extent = Vec2::from(axes.map(|axis| axis.abs().dot(size)));
        let local = back * (point - self.block.position);
        self.own_uv(Vec2::from(axes.map(|axis| axis.dot(local))) + extent / 2.0, extent)
    }

    /// Converts a position in metres on a face of size `extent` to the pattern's uv, with an offset for each block.
    pub fn own_uv(&self, metres: Vec2, extent: Vec2) -> Vec2 {
        let variation = (self.paint >> 31 << 2 | self.paint >> 15 & 2 | self.paint & 1) as f32 / 7.0;
        let is_turned = self.pattern == Pattern::Planks && extent.y > extent.x * 1.01;
        (if is_turned { metres.yx() } else { metres }) / self.pattern.metres()
            + (variation * Vec2::new(7.1, 23.1)).floor() * Vec2::new(0.125, 0.5)
    }
}

#[derive(Default)]
pub struct BakedMesh {
    pub mesh: MeshBuilder,
    pub occluders: Vec<[Vec3; 3]>,
    mappings: Vec<Vec4>,
    lit_at: Vec<Vec3>,
    edges: Vec<Vec4>,
}

impl BakedMesh {
    pub fn vertex(&mut self, shared: &SharedAttributes, corner: Corner) {
        self.mesh.vertex(corner.position, corner.normal, corner.uv, shared.paint);
        self.mappings.push(corner.pattern_uv.extend(corner.face as u8 as f32).extend(shared.id));
        self.lit_at.push(corner.lit_at);
        self.edges.push(corner.edges.0.extend(corner.edges.1));
    }

    /// Adds a grid of vertices. `corner` gets coordinates from 0 to 1; for a triangle, only those whose sum is at most
    /// 1.
    pub fn grid(
        &mut self,
        shared: &SharedAttributes,
        steps: UVec2,
        is_triangle: bool,
        corner: impl Fn(Vec2) -> Corner,
    ) {
        let is_inside = |x: u32, y: u32| !is_triangle || x + y <= steps.x;
        let mut rows = Vec::with_capacity(steps.y as usize + 1);
        for y in 0..=steps.y {
            rows.push(self.mesh.next_index());
            for x in (0..=steps.x).filter(|&x| is_inside(x, y)) {
                self.vertex(shared, corner(UVec2::new(x, y).as_vec2() / steps.as_vec2()));
            }
        }
        for (x, y) in
            (0..steps.y).flat_map(|y| (0..steps.x).map(move |x| (x, y))).filter(|&(x, y)| is_inside(x + 1, y))
        {
            let (low, high) = (rows[y as usize] + x, rows[y as usize + 1] + x);
            let triangles = [[low, low + 1, high], [low + 1, high + 1, high]];
            self.mesh.triangles(0, &triangles[..1 + usize::from(is_inside(x + 1, y + 1))]);
        }
    }

    pub fn build(self) -> Option<FacedMesh> {
        let mut faced = (!self.mesh.is_empty()).then(|| FacedMesh::new(self.mesh, self.occluders))?;
        faced.mesh.insert_attribute(MAPPING, self.mappings);
        faced.mesh.insert_attribute(LIT_AT, self.lit_at);
        faced.mesh.insert_attribute(EDGES, self.edges);
        Some(faced)
    }
}
