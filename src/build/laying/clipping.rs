//! Cuts away what would be inside another building, so that overlapping ones have one interior.
//!
//! The cut runs down the middle of the other's wall or roof, whose thickness hides its steps.

use bevy::math::{Isometry3d, Vec3};

use super::Site;
use crate::build::structure::{Building, Structure};
use crate::build::{Block, Bounds, Shape};

/// The spacing in metres of the points at which a block is tested, along it and across it.
const STEPS: [f32; 2] = [0.1, 0.22];
/// A margin in metres that breaks the tie between two coplanar walls, so that the older one is kept.
const TIE: f32 = 0.04;

#[derive(Clone, Copy, PartialEq)]
pub enum Clipping {
    /// Any neighbouring building cuts the block. This is for walls and roofs.
    Outer,
    /// Only a taller building cuts the block. This is for floors and stairs, since that building has its own.
    Inner,
    None,
}

struct Obstacle<'a> {
    building: Building<'a>,
    from_world: Isometry3d,
    bounds: Bounds,
    margin: f32,
    is_taller: bool,
}

pub struct Clipper<'a>(Vec<Obstacle<'a>>);

impl<'a> Clipper<'a> {
    pub fn new(own: &Structure, site: &Site<'a>) -> Self {
        let top = |building: Building| building.place().position.y + building.height();
        let is_open = own.building().is_some_and(|own| !own.has_walls());
        let obstacles = site.neighbours.iter().filter_map(|neighbour| {
            // A building without walls, such as a porch, does not cut the house that it stands against.
            let building =
                neighbour.structure.building().filter(|building| building.has_walls() || is_open)?;
            let rise = own.building().map_or(1.0, |own| top(building) - top(own));
            let mut bounds = neighbour.structure.bounds();
            bounds.max.y = building.place().position.y + building.top(Vec3::ZERO).max(building.height());
            Some(Obstacle {
                building,
                from_world: building.place().isometry().inverse(),
                bounds: bounds.grown(0.1),
                margin: if neighbour.is_older || (is_open && building.has_walls()) { TIE } else { -TIE },
                is_taller: rise > 0.01 || (rise > -0.01 && neighbour.is_older),
            })
        });
        Self(obstacles.collect())
    }

    /// Calls `keep` with the whole block, or with each part of it that is left after clipping.
    pub fn keep(&self, block: Block, clipping: Clipping, mut keep: impl FnMut(Block)) {
        if self.0.is_empty() || clipping == Clipping::None {
            return keep(block);
        }
        let bounds = block.outer_bounds();
        let counts = |obstacle: &&Obstacle| {
            obstacle.bounds.touches(bounds) && (clipping == Clipping::Outer || obstacle.is_taller)
        };
        let near: Vec<_> = self.0.iter().filter(counts).collect();
        let transform = block.transform();
        // A building is its own mirror image, so whether it is mirrored does not matter.
        let is_clear = |point: Vec3| {
            let point = transform * point;
            !near.iter().any(|other| {
                other.building.holds(other.from_world.transform_point(point).into(), other.margin)
            })
        };
        let [along, across] = match block.shape() {
            _ if near.is_empty() => return keep(block),
            Shape::Cube if block.is_solid() => {
                let mut axes = [0, 1, 2];
                axes.sort_by(|&a, &b| block.scale[b].total_cmp(&block.scale[a]));
                [axes[0], axes[1]]
            }
            Shape::Wedge => [2, 1],
            Shape::Cylinder if block.scale.y > block.scale.x => [1, 0],
            _ => {
                return if is_clear(Vec3::ZERO) {
                    keep(block)
                };
            }
        };
        let cells = |axis: usize, step: f32| (block.scale[axis] / step).ceil().clamp(1.0, 200.0) as usize;
        let (columns, rows) =
            (cells(along, STEPS[0]), if block.is(Shape::Cylinder) { 1 } else { cells(across, STEPS[1]) });
        let point = |column: f32, row: f32| {
            Vec3::AXES[along] * (column / columns as f32 - 0.5)
                + Vec3::AXES[across] * (row / rows as f32 - 0.5)
        };
        let mut is_whole = true;
        let mut runs_of = |row: usize| {
            let mut runs: Vec<[usize; 2]> = Vec::new();
            for column in 0..columns {
                let middle = point(column as f32 + 0.5, row as f32 + 0.5);
                match runs.last_mut() {
                    _ if block.is(Shape::Wedge) && middle.y > -middle.z => {}
                    _ if !is_clear(middle) => is_whole = false,
                    Some([_, end]) if *end == column => *end += 1,
                    _ => runs.push([column, column + 1]),
                }
            }
            runs
        };
        let runs: Vec<_> = (0..rows).map(&mut runs_of).collect();
        if is_whole {
            return keep(block);
        }
        let (shape, mut row) = (if block.is(Shape::Wedge) { Shape::Cube } else { block.shape() }, 0.0);
        for same in runs.chunk_by(|a, b| a == b) {
            for &[start, end] in &same[0] {
                let [low, high] = [point(start as f32, row), point(end as f32, row + same.len() as f32)];
                let scale = block.scale * (high - low + Vec3::AXES[3 - along - across]);
                let part =
                    Block::new(shape, block.paint().unwrap_or_default(), transform * ((low + high) / 2.0));
                keep(Block { rotation: block.rotation, scale, ..part });
            }
            row += same.len() as f32;
        }
    }
}
