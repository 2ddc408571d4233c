//! Stones, boards and tiles as plain meshes of only the faces that show.
//!
//! Most faces of a drawn building lie against its other blocks, and each would cost its vertices and its pixels.

mod curves;
mod mesh;

use std::collections::BTreeMap;

use bevy::math::Affine3A;
use bevy::prelude::*;

use super::Class;
use super::mesher::unmirrored_scale;
use crate::build::laying::Land;
use crate::build::{Block, Bounds, BoxTree, Detail, Face, Shape, Solid, Vertex};
use crate::island;
use crate::render::FacedMesh;
use mesh::{BakedMesh, Coat, Corner, LIGHT_INSET, SPACING};

/// Metres along the side of a cell whose faces are one mesh.
const CELL: f32 = 8.0;
/// A longer block would need too many vertices for its light.
const LONGEST: f32 = 16.0;
/// With more than this, the curved blocks of a chunk stay copies of one mesh, which take far less memory.
const MOST_CURVED_VERTICES: usize = 30_000;
/// Square metres. A larger face may show between the blocks on it, and is kept unless one block covers it.
const BACKING: f32 = 0.7;
/// Square metres. A face that shows less than this is a few pixels from far away.
const SLIGHT: f32 = 0.025;
/// A face of more square metres than this, and as many metres wide, is worth testing others against.
const OCCLUDER: f32 = 0.12;
/// Metres that a face must have clear before it to be drawn from near, and from far.
const CLEARANCES: [f32; 2] = [0.004, 0.035];

pub struct Baked {
    pub bounds: Bounds,
    /// From near to far.
    pub meshes: [Option<FacedMesh>; 3],
}

/// Takes out the blocks that can be baked. A GPU draws `curves` better as copies of one mesh.
pub fn take_suited<'a>(blocks: &mut Vec<&'a Block>, curves: bool) -> Vec<&'a Block> {
    let suits =
        |block: &Block| Class::of(block) == Class::Patterned && block.scale.abs().max_element() <= LONGEST;
    let curved = blocks.iter().filter(|block| suits(block) && block.shape().is_curved());
    let curves = curves && curved.map(|block| curves::vertices(block)).sum::<usize>() <= MOST_CURVED_VERTICES;
    blocks.extract_if(.., |block| suits(block) && (curves || !block.shape().is_curved())).collect()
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
    let opaque = others.iter().filter(|block| Class::of(block) != Class::Clear);
    let cover = |block: &&Block| Cover {
        shape: block.shape(),
        bounds: block.outer_bounds(),
        to_local: (frame(block) * Affine3A::from_scale(drawn_share(block.shape()))).inverse(),
    };
    let covers: Vec<_> = blocks.iter().chain(opaque).map(cover).collect();
    let tree = BoxTree::new(covers.iter().map(|cover| cover.bounds));
    let mut cells = BTreeMap::<_, Cell>::new();
    for (index, &block) in blocks.iter().enumerate() {
        let near =
            tree.touching(covers[index].bounds.grown(CLEARANCES[1])).filter(|&other| other as usize != index);
        // In a heap of thousands, a few more hidden faces are better than a long wait.
        let near: Vec<_> = near.take(64).map(|other| &covers[other as usize]).collect();
        let cell = cells.entry((block.position / CELL).floor().as_ivec3().to_array()).or_default();
        if block.shape().is_curved() {
            cell.curved.push((block, near));
        } else {
            let sights = sides(block).map(|side| (side.sight(&near, land), side));
            cell.flat.extend(sights.filter(|(sight, _)| *sight != Sight::Hidden));
        }
    }
    cells.into_values().filter_map(Cell::bake).collect()
}

/// A curved block is drawn with flat sides, which lie inside it.
fn drawn_share(shape: Shape) -> Vec3 {
    match shape {
        Shape::Cylinder => Vec3::new(0.8, 1.0, 0.8),
        _ if shape.is_curved() => Vec3::splat(0.7),
        _ => Vec3::ONE,
    }
}

#[derive(Default)]
struct Cell<'a> {
    flat: Vec<(Sight, Side<'a>)>,
    /// With the blocks that touch each.
    curved: Vec<(&'a Block, Vec<&'a Cover>)>,
}

impl Cell<'_> {
    fn bake(mut self) -> Option<Baked> {
        // What lies behind others comes last, so that its pixels are not shaded first.
        self.flat.sort_by_key(|(sight, _)| *sight);
        let blocks =
            self.flat.iter().map(|(_, side)| side.block).chain(self.curved.iter().map(|(block, _)| *block));
        let bounds = Bounds::enclosing(blocks.map(Block::outer_bounds))?;
        let meshes = std::array::from_fn(|level| {
            let mut mesh = BakedMesh::default();
            let left_out = &[Sight::FromNear, Sight::Slight][..level];
            self.flat
                .iter()
                .filter(|(sight, _)| !left_out.contains(sight))
                .for_each(|(_, side)| side.add_to(&mut mesh));
            for (block, near) in &self.curved {
                curves::add(&mut mesh, block, level, near);
            }
            mesh.build()
        });
        Some(Baked { bounds, meshes })
    }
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

    fn add_to(&self, mesh: &mut BakedMesh) {
        let (coat, lengths) = (Coat::of(self.block), self.lengths());
        if lengths.element_product() > OCCLUDER && lengths.min_element() > OCCLUDER {
            let triangles = [[Vec2::ZERO, Vec2::X, Vec2::Y], [Vec2::X, Vec2::ONE, Vec2::Y]];
            let triangles = triangles.map(|triangle| triangle.map(|uv| self.at(uv)));
            mesh.occluders.extend(&triangles[..if self.is_triangle() { 1 } else { 2 }]);
        }
        let steps = (lengths / SPACING).round().max(Vec2::ONE).as_uvec2();
        let steps = if self.is_triangle() { UVec2::splat(steps.max_element()) } else { steps };
        mesh.grid(&coat, steps, self.is_triangle(), |uv| Corner {
            position: self.at(uv),
            normal: self.normal,
            uv,
            face: self.corners[0].face,
            pattern_uv: coat.flat_uv(self.at(uv), self.normal),
            lit_at: self.at(self.inside(uv, LIGHT_INSET)),
            edges: (self.edges[0], lengths.y),
        });
    }
}
