//! Stones, boards and tiles as plain meshes of only the faces that show.
//!
//! Most faces of a drawn building lie against its other blocks, and each would cost its vertices and its pixels.

use std::collections::BTreeMap;

use bevy::math::Affine3A;
use bevy::prelude::*;

use super::Class;
use super::class::bevel_of;
use super::mesher::{block_paint, unmirrored_scale};
use crate::build::laying::Land;
use crate::build::{Block, Bounds, BoxTree, Detail, Face, Pattern, Shape, Solid, Vertex};
use crate::island;
use crate::noise::chance;
use crate::render::MeshBuilder;
use crate::render::mesh::{LIT_AT, MAPPING};

/// Metres along the side of a cell whose faces are one mesh.
const CELL: f32 = 8.0;
/// A longer block would need too many vertices for its light.
const LONGEST: f32 = 16.0;
/// Metres between the vertices of a large face, where light may be found for each vertex.
const SPACING: f32 = 1.0;
/// Square metres. A larger face may show between the blocks on it, and is kept unless one block covers it.
const BACKING: f32 = 0.7;
/// Square metres. A face that shows less than this is a few pixels from far away.
const SLIGHT: f32 = 0.025;
/// Metres that a face must have clear before it to be drawn from near, and from far.
const CLEARANCES: [f32; 2] = [0.004, 0.035];

pub struct Baked {
    pub bounds: Bounds,
    /// From near to far.
    pub meshes: [Option<Mesh>; 3],
}

pub fn suits(block: &Block) -> bool {
    block.is_solid()
        && Class::of(block) == Class::Patterned
        && !block.shape().is_curved()
        && block.scale.abs().max_element() <= LONGEST
}

/// A block that may hide others' faces.
struct Cover {
    shape: Shape,
    bounds: Bounds,
    to_local: Affine3A,
}

impl Cover {
    fn contains(&self, point: Vec3) -> bool {
        self.bounds.contains(point) && self.shape.contains(self.to_local.transform_point3(point))
    }
}

fn frame(block: &Block) -> Affine3A {
    Affine3A::from_scale_rotation_translation(unmirrored_scale(block), block.rotation, block.position)
}

/// `others` hide faces too. They must all change together, as the blocks of one chunk do.
pub fn bake(blocks: &[&Block], others: &[&Block], land: Land) -> Vec<Baked> {
    let opaque = others.iter().filter(|block| Class::of(block) != Class::Clear && !block.shape().is_curved());
    let cover = |block: &&Block| Cover {
        shape: block.shape(),
        bounds: block.outer_bounds(),
        to_local: frame(block).inverse(),
    };
    let covers: Vec<_> = blocks.iter().chain(opaque).map(cover).collect();
    let tree = BoxTree::new(covers.iter().map(|cover| cover.bounds));
    let mut cells = BTreeMap::<_, Vec<_>>::new();
    for (index, block) in blocks.iter().enumerate() {
        let near =
            tree.touching(covers[index].bounds.grown(CLEARANCES[1])).filter(|&other| other as usize != index);
        // In a heap of thousands, a few more hidden faces are better than a long wait.
        let near: Vec<_> = near.take(64).map(|other| &covers[other as usize]).collect();
        let faces = cells.entry((block.position / CELL).floor().as_ivec3().to_array()).or_default();
        faces.extend(
            sides(block)
                .map(|side| (side.sight(&near, land), side))
                .filter(|(sight, _)| *sight != Sight::Hidden),
        );
    }
    let baked = cells.into_values().filter_map(|mut faces| {
        // What lies behind others comes last, so that its pixels are not shaded first.
        faces.sort_by_key(|(sight, _)| *sight);
        let mesh = |wanted: fn(Sight) -> bool| {
            mesh(faces.iter().filter(|(sight, _)| wanted(*sight)).map(|(_, side)| side))
        };
        let bounds = Bounds::enclosing(faces.iter().map(|(_, side)| side.block.outer_bounds()))?;
        Some(Baked {
            bounds,
            meshes: [
                mesh(|_| true),
                mesh(|sight| sight != Sight::FromNear),
                mesh(|sight| matches!(sight, Sight::Open | Sight::Backing)),
            ],
        })
    });
    baked.collect()
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Sight {
    Open,
    Slight,
    FromNear,
    Backing,
    Hidden,
}

/// One face of a block, as the points at uv (0, 0), (1, 0) and (0, 1).
struct Side<'a> {
    block: &'a Block,
    corners: &'static [Vertex],
    origin: Vec3,
    edges: [Vec3; 2],
    normal: Vec3,
}

fn sides(block: &Block) -> impl Iterator<Item = Side<'_>> {
    let (frame, vertices) = (frame(block), &Solid::of(block.shape(), Detail::Full).vertices);
    vertices.chunk_by(|a, b| a.normal == b.normal).map(move |corners| {
        let edges = [1, corners.len() - 1]
            .map(|end| frame.transform_vector3(corners[end].position - corners[0].position));
        Side {
            block,
            corners,
            origin: frame.transform_point3(corners[0].position),
            edges,
            normal: edges[0].cross(edges[1]).normalize_or(Vec3::Y),
        }
    })
}

impl Side<'_> {
    fn at(&self, uv: Vec2) -> Vec3 {
        self.origin + self.edges[0] * uv.x + self.edges[1] * uv.y
    }

    fn is_triangle(&self) -> bool {
        self.corners[0].face == Face::Triangle
    }

    fn lengths(&self) -> Vec2 {
        Vec2::from(self.edges.map(Vec3::length))
    }

    /// A uv, kept at least `margin` metres from the rim where the face is wide enough.
    fn inside(&self, uv: Vec2, margin: f32) -> Vec2 {
        let margin = (margin / self.lengths()).min(Vec2::splat(0.25));
        let uv = uv.clamp(margin, 1.0 - margin);
        if self.is_triangle() { uv / (uv.element_sum() + margin.max_element()).max(1.0) } else { uv }
    }

    fn sight(&self, near: &[&Cover], land: Land) -> Sight {
        // Far land is drawn a little lower than it is.
        let is_buried = |point: Vec3| {
            land == Land::Island
                && point.y < land.height(point.xz()) - 0.3 * island::distance_from_ground(point.xz()).min(3.0)
        };
        let is_clear = |point: Vec3| !near.iter().any(|cover| cover.contains(point)) && !is_buried(point);
        let samples = |margin: f32, clearance: f32| {
            let grid = (0..9_u8).map(|index| Vec2::new((index % 3).into(), (index / 3).into()) / 2.0);
            grid.map(move |uv| self.at(self.inside(uv, margin)) + self.normal * clearance)
        };
        let clear_from_far = samples(CLEARANCES[1], CLEARANCES[1]).filter(|&point| is_clear(point)).count();
        if self.lengths().element_product() > BACKING {
            let rim = || samples(0.003, CLEARANCES[0]);
            let is_hidden =
                near.iter().any(|cover| rim().all(|point| cover.contains(point))) || rim().all(is_buried);
            [Sight::Backing, Sight::Open, Sight::Hidden]
                [if is_hidden { 2 } else { usize::from(clear_from_far > 4) }]
        } else if clear_from_far > 0 {
            let is_slight = self.lengths().element_product() * (clear_from_far as f32) < 9.0 * SLIGHT
                || self.lengths().min_element() < 0.045;
            if is_slight { Sight::Slight } else { Sight::Open }
        } else if samples(0.008, CLEARANCES[0]).any(is_clear) || self.lengths().max_element() > 1.5 {
            Sight::FromNear
        } else {
            Sight::Hidden
        }
    }

    /// Where its pattern is read, as `pattern_uv` in `placement.wgsl` finds it for other blocks.
    fn pattern_uv(&self, point: Vec3, variation: f32) -> Vec2 {
        let axes = |normal: Vec3| {
            let level = Vec3::new(normal.z + f32::from(normal.y.abs() >= 0.999), 0.0, -normal.x).normalize();
            [level, normal.cross(level)]
        };
        let (block, pattern) =
            (self.block, self.block.material().finish().pattern.unwrap_or(Pattern::Chiselled));
        if bevel_of(pattern) == 0.0 {
            return Vec2::from(axes(self.normal).map(|axis| axis.dot(point))) / pattern.metres();
        }
        let (back, size) = (block.rotation.inverse(), block.scale.abs());
        let axes = axes(back * self.normal);
        let extent = Vec2::from(axes.map(|axis| axis.abs().dot(size)));
        let uv = Vec2::from(axes.map(|axis| axis.dot(back * (point - block.position)))) + extent / 2.0;
        let uv = if pattern == Pattern::Planks && extent.y > extent.x * 1.01 { uv.yx() } else { uv };
        uv / pattern.metres() + (variation * Vec2::new(7.1, 23.1)).floor() * Vec2::new(0.125, 0.5)
    }
}

fn mesh<'a>(sides: impl Iterator<Item = &'a Side<'a>>) -> Option<Mesh> {
    let (mut mesh, mut mappings, mut lit_at) = (MeshBuilder::default(), Vec::new(), Vec::new());
    for side in sides {
        let (paint, id) =
            (block_paint(side.block), chance(0, (side.block.position * 16.0).round().as_ivec3().to_array()));
        let variation = (paint >> 31 << 2 | paint >> 15 & 2 | paint & 1) as f32 / 7.0;
        let steps = (side.lengths() / SPACING).round().max(Vec2::ONE).as_uvec2();
        let steps = if side.is_triangle() { UVec2::splat(steps.max_element()) } else { steps };
        let is_inside = |x: u32, y: u32| !side.is_triangle() || x + y <= steps.x;
        let mut rows = Vec::with_capacity(steps.y as usize + 1);
        for y in 0..=steps.y {
            rows.push(mesh.next_index());
            for uv in (0..=steps.x)
                .filter(|&x| is_inside(x, y))
                .map(|x| UVec2::new(x, y).as_vec2() / steps.as_vec2())
            {
                mesh.vertex(side.at(uv), side.normal, uv, paint);
                mappings.push(
                    side.pattern_uv(side.at(uv), variation)
                        .extend(side.corners[0].face as u8 as f32)
                        .extend(id),
                );
                // A wall's rim is often inside the floor or the next wall, where there is no light.
                lit_at.push(side.at(side.inside(uv, 0.2)));
            }
        }
        for (x, y) in
            (0..steps.y).flat_map(|y| (0..steps.x).map(move |x| (x, y))).filter(|&(x, y)| is_inside(x + 1, y))
        {
            let (low, high) = (rows[y as usize] + x, rows[y as usize + 1] + x);
            mesh.triangles(
                0,
                &[[low, low + 1, high], [low + 1, high + 1, high]]
                    [..1 + usize::from(is_inside(x + 1, y + 1))],
            );
        }
    }
    (!mesh.is_empty()).then(|| {
        mesh.build().with_inserted_attribute(MAPPING, mappings).with_inserted_attribute(LIT_AT, lit_at)
    })
}
