//! Turns blocks into what the GPU draws. Plain functions, so they can run on any thread.

use std::collections::BTreeMap;

use bevy::prelude::*;

use super::baking::{self, Baked};
use super::class::Class;
use super::instance::{Instance, block_paint, unmirrored_scale};
use super::slabs::{Sides, Slabs};
use crate::build::land::Land;
use crate::build::{Block, Bounds, Detail, NEIGHBOURS, Shape, Solid};
use crate::render::{FacedMesh, MeshBuilder};

/// Blocks of one shape and class that are drawn together.
pub struct Batch {
    pub shape: Shape,
    pub class: Class,
    /// The index of its first instance in [`Drawing::instances`].
    pub first: u32,
    pub copies: usize,
    pub bounds: Bounds,
    pub largest_scale: f32,
}

#[derive(Default)]
pub struct Drawing {
    /// The uncovered sides of all grid cubes.
    pub merged: Vec<(Class, FacedMesh, Bounds)>,
    /// The sides of the polished grid cubes, merged into rectangles for drawing from far away.
    pub slabs: Option<Slabs>,
    pub instances: Vec<Instance>,
    pub batches: Vec<Batch>,
    pub baked: Vec<Baked>,
    /// Whether some of the batches could have been baked.
    pub is_rough: bool,
    /// Lamps and models, which need entities of their own.
    pub fitted: Vec<Block>,
}

/// The numbers of copies that batch meshes are made with.
const BATCH_SIZES: [usize; 14] = [1, 2, 4, 8, 12, 16, 24, 32, 48, 64, 96, 128, 192, 256];

/// The options for meshing a chunk's blocks, which never move and so can be merged further.
#[derive(Clone, Copy)]
pub struct InChunk<'a> {
    /// The land that the blocks stand on, or `None` to skip baking.
    pub baked_on: Option<&'a Land>,
    pub is_for_software: bool,
}

/// `filling` gives the class of the grid cube in a cell, which may hide its neighbours' sides.
pub fn draw<'a>(
    blocks: impl Iterator<Item = &'a Block>,
    filling: impl Fn(IVec3) -> Option<Class>,
    chunk: Option<InChunk>,
) -> Drawing {
    let mut drawing = Drawing::default();
    let mut merged = BTreeMap::new();
    let mut loose = Vec::new();
    let cube = Solid::of(Shape::Cube, Detail::Full);
    for block in blocks {
        let Some(cell) = block.cell() else {
            if block.is_solid() {
                loose.push(block)
            } else {
                drawing.fitted.push(block.clone())
            }
            continue;
        };
        let class = Class::of(block);
        for (side, corners) in cube.vertices.chunks(4).enumerate() {
            if filling(cell + NEIGHBOURS[side]).is_some_and(|other| other.hides(class)) {
                continue;
            }
            let paint = block_paint(block);
            let (mesh, sides, bounds) = merged
                .entry(class)
                .or_insert_with(|| (MeshBuilder::default(), Sides::default(), block.outer_bounds()));
            if chunk.is_some() && class != Class::Clear {
                sides.add(side, cell, paint);
            }
            let quad = [0, 1, 2, 3].map(|index| {
                let corner = corners[index];
                mesh.vertex(block.position + corner.position, corner.normal, corner.uv, paint)
            });
            mesh.quad(quad);
            *bounds = bounds.union(block.outer_bounds());
        }
    }
    for (class, (mesh, sides, bounds)) in merged {
        let (occluders, slabs) = sides.merge();
        drawing.merged.push((class, FacedMesh::new(mesh, occluders), bounds));
        if class == Class::Polished {
            drawing.slabs = slabs;
        }
    }

    let bakeable = baking::take_suited(&mut loose, chunk.is_some_and(|chunk| chunk.is_for_software));
    match chunk.and_then(|chunk| chunk.baked_on) {
        Some(land) if !bakeable.is_empty() => drawing.baked = baking::bake(&bakeable, &loose, land),
        _ => {
            drawing.is_rough = !bakeable.is_empty();
            loose.extend(bakeable);
        }
    }

    // Neighbours share a batch, so that it can be culled and drawn coarsely as one.
    let sort = |block: &Block| (Class::of(block), block.shape());
    loose.sort_by_cached_key(|block| (sort(block), (block.position / 8.0).floor().as_ivec3().to_array()));
    for same in loose.chunk_by(|a, b| sort(a) == sort(b)) {
        // Patterned cubes get larger batches: they are cheap to draw even when hidden, and a drawn house has hundreds.
        let most = if sort(same[0]) == (Class::Patterned, Shape::Cube) { 256 } else { 64 };
        same.chunks(most).for_each(|blocks| drawing.add_batch(blocks));
    }
    drawing
}

impl Drawing {
    fn add_batch(&mut self, blocks: &[&Block]) {
        let Some(bounds) = Bounds::enclosing(blocks.iter().map(|block| block.outer_bounds())) else { return };
        let copies = BATCH_SIZES[BATCH_SIZES.partition_point(|&size| size < blocks.len())];
        let first = self.instances.len();
        self.instances.extend(blocks.iter().map(|block| Instance {
            rotation: block.rotation.into(),
            position: block.position,
            paint: block_paint(block),
            scale: unmirrored_scale(block),
            arrival: 0.0,
        }));
        self.instances.resize(first + copies, Instance::UNUSED);
        let largest_scale = blocks.iter().map(|block| block.scale.abs().max_element()).fold(0.0, f32::max);
        self.batches.push(Batch {
            shape: blocks[0].shape(),
            class: Class::of(blocks[0]),
            first: first as u32,
            copies,
            bounds,
            largest_scale,
        });
    }
}
