//! One person's progress along their round, and the pose that follows from it.

use bevy::prelude::*;

use super::round::Round;
use super::spots::Occupation;
use crate::common::noise::{chance, ramp};

/// The seconds that it takes to sit down or to turn to a task, and those that it takes a newcomer to appear.
const SETTLING: f32 = 0.8;
const APPEARING: f32 = 0.4;
/// The length of two steps, in metres.
const STRIDE: f32 = 0.95;
/// People hurry home at this multiple of their usual pace.
const HURRY: f32 = 1.35;
/// People notice an eye within this many metres. They wave to it once in each `WAVING_EVERY` seconds.
const NOTICING: f32 = 9.0;
const WAVING_EVERY: f32 = 11.0;

pub struct Person {
    round: Round,
    along: f32,
    state: State,
    /// The stop that the hour last called them to, if it was not day.
    called_to: Option<usize>,
    /// The clock's time up to which they have lived.
    seconds: f32,
    /// How far they have appeared, from 0 to 1.
    presence: f32,
    /// How far they have run from their round, to get out of the way.
    pub(super) aside: Vec3,
}

#[derive(Clone, Copy)]
enum State {
    Walking { to: usize },
    Staying { at: usize, waited: f32 },
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Pose {
    pub position: Vec3,
    pub facing: Vec2,
    pub size: f32,
    /// The swing of the legs, from −1 to 1.
    pub stride: f32,
    pub occupation: Occupation,
    /// How far they have taken up the occupation, from 0 while walking to 1. `waving` has the same range.
    pub settled: f32,
    pub waving: f32,
    /// The turn of the head to the left, in radians.
    pub glance: f32,
}

impl Pose {
    /// Returns the pose of someone who is settled in an occupation.
    pub fn of(occupation: Occupation, position: Vec3, facing: Vec2) -> Self {
        Self { position, facing, size: 1.0, stride: 0.0, occupation, settled: 1.0, waving: 0.0, glance: 0.0 }
    }
}

impl Person {
    /// Returns a person who is where this time and this elevation of the sun have them.
    pub(super) fn at(round: Round, seconds: f32, elevation: f32) -> Self {
        let mut person = Self {
            round,
            along: 0.0,
            state: State::Walking { to: 0 },
            called_to: None,
            seconds,
            presence: 1.0,
            aside: Vec3::ZERO,
        };
        person.start_at(seconds, elevation);
        person
    }

    pub(super) fn arriving(self) -> Self {
        Self { presence: 0.0, ..self }
    }

    pub(super) fn start_at(&mut self, seconds: f32, elevation: f32) {
        (self.called_to, self.seconds, self.presence) = (self.call_of(elevation), seconds, 1.0);
        let at = self.called_to.unwrap_or(self.round.home);
        (self.along, self.state) = (self.round.stops[at].along, State::Staying { at, waited: 0.0 });
        let stays: f32 = self.round.stops[self.round.home + 1..].iter().map(|stop| stop.seconds).sum();
        let period = stays + (self.round.length() - self.along) / self.pace();
        let passed = (seconds + period * chance(self.seed(), [5])).rem_euclid(period);
        self.advance(if self.called_to.is_some() { SETTLING } else { passed });
    }

    /// Changes to a new round, at the same place if the round passes there.
    pub(super) fn going_on(self, round: Round) -> Self {
        let called_to = self.called_to.map(|stop| if stop == self.round.home { round.home } else { 0 });
        let place = match self.state {
            State::Staying { at, waited } => {
                let same = round.stops.iter().position(|stop| stop.spot == self.round.stops[at].spot);
                same.map(|at| (round.stops[at].along, State::Staying { at, waited }))
            }
            State::Walking { .. } => None,
        };
        let passing = round.passing(self.round.point(self.along), 0.5);
        let nearest = passing.min_by(|a, b| (a - self.along).abs().total_cmp(&(b - self.along).abs()));
        let place = place.or(nearest.map(|along| {
            (along, State::Walking { to: round.stops.partition_point(|stop| stop.along < along) })
        }));
        let presence = if place.is_some() { self.presence } else { 0.0 };
        let home = (round.stops[round.home].along, State::Walking { to: round.home });
        let (along, state) = place.unwrap_or(home);
        Self { round, along, state, called_to, seconds: self.seconds, presence, aside: Vec3::ZERO }
    }

    pub fn seed(&self) -> u32 {
        self.round.seed
    }

    pub(super) fn seconds(&self) -> f32 {
        self.seconds
    }

    fn pace(&self) -> f32 {
        (0.95 + 0.25 * chance(self.seed(), [6])) * if self.called_to.is_some() { HURRY } else { 1.0 }
    }

    /// Returns the stop at which the hour has them stay: home from dusk, and their bed in the dead of night.
    fn call_of(&self, elevation: f32) -> Option<usize> {
        let late = 3.0 * chance(self.seed(), [7]);
        (elevation < -late).then_some(if elevation < -15.0 - late { 0 } else { self.round.home })
    }

    pub(super) fn keeps_hours(&self, elevation: f32) -> bool {
        self.called_to == self.call_of(elevation)
    }

    /// Returns where their chest will be after the next step, if they are walking.
    pub(super) fn chest_ahead(&self) -> Option<Vec3> {
        let State::Walking { to } = self.state else { return None };
        Some(
            self.round.point(self.along + 0.25_f32.copysign(self.round.stops[to].along - self.along))
                + super::CHEST,
        )
    }

    pub(super) fn foot(&self) -> Vec3 {
        self.round.point(self.along) + self.aside
    }

    pub(super) fn fade(&mut self, is_hidden: bool, passed: f32) {
        self.presence =
            (self.presence + passed / APPEARING * if is_hidden { -3.0 } else { 1.0 }).clamp(0.0, 1.0);
    }

    pub(super) fn wait_until(&mut self, seconds: f32) {
        self.seconds = seconds;
    }

    pub(super) fn live_until(&mut self, seconds: f32, elevation: f32) {
        let passed = seconds - std::mem::replace(&mut self.seconds, seconds);
        self.called_to = self.call_of(elevation);
        self.advance(passed);
    }

    fn advance(&mut self, mut left: f32) {
        let (Round { stops, home, .. }, pace) = (&self.round, self.pace());
        let (home, last) = (*home, stops.len() - 1);
        while left > 0.0 {
            match self.state {
                State::Staying { at, waited } => {
                    let (stay, settled) =
                        (stops[at].seconds, waited.min(stops[at].seconds - waited).min(SETTLING));
                    if self.called_to == Some(at) {
                        self.state = State::Staying { at, waited: (settled + left).min(SETTLING) };
                        return;
                    }
                    let waited =
                        left + if self.called_to.is_some() || at < home { stay - settled } else { waited };
                    left = waited - stay;
                    self.state = if left < 0.0 {
                        State::Staying { at, waited }
                    } else {
                        State::Walking { to: at + 1 }
                    };
                }
                State::Walking { to } => {
                    let to = match self.called_to {
                        None => to,
                        Some(stop) if self.along <= stops[home].along => stop,
                        Some(_) if self.along < stops[home].along.midpoint(stops[last].along) => home,
                        Some(_) => last,
                    };
                    let way = stops[to].along - self.along;
                    if way.abs() > left * pace {
                        (self.along, self.state) =
                            (self.along + (left * pace).copysign(way), State::Walking { to });
                        return;
                    }
                    let at = if to == last { home } else { to };
                    (self.along, self.state) = (stops[at].along, State::Staying { at, waited: 0.0 });
                    left -= way.abs() / pace;
                }
            }
        }
    }

    /// Returns the direction of the line around here, without looking past the stops on either side.
    fn heading(&self, [behind, ahead]: [f32; 2]) -> Option<Vec2> {
        let (mut from, mut to) = (self.along - behind, self.along + ahead);
        for along in self.round.stops.iter().map(|stop| stop.along).filter(|along| *along != self.along) {
            (from, to) = if along < self.along { (from.max(along), to) } else { (from, to.min(along)) };
        }
        (self.round.point(to) - self.round.point(from)).xz().try_normalize()
    }

    /// Returns their pose, in which they may greet someone whose eye is at `eye`.
    pub fn pose(&self, eye: Vec3) -> Pose {
        let foot = self.foot();
        let mut pose = match self.state {
            _ if let Some(away) = self.aside.xz().try_normalize() => {
                let stride = (self.aside.length() / STRIDE * std::f32::consts::TAU).sin();
                Pose { stride, settled: 0.0, ..Pose::of(Occupation::Looking, foot, -away) }
            }
            State::Walking { to } => {
                let (stop, stride) =
                    (self.round.stops[to], (self.along / STRIDE * std::f32::consts::TAU).sin());
                let facing =
                    self.heading([0.4; 2]).unwrap_or(stop.spot.facing) * (stop.along - self.along).signum();
                let stride = stride * ramp(0.0, 0.3, (stop.along - self.along).abs());
                Pose { stride, settled: 0.0, ..Pose::of(Occupation::Looking, foot, facing) }
            }
            State::Staying { at, waited } => {
                let (spot, left) = (self.round.stops[at].spot, self.round.stops[at].seconds - waited);
                let settled = ramp(0.0, SETTLING, waited.min(left));
                let walked =
                    self.heading(if waited < left { [0.4, 0.0] } else { [0.0, 0.4] }).unwrap_or(spot.facing);
                let facing = Vec2::from_angle(walked.angle_to(spot.facing) * settled).rotate(walked);
                Pose { settled, ..Pose::of(spot.occupation, foot.lerp(spot.position, settled), facing) }
            }
        };
        let build = if self.round.is_child { 0.74 } else { 0.96 + 0.1 * chance(self.seed(), [8]) };
        pose.size = build * ramp(0.0, 1.0, self.presence);
        if pose.occupation != Occupation::Sleeping {
            let (offset, time) = (eye - pose.position, self.seconds + 100.0 * chance(self.seed(), [9]));
            let bearing = -pose.facing.angle_to(offset.xz().normalize_or(pose.facing));
            let noticing = ramp(NOTICING, NOTICING - 1.5, offset.length()) * ramp(1.7, 1.2, bearing.abs());
            let idle = 0.5 * (0.43 * time).sin() * (0.19 * time).sin() * pose.settled;
            let part = time.rem_euclid(WAVING_EVERY);
            pose.waving = noticing * ramp(0.0, 0.35, part) * ramp(2.6, 2.2, part);
            pose.glance = idle.lerp(bearing.clamp(-1.0, 1.0), (0.6 * noticing).max(pose.waving));
        }
        pose
    }
}
