//! What is around a structure and under it.

use bevy::math::{Vec3, Vec3Swizzles};

use crate::build::Bounds;
use crate::build::land::Land;
use crate::build::structure::{Building, Form, Path, Stairs, Structure};

#[derive(Clone, Copy)]
pub struct Neighbour<'a> {
    pub structure: &'a Structure,
    /// Whether the neighbour is older. Where two structures would lay the same wall or paving, the older one does.
    pub is_older: bool,
}

pub struct Site<'a> {
    pub land: &'a Land,
    pub neighbours: Vec<Neighbour<'a>>,
    /// The bounds of the loose blocks that the structure may stand on.
    pub supports: Vec<Bounds>,
}

impl<'a> Site<'a> {
    pub fn new(land: &'a Land) -> Self {
        Self { land, neighbours: Vec::new(), supports: Vec::new() }
    }

    pub fn buildings(&self) -> impl Iterator<Item = Building<'a>> {
        self.neighbours.iter().filter_map(|neighbour| neighbour.structure.building())
    }

    /// The height of the first thing under a point: a roof, a block or the land.
    pub fn ground(&self, point: Vec3) -> f32 {
        let roofs = self.buildings().filter_map(|building| {
            let local = building.place().to_local(point);
            (building.outside(local) < 0.15).then(|| building.place().position.y + building.top(local))
        });
        let blocks =
            self.supports.iter().filter(|block| block.grown(0.15).contains(point.with_y(block.max.y)));
        let tops = roofs.chain(blocks.map(|block| block.max.y)).filter(|top| *top < point.y + 0.35);
        tops.fold(self.land.height(point.xz()), f32::max)
    }

    /// Returns whether stairs or a path end at about the height of `point`, within half their width plus `margin`.
    pub fn is_way_in(&self, point: Vec3, margin: f32) -> bool {
        self.neighbours.iter().any(|Neighbour { structure, .. }| {
            let (Form::Path(Path { width, .. }) | Form::Stairs(Stairs { width, .. })) = structure.form else {
                return false;
            };
            let mut ends = [structure.points().first(), structure.points().last()].into_iter().flatten();
            ends.any(|end| {
                (end.y - point.y).abs() < 0.7 && end.xz().distance(point.xz()) < width / 2.0 + margin
            })
        })
    }

    /// Whether a point is inside a neighbour's walls, grown by `margin`.
    pub fn is_indoors(&self, point: Vec3, margin: f32) -> bool {
        self.buildings()
            .any(|building| building.has_walls() && building.holds(building.place().to_local(point), margin))
    }
}
