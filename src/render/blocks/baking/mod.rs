//! Bakes stones, boards and tiles into plain meshes that have only their visible faces.
//!
//! Most faces of a drawn building lie against its other blocks, and would cost vertices and pixels for nothing.

mod curves;
mod mesh;
mod occluder;

use std::collections::BTreeMap;

use bevy::math::Affine3A;
use bevy::prelude::*;

use super::Class;
use super::instance::unmirrored_scale;
use crate::build::land::{self, Land};
use crate::build::{Block, Bounds, BoxTree, Detail, Face, Shape, Solid, Vertex};
use crate::render::FacedMesh;
use mesh::{BakedMesh, Corner, LIGHT_INSET, SPACING, SharedAttributes};
use occluder::BACKING;
use occluder::CLEARANCES;
use occluder::Occluder;

/// The side of a cell, in metres. The blocks in one cell are baked into one mesh.
const CELL: f32 = 8.0;
/// The longest block that is baked, in metres. A longer one would need too many vertices for its lighting.
const LONGEST: f32 = 16.0;
/// If a chunk's curved blocks would bake to more vertices than this, they stay instanced, which takes far less memory.
const MOST_CURVED_VERTICES: usize = 30_000;
/// A face that shows fewer square metres than this is left out at the farthest level of detail.
const SLIGHT: f32 = 0.025;
/// A face is used for occlusion culling if its area in square metres and its width in metres both exceed this.
const OCCLUDER: f32 = 0.12;

pub struct Baked {
    pub bounds: Bounds,
    /// The mesh of each level of detail, from near to far.
    pub meshes: [Option<FacedMesh>; 3],
}

/// Removes and returns the blocks that can be baked. Curved ones are taken only if `curves` is set, since a GPU draws
/// them faster as instances.
pub fn take_suited<'a>(blocks: &mut Vec<&'a Block>, curves: bool) -> Vec<&'a Block> {
    let suits =
        |block: &Block| Class::of(block) == Class::Patterned && block.scale.abs().max_element() <= LONGEST;
    let curved = blocks.iter().filter(|block| suits(block) && block.shape().is_curved());
    let curves = curves && curved.map(|block| curves::vertices(block)).sum::<usize>() <= MOST_CURVED_VERTICES;
    blocks.extract_if(.., |block| suits(block) && (curves || !block.shape().is_curved())).collect()
}

fn frame(block: &Block) -> Affine3A {
    Affine3A::from_scale_rotation_translation(unmirrored_scale(block), block.rotation, block.position)
}

/// Bakes `blocks`, whose faces may also be hidden by `others`. Both lists must change together, as one chunk's do.
pub fn bake(blocks: &[&Block], others: &[&Block], land: &Land) -> Vec<Baked> {
    let opaque = others.iter().filter(|block| Class::of(block) != Class::Clear);
    let occluder = |block: &&Block| Occluder {
        shape: block.shape(),
        bounds: block.outer_bounds(),
        to_local: (frame(block) * Affine3A::from_scale(drawn_share(block.shape()))).inverse(),
    };
    let occluders: Vec<_> = blocks.iter().chain(opaque).map(occluder).collect();
    let tree = BoxTree::new(occluders.iter().map(|occluder| occluder.bounds));
    let mut cells = BTreeMap::<_, Cell>::new();
    for (index, &block) in blocks.iter().enumerate() {
        let near = tree
            .touching(occluders[index].bounds.grown(CLEARANCES[1]))
            .filter(|&other| other as usize != index);
        // The limit keeps baking fast in a heap of thousands, at the cost of drawing a few hidden faces.
        let near: Vec<_> = near.take(64).map(|other| &occluders[other as usize]).collect();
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

/// Returns the scale at which a shape lies inside its mesh. A curved shape's flat facets cut inside its true surface.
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
    /// The curved blocks, each with the occluders that touch it.
    curved: Vec<(&'a Block, Vec<&'a Occluder>)>,
}

impl Cell<'_> {
    fn bake(mut self) -> Option<Baked> {
        // Faces that lie behind others come last, so that the depth test spares their pixels.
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

/// One face of a block. `origin` is at uv (0, 0), and `edges` lead from there to (1, 0) and (0, 1).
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

    /// Moves a uv to at least `margin` metres from the rim, where the face is wide enough.
    fn inside(&self, uv: Vec2, margin: f32) -> Vec2 {
        let margin = (margin / self.lengths()).min(Vec2::splat(0.25));
        let uv = uv.clamp(margin, 1.0 - margin);
        if self.is_triangle() { uv / (uv.element_sum() + margin.max_element()).max(1.0) } else { uv }
    }

    fn sight(&self, near: &[&Occluder], land: &Land) -> Sight {
        // Any land but the level lawn may be drawn a little lower than it is.
        let is_buried = |point: Vec3| {
            land.is_island()
                && point.y
                    < land.height(point.xz())
                        - 0.3
                            * (land::distance_from_lawn(point.xz()) + land.height(point.xz()).abs()).min(3.0)
        };
        let is_clear =
            |point: Vec3| !near.iter().any(|occluder| occluder.contains(point)) && !is_buried(point);
        let samples = |margin: f32, clearance: f32| {
            let grid = (0..9_u8).map(|index| Vec2::new((index % 3).into(), (index / 3).into()) / 2.0);
            grid.map(move |uv| self.at(self.inside(uv, margin)) + self.normal * clearance)
        };
        let clear_from_far = samples(CLEARANCES[1], CLEARANCES[1]).filter(|&point| is_clear(point)).count();
        if self.lengths().element_product() > BACKING {
            let rim = || samples(0.003, CLEARANCES[0]);
            let is_hidden = near.iter().any(|occluder| rim().all(|point| occluder.contains(point)))
                || rim().all(is_buried);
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
        let (shared, lengths) = (SharedAttributes::of(self.block), self.lengths());
        if lengths.element_product() > OCCLUDER && lengths.min_element() > OCCLUDER {
            let triangles = [[Vec2::ZERO, Vec2::X, Vec2::Y], [Vec2::X, Vec2::ONE, Vec2::Y]];
            let triangles = triangles.map(|triangle| triangle.map(|uv| self.at(uv)));
            mesh.occluders.extend(&triangles[..if self.is_triangle() { 1 } else { 2 }]);
        }
        let steps = (lengths / SPACING).round().max(Vec2::ONE).as_uvec2();
        let steps = if self.is_triangle() { UVec2::splat(steps.max_element()) } else { steps };
        mesh.grid(&shared, steps, self.is_triangle(), |uv| Corner {
            position: self.at(uv),
            normal: self.normal,
            uv,
            face: self.corners[0].face,
            pattern_uv: shared.flat_uv(self.at(uv), self.normal),
            lit_at: self.at(self.inside(uv, LIGHT_INSET)),
            edges: (self.edges[0], lengths.y),
        });
    }
}
