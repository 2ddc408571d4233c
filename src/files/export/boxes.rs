//! Axis-aligned cubes, whose shared faces with others of the same size can be removed exactly.

use bevy::math::{DVec3, IVec3, Vec3};

use crate::build::{Block, Detail, NEIGHBOURS, Shape, Solid};

/// The number of integer steps in a metre.
const STEPS: f64 = 2000.0;

/// An axis-aligned box with integer coordinates, measured in [`STEPS`].
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct SquareBox {
    low: IVec3,
    size: IVec3,
}

impl SquareBox {
    pub fn of(block: &Block) -> Option<Self> {
        let exact = |point: Vec3| {
            let steps = point.as_dvec3() * STEPS;
            steps.abs_diff_eq(steps.round(), 0.05).then(|| steps.round().as_ivec3())
        };
        if !block.is(Shape::Cube) || !block.is_square() {
            return None;
        }
        let bounds = block.outer_bounds();
        let low = exact(bounds.min)?;
        Some(Self { low, size: exact(bounds.max)? - low })
    }

    /// Identifies the grid that the box is on. Different boxes of one grid never overlap, but may share sides.
    pub fn lattice(self) -> [[i32; 3]; 2] {
        [self.size.into(), self.low.rem_euclid(self.size.max(IVec3::ONE)).into()]
    }

    /// Returns each side that no other box covers, as its index in [`NEIGHBOURS`] and its corners.
    pub fn open_sides(self, is_filled: impl Fn(&Self) -> bool) -> impl Iterator<Item = (usize, [IVec3; 4])> {
        let sides = Solid::of(Shape::Cube, Detail::Full).vertices.as_chunks::<4>().0.iter().enumerate();
        let open = sides.filter(move |(side, _)| {
            !is_filled(&Self { low: self.low + NEIGHBOURS[*side] * self.size, ..self })
        });
        open.map(move |(side, corners)| {
            (side, corners.map(|corner| self.low + (corner.position + 0.5).as_ivec3() * self.size))
        })
    }
}

pub fn metres(corner: IVec3) -> DVec3 {
    corner.as_dvec3() / STEPS
}
