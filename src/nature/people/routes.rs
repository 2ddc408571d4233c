//! Finds the way from one place to another, by paths where there are any.

use std::sync::Arc;

use bevy::platform::collections::HashMap;
use bevy::prelude::*;
use pathfinding::prelude::{astar, bfs_reach};
use smallvec::SmallVec;

use super::floors::{CELL, Floor, Floors, Node, Surroundings, cell_at, cells_in, overlap};
use super::spots::Spot;
use crate::build::Bounds;
use crate::platform::progress;

/// The cost of crossing a cell of paving, and of bare land.
const PAVED: f32 = 10.0;
const BARE: f32 = 24.0;
/// The cost that the search expects of each cell that is left. It is above `PAVED` to make the search quicker.
const EXPECTED: f32 = 13.0;
/// The extra cost of a cell for each of its neighbours that cannot be stepped onto, which keeps people off walls.
const CRAMPED: f32 = 4.0;
/// A search gives up after this many cells.
const MOST_CELLS: usize = 40_000;
/// A floor that connects to fewer cells than this is a pocket, such as the gap behind a table.
const POCKET: usize = 60;
/// How far from a spot a person may stop walking, in metres.
const LAST_STEP: f32 = 1.3;
/// Where there is room, people keep this many metres to the right, so that two can pass.
const KEEPING_RIGHT: f32 = 0.24;
/// An edit within this many metres of a route may have made a better one.
const DETOUR: f32 = 6.0;

/// A route's points, unless there is no way, and the area in which an edit would outdate that.
type Known = (Option<Arc<[Vec3]>>, Rect);

#[derive(Default)]
pub struct Routes {
    floors: Floors,
    /// The routes by the positions of their ends in centimetres.
    known: HashMap<[IVec3; 2], Known>,
}

impl Routes {
    pub fn follow(&mut self, around: Surroundings) {
        let changes = self.floors.follow(around);
        self.known.retain(|_, (_, area)| !changes.iter().any(|changed| overlap(*changed, *area)));
    }

    /// Returns the floor from which a spot is reached, with nothing between the two.
    pub fn approach(&mut self, spot: &Spot) -> Option<Floor> {
        progress::give_way();
        let (foot, mut near) = (spot.position.with_y(spot.floor), Vec::new());
        for cell in cells_in(Rect::from_center_half_size(foot.xz(), Vec2::splat(LAST_STEP))) {
            near.extend(
                self.floors.over(cell).iter().filter(|floor| (floor.height - foot.y).abs() < spot.leeway),
            );
        }
        let distance = |floor: &Floor| floor.point().distance_squared(foot) - f32::from(floor.is_paved) * 0.1;
        near.sort_by(|a, b| distance(a).total_cmp(&distance(b)));
        near.into_iter().take(40).find(|floor| {
            // At this height a table or a chair's back is in the way, but not a seat or a mattress.
            let [from, to] = [foot.with_y(floor.height), floor.point()].map(|point| point + Vec3::Y * 0.73);
            let floors = &mut self.floors;
            floors.is_clear(from, to)
                && bfs_reach(floor.node, |&node| steps(floors, node).into_iter().map(|(next, _)| next))
                    .nth(POCKET)
                    .is_some()
        })
    }

    pub fn between(&mut self, from: Floor, to: Floor) -> Option<Arc<[Vec3]>> {
        progress::give_way();
        let (ends, floors) = ([from.point(), to.point()], &mut self.floors);
        let known = self.known.entry(ends.map(|end| (end * 100.0).as_ivec3())).or_insert_with(|| {
            let (span, route) = (Bounds::spanning(ends[0], ends[1]), search(floors, from.node, to.node));
            let bounds = route.as_ref().and_then(|points| Bounds::of_points(points.iter().copied()));
            (route, bounds.unwrap_or(span.grown(span.size().length())).area().inflate(DETOUR))
        });
        known.0.clone()
    }
}

/// Returns the floors that are one step from a node, each with the cost of that step.
fn steps(floors: &mut Floors, node: Node) -> SmallVec<[(Node, u32); 8]> {
    const SIDES: [IVec2; 4] = [IVec2::X, IVec2::Y, IVec2::NEG_X, IVec2::NEG_Y];
    let height = floors.floor(node).height;
    let straight = SIDES.map(|side| floors.step(node.cell + side, height));
    let diagonal = [0, 1, 2, 3].map(|side| {
        straight[side].and(straight[(side + 1) % 4])?;
        floors.step(node.cell + SIDES[side] + SIDES[(side + 1) % 4], height)
    });
    let cramped = CRAMPED * straight.iter().chain(&diagonal).filter(|next| next.is_none()).count() as f32;
    let step = |next: Floor| {
        let (length, climb) = ((next.node.cell - node.cell).as_vec2().length(), (next.height - height).abs());
        let cost = length * if next.is_paved { PAVED } else { BARE } + cramped + 150.0 * climb * climb;
        (next.node, cost as u32)
    };
    straight.into_iter().chain(diagonal).flatten().map(step).collect()
}

fn search(floors: &mut Floors, from: Node, to: Node) -> Option<Arc<[Vec3]>> {
    let mut left = 0..MOST_CELLS;
    let (nodes, _) = astar(
        &from,
        |&node| left.next().map(|_| steps(floors, node)).unwrap_or_default(),
        |node| ((node.cell - to.cell).as_vec2().length() * EXPECTED) as u32,
        |node| *node == to,
    )?;
    let points = nodes.into_iter().map(|node| floors.floor(node).point()).collect();
    Some(smoothed(points, floors).into())
}

/// Rounds off the grid's corners and moves the route to the right, as far as it stays on floors.
fn smoothed(mut points: Vec<Vec3>, floors: &mut Floors) -> Vec<Vec3> {
    let (count, mut shift) = (points.len(), |point: &mut Vec3, to: Vec2, room: Vec2| {
        let floor = floors.step(cell_at(to + room), point.y).and(floors.step(cell_at(to), point.y));
        *point = floor.map_or(*point, |floor| to.extend(floor.height).xzy());
    });
    let before = points.clone();
    for index in 4..count.saturating_sub(4) {
        let right = (before[index + 4] - before[index - 4]).xz().normalize_or_zero().perp();
        shift(&mut points[index], before[index].xz() + right * KEEPING_RIGHT, right * CELL);
    }
    for index in (0..8).flat_map(|_| 1..count.saturating_sub(1)) {
        let between = points[index - 1].xz().midpoint(points[index + 1].xz());
        let to = points[index].xz().midpoint(between);
        shift(&mut points[index], to, Vec2::ZERO);
    }
    points
}
