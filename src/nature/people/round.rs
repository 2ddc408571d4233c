//! A person's round: one line from their bed to their seat at home, and from there in a loop past their errands.

use std::sync::Arc;

use bevy::prelude::*;

use super::spots::Spot;
use crate::common::noise::chance;

/// How long people stay at home by day, in seconds.
const AT_HOME: f32 = 14.0;

#[derive(Clone, Debug, PartialEq)]
pub struct Round {
    pub seed: u32,
    pub is_child: bool,
    /// The points of the line, each with its distance from the start.
    points: Vec<(f32, Vec3)>,
    /// The bed if there is one, then home, the errands, and home again.
    pub stops: Vec<Stop>,
    /// The index of the first stop at home.
    pub home: usize,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Stop {
    pub along: f32,
    pub spot: Spot,
    pub seconds: f32,
}

impl Round {
    /// Starts a round at `seat`, which is reached from the point `beside`.
    pub fn new(
        seed: u32,
        is_child: bool,
        from_bed: Option<(Spot, Arc<[Vec3]>)>,
        seat: Spot,
        beside: Vec3,
    ) -> Self {
        let mut round = Self { seed, is_child, points: Vec::new(), stops: Vec::new(), home: 0 };
        if let Some((bed, route)) = from_bed {
            round.go(&route[..1], bed);
            round.extend(&route);
            round.home = 1;
        }
        round.go(&[beside], seat);
        round.stops[round.home].seconds = AT_HOME;
        round
    }

    pub fn go(&mut self, route: &[Vec3], spot: Spot) {
        self.extend(route);
        let seconds = spot.occupation.seconds() * (0.7 + 0.6 * chance(self.seed, [self.stops.len() as i32]));
        self.stops.push(Stop { along: self.length(), spot, seconds });
    }

    /// Ends the round with the way home. If none was found, it goes back the way that it came.
    pub fn closed(mut self, way_home: Option<Arc<[Vec3]>>) -> Self {
        let home = self.stops[self.home];
        let way_out = self.points.iter().filter(|(along, _)| *along >= home.along);
        let way_home = way_home.unwrap_or_else(|| way_out.rev().map(|(_, point)| *point).collect());
        self.extend(&way_home);
        self.stops.push(Stop { along: self.length(), ..home });
        self
    }

    fn extend(&mut self, route: &[Vec3]) {
        for &point in route {
            let along = self.points.last().map_or(0.0, |(along, last)| along + last.distance(point));
            self.points.push((along, point));
        }
    }

    pub fn length(&self) -> f32 {
        self.points.last().map_or(0.0, |(along, _)| *along)
    }

    pub fn point(&self, along: f32) -> Vec3 {
        let next = self.points.partition_point(|(own, _)| *own <= along);
        let [(from, start), (to, end)] =
            [next.saturating_sub(1), next.min(self.points.len() - 1)].map(|index| self.points[index]);
        start.lerp(end, ((along - from) / (to - from).max(1e-6)).clamp(0.0, 1.0))
    }

    /// Returns the distances along the line at which it passes within `reach` of a point.
    pub fn passing(&self, point: Vec3, reach: f32) -> impl Iterator<Item = f32> {
        self.points.iter().filter(move |(_, own)| own.distance(point) < reach).map(|(along, _)| *along)
    }
}
