//! Switching gravity on, playing with what falls, and rewinding or keeping the result.

use bevy::prelude::*;

use super::drag::pushed;
use crate::build::{Build, Control};
use crate::game::frame::Step;
use crate::game::modes::{Activity, Mode, PhotoMode};
use crate::game::notice::{Cue, Notice};
use crate::physics::falling::{self, CannotFall, bodies, chosen_or_everything};
use crate::physics::{Bodies, MAX_MOVING_BLOCKS, MotorKeys, Phase, PhysicsStep};
use crate::player::controls::{Action, Actions, Receiver};
use crate::scene::Eye;
use crate::tools::shared::aim::REACH;
use crate::tools::shared::gesture::forget;
use crate::tools::{Aim, Input, Prompts, Proposal, Selection};

const THROW_SPEED: f32 = 22.0;
const SHOVE_SPEED: f32 = 10.0;
/// If the whole build would make more bodies than this, only the structure that is aimed at falls.
const MOST_UNASKED: usize = 1500;

pub fn plugin(app: &mut App) {
    app.add_systems(Update, (stop, handle).in_set(Step::Use).run_if(in_state(Activity::Simulating)))
        .add_systems(Update, start.run_if(in_state(Activity::Building)).in_set(Step::Simulate))
        .add_systems(Update, press_motor_keys.in_set(Step::Choose))
        .add_systems(PhysicsStep, carry.in_set(Phase::Steer).run_if(resource_exists::<HeldBody>))
        .add_systems(OnExit(Activity::Simulating), (falling::put_back, forget::<HeldBody>))
        .add_systems(OnEnter(PhotoMode::On), forget::<HeldBody>);
}

pub fn prompts(world: &World) -> Prompts {
    use Action::*;
    match world.contains_resource::<HeldBody>() {
        true => Prompts::of(Place, "throw").and(Input::Release, "let go").and(Input::Wheel, "push or pull"),
        false => with_motor_keys(Prompts::of(Grab, "grab").and(Place, "shove"), world)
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
    mut build: ResMut<Build>,
    mut notices: MessageWriter<Notice>,
) {
    if !actions.just(Action::Gravity) {
        return;
    }
    let mut text = match selection.is_empty() {
        true => "Gravity on".into(),
        false => format!("Gravity on for {}", selection.contents(&build)),
    };
    let selected = selection.iter().copied().take(MAX_MOVING_BLOCKS + 1);
    let mut falling = bodies(chosen_or_everything(selected.collect(), &build), &build);
    let aimed = aim
        .block()
        .filter(|_| selection.is_empty())
        .and_then(|id| Some((build.owner(id), build.structure(id)?.kind())));
    // A whole village is too much, and the player most likely means what they are looking at.
    if let Some((id, kind)) =
        aimed.filter(|_| falling.as_ref().map_or(true, |bodies| bodies.len() > MOST_UNASKED))
    {
        (falling, text) =
            (bodies(build.with_mounted(vec![id]), &build), format!("Gravity on for this {kind}"));
    }
    notices.write(match falling {
        Ok(bodies) => {
            falling::release(bodies, &mut build, &mut commands);
            activity.set(Activity::Simulating);
            Notice::new(text)
        }
        Err(cause @ CannotFall::TooMany) => {
            Notice::problem(format!("{cause}. Select a part, aim at one structure, or group some"))
        }
        Err(cause) => Notice::problem(cause),
    });
}

fn stop(
    actions: Res<Actions>,
    bodies: Bodies,
    build: Res<Build>,
    mut activity: Mode<Activity>,
    mut proposals: MessageWriter<Proposal>,
    mut notices: MessageWriter<Notice>,
) {
    for action in actions.to(Receiver::Simulation) {
        match action {
            Action::Gravity | Action::Undo => _ = notices.write(Notice::new("Rewound")),
            Action::Keep => {
                let edit = bodies.keeping(&build);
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
    mut bodies: Bodies,
    held: Option<ResMut<HeldBody>>,
    mut cues: MessageWriter<Cue>,
) {
    let (ray, got) = (eye.aim(), |action| actions.got(Receiver::Simulation, action));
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
    bodies.carry(held.body, eye.aim().get_point(held.distance) + held.offset);
}
