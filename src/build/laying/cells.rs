//! The space inside a building as convex cells, which is the form that cutting needs.

use std::f32::consts::{FRAC_PI_2, TAU};

use bevy::math::{Affine3A, Quat, Vec2, Vec3, Vec4};
use smallvec::SmallVec;

use crate::build::Bounds;
use crate::build::structure::{Building, Mass, Tower};

/// A cell starts this far below the floor, so that no sliver of a footing is left in a room.
const BELOW_FLOOR: f32 = 0.07;

pub struct Cell {
    /// Each plane is an outward normal and an offset. A point is inside if it is behind all of them.
    pub planes: SmallVec<[Vec4; 12]>,
    pub bounds: Bounds,
}

fn plane(normal: Vec3, through: Vec3) -> Vec4 {
    normal.extend(-normal.dot(through))
}

impl Cell {
    /// Creates a level slab that is no wider than `half`.
    fn slab([low, high]: [f32; 2], half: Vec2) -> Self {
        let bounds = Bounds { min: Vec3::new(-half.x, low, -half.y), max: Vec3::new(half.x, high, half.y) };
        Self {
            planes: [plane(Vec3::NEG_Y, bounds.min), plane(Vec3::Y, bounds.max)].into_iter().collect(),
            bounds,
        }
    }

    /// Adds the side that faces `out` and runs through two points, each a distance out and a height.
    fn add_side(&mut self, out: Vec3, [low, high]: [Vec2; 2]) {
        let normal = (out * (high.y - low.y) + Vec3::Y * (low.x - high.x)).normalize_or(out);
        self.planes.push(plane(normal, out * low.x + Vec3::Y * low.y));
    }

    /// Returns the cell grown by `margin`, and then moved by a transform that keeps lengths.
    pub fn placed(self, transform: Affine3A, margin: f32) -> Self {
        let moved = |own: &Vec4| {
            let normal = own.truncate();
            plane(transform.transform_vector3(normal), transform.transform_point3(normal * (margin - own.w)))
        };
        let half = transform.matrix3.abs() * self.bounds.size() / 2.0;
        Self {
            planes: self.planes.iter().map(moved).collect(),
            bounds: Bounds::around(transform.transform_point3(self.bounds.centre()), half + margin.abs()),
        }
    }

    pub fn contains(&self, point: Vec3) -> bool {
        self.planes.iter().all(|plane| plane.dot(point.extend(1.0)) <= 0.0)
    }
}

fn outward(side: usize) -> Vec3 {
    Quat::from_rotation_y(side as f32 * FRAC_PI_2) * Vec3::Z
}

/// Returns the space under a mass's roof, out to its eaves and verges. It reaches down to `bottom`.
pub fn under_roof(mass: &Mass, bottom: f32) -> Vec<Cell> {
    let sections = mass.sections();
    let layer = |(index, pair): (usize, &[crate::build::structure::Section])| {
        let heights = [0, 1].map(|edge| mass.height + pair[edge].height);
        let mut cell =
            Cell::slab([if index == 0 { bottom } else { heights[0] }, heights[1]], mass.half + 0.7);
        for side in 0..4 {
            cell.add_side(
                outward(side),
                [0, 1].map(|edge| Vec2::new(pair[edge].edge(side).0, heights[edge])),
            );
        }
        cell
    };
    sections.windows(2).enumerate().map(layer).collect()
}

/// Returns the space within a mass's walls and under its roof, in the mass's own space.
pub fn inside_mass(mass: &Mass) -> Vec<Cell> {
    let has_jetty = mass.setback != Vec2::ZERO;
    let bottom = if has_jetty { mass.storey() } else { -BELOW_FLOOR };
    let walled = |mut cell: Cell, half: Vec2| {
        for side in 0..4 {
            let out = half[1 - side % 2] - if mass.is_open(side) { 0.0 } else { mass.wall };
            cell.planes.push(plane(outward(side), outward(side) * out));
        }
        cell
    };
    let mut upper = under_roof(mass, bottom);
    if upper.is_empty() {
        upper.push(Cell::slab([bottom, mass.height + 0.04], mass.half));
    }
    let ground =
        has_jetty.then(|| walled(Cell::slab([-BELOW_FLOOR, bottom + 0.04], mass.half), mass.half_at(0)));
    upper.into_iter().map(|cell| walled(cell, mass.half)).chain(ground).collect()
}

/// Returns the space within the middle of a tower's wall and under its roof.
pub fn inside_tower(tower: &Tower) -> Vec<Cell> {
    let sides = (tower.radius * 5.0).clamp(14.0, 48.0) as u32;
    let [foot, head] = [0.0, tower.height].map(|height| tower.radius_at(height) - Tower::WALL / 2.0);
    let roof = [1.0, 0.7, 0.0]
        .map(|share| Vec2::new(head * share, Building::Tower(tower).top(Vec3::X * head * share)));
    let profile = [Vec2::new(foot, -BELOW_FLOOR), roof[0], roof[1], roof[2]];
    let layer = |pair: &[Vec2]| {
        let mut cell = Cell::slab([pair[0].y, pair[1].y], Vec2::splat(pair[0].x + 0.1));
        for side in 0..sides {
            cell.add_side(
                Quat::from_rotation_y(side as f32 / sides as f32 * TAU) * Vec3::Z,
                [pair[0], pair[1]],
            );
        }
        cell
    };
    profile.windows(2).filter(|pair| pair[1].y > pair[0].y + 0.01).map(layer).collect()
}
