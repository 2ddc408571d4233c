//! Divides a storey into rooms, and keeps track of the space that is left in them.
//!
//! Everything is measured as the interior is, with x along the ridge. A rectangle's y is the house's z.

use bevy::math::{Rect, Vec2, Vec3, Vec3Swizzles};

use super::interior::{FLOOR, LANDING, inner_half, stairwell};
use super::plan::{Claim, Plan};
use crate::build::structure::{FeatureKind, House};

/// The width of a doorway in an inner wall, and the thickness of that wall.
pub const DOORWAY: f32 = 1.1;
pub const PARTITION: f32 = 0.12;
/// The width that is kept free to walk along, in metres.
pub const WAY: f32 = 0.75;
const SHORTEST_ROOM: f32 = 3.0;
const USUAL_ROOM: f32 = 4.4;
const MOST_ROOMS: f32 = 6.0;
/// Anything that starts lower than this many metres above the floor is in a walker's way.
const KNEE: f32 = 0.25;
/// Furniture up to this many metres high, such as a bed, may stand in front of a window.
const UNDER_A_WINDOW: f32 = 1.22;

/// An area of floor, and the heights above it that are taken.
#[derive(Clone, Copy)]
pub struct Volume {
    pub area: Rect,
    pub heights: [f32; 2],
}

pub struct Storey {
    pub level: u32,
    /// The height of its floor above the house's position.
    pub floor: f32,
    pub area: Rect,
    /// The floor that the stairs take up, back to the wall behind them.
    pub stairs: Option<Rect>,
    /// Where each inner wall is along the ridge.
    pub partitions: Vec<f32>,
    taken: Vec<Volume>,
    /// The areas that must stay free to walk over.
    ways: Vec<Rect>,
}

fn overlap(a: Rect, b: Rect) -> bool {
    !a.inflate(-0.005).intersect(b).is_empty()
}

impl Storey {
    pub fn new(plan: &Plan, level: u32) -> Self {
        let half = if level == 0 { inner_half(plan) } else { plan.house.ridge().1 - House::WALL };
        let (area, floor) = (Rect { min: -half, max: half }, level as f32 * plan.body.storey() + FLOOR);
        let stairs = stairwell(plan).map(|well| Rect { min: well.min.with_y(-half.y), ..well });
        let mut storey =
            Self { level, floor, area, stairs, partitions: Vec::new(), taken: Vec::new(), ways: Vec::new() };
        if let Some(flight) = stairs {
            storey.taken.push(Volume { area: flight, heights: [0.0, f32::MAX] });
            for [from, to] in [[-half.x, flight.min.x], [flight.max.x, flight.max.x + LANDING]] {
                storey.ways.push(Rect::new(from, -half.y, to, flight.max.y + WAY));
            }
        }
        plan.claims.iter().for_each(|claim| storey.reserve(plan, claim));
        if plan.house.is_furnished && !plan.house.is_plain {
            storey.divide(plan);
        }
        storey
    }

    /// Reserves the wall that a window or a door takes, and the floor in front of a way in.
    fn reserve(&mut self, plan: &Plan, claim: &Claim) {
        let to_ridge = plan.house.ridge().0.inverse();
        let inside = |[left, right]: [f32; 2], depth: f32| {
            let corner = |x, z| (to_ridge * (claim.frame * Vec3::new(x, 0.0, z))).xz();
            Rect::from_corners(corner(left, 0.0), corner(right, -House::WALL - depth))
        };
        let (half, low) = (claim.area.half_size().x, claim.frame.translation.y - self.floor);
        let whole = [KNEE, f32::MAX];
        match (claim.feature.kind, claim.hole) {
            (FeatureKind::CrossGable, _) => {
                let out = claim.depth + if self.level == 0 { plan.body.setback.max_element() } else { 0.0 };
                self.taken.push(Volume { area: inside([-half, half], out + 0.15), heights: whole });
                self.ways.push(inside([-0.6, 0.6], out + WAY));
            }
            (kind, Some(_)) if kind.is_doorway() && low.abs() < 0.5 => {
                // The door stands open along the wall to its left.
                self.taken.push(Volume { area: inside([-half - 0.95, half + 0.1], 0.45), heights: whole });
                self.ways.push(inside([-half, half], 1.1));
            }
            (_, Some(size)) if low > -0.5 => {
                let heights = [low.max(UNDER_A_WINDOW), low + size.y + 0.15];
                self.taken.push(Volume { area: inside([-half - 0.15, half + 0.15], 0.15), heights });
            }
            _ => {}
        }
    }

    /// Puts in inner walls, each as near to an even spacing as the windows, the doors and the stairs allow.
    fn divide(&mut self, plan: &Plan) {
        let (area, count) = (self.area, (self.area.width() / USUAL_ROOM).round().min(MOST_ROOMS));
        for index in 1..count as u32 {
            let (even, last) = (area.min.x + area.width() * index as f32 / count, self.partitions.last());
            let allowed = last.unwrap_or(&area.min.x) + SHORTEST_ROOM..area.max.x - SHORTEST_ROOM;
            let strip = |x: f32| Rect::new(x - PARTITION / 2.0, area.min.y, x + PARTITION / 2.0, area.max.y);
            let mut places =
                (0..40).map(|step| even + 0.05 * step as f32 * if step % 2 == 0 { 1.0 } else { -1.0 });
            let fits = |&x: &f32| {
                let wall = Volume { area: strip(x), heights: [0.0, plan.body.storey() - 0.2] };
                allowed.contains(&x) && self.has_room(wall) && !self.is_shared(plan, wall.area.inflate(0.4))
            };
            if let Some(x) = places.find(fits) {
                self.partitions.push(x);
                let frame = Rect::from_center_size(Vec2::X * x, Vec2::new(PARTITION + 0.2, DOORWAY + 0.35));
                self.taken.push(Volume { area: frame, heights: [KNEE, f32::MAX] });
                self.ways.push(Rect::from_center_size(Vec2::X * x, Vec2::new(2.0 * WAY + 0.3, DOORWAY)));
            }
        }
    }

    /// Returns the rooms, starting from the end that has the hearth.
    pub fn rooms(&self) -> Vec<Rect> {
        let inner = self.partitions.iter().flat_map(|x| [x - PARTITION / 2.0, x + PARTITION / 2.0]);
        let edges = Vec::from_iter([self.area.min.x].into_iter().chain(inner).chain([self.area.max.x]));
        let room =
            |ends: &[f32]| Rect::new(ends[0], self.area.min.y, ends[1], self.area.max.y).inflate(-0.04);
        edges.chunks(2).rev().map(room).collect()
    }

    /// Returns whether another building reaches into an area, or has cut away the wall beside it.
    pub fn is_shared(&self, plan: &Plan, area: Rect) -> bool {
        let points =
            [area.min, area.max, area.min.with_x(area.max.x), area.min.with_y(area.max.y), area.center()];
        points
            .into_iter()
            .any(|at| plan.site.is_indoors(plan.in_world(Vec3::new(at.x, self.floor + 0.5, at.y)), 0.3))
    }

    pub fn has_room(&self, volume: Volume) -> bool {
        let meets = |other: &Volume| {
            other.heights[0] < volume.heights[1]
                && volume.heights[0] < other.heights[1]
                && overlap(volume.area, other.area)
        };
        let blocks_a_way = volume.heights[0] < KNEE && self.ways.iter().any(|way| overlap(volume.area, *way));
        !blocks_a_way && !self.taken.iter().any(meets)
    }

    pub fn is_walkable(&self, area: Rect) -> bool {
        !self.taken.iter().any(|other| other.heights[0] < KNEE && overlap(area, other.area))
    }

    /// Takes space for something, and keeps `way` free so that it can be reached.
    pub fn take(&mut self, volume: Volume, way: Option<Rect>) {
        self.taken.push(volume);
        self.ways.extend(way);
    }
}
