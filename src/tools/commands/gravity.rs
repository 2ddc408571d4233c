//! Switching gravity on, playing with what falls, and rewinding or keeping the result.

use bevy::prelude::*;

use super::drag::pushed;
use crate::build::{Build, Control};
use crate::game::frame::Step;
use crate::game::modes::{Activity, Mode, PhotoMode};
use crate::game::notice::{Cue, Notice};
use crate::physics::falling::{self, Fall};
use crate::physics::{self, Bodies, Boulder, MotorKeys, Phase, PhysicsStep, Rubble, Wreckage, Wrecker};
use crate::player::controls::{Action, Actions, Receiver};
use crate::scene::Eye;
use crate::tools::shared::aim::REACH;
use crate::tools::shared::gesture::forget;
use crate::tools::{Aim, Input, Prompts, Proposal, Selection};

const THROW_SPEED: f32 = 22.0;
const SHOVE_SPEED: f32 = 10.0;
/// How far away a boulder can be aimed, in metres. Toward the sky, it is thrown at a point that is `REACH` away.
const HURLING_REACH: f32 = 90.0;

pub fn plugin(app: &mut App) {
    app.init_resource::<CanShove>()
        .add_systems(Update, (stop, handle).in_set(Step::Use).run_if(in_state(Activity::Simulating)))
        .add_systems(Update, start.run_if(in_state(Activity::Building)).in_set(Step::Simulate))
        .add_systems(Update, press_motor_keys.in_set(Step::Choose))
        .add_systems(PhysicsStep, carry.in_set(Phase::Steer).run_if(resource_exists::<HeldBody>))
        .add_systems(OnExit(Activity::Simulating), (falling::put_back, forget::<HeldBody>))
        .add_systems(OnEnter(PhotoMode::On), forget::<HeldBody>);
}

pub fn prompts(world: &World) -> Prompts {
    use Action::*;
    let use_of_place = if world.resource::<CanShove>().0 { "shove" } else { "hurl a boulder" };
    match world.contains_resource::<HeldBody>() {
        true => Prompts::of(Place, "throw").and(Input::Release, "let go").and(Input::Wheel, "push or pull"),
        false => with_motor_keys(Prompts::of(Grab, "grab").and(Place, use_of_place), world)
            .and(Gravity, "rewind")
            .and(Keep, "keep"),
    }
}

/// Adds prompts for the motor keys that any joint in the build uses.
pub fn with_motor_keys(mut prompts: Prompts, world: &World) -> Prompts {
    use Action::*;
    for (control, forward, back) in
        [(Control::FirstKeys, FirstForward, FirstBack), (Control::SecondKeys, SecondForward, SecondBack)]
    {
        if world.resource::<Build>().joints().any(|(_, joint)| joint.motor.control == control) {
            prompts = prompts.and(forward, "").and(back, "motor");
        }
    }
    prompts
}

fn press_motor_keys(actions: Res<Actions>, mut keys: ResMut<MotorKeys>) {
    use Action::*;
    keys.0 = [actions.axis(FirstForward, FirstBack), actions.axis(SecondForward, SecondBack)];
}

/// Whether a loose block is aimed at. Toward anything else, the button that shoves hurls a boulder.
#[derive(Resource, Default)]
struct CanShove(bool);

#[derive(Resource)]
pub struct HeldBody {
    pub body: Entity,
    /// The offset from the grabbed point to the body's centre. `distance` is how far ahead that point is carried.
    offset: Vec3,
    distance: f32,
}

fn start(
    mut commands: Commands,
    actions: Res<Actions>,
    selection: Res<Selection>,
    aim: Res<Aim>,
    mut activity: Mode<Activity>,
    eye: Res<Eye>,
    build: Res<Build>,
    mut notices: MessageWriter<Notice>,
) {
    if !actions.just(Action::Gravity) {
        return;
    }
    let aimed = aim.block().map(|id| build.owner(id)).filter(|id| !build.pinned().contains(id));
    let building =
        aimed.and_then(|id| Some((id, build.structure(id).filter(|own| own.building().is_some())?.kind())));
    let (fall, text) = match building {
        _ if !selection.is_empty() => (
            Fall::of(build.with_mounted(selection.iter().copied().collect()), &build),
            format!("Gravity on for {}", selection.contents(&build)),
        ),
        Some((id, kind)) => (
            Fall::of_building(id, *eye.aim().direction, &build),
            format!("Gravity on. Down comes this {kind}"),
        ),
        None => (Fall::of_loose_things(&build), "Gravity on".into()),
    };
    commands.run_system_cached_with(falling::begin, fall);
    activity.set(Activity::Simulating);
    notices.write(Notice::new(text));
}

fn stop(
    actions: Res<Actions>,
    bodies: Bodies,
    wreckage: Res<Wreckage>,
    build: Res<Build>,
    mut activity: Mode<Activity>,
    mut proposals: MessageWriter<Proposal>,
    mut notices: MessageWriter<Notice>,
    mut cues: MessageWriter<Cue>,
) {
    for action in actions.to(Receiver::Simulation) {
        match action {
            Action::Gravity | Action::Undo => {
                notices.write(Notice::new("Rewound"));
                cues.write(Cue::Rewound);
            }
            Action::Keep => {
                let edit = bodies.keeping(&wreckage, &build);
                let text = if edit.is_empty() {
                    "Gravity off. Nothing moved"
                } else {
                    "Kept. Undo brings the build back"
                };
                proposals.write(Proposal::new(edit, Cue::Tick).saying(text));
            }
            _ => continue,
        }
        activity.set(Activity::Building);
    }
}

fn handle(
    mut commands: Commands,
    actions: Res<Actions>,
    eye: Res<Eye>,
    aim: Res<Aim>,
    mut bodies: Bodies,
    mut wrecker: Wrecker,
    debris: Query<(), Or<(With<Rubble>, With<Boulder>)>>,
    held: Option<ResMut<HeldBody>>,
    mut can_shove: ResMut<CanShove>,
    mut cues: MessageWriter<Cue>,
) {
    let (ray, got) = (eye.aim(), |action| actions.got(Receiver::Simulation, action));
    let aimed = bodies.along(ray, REACH);
    can_shove.0 = aimed.is_some_and(|(body, _)| !debris.contains(body));
    if let Some(mut held) = held {
        held.distance = pushed(held.distance, actions.notches(Receiver::Simulation));
        if got(Action::Place) {
            bodies.throw(held.body, ray.direction * THROW_SPEED);
        }
        if got(Action::Place) || !actions.active(Action::Grab) {
            commands.remove_resource::<HeldBody>();
        }
    } else if let Some((body, distance)) = aimed.filter(|_| got(Action::Place) && can_shove.0) {
        bodies.shove(body, ray.get_point(distance), ray.direction * SHOVE_SPEED);
    } else if got(Action::Place) {
        let standing = physics::cast(wrecker.build(), ray, HURLING_REACH).map(|hit| hit.distance);
        let distance = aimed.map(|(_, distance)| distance).or(standing).unwrap_or(REACH);
        commands.run_system_cached_with(physics::hurl, (ray, distance));
        cues.write(Cue::Hurled);
    } else if got(Action::Grab) {
        // The aim passes through bodies, so whichever is nearer is taken.
        let standing = aim.0.filter(|hit| aimed.is_none_or(|(_, distance)| hit.distance < distance));
        let taken = match standing {
            Some(hit) => {
                hit.block.and_then(|id| wrecker.pull_out(id)).map(|(body, at)| (body, at, hit.distance))
            }
            None => aimed.and_then(|(body, distance)| Some((body, bodies.position(body)?, distance))),
        };
        if let Some((body, position, distance)) = taken {
            commands.insert_resource(HeldBody { body, offset: position - ray.get_point(distance), distance });
            cues.write(Cue::Grabbed);
        }
    }
}

fn carry(held: Res<HeldBody>, eye: Res<Eye>, mut bodies: Bodies) {
    bodies.carry(held.body, eye.aim().get_point(held.distance) + held.offset);
}
