//! Cuts away what would be inside another building or wing, so that overlapping ones have one interior and true valleys.

use bevy::math::{Affine3A, Rect, Vec2, Vec3, Vec4};

use super::Site;
use super::builder::wedge;
use super::cells::{self, Cell};
use super::house::joins;
use super::trapezoid::{Patch, Polygon, halved, remainder, span_of};
use crate::build::structure::{Building, Mass, Placement, Structure};
use crate::build::{Block, Shape};

/// A margin in metres that breaks the tie between two coplanar walls or roofs, so that only one is kept.
const TIE: f32 = 0.015;
/// A block that is narrower than this many metres is cut square across, as a beam is.
const NARROW: f32 = 0.25;

/// Which obstacles cut a block. Each level is cut by all that cut the one before it.
#[derive(Clone, Copy, Default, PartialEq, PartialOrd)]
pub enum Clipping {
    None,
    /// Only a taller building cuts the block. This is for floors and stairs, since that building has its own.
    Inner,
    /// Any building cuts the block. This is for walls.
    #[default]
    Outer,
    /// The eaves of a roof that this one runs into cut the block too.
    Roof,
}

/// Where a block is taken to be when it is tested. All the layers of a wall or a roof are tested on one plane, so that
/// they end along one line.
#[derive(Clone, Copy, Default)]
pub struct Probe {
    pub clipping: Clipping,
    pub plane: Option<Vec4>,
    /// How far the block is lowered, so that what stands on a roof is cut where the roof is.
    pub drop: f32,
}

impl Probe {
    fn place(self, point: Vec3) -> Vec3 {
        let off = self.plane.map_or(Vec3::ZERO, |plane| plane.truncate() * plane.dot(point.extend(1.0)));
        point - off - Vec3::Y * self.drop
    }
}

/// The obstacles in a structure's own space, each with the least clipping at which it cuts.
pub struct Clipper(Vec<(Clipping, Cell)>);

fn to_world(place: Placement) -> Affine3A {
    Affine3A::from(place.isometry()) * Affine3A::from_scale(place.flip())
}

impl Clipper {
    pub fn new(own: &Structure, site: &Site) -> Self {
        let top = |building: Building| building.place().position.y + building.height();
        let is_open = own.building().is_some_and(|own| !own.has_walls());
        let (from_world, mut obstacles) =
            (to_world(own.placement().unwrap_or_default()).inverse(), Vec::new());
        for neighbour in &site.neighbours {
            // A building without walls, such as a porch, does not cut the house that it stands against.
            let Some(building) = neighbour.structure.building().filter(|other| other.has_walls() || is_open)
            else {
                continue;
            };
            let rise = own.building().map_or(1.0, |own| top(building) - top(own));
            let comes_first = joins::comes_first(own, *neighbour);
            let is_taller = rise > 0.01 || (rise > -0.01 && comes_first);
            let clipping = if is_taller { Clipping::Inner } else { Clipping::Outer };
            let margin = if comes_first || (is_open && building.has_walls()) { TIE } else { -TIE };
            let mut add = |clipping, cells: Vec<Cell>, frame: Affine3A| {
                let transform = from_world * to_world(building.place()) * frame;
                obstacles.extend(cells.into_iter().map(|cell| (clipping, cell.placed(transform, margin))));
            };
            match building {
                Building::Tower(tower) => add(clipping, cells::inside_tower(tower), Affine3A::IDENTITY),
                Building::House(house) => {
                    let body = joins::body(house, neighbour.structure.seed, own.building());
                    add(clipping, cells::inside_mass(&body), body.frame.into());
                    if let Some(roof) = joins::roof_met(own, *neighbour, body) {
                        add(Clipping::Roof, cells::under_roof(&roof, roof.height - 1.2), roof.frame.into());
                    }
                }
            }
        }
        Self(obstacles)
    }

    /// Adds masses of the structure itself as obstacles, and returns the count that [`Self::truncate`] goes back to.
    pub fn add(&mut self, masses: &[Mass]) -> usize {
        let count = self.0.len();
        for mass in masses {
            let cells =
                cells::inside_mass(mass).into_iter().map(|cell| cell.placed(mass.frame.into(), 0.002));
            self.0.extend(cells.map(|cell| (Clipping::Inner, cell)));
        }
        count
    }

    pub fn truncate(&mut self, count: usize) {
        self.0.truncate(count);
    }

    /// Calls `keep` with the whole block, or with each part of it that is left after clipping.
    pub fn keep(&self, block: Block, probe: Probe, mut keep: impl FnMut(Block)) {
        if self.0.is_empty() || probe.clipping == Clipping::None {
            return keep(block);
        }
        let centre = probe.place(block.position);
        let bounds = crate::build::Bounds::around(centre, block.outer_bounds().size() / 2.0);
        let near =
            self.0.iter().filter(|(least, cell)| *least <= probe.clipping && cell.bounds.touches(bounds));
        let mut near = near.map(|(_, cell)| cell);
        let Some([along, across]) = cutting_axes(&block, probe) else {
            return if !near.any(|cell| cell.contains(centre)) {
                keep(block)
            };
        };
        let axes = [along, across].map(|axis| block.rotation * Vec3::AXES[axis]);
        let steps = axes.map(|axis| probe.place(block.position + axis) - centre);
        let rect = Rect::from_center_size(Vec2::ZERO, Vec2::new(block.scale[along], block.scale[across]));
        let corners = [rect.min, rect.min.with_x(rect.max.x), rect.max, rect.max.with_x(rect.min.x)];
        let section = |cell: &Cell| {
            cell.planes.iter().try_fold(Polygon::from_slice(&corners), |polygon, plane| {
                let slope = Vec2::from(steps.map(|step| step.dot(plane.truncate())));
                let offset = plane.dot(centre.extend(1.0));
                Some(halved(&polygon, |at| offset + slope.dot(at))).filter(|inside| inside.len() > 2)
            })
        };
        let mut cuts: Vec<_> = near.filter_map(section).collect();
        if cuts.is_empty() {
            return keep(block);
        }
        if block.is(Shape::Wedge) {
            cuts.push(Polygon::from_slice(&corners[1..]));
        } else if rect.height() < NARROW || block.is(Shape::Cylinder) {
            let square = |[from, to]: [f32; 2]| {
                corners.iter().map(|at| at.with_x(if at.x < 0.0 { from } else { to })).collect()
            };
            cuts = cuts.iter().filter_map(|cut| span_of(cut, 0.0)).map(square).collect();
        }
        let (paint, thickness) = (block.paint().unwrap_or_default(), block.scale[3 - along - across]);
        let point = |at: Vec2| block.position + axes[0] * at.x + axes[1] * at.y;
        let mut fill = |patch| match patch {
            Patch::Box(part) => {
                let shape = if block.is(Shape::Wedge) { Shape::Cube } else { block.shape() };
                let mut scale = block.scale;
                (scale[along], scale[across]) = part.size().into();
                keep(Block {
                    rotation: block.rotation,
                    scale,
                    ..Block::new(shape, paint, point(part.center()))
                })
            }
            Patch::Triangle { corner, legs } => {
                wedge(paint, point(corner), [axes[1] * legs.y, axes[0] * legs.x], thickness)
                    .into_iter()
                    .for_each(&mut keep)
            }
        };
        remainder(rect, &cuts).into_iter().for_each(|part| part.patches(&mut fill));
    }
}

/// Returns the two axes of the plane in which a block can be cut. Any other block is kept or dropped whole.
fn cutting_axes(block: &Block, probe: Probe) -> Option<[usize; 2]> {
    let facing = probe.plane.map(|plane| (block.rotation.inverse() * plane.truncate()).abs().max_position());
    match block.shape() {
        Shape::Cube if block.is_solid() => {
            let [along, across] = [[2, 1], [0, 2], [0, 1]][facing.unwrap_or(block.scale.min_position())];
            Some(if block.scale[along] < NARROW.min(block.scale[across]) {
                [across, along]
            } else {
                [along, across]
            })
        }
        Shape::Wedge if facing.is_none_or(|axis| axis == 0) => Some([2, 1]),
        Shape::Cylinder if block.scale.y > block.scale.x && facing != Some(1) => {
            Some([1, if facing == Some(0) { 2 } else { 0 }])
        }
        _ => None,
    }
}
