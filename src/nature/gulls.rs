//! Gulls that circle, land on the highest things, and roost there at night.

use std::f32::consts::TAU;

use bevy::prelude::*;

use super::Ground;
use crate::build::structure::Building;
use crate::build::{Build, land};
use crate::common::noise::{around, chance, ramp};
use crate::physics;
use crate::scene::{Clock, Eye, SceneSettings};

/// The perches for gulls that find no roof. There are more than `ON_ROOFS`, so some gulls always stay at the shore.
const ROCKS: [Vec2; 9] = [
    Vec2::new(27.0, -72.0),
    Vec2::new(-15.0, -82.0),
    Vec2::new(56.0, -104.0),
    Vec2::new(44.0, -120.0),
    Vec2::new(36.0, -136.0),
    Vec2::new(26.0, -71.0),
    Vec2::new(-12.0, -40.0),
    Vec2::new(14.0, -39.0),
    Vec2::new(5.0, -41.0),
];
const ON_ROOFS: usize = 6;
/// A gull flies off when the player comes within this many metres of its perch.
const SHYNESS: f32 = 4.5;
/// The seconds for which a startled gull stays away.
const FRIGHT: f32 = 22.0;
/// The least time between searches for perches while the build changes, in seconds.
const LOOK_EVERY: f32 = 1.0;

#[derive(Resource, Default)]
pub struct Gulls {
    pub list: Vec<Gull>,
    /// When the perches were chosen, and whether the build has changed since.
    looked: (f32, bool),
}

#[derive(Clone, Copy)]
pub struct Gull {
    number: i32,
    pub perch: Vec3,
    /// The height at which it circles, which clears the roofs and land around its perch.
    ceiling: f32,
    startled: Option<f32>,
    /// Its previous perch, and the time at which it left it.
    moved: Option<(Vec3, f32)>,
}

pub struct Pose {
    pub position: Vec3,
    pub rotation: Quat,
    /// How far the wings are folded, from 0 (spread) to 1 (folded).
    pub folded: f32,
    /// The position of the wings in their beat, from −1 (down) to 1 (up).
    pub beat: f32,
}

impl Gull {
    /// Returns how far the gull has landed: 0 while it circles, and 1 on its perch.
    fn landing(&self, seconds: f32, dusk: f32) -> f32 {
        let part =
            (seconds / (64.0 + 5.0 * self.number as f32) + self.number as f32 * 0.382 + 0.75).rem_euclid(1.0);
        let by_day = ramp(0.5, 0.6, part) * ramp(0.98, 0.9, part);
        let fright = self
            .startled
            .map_or(0.0, |when| ramp(0.0, 3.5, seconds - when) * ramp(FRIGHT, FRIGHT - 7.0, seconds - when));
        by_day.max(ramp(0.0, 0.6, dusk - 0.04 * self.number as f32)) * (1.0 - fright)
    }

    fn position(&self, seconds: f32, dusk: f32) -> Vec3 {
        let (radius, way) =
            (7.0 + 7.0 * chance(3, [self.number]), if self.number % 3 == 0 { -1.0 } else { 1.0 });
        let turn = way * seconds * 5.0 / radius / TAU + chance(4, [self.number]);
        let perch = self
            .moved
            .filter(|(_, when)| seconds >= *when)
            .map_or(self.perch, |(old, when)| old.lerp(self.perch, ramp(0.0, 5.0, seconds - when)));
        let height = self.ceiling - self.perch.y + 1.5 * (seconds * 0.21 + self.number as f32).sin();
        let flight = 1.0 - self.landing(seconds, dusk);
        perch + around(turn) * radius * flight + Vec3::Y * height * flight * (2.0 - flight)
    }

    pub fn pose(&self, seconds: f32, dusk: f32) -> Pose {
        let [before, position, after] = [-0.2, 0.0, 0.2].map(|step| self.position(seconds + step, dusk));
        let (landing, own) = (self.landing(seconds, dusk), self.number as f32);
        let (velocity, folded) = ((after - before) / 0.4, ramp(0.97, 0.999, landing));
        let standing = Quat::from_rotation_y(own * 2.4 + 0.5 * (seconds * 0.23 + own).sin());
        let lift = Vec3::Y + (before + after - 2.0 * position).clamp_length_max(0.15) * 4.5;
        let flying = Transform::IDENTITY.looking_to(velocity.with_y(velocity.y * 0.3), lift).rotation;
        // The gull mostly glides. It beats its wings now and then, and when it takes off or lands.
        let effort = ramp(0.3, 0.7, (seconds * 0.5 + own * 1.7).sin()).max(ramp(0.2, 0.6, landing));
        let beat = (seconds * 11.0 + own).sin() * effort * (1.0 - folded);
        Pose { position, rotation: flying.slerp(standing, folded), folded, beat }
    }
}

/// Returns perches on ridges, tower tops and the highest loose blocks, highest first.
fn perches(build: &Build, ground: &Ground) -> Vec<Vec3> {
    let roofs =
        build.resting_structures().filter_map(|(id, ..)| build.structure(id)?.building()).map(|building| {
            let local = match building {
                Building::House(house) => house.ridge().0 * Vec3::X * -0.3 * house.ridge().1.x,
                Building::Tower(_) => Vec3::ZERO,
            };
            building.place().to_world(local.with_y(building.top(local)))
        });
    let mut tops: Vec<_> = roofs
        .chain(ground.summits())
        .filter(|top| top.xz().length() < land::SIZE / 2.0 && top.y > build.land().height(top.xz()) + 2.4)
        .collect();
    tops.sort_by(|a, b| b.y.total_cmp(&a.y).then(a.x.total_cmp(&b.x)).then(a.z.total_cmp(&b.z)));
    let mut chosen = Vec::<Vec3>::new();
    for top in tops.into_iter().take(40) {
        if chosen.len() < ON_ROOFS && chosen.iter().all(|other| other.xz().distance(top.xz()) > 2.0) {
            chosen.extend(standing_place(build, top));
        }
    }
    chosen
}

fn standing_place(build: &Build, near: Vec3) -> Option<Vec3> {
    physics::cast(build, Ray3d::new(near + Vec3::Y * 30.0, Dir3::NEG_Y), 60.0).map(|hit| hit.point)
}

impl Gulls {
    pub(super) fn choose_perches(&mut self, build: &Build, ground: &Ground, clock: Clock) {
        let roofs = perches(build, ground);
        let rocks = ROCKS[roofs.len()..]
            .iter()
            .filter(|at| build.land().water(**at).is_none())
            .filter_map(|at| standing_place(build, build.land().point(*at)));
        let before = std::mem::take(&mut self.list);
        for (number, perch) in (0..).zip(roofs.iter().copied().chain(rocks)) {
            let land =
                (0..12).map(|step| build.land().height((perch + around(step as f32 / 12.0) * 12.0).xz()));
            let highest = roofs
                .iter()
                .filter(|roof| roof.xz().distance(perch.xz()) < 20.0)
                .map(|roof| roof.y)
                .chain(land)
                .fold(perch.y, f32::max);
            let mut gull = Gull {
                number,
                perch,
                ceiling: highest + 3.5 + 4.0 * chance(5, [number]),
                startled: None,
                moved: None,
            };
            if let Some(known) = before.get(number as usize).filter(|_| !clock.frozen) {
                (gull.startled, gull.moved) = (known.startled, known.moved);
                if known.perch.distance(perch) > 0.3 {
                    gull.moved = Some((known.perch, clock.seconds()));
                    gull.startle(clock.seconds());
                }
            }
            self.list.push(gull);
        }
        self.looked = (clock.seconds(), false);
    }
}

impl Gull {
    fn startle(&mut self, seconds: f32) {
        match self.startled.map(|when| seconds - when) {
            // The gull is still away from its perch, so its fright is extended.
            Some(..FRIGHT) if self.landing(seconds, 1.0) < 0.01 => self.startled = Some(seconds - 3.5),
            Some(0.0..FRIGHT) => {}
            _ => self.startled = Some(seconds),
        }
    }
}

pub fn follow(
    mut gulls: ResMut<Gulls>,
    build: Res<Build>,
    ground: Res<Ground>,
    clock: Res<Clock>,
    eye: Res<Eye>,
    scene: Res<SceneSettings>,
) {
    gulls.looked.1 |= build.is_changed();
    if gulls.looked.1
        && (clock.frozen || gulls.list.is_empty() || (clock.seconds() - gulls.looked.0).abs() > LOOK_EVERY)
    {
        gulls.choose_perches(&build, &ground, *clock);
    }
    // Gulls are not startled while the clock is frozen for a photo.
    for gull in
        gulls.list.iter_mut().filter(|gull| !clock.frozen && gull.perch.distance(eye.position) < SHYNESS)
    {
        if gull.startled.is_some() || gull.landing(clock.seconds(), scene.dusk()) > 0.0 {
            gull.startle(clock.seconds());
        }
    }
}
