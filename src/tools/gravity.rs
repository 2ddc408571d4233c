//! Switching gravity on, playing with what falls, and rewinding or keeping the result.

use std::collections::BTreeSet;

use bevy::prelude::*;

use super::aim::REACH;
use super::drag::pushed;
use super::{Proposal, Selection};
use crate::build::{BlockId, Build, Edit};
use crate::controls::{Action, Actions};
use crate::frame::Step;
use crate::notice::{Cue, Notice, counted};
use crate::physics::{Bodies, Falling, Impact, MAX_BODIES, MAX_MOVING_BLOCKS, Phase, PhysicsStep};
use crate::player::PhotoMode;
use crate::stage::Eye;

const THROW_SPEED: f32 = 22.0;
const SHOVE_SPEED: f32 = 10.0;
const LOUDEST_IMPACTS: usize = 2;

pub fn plugin(app: &mut App) {
    app.init_resource::<Run>()
        .add_systems(Update, (start, handle, sound_impacts).chain().in_set(Step::Simulate))
        .add_systems(PhysicsStep, carry.in_set(Phase::Steer));
}

#[derive(Resource, Default)]
pub struct Run {
    /// The body, its offset from the grabbed point, and how far ahead that point is carried.
    pub grip: Option<(Entity, Vec3, f32)>,
}

pub fn stop(
    (mut actions, mut falling, mut build): (ResMut<Actions>, ResMut<Falling>, ResMut<Build>),
    mut bodies: Bodies,
    (mut proposals, mut notices): (MessageWriter<Proposal>, MessageWriter<Notice>),
) {
    if !falling.0 {
        return;
    }
    let text = if actions.take(Action::Gravity) || actions.take(Action::Undo) {
        "Rewound"
    } else if actions.take(Action::Keep) {
        let edit = Edit::setting(bodies.result());
        let text =
            if edit.is_empty() { "Gravity off. Nothing moved" } else { "Kept. Undo brings the build back" };
        proposals.write(Proposal::new(edit, Cue::Tick));
        text
    } else {
        return;
    };
    bodies.despawn(&mut build);
    falling.0 = false;
    notices.write(Notice::new(text));
}

fn start(
    (actions, selection): (Res<Actions>, Res<Selection>),
    (mut falling, mut build, mut moving): (ResMut<Falling>, ResMut<Build>, Bodies),
    mut notices: MessageWriter<Notice>,
) {
    if !actions.just(Action::Gravity) {
        return;
    }
    notices.write(match bodies(&selection, &build) {
        Ok(bodies) => {
            moving.spawn(&mut build, bodies);
            falling.0 = true;
            Notice::new(match selection.len() {
                0 => "Gravity on".into(),
                count => format!("Gravity on for {}", counted(count, "selected block")),
            })
        }
        Err(cause) => Notice::problem(cause),
    });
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
    (actions, eye, photo_mode, falling): (Res<Actions>, Res<Eye>, Res<PhotoMode>, Res<Falling>),
    mut bodies: Bodies,
    mut run: ResMut<Run>,
    mut cues: MessageWriter<Cue>,
) {
    if !falling.0 || photo_mode.on {
        return run.grip = None;
    }
    let ray = eye.ray();
    if actions.just(Action::Grab) {
        run.grip = bodies.along(ray, REACH).and_then(|(body, distance)| {
            Some((body, bodies.position(body)? - ray.get_point(distance), distance))
        });
        cues.write_batch(run.grip.map(|_| Cue::Grabbed));
    }
    if actions.just(Action::Place) {
        if let Some((body, ..)) = run.grip.take() {
            bodies.throw(body, ray.direction * THROW_SPEED);
        } else if let Some((body, distance)) = bodies.along(ray, REACH) {
            bodies.shove(body, ray.get_point(distance), ray.direction * SHOVE_SPEED);
        }
    }
    run.grip = run
        .grip
        .filter(|_| actions.active(Action::Grab))
        .map(|(body, offset, distance)| (body, offset, pushed(distance, &actions)));
}

fn carry(run: Res<Run>, eye: Res<Eye>, mut bodies: Bodies) {
    if let Some((body, offset, distance)) = run.grip {
        bodies.carry(body, eye.ray().get_point(distance) + offset);
    }
}

fn sound_impacts(mut impacts: MessageReader<Impact>, eye: Res<Eye>, mut cues: MessageWriter<Cue>) {
    let loudness = |impact: &Impact| {
        (impact.force / 8.0).min(1.0).sqrt() / (1.0 + impact.position.distance(eye.position) / 40.0)
    };
    let mut impacts: Vec<_> = impacts.read().collect();
    impacts.sort_by(|a, b| loudness(b).total_cmp(&loudness(a)));
    let loudest = impacts.into_iter().take(LOUDEST_IMPACTS);
    cues.write_batch(loudest.map(|impact| Cue::Impact(impact.family, loudness(impact), impact.position)));
}
