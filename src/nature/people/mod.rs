//! The people who live in the houses.
//!
//! Each has a round: a loop from home to a few spots and back, planned in the background from the build's real blocks.
//! Where they are on it follows from the clock and the sun, so a render repeats.

mod floors;
mod person;
mod planner;
mod round;
mod routes;
mod spots;
mod town;

use bevy::prelude::*;

pub use person::{Person, Pose};
pub use spots::Occupation;

use super::hazards::{self, Hazards};
use crate::build::{Bounds, Build};
use crate::game::frame::Step;
use crate::physics;
use crate::platform::{IS_BROWSER, Task};
use crate::scene::{Clock, Eye, Life, SceneSettings};
use planner::Planner;
use round::Round;
use town::Town;

/// Rounds are planned again once edits have rested for this many seconds, and during a long drag after `LONGEST_WAIT`.
const REST: f32 = 0.25;
const LONGEST_WAIT: f32 = 1.0;
/// In a town that is too large to fill, people move to the houses near the eye after it has gone this many metres.
const ROAMING: f32 = 40.0;
/// A greater change of the clock is a jump to another time, in seconds.
const LONGEST_FRAME: f32 = 5.0;
/// While the rounds are out of date, people within this many metres of the eye look where they are going.
const WATCHFUL: f32 = 30.0;

/// People run from a body that is about to pass within this many metres, at `RUNNING` metres per second.
const WARY: f32 = 0.9;
const RUNNING: f32 = 4.5;
const FARTHEST_DODGE: f32 = 5.0;
const CHEST: Vec3 = Vec3::new(0.0, 0.9, 0.0);

pub fn plugin(app: &mut App) {
    app.init_resource::<People>()
        .init_resource::<Planning>()
        .add_systems(Update, (plan, live).chain().after(hazards::watch).in_set(Step::Remesh));
}

#[derive(Resource, Default)]
pub struct People(pub Vec<Person>);

#[derive(Resource, Default)]
struct Planning {
    /// The planner, while no task has it.
    planner: Planner,
    task: Option<Task<(Planner, Vec<Round>)>>,
    /// The real times of the first and the last edit that no plan knows of yet.
    edited: Option<[f32; 2]>,
    /// Where the eye was for the last plan, if that left some houses empty.
    centre: Option<Vec3>,
    is_inhabited: bool,
}

fn plan(
    build: Res<Build>,
    scene: Res<SceneSettings>,
    life: Res<Life>,
    eye: Res<Eye>,
    clock: Res<Clock>,
    time: Res<Time<Real>>,
    mut planning: ResMut<Planning>,
    mut people: ResMut<People>,
) {
    let (now, is_inhabited) = (time.elapsed_secs(), scene.people && scene.is_island() && !life.is_off);
    if !is_inhabited {
        if planning.is_inhabited {
            (*planning, *people) = default();
        }
        return;
    }
    let has_roamed = planning.centre.take_if(|centre| centre.distance(eye.position) > ROAMING).is_some();
    if !std::mem::replace(&mut planning.is_inhabited, true) || has_roamed || build.is_changed() {
        planning.edited = Some([planning.edited.map_or(now, |[first, _]| first), now]);
    }
    // A still picture must show the people of this very build, so it waits for them.
    if let Some(task) = planning.task.take_if(|task| (clock.frozen && !IS_BROWSER) || task.is_finished()) {
        let (planner, rounds) = task.wait();
        planning.planner = planner;
        people.take_up(rounds, *clock, scene.sun.elevation);
    }
    let is_due =
        |&mut [first, last]: &mut [f32; 2]| clock.frozen || now - last > REST || now - first > LONGEST_WAIT;
    // What is held or falling will soon be back, so there is no use in planning around it.
    if planning.task.is_none() && !build.any_lifted() && planning.edited.take_if(is_due).is_some() {
        let town = Town::of(&build, eye.position);
        planning.centre = town.has_empty_houses.then_some(eye.position);
        if clock.frozen {
            people.take_up(planning.planner.plan(town), *clock, scene.sun.elevation);
        } else {
            let mut planner = std::mem::take(&mut planning.planner);
            planning.task = Some(Task::spawn_aside(move || {
                let rounds = planner.plan(town);
                (planner, rounds)
            }));
        }
    }
}

impl People {
    fn take_up(&mut self, rounds: Vec<Round>, clock: Clock, elevation: f32) {
        let mut before = std::mem::take(&mut self.0);
        for round in rounds {
            let known = before.iter().position(|person| person.seed() == round.seed);
            self.0.push(match known.map(|index| before.swap_remove(index)) {
                _ if clock.frozen => Person::at(round, clock.seconds(), elevation),
                Some(person) => person.going_on(round),
                None => Person::at(round, clock.seconds(), elevation).arriving(),
            });
        }
    }
}

fn live(
    build: Res<Build>,
    scene: Res<SceneSettings>,
    eye: Res<Eye>,
    clock: Res<Clock>,
    planning: Res<Planning>,
    hazards: Res<Hazards>,
    mut people: ResMut<People>,
) {
    let (seconds, elevation) = (clock.seconds(), scene.sun.elevation);
    let is_outdated = planning.edited.is_some() || planning.task.is_some();
    for person in &mut people.0 {
        let passed = seconds - person.seconds();
        // With time frozen for a photo, moving the sun puts people where that hour has them.
        if !(0.0..LONGEST_FRAME).contains(&passed) || (clock.frozen && !person.keeps_hours(elevation)) {
            person.start_at(seconds, elevation);
            continue;
        }
        let is_blocked = |chest: Vec3| {
            hazards.covers(chest)
                || (is_outdated && chest.distance(eye.position) < WATCHFUL && is_built_on(chest, &build))
        };
        if dodge(person, passed, &hazards, &build) || person.chest_ahead().is_some_and(is_blocked) {
            person.wait_until(seconds);
        } else {
            person.live_until(seconds, elevation);
        }
    }
}

/// Has a person run aside from whatever is coming, and back once it has gone. One who cannot get away slips out of sight.
/// Returns whether this keeps them from their round.
fn dodge(person: &mut Person, passed: f32, hazards: &Hazards, build: &Build) -> bool {
    let (foot, place) = (person.foot(), person.foot() - person.aside);
    let escape = hazards.escape(foot + CHEST, WARY);
    if let Some(way) = escape.and_then(|way| Dir3::new(way).ok()) {
        let step = (RUNNING * passed).min(0.5);
        let is_clear = physics::cast(build, Ray3d::new(foot + CHEST / 2.0, way), step + 0.25).is_none();
        let floor = physics::cast(build, Ray3d::new(foot + way * step + CHEST / 2.0, Dir3::NEG_Y), CHEST.y);
        if let Some(floor) = floor.filter(|floor| is_clear && floor.point.distance(place) < FARTHEST_DODGE) {
            person.aside = floor.point - place;
        }
    } else if hazards.escape(place + CHEST, WARY).is_none() && !hazards.covers(place + CHEST) {
        person.aside = person.aside.move_towards(Vec3::ZERO, passed);
    }
    let is_hidden = hazards.covers(person.foot() + CHEST / 2.0);
    person.fade(is_hidden, passed);
    is_hidden || escape.is_some() || person.aside != Vec3::ZERO
}

fn is_built_on(point: Vec3, build: &Build) -> bool {
    let region = Bounds::around(point, Vec3::splat(0.03));
    let chunks = build.chunks_touching(region);
    let mut near = chunks.iter().flat_map(|(_, chunk)| chunk.still_touching(region));
    near.any(|block| block.is_solid() && block.distance_to(point) < 0.03)
}
