//! Switching gravity on, playing with what falls, and rewinding or keeping the result.

use std::collections::BTreeSet;
use std::time::{Duration, Instant};

use bevy::prelude::*;

use super::aim::REACH;
use super::drag::pushed;
use super::{Proposal, Selection};
use crate::build::{BlockId, Build, Edit};
use crate::controls::{Action, Actions, Attention};
use crate::frame::Step;
use crate::notice::{Cue, Notice};
use crate::physics::{Falling, Impact, MAX_BODIES, MAX_MOVING_BLOCKS, STEP, Simulation};
use crate::player::PhotoMode;
use crate::stage::{Clock, Eye, Stage};

const THROW_SPEED: f32 = 22.0;
const SHOVE_SPEED: f32 = 10.0;
/// A machine that cannot keep up gets slow motion and not a frozen window.
const TIME_FOR_STEPS: Duration = Duration::from_millis(30);
const LOUDEST_IMPACTS: usize = 2;

pub fn plugin(app: &mut App) {
    app.init_resource::<Falling>()
        .init_resource::<Run>()
        .add_systems(Update, (switch, handle, advance).chain().in_set(Step::Simulate));
}

#[derive(Resource, Default)]
pub struct Run {
    /// Seconds that have passed and are not yet simulated.
    unstepped: f32,
    /// The body, its offset from the grabbed point, and how far ahead that point is carried.
    pub grip: Option<(usize, Vec3, f32)>,
    /// A result that is on its way into the build.
    keeping: bool,
}

impl Run {
    /// How far the picture is between the last two steps.
    pub fn share_of_step(&self) -> f32 {
        (self.unstepped / STEP).min(1.0)
    }
}

fn switch(
    (actions, selection, stage): (Res<Actions>, Res<Selection>, Res<Stage>),
    (mut falling, mut run, mut build): (ResMut<Falling>, ResMut<Run>, ResMut<Build>),
    (mut proposals, mut notices): (MessageWriter<Proposal>, MessageWriter<Notice>),
) {
    let rewinds = actions.just(Action::Gravity) || actions.just(Action::Undo);
    if let Some(stopped) = falling.bypass_change_detection().0.take_if(|_| rewinds || run.keeping) {
        build.set_lifted(stopped.bodies.iter().flat_map(|body| body.ids.iter().copied()), false);
        notices.write(Notice::new(match run.keeping {
            true if stopped.result().is_empty() => "Gravity off. Nothing moved",
            true => "Kept. Undo brings the build back",
            false => "Rewound",
        }));
        *run = Run::default();
    } else if let Some(simulation) = falling.0.as_ref().filter(|_| actions.just(Action::Keep)) {
        proposals.write(Proposal::new(Edit::setting(simulation.result()), Cue::Tick));
        run.keeping = true;
    } else if actions.just(Action::Gravity) {
        match bodies(&selection, &build) {
            Ok(bodies) => {
                let floor = build.bounds().map_or(0.0, |bounds| bounds.min.y.min(0.0));
                build.set_lifted(bodies.iter().flatten().copied(), true);
                falling.0 = Some(Simulation::new(&build, bodies, stage.scenery, floor));
                notices.write(Notice::new(if selection.is_empty() {
                    "Gravity on"
                } else {
                    "Gravity on for the selection"
                }));
            }
            Err(cause) => _ = notices.write(Notice::problem(cause)),
        }
    }
}

/// The selection, or else everything but lamps that hang by themselves.
fn bodies(selection: &Selection, build: &Build) -> Result<Vec<Vec<BlockId>>, String> {
    let too_many = || {
        format!(
            "Gravity can move at most {MAX_BODIES} loose blocks or groups, and {MAX_MOVING_BLOCKS} blocks in all. Select a part, or group some"
        )
    };
    let everything = build
        .blocks()
        .filter(|(_, block)| block.as_lamp().is_none() || block.group.is_some())
        .map(|(id, _)| id);
    let mut left: BTreeSet<_> = match selection.is_empty() {
        true => everything.take(MAX_MOVING_BLOCKS + 1).collect(),
        false => selection.iter().copied().take(MAX_MOVING_BLOCKS + 1).collect(),
    };
    let mut bodies = Vec::new();
    while let Some(&first) = left.first() {
        if bodies.len() == MAX_BODIES || left.len() > MAX_MOVING_BLOCKS {
            return Err(too_many());
        }
        let body = build.linked_with(first);
        left.remove(&first);
        body.iter().for_each(|id| _ = left.remove(id));
        bodies.push(body);
    }
    if bodies.is_empty() { Err("There is nothing to fall yet".into()) } else { Ok(bodies) }
}

fn handle(
    (actions, eye, photo_mode): (Res<Actions>, Res<Eye>, Res<PhotoMode>),
    mut falling: ResMut<Falling>,
    mut run: ResMut<Run>,
    mut cues: MessageWriter<Cue>,
) {
    let Some(simulation) = falling.0.as_mut().filter(|_| !photo_mode.on) else { return run.grip = None };
    let ray = eye.ray();
    if actions.just(Action::Grab) {
        run.grip = simulation
            .body_along(ray, REACH)
            .map(|(body, distance)| (body, simulation.position(body) - ray.get_point(distance), distance));
        cues.write_batch(run.grip.map(|_| Cue::Grabbed));
    }
    if actions.just(Action::Place) {
        if let Some((body, ..)) = run.grip.take() {
            simulation.throw(body, ray.direction * THROW_SPEED);
        } else if let Some((body, distance)) = simulation.body_along(ray, REACH) {
            simulation.shove(body, ray.get_point(distance), ray.direction * SHOVE_SPEED);
        }
    }
    run.grip = run
        .grip
        .filter(|_| actions.active(Action::Grab))
        .map(|(body, offset, distance)| (body, offset, pushed(distance, &actions)));
}

fn advance(
    (time, clock, attention): (Res<Time>, Res<Clock>, Res<Attention>),
    (build, eye): (Res<Build>, Res<Eye>),
    (mut falling, mut run): (ResMut<Falling>, ResMut<Run>),
    mut cues: MessageWriter<Cue>,
) {
    let stands_still = clock.frozen || run.keeping || *attention == Attention::Paused;
    let Some(simulation) = falling.0.as_mut().filter(|_| !stands_still) else { return };
    let (started, mut impacts) = (Instant::now(), Vec::new());
    run.unstepped += time.delta_secs();
    while run.unstepped >= STEP {
        if let Some((body, offset, distance)) = run.grip {
            simulation.carry(body, eye.ray().get_point(distance) + offset);
        }
        run.unstepped -= STEP;
        impacts.extend(simulation.step(&build, clock.seconds - run.unstepped));
        if started.elapsed() > TIME_FOR_STEPS {
            run.unstepped %= STEP;
        }
    }
    let loudness = |impact: &Impact| {
        (impact.force / 8.0).min(1.0).sqrt() / (1.0 + impact.position.distance(eye.position) / 40.0)
    };
    impacts.sort_by(|a, b| loudness(b).total_cmp(&loudness(a)));
    cues.write_batch(
        impacts.iter().take(LOUDEST_IMPACTS).map(|impact| Cue::Impact(impact.family, loudness(impact))),
    );
}
