//! Switching gravity on, playing with what falls, and rewinding or keeping the result.

use std::collections::BTreeSet;

use bevy::prelude::*;

use super::aim::REACH;
use super::drag::pushed;
use super::gesture::forget;
use super::{Input, Prompts, Proposal, Selection};
use crate::build::{Build, Edit, Id};
use crate::controls::{Action, Actions, Receiver};
use crate::frame::Step;
use crate::modes::{Activity, Mode, PhotoMode};
use crate::notice::{Cue, Notice, counted};
use crate::physics::{Bodies, Body, Impact, MAX_BODIES, MAX_MOVING_BLOCKS, Phase, PhysicsStep};
use crate::scene::Eye;

const THROW_SPEED: f32 = 22.0;
const SHOVE_SPEED: f32 = 10.0;
const LOUDEST_IMPACTS: usize = 2;

pub fn plugin(app: &mut App) {
    app.add_systems(Update, (stop, handle).in_set(Step::Use).run_if(in_state(Activity::Simulating)))
        .add_systems(
            Update,
            (start.run_if(in_state(Activity::Building)), sound_impacts).in_set(Step::Simulate),
        )
        .add_systems(PhysicsStep, carry.in_set(Phase::Steer).run_if(resource_exists::<HeldBody>))
        .add_systems(OnExit(Activity::Simulating), (put_back, forget::<HeldBody>))
        .add_systems(OnEnter(PhotoMode::On), forget::<HeldBody>);
}

pub fn prompts(world: &World) -> Prompts {
    use Action::*;
    match world.contains_resource::<HeldBody>() {
        true => Prompts::of(Place, "throw").and(Input::Release, "let go").and(Input::Wheel, "push or pull"),
        false => Prompts::of(Grab, "grab").and(Place, "shove").and(Gravity, "rewind").and(Keep, "keep"),
    }
}

#[derive(Resource)]
pub struct HeldBody {
    pub body: Entity,
    /// From the grabbed point to the body's middle, and how far ahead that point is carried.
    offset: Vec3,
    distance: f32,
}

#[derive(Debug, thiserror::Error)]
enum CannotFall {
    #[error(
        "Gravity can move at most {MAX_BODIES} loose blocks or groups, and {MAX_MOVING_BLOCKS} blocks in all. \
         Select a part, or group some"
    )]
    TooMany,
    #[error("There is nothing to fall yet")]
    Nothing,
}

fn start(
    mut commands: Commands,
    (actions, selection): (Res<Actions>, Res<Selection>),
    (mut activity, mut build): (Mode<Activity>, ResMut<Build>),
    mut notices: MessageWriter<Notice>,
) {
    if !actions.just(Action::Gravity) {
        return;
    }
    notices.write(match bodies(&selection, &build) {
        Ok(bodies) => {
            build.set_lifted(bodies.iter().flatten().copied(), true);
            bodies.into_iter().for_each(|ids| _ = Body::spawn(&mut commands, &build, ids));
            activity.set(Activity::Simulating);
            Notice::new(match selection.len() {
                0 => "Gravity on".into(),
                count => format!("Gravity on for {}", counted(count, "selected block")),
            })
        }
        Err(cause) => Notice::problem(cause),
    });
}

fn stop(
    (actions, bodies, mut activity): (Res<Actions>, Bodies, Mode<Activity>),
    (mut proposals, mut notices): (MessageWriter<Proposal>, MessageWriter<Notice>),
) {
    for action in actions.to(Receiver::Simulation) {
        notices.write(Notice::new(match action {
            Action::Gravity | Action::Undo => "Rewound",
            Action::Keep => {
                let edit = Edit::setting(bodies.result());
                let text = if edit.is_empty() {
                    "Gravity off. Nothing moved"
                } else {
                    "Kept. Undo brings the build back"
                };
                proposals.write(Proposal::new(edit, Cue::Tick));
                text
            }
            _ => continue,
        }));
        activity.set(Activity::Building);
    }
}

fn put_back(mut commands: Commands, bodies: Query<(Entity, &Body)>, mut build: ResMut<Build>) {
    for (entity, body) in &bodies {
        build.set_lifted(body.ids.iter().copied(), false);
        commands.entity(entity).despawn();
    }
}

/// The selection, or else everything but lamps that hang by themselves.
fn bodies(selection: &Selection, build: &Build) -> Result<Vec<Vec<Id>>, CannotFall> {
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
            return Err(CannotFall::TooMany);
        }
        let body = build.linked_with(first);
        left.remove(&first);
        body.iter().for_each(|id| _ = left.remove(id));
        bodies.push(body);
    }
    if bodies.is_empty() { Err(CannotFall::Nothing) } else { Ok(bodies) }
}

fn handle(
    mut commands: Commands,
    (actions, eye): (Res<Actions>, Res<Eye>),
    (mut bodies, held): (Bodies, Option<ResMut<HeldBody>>),
    mut cues: MessageWriter<Cue>,
) {
    let (ray, got) = (eye.ray(), |action| actions.got(Receiver::Simulation, action));
    if let Some(mut held) = held {
        held.distance = pushed(held.distance, actions.notches(Receiver::Simulation));
        if got(Action::Place) {
            bodies.throw(held.body, ray.direction * THROW_SPEED);
        }
        if got(Action::Place) || !actions.active(Action::Grab) {
            commands.remove_resource::<HeldBody>();
        }
    } else if (got(Action::Grab) || got(Action::Place))
        && let Some((body, distance)) = bodies.along(ray, REACH)
    {
        let point = ray.get_point(distance);
        if got(Action::Place) {
            bodies.shove(body, point, ray.direction * SHOVE_SPEED);
        } else {
            commands.insert_resource(HeldBody {
                body,
                offset: bodies.position(body).unwrap_or(point) - point,
                distance,
            });
            cues.write(Cue::Grabbed);
        }
    }
}

fn carry(held: Res<HeldBody>, eye: Res<Eye>, mut bodies: Bodies) {
    bodies.carry(held.body, eye.ray().get_point(held.distance) + held.offset);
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
