//! A drawn line, smoothed and measured by its length.

use bevy::math::{Isometry3d, Quat, Rect, Vec2, Vec3, Vec3Swizzles};

use crate::build::land::Land;
use crate::build::structure::{Path, Pond, Stream, Wall};
use crate::common::noise::hash;

/// The greatest distance in metres between two points of the smoothed line.
const STEP: f32 = 0.3;
/// The distance in metres from a drawn point at which its rounding begins.
const ROUNDING: f32 = 1.6;
/// A wall keeps a turn that is sharper than this many radians as a corner.
const SHARP: f32 = 0.95;

/// The part of a stroke from one drawn point to the next.
pub struct Leg {
    pub start: f32,
    pub end: f32,
    /// A random key derived from the leg's start, so that its stones stay the same while other points move.
    pub key: i32,
    pub starts_at_corner: bool,
}

pub struct Stroke {
    points: Vec<Vec3>,
    /// The horizontal distance along the line to each point.
    distances: Vec<f32>,
    pub legs: Vec<Leg>,
    pub is_closed: bool,
}

/// Returns the fraction along a segment at which it is nearest to `point`, and the distance there.
fn gap_to(point: Vec2, from: Vec2, step: Vec2) -> (f32, f32) {
    let share = ((point - from).dot(step) / step.length_squared().max(1e-9)).clamp(0.0, 1.0);
    (share, point.distance(from + step * share))
}

impl Stroke {
    pub fn of_wall(wall: &Wall, land: &Land) -> Self {
        // A wall that is drawn on the ground follows the ground between its points.
        let lift = |point: Vec3| point.with_y((point.y - land.height(point.xz())).max(0.0));
        if wall.points.iter().all(|&point| lift(point).y < 0.5) {
            let mut stroke = Self::new(&wall.points, SHARP);
            stroke
                .points
                .iter_mut()
                .for_each(|point| point.y = land.height(point.xz()).max(land.lowest_dry(point.xz()) - 0.7));
            return stroke;
        }
        let mut stroke = Self::new(&wall.points, SHARP);
        stroke.points.iter_mut().for_each(|point| point.y = point.y.max(land.height(point.xz())));
        stroke
    }

    pub fn of_path(path: &Path) -> Self {
        Self::new(&path.points, f32::MAX)
    }

    pub fn of_pond(pond: &Pond) -> Self {
        Self::new(&Vec::from_iter(pond.points.iter().chain(pond.points.first()).copied()), f32::MAX)
    }

    pub fn of_stream(stream: &Stream) -> Self {
        Self::new(&stream.points, f32::MAX)
    }

    pub fn new(drawn: &[Vec3], sharp: f32) -> Self {
        let mut drawn = drawn.to_vec();
        drawn.dedup_by(|a, b| a.xz().distance(b.xz()) < 0.05);
        if let [only] = drawn[..] {
            drawn = vec![only - Vec3::X * 0.4, only + Vec3::X * 0.4];
        }
        let last = drawn.len() - 1;
        let is_closed = last > 2 && drawn[0].xz().distance(drawn[last].xz()) < 0.05;
        // Returns the points where the rounding of a drawn point begins and ends, or `None` for a corner.
        let rounding = |index: usize| {
            let is_end = index == 0 || index == last;
            let (before, after) =
                if is_end { (drawn[last - 1], drawn[1]) } else { (drawn[index - 1], drawn[index + 1]) };
            let here = drawn[index];
            let is_round =
                (is_closed || !is_end) && (here - before).xz().angle_to((after - here).xz()).abs() < sharp;
            let toward = |other: Vec3| here.lerp(other, (ROUNDING / here.xz().distance(other.xz())).min(0.5));
            is_round.then(|| [toward(before), toward(after)])
        };
        let curve = |index: usize, share: f32| match rounding(index) {
            Some([before, after]) => {
                before.lerp(drawn[index], share).lerp(drawn[index].lerp(after, share), share)
            }
            None => drawn[index],
        };
        let mut stroke =
            Self { points: vec![curve(0, 0.5)], distances: vec![0.0], legs: Vec::new(), is_closed };
        for (index, from) in drawn[..last].iter().enumerate() {
            let start = stroke.length();
            (1..=4).for_each(|step| stroke.extend_to(curve(index, 0.5 + step as f32 / 8.0)));
            (0..=4).for_each(|step| stroke.extend_to(curve(index + 1, step as f32 / 8.0)));
            let key = (hash(0, (from.xz() * 2.0).round().as_ivec2().to_array()) >> 12) as i32;
            stroke.legs.push(Leg {
                start,
                end: stroke.length(),
                key,
                starts_at_corner: rounding(index).is_none(),
            });
        }
        stroke
    }

    fn extend_to(&mut self, to: Vec3) {
        let (from, start) = (self.points[self.points.len() - 1], self.length());
        let length = from.xz().distance(to.xz());
        let steps = if length > 1e-3 { (length / STEP).ceil() } else { 0.0 };
        for share in (1..=steps as u32).map(|step| step as f32 / steps) {
            self.points.push(from.lerp(to, share));
            self.distances.push(start + length * share);
        }
    }

    pub fn length(&self) -> f32 {
        self.distances[self.distances.len() - 1]
    }

    pub fn point(&self, along: f32) -> Vec3 {
        if self.points.len() < 2 {
            return self.points[0];
        }
        let next =
            self.distances.partition_point(|&distance| distance < along).clamp(1, self.points.len() - 1);
        let (from, to) = (self.distances[next - 1], self.distances[next]);
        self.points[next - 1]
            .lerp(self.points[next], ((along - from) / (to - from).max(1e-6)).clamp(0.0, 1.0))
    }

    /// Like [`Self::point`], but goes on past the ends: round a closed line, or else straight ahead.
    pub fn point_beyond(&self, along: f32) -> Vec3 {
        if self.is_closed {
            return self.point(along.rem_euclid(self.length().max(0.01)));
        }
        let within = along.clamp(0.0, self.length());
        self.frame(within) * (Vec3::X * (along - within))
    }

    /// Returns a level frame at a distance along the line, with x pointing along it.
    pub fn frame(&self, along: f32) -> Isometry3d {
        let ahead = self.point(along + 0.2) - self.point(along - 0.2);
        Isometry3d::new(self.point(along), Quat::from_rotation_y((-ahead.z).atan2(ahead.x)))
    }

    fn segments(&self) -> impl Iterator<Item = (f32, Vec2, Vec2)> {
        self.points
            .windows(2)
            .zip(&self.distances)
            .map(|(pair, start)| (*start, pair[0].xz(), (pair[1] - pair[0]).xz()))
    }

    /// Returns the distance along the line to its nearest point, and the distance from there to `point`.
    pub fn nearest(&self, point: Vec2) -> (f32, f32) {
        let (mut index, mut best) = (0, (0.0, f32::MAX));
        while let Some(&[from, to]) = self.points.get(index..index + 2) {
            let (share, gap) = gap_to(point, from.xz(), (to - from).xz());
            if gap < best.1 {
                best = (self.distances[index] + share * (to - from).xz().length(), gap);
            }
            // The line comes nearer by at most its own length, so what follows within that length is skipped.
            let skipped = self.distances[index + 1] + gap - best.1;
            index += 1 + self.distances[index + 2..].partition_point(|&end| end < skipped);
        }
        best
    }

    /// Returns whether the line comes within `reach` of `point`. It is quicker than [`Self::nearest`].
    pub fn comes_within(&self, reach: f32, point: Vec2) -> bool {
        let mut index = 0;
        while let Some(&[from, to]) = self.points.get(index..index + 2) {
            let gap = gap_to(point, from.xz(), (to - from).xz()).1 - reach;
            if gap < 0.0 {
                return true;
            }
            index += ((gap / STEP) as usize).max(1);
        }
        false
    }

    /// Returns the places where `other` crosses this line or ends at it. Each has the distance along this line, the
    /// distance along `other`, and the sine of the angle between them.
    pub fn crossings(&self, other: &Self) -> Vec<(f32, f32, f32)> {
        let mut found: Vec<(f32, f32, f32)> = Vec::new();
        let mut add = |along: f32, along_other: f32| {
            let [own, theirs] =
                [self.frame(along), other.frame(along_other)].map(|frame| (frame.rotation * Vec3::X).xz());
            let sine = own.perp_dot(theirs).abs();
            if sine > 0.3 && found.iter().all(|known| (known.0 - along).abs() > 1.0) {
                found.push((along, along_other, sine));
            }
        };
        // Only the stretches of the other line that come near are compared segment by segment.
        let [own, theirs] = [self, other].map(|line| Vec::from_iter(line.segments()));
        for stretch in theirs.chunks(16) {
            let ends = stretch.iter().map(|&(_, from, step)| Rect::from_corners(from, from + step));
            let near = ends.fold(Rect::EMPTY, |all, own| all.union(own)).inflate(1.01 * STEP);
            for &(start, from, step) in own.iter().filter(|(_, from, _)| near.contains(*from)) {
                for &(other_start, other_from, other_step) in stretch {
                    let (offset, cross) = (other_from - from, step.perp_dot(other_step));
                    let shares = Vec2::new(offset.perp_dot(other_step), offset.perp_dot(step)) / cross;
                    if shares.cmpge(Vec2::splat(-1e-3)).all() && shares.cmple(Vec2::splat(1.001)).all() {
                        add(start + shares.x * step.length(), other_start + shares.y * other_step.length());
                    }
                }
            }
        }
        for end in [0.0, other.length()] {
            let (along, distance) = self.nearest(other.point(end).xz());
            if distance < 0.7 {
                add(along, end);
            }
        }
        found
    }
}
