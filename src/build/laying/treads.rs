//! Where a wall climbs a slope in level steps. On gentle ground and on cliffs its courses follow the land.

use std::ops::RangeInclusive;

use super::builder::divide;
use super::stroke::Stroke;

/// The slopes that are stepped, as rise divided by run.
const STEPPED: RangeInclusive<f32> = 0.16..=1.1;
/// The slope is judged over this many metres at a time.
const STRETCH: f32 = 2.8;
const RISE: f32 = 0.5;
const SHORTEST: f32 = 0.7;

/// A level part of a wall, between two distances along its line.
pub struct Tread {
    pub start: f32,
    pub end: f32,
    /// The height of its foot, which is that of its lower end.
    pub foot: f32,
}

/// Returns the treads of a line, in order along it.
pub fn along(line: &Stroke) -> Vec<Tread> {
    let mut treads = Vec::new();
    for (_, from, to) in divide(0.0, line.length(), STRETCH) {
        let slope = (line.point(to).y - line.point(from).y).abs() / (to - from);
        if STEPPED.contains(&slope) {
            treads.extend(divide(from, to, (RISE / slope).max(SHORTEST)).map(|(_, start, end)| Tread {
                start,
                end,
                foot: line.point(start).y.min(line.point(end).y),
            }));
        }
    }
    treads
}

/// Returns the tread at a distance along the line.
pub fn at(treads: &[Tread], along: f32) -> Option<&Tread> {
    treads.get(treads.partition_point(|tread| tread.end <= along)).filter(|tread| tread.start <= along)
}
