//! A few sheep, each grazing the open ground that is nearest to its home.

use bevy::prelude::*;

use super::Ground;
use super::hazards::Hazards;
use crate::build::Bounds;
use crate::build::land::{self, Land};
use crate::common::noise::{chance, ramp};
use crate::scene::Clock;

/// Each sheep's home, its size, and whether it is black.
const FLOCK: [(Vec2, f32, bool); 6] = [
    (Vec2::new(-10.5, -28.0), 1.0, false),
    (Vec2::new(-8.0, -30.5), 0.62, false),
    (Vec2::new(13.5, -29.0), 0.95, false),
    (Vec2::new(-14.0, 12.0), 1.0, false),
    (Vec2::new(-10.5, 14.0), 0.92, true),
    (Vec2::new(17.0, 8.0), 1.05, false),
];
/// How far a sheep strays from the middle of its pasture, in metres. A pasture is clear of blocks for 2 m around.
const STRAYING: f32 = 1.1;
const TROT: f32 = 2.6;
/// The seconds that one cycle of walking and grazing takes.
const GRAZING: f32 = 13.0;
/// A sheep bolts this many metres aside when something is about to pass within `WARY` metres, and stays for `SHAKEN`
/// seconds.
const BOLT: f32 = 5.0;
const WARY: f32 = 1.8;
const SHAKEN: f32 = 5.0;
const DELIGHT: f32 = 1.8;

#[derive(Resource, Default)]
pub struct Flock(pub Vec<Sheep>);

pub struct Sheep {
    number: i32,
    pub size: f32,
    pub is_black: bool,
    pasture: Vec2,
    /// Where the sheep stood when its pasture last moved, and the time at which that happened.
    left: Option<(Vec2, f32)>,
    /// The time of the last pat, and where the player stood.
    patted: Option<(f32, Vec2)>,
    /// The time at which it last bolted.
    startled: Option<f32>,
}

pub struct Pose {
    pub position: Vec3,
    pub facing: Vec2,
    /// How much the sheep is walking, from 0 to 1. `grazing` has the same range.
    pub walking: f32,
    pub grazing: f32,
    /// The progress of its reaction to a pat, from 0 to 1.
    pub delight: Option<f32>,
}

impl Sheep {
    fn waypoint(&self, leg: i32) -> Vec2 {
        // Each waypoint is nearly a half turn from the last, so that every walk is a few steps long.
        Vec2::from_angle(leg as f32 * 2.4 + chance(1, [self.number, leg]))
            * STRAYING
            * (0.5 + 0.5 * chance(2, [self.number, leg]))
    }

    pub fn pose(&self, seconds: f32, land: &Land) -> Pose {
        let legs = seconds / GRAZING + self.number as f32 * 0.37;
        let (leg, part) = (legs.floor() as i32, legs - legs.floor());
        let [before, from, to] = [-1, 0, 1].map(|step| self.waypoint(leg + step));
        let mut at = self.pasture + from.lerp(to, ramp(0.06, 0.34, part));
        let mut facing = turned((from - before).normalize_or(Vec2::X), to - from, ramp(0.0, 0.12, part));
        let mut walking = ramp(0.0, 0.04, part) * ramp(0.36, 0.3, part);
        let mut grazing = ramp(0.4, 0.46, part) * ramp(0.86, 0.8, part);

        if let Some((old, since)) = self.left {
            let gone = (seconds - since) * TROT * if self.startled == Some(since) { 2.0 } else { 1.0 }
                / old.distance(self.pasture).max(0.1);
            let hurry = if gone < 0.0 { 0.0 } else { ramp(1.0, 0.8, gone) };
            at += (old - self.pasture) * if gone < 0.0 { 0.0 } else { (1.0 - gone).max(0.0) };
            (facing, walking, grazing) =
                (turned(facing, self.pasture - old, hurry), walking.max(hurry), grazing * (1.0 - hurry));
        }
        let patted = self
            .patted
            .map(|(when, from)| ((seconds - when) / DELIGHT, from))
            .filter(|(age, _)| (0.0..1.0).contains(age));
        if let Some((age, from)) = patted {
            let attention = ramp(0.0, 0.2, age) * ramp(1.0, 0.8, age);
            (facing, grazing) = (turned(facing, from - at, attention), grazing * (1.0 - attention));
        }
        Pose { position: land.point(at), facing, walking, grazing, delight: patted.map(|(age, _)| age) }
    }

    pub fn bounds(&self, seconds: f32, land: &Land) -> Bounds {
        Bounds::around(
            self.pose(seconds, land).position + Vec3::Y * 0.5 * self.size,
            Vec3::splat(0.55 * self.size),
        )
    }

    pub fn pat(&mut self, seconds: f32, from: Vec3) {
        self.patted = Some((seconds, from.xz()));
    }
}

fn turned(facing: Vec2, toward: Vec2, share: f32) -> Vec2 {
    Vec2::from_angle(facing.angle_to(toward.normalize_or(facing)) * share).rotate(facing)
}

pub fn find_pasture(mut flock: ResMut<Flock>, ground: Res<Ground>, hazards: Res<Hazards>, clock: Res<Clock>) {
    if ground.is_changed() {
        flock.settle(&ground, *clock);
    }
    for sheep in &mut flock.0 {
        let Some(way) = hazards.escape(ground.land.point(sheep.pasture), WARY) else { continue };
        let is_free = |at: &Vec2| ground.land.can_be_grazed(*at) && ground.is_outside(*at);
        if let Some(refuge) =
            [1.0, -1.0].map(|side| sheep.pasture + way.xz() * side * BOLT).into_iter().find(is_free)
        {
            sheep.left = Some((sheep.pose(clock.seconds(), &ground.land).position.xz(), clock.seconds()));
            (sheep.pasture, sheep.startled) = (refuge, Some(clock.seconds()));
        }
    }
}

impl Flock {
    /// Finds a pasture for each sheep. A sheep with no open ground near its home is left out.
    pub(super) fn settle(&mut self, ground: &Ground, clock: Clock) {
        let before = std::mem::take(&mut self.0);
        for (number, (home, size, is_black)) in (0..).zip(FLOCK) {
            let is_free = |at: &Vec2| {
                land::distance_from_lawn(*at) == 0.0
                    && self.0.iter().all(|other| other.pasture.distance(*at) > 3.2)
                    && [Vec2::ZERO, Vec2::X, Vec2::Y, Vec2::NEG_X, Vec2::NEG_Y]
                        .iter()
                        .all(|side| ground.land.can_be_grazed(*at + *side * 1.8))
                    && ground.is_open(*at)
                    && ground.is_outside(*at)
            };
            let mut spiral =
                (0..150).map(|step| home + Vec2::from_angle(step as f32 * 2.4) * 1.7 * (step as f32).sqrt());
            let known = before.iter().find(|sheep| sheep.number == number).filter(|_| !clock.frozen);
            let startled = known
                .and_then(|known| known.startled)
                .filter(|when| (0.0..SHAKEN).contains(&(clock.seconds() - when)));
            let refuge = startled.and(known).map(|known| known.pasture);
            let Some(pasture) = refuge.or_else(|| spiral.find(is_free)) else { continue };
            let left = known.and_then(|known| match known.pasture == pasture {
                true => known.left,
                false => Some((known.pose(clock.seconds(), &ground.land).position.xz(), clock.seconds())),
            });
            self.0.push(Sheep {
                number,
                size,
                is_black,
                pasture,
                left,
                patted: known.and_then(|known| known.patted),
                startled,
            });
        }
    }
}
