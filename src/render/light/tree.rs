//! A bounding volume hierarchy of casters, so that a ray is tested against only a few of them.

use bevy::math::{Mat4, Vec3};
use obvhs::aabb::Aabb;
use obvhs::ploc::{PlocBuilder, PlocSearchDistance, SortPrecision};

use super::caster::Caster;
use crate::build::Bounds;

pub const MAX_CASTERS: usize = 32_768;
/// A caster takes four rows, and has at most two nodes of two rows each.
pub const MAX_TREE_ROWS: usize = 8 * MAX_CASTERS;

/// One element of the buffer that `trace.wgsl` reads.
pub type Row = [u32; 4];

struct Node {
    bounds: Bounds,
    /// The first node that is not under this one.
    skip: usize,
    caster: Option<usize>,
}

/// Each node is followed by those under it, so a shader can walk the tree without a stack.
pub struct Tree {
    nodes: Vec<Node>,
    casters: Vec<Caster>,
}

impl Tree {
    pub fn new(casters: Vec<Caster>) -> Self {
        enum Visit {
            Enter(usize),
            Leave(usize),
        }
        let mut nodes: Vec<Node> = Vec::with_capacity(2 * casters.len());
        if casters.is_empty() {
            return Self { nodes, casters };
        }
        let boxes: Vec<_> = casters
            .iter()
            .map(|caster| Aabb::new(caster.bounds.min.into(), caster.bounds.max.into()))
            .collect();
        // The crate's `build_bvh2` would do the same, but it reads a clock that a browser does not have.
        let built = PlocBuilder::with_capacity(boxes.len()).build(
            PlocSearchDistance::Minimum,
            &boxes,
            (0..boxes.len() as u32).collect(),
            SortPrecision::U64,
            0,
        );
        let mut visits = vec![Visit::Enter(0)];
        while let Some(visit) = visits.pop() {
            match visit {
                Visit::Leave(index) => nodes[index].skip = nodes.len(),
                Visit::Enter(index) => {
                    let (node, first) = (&built.nodes[index], built.nodes[index].first_index as usize);
                    visits.push(Visit::Leave(nodes.len()));
                    let caster = node.is_leaf().then(|| built.primitive_indices[first] as usize);
                    if caster.is_none() {
                        visits.extend([Visit::Enter(first + 1), Visit::Enter(first)]);
                    }
                    let bounds = Bounds { min: node.aabb().min.into(), max: node.aabb().max.into() };
                    nodes.push(Node { bounds, skip: 0, caster });
                }
            }
        }
        Self { nodes, casters }
    }

    /// Returns how far a ray gets, up to `reach`. A caster that contains its origin does not stop it.
    pub fn distance(&self, origin: Vec3, direction: Vec3, mut reach: f32) -> f32 {
        let (pace, mut index) = (direction.recip().clamp(Vec3::splat(-1e20), Vec3::splat(1e20)), 0);
        while let Some(node) = self.nodes.get(index) {
            let (a, b) = ((node.bounds.min - origin) * pace, (node.bounds.max - origin) * pace);
            let is_met = a.min(b).max_element().max(0.0) <= a.max(b).min_element().min(reach);
            index = if is_met { index + 1 } else { node.skip };
            if is_met
                && let Some(caster) = node.caster
                && let Some([entry, _]) = self.casters[caster].span(origin, direction)
                && entry.along > 0.0
            {
                reach = reach.min(entry.along);
            }
        }
        reach
    }

    /// Encodes the tree for the shader. A node is its two corners, with the row to skip to (0 at the end) and whether a
    /// caster follows. A caster is three rows of its matrix, and then a row with its colour, material and shape.
    pub fn rows(&self) -> Vec<Row> {
        let sizes = self.nodes.iter().map(|node| if node.caster.is_some() { 6 } else { 2 });
        let starts: Vec<u32> =
            sizes.scan(0, |next, size| Some(std::mem::replace(next, *next + size))).collect();
        let corner = |point: Vec3, extra| [point.x.to_bits(), point.y.to_bits(), point.z.to_bits(), extra];
        let mut rows = Vec::new();
        for node in &self.nodes {
            rows.push(corner(node.bounds.min, starts.get(node.skip).copied().unwrap_or(0)));
            rows.push(corner(node.bounds.max, node.caster.is_some().into()));
            if let Some(caster) = node.caster.map(|index| &self.casters[index]) {
                let (matrix, [red, green, blue]) = (Mat4::from(caster.to_local), caster.color.0);
                rows.extend([0, 1, 2].map(|row| matrix.row(row).to_array().map(f32::to_bits)));
                rows.push([
                    u32::from_le_bytes([red, green, blue, 0]),
                    caster.material as u32,
                    caster.shape as u32,
                    0,
                ]);
            }
        }
        // An empty tree is one box with no size.
        rows.resize(rows.len().max(2), [0; 4]);
        rows
    }
}
