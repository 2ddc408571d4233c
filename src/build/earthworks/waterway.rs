//! Works out the level, the bed and the current of a pond or a stream.

use bevy::math::{DVec2, IVec2, Rect, Vec2, Vec3, Vec3Swizzles};
use bevy::platform::collections::HashMap;

use super::Earthwork;
use crate::build::Bounds;
use crate::build::land::{BANK, Carving, Channel, Land, nodes_in};
use crate::build::laying::Stroke;
use crate::build::structure::{Pond, Stream};
use crate::common::noise::Noise;
use crate::common::polygon;

/// The water stands this many metres under the land beside it.
const FREEBOARD: f32 = 0.3;
/// The distance between two points of a course, in metres.
const SPACING: f32 = 0.75;
/// A stream that drops by more than this for each metre is a fall.
const FALL: f32 = 0.7;
/// A pond is deep enough to swim in.
const POND_DEPTH: f32 = 2.2;

/// What animals, sounds and spray need to know of a pond or a stream.
#[derive(Debug)]
pub struct Waterway {
    pub is_pond: bool,
    /// Points on the water, around a pond's edge or down a stream's middle.
    pub course: Vec<Vec3>,
    pub area: Rect,
    /// A pond's most open point, with its distance from the bank.
    pub middle: Option<(Vec3, f32)>,
    /// The foot of each of a stream's falls, with the height of the fall.
    pub falls: Vec<(Vec3, f32)>,
}

impl Waterway {
    fn new(course: Vec<Vec3>, margin: f32) -> Self {
        let area = Bounds::of_points(course.iter().copied())
            .map_or(Rect::EMPTY, |bounds| bounds.area().inflate(margin));
        Self { is_pond: false, course, area, middle: None, falls: Vec::new() }
    }
}

fn course_of(stroke: &Stroke) -> Vec<Vec3> {
    let steps = (stroke.length() / SPACING).ceil().max(1.0);
    (0..=steps as u32).map(|step| stroke.point(stroke.length() * step as f32 / steps)).collect()
}

/// Returns, for each node within `reach` of the course, its distance and the index of the nearest place. The index has
/// a fraction.
fn nearest_places(course: &[Vec3], reach: f32) -> HashMap<IVec2, (f32, f32)> {
    let mut nearest = HashMap::new();
    for (index, pair) in course.windows(2).enumerate() {
        let (from, step) = (pair[0].xz(), (pair[1] - pair[0]).xz());
        for at in nodes_in(Rect::from_corners(from, from + step).inflate(reach)) {
            let share = ((at.as_vec2() - from).dot(step) / step.length_squared().max(1e-9)).clamp(0.0, 1.0);
            let found = (at.as_vec2().distance(from + step * share), index as f32 + share);
            if found.0 < reach {
                let known = nearest.entry(at).or_insert(found);
                *known = if found.0 < known.0 { found } else { *known };
            }
        }
    }
    nearest
}

/// Returns how far the bank wanders from the drawn line at a node, in metres.
fn wandering(at: IVec2) -> f32 {
    0.35 * Noise::new(85).smooth(at.as_vec2() / 3.1)
}

pub(super) fn pond(pond: &Pond, base: &Land) -> Earthwork {
    let mut course = course_of(&Stroke::of_pond(pond));
    let lowest =
        course.iter().chain(&pond.points).map(|point| base.height(point.xz())).fold(f32::MAX, f32::min);
    let level = (lowest - FREEBOARD).max(base.sea_level());
    course.iter_mut().for_each(|point| point.y = level);

    let outline = Vec::from_iter(course.iter().step_by(2).map(|point| point.xz().as_dvec2()));
    let (nearest, open) = (nearest_places(&course, 2.0 * BANK), 2.0 * BANK);
    let mut waterway = Waterway { is_pond: true, ..Waterway::new(course, BANK) };
    let (mut carvings, centre) = (Vec::new(), waterway.area.center());
    let mut best = 0.0;
    for at in nodes_in(waterway.area) {
        let distance = nearest.get(&at).map_or(open, |found| found.0);
        let ashore = if polygon::contains(&outline, DVec2::from(at)) { -distance } else { distance };
        if ashore < BANK {
            let channel =
                Channel { ashore: ashore + wandering(at), level, depth: POND_DEPTH, current: Vec2::ZERO };
            carvings.push((at, Carving::Channel(channel)));
        }
        let openness = -ashore - 0.01 * at.as_vec2().distance(centre);
        if openness > best {
            (best, waterway.middle) = (openness, Some((Vec3::new(at.x as f32, level, at.y as f32), -ashore)));
        }
    }
    Earthwork::new(carvings, Some(waterway))
}

pub(super) fn stream(stream: &Stream, base: &Land, pond_level: impl Fn(Vec2) -> Option<f32>) -> Earthwork {
    let mut course = course_of(&Stroke::of_stream(stream));
    let natural = |point: &Vec3| pond_level(point.xz()).unwrap_or(base.height(point.xz()) - FREEBOARD);
    if course.first().map(natural) < course.last().map(natural) {
        course.reverse();
    }
    // Water never climbs, so the stream cuts a gorge through any rise in its way.
    let mut level = f32::MAX;
    for point in &mut course {
        level = level.min(natural(point)).max(base.sea_level());
        point.y = level;
    }

    let (half, last) = (stream.width / 2.0, course.len() - 1);
    let depth = (0.55 + 0.14 * stream.width).min(POND_DEPTH);
    let channel = |(at, (distance, place)): (IVec2, (f32, f32))| {
        let index = (place as usize).min(last - 1);
        let ahead = course[(index + 2).min(last)] - course[index.saturating_sub(1)];
        let slope = -ahead.y / ahead.xz().length().max(0.1);
        // A spring is narrow, and the stream widens over its first metres.
        let half = half * (0.7 + 0.06 * place).min(1.0);
        let channel = Channel {
            ashore: distance - half + 0.6 * wandering(at),
            level: course[index].lerp(course[index + 1], place - index as f32).y,
            depth,
            current: ahead.xz().normalize_or(Vec2::X) * (0.7 + 3.0 * slope).min(3.5),
        };
        (at, Carving::Channel(channel))
    };
    let carvings = Vec::from_iter(nearest_places(&course, half + BANK).into_iter().map(channel));
    let drops = course
        .chunk_by(|a, b| a.y - b.y > FALL * SPACING)
        .map(|run| (run[run.len() - 1], run[0].y - run[run.len() - 1].y));
    let falls = drops.filter(|(_, height)| *height > 1.0).collect();
    Earthwork::new(carvings, Some(Waterway { falls, ..Waterway::new(course, half + BANK) }))
}
