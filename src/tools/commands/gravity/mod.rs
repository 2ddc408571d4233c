//! Switching gravity on, playing with what falls, and rewinding or keeping the result.
//!
//! Input becomes [`Deed`]s here. They are carried out wherever the run is simulated, which for a guest is on the host.

mod deeds;
mod run;
mod starting;

use bevy::prelude::*;
pub use run::{Act, Controls, Deed, HeldBody, Kept, RemoteGravity, Reply, Rider, Run, Subject};

use crate::build::{Build, Control};
use crate::game::frame::Step;
use crate::game::modes::{Activity, Modes};
use crate::game::notice::Cue;
use crate::physics::{Bodies, Boulder, Rubble, falling};
use crate::player::controls::{Action, Actions, Receiver};
use crate::scene::Eye;
use crate::tools::shared::aim::REACH;
use crate::tools::{Aim, Input, Prompts, Selection};

/// How much faster a driver goes who hurries.
const HURRY: f32 = 1.6;

pub fn plugin(app: &mut App) {
    let playing = (handle, feel_grip).run_if(in_state(Activity::Simulating));
    app.init_resource::<CanShove>()
        .add_plugins((run::plugin, deeds::plugin, starting::plugin))
        .add_systems(Update, (press_motor_keys.in_set(Step::Choose), steer.in_set(Step::Begin)))
        .add_systems(Update, (switch_on, playing).in_set(Step::Use).before(deeds::perform))
        .add_systems(OnExit(Activity::Simulating), falling::put_back);
}

/// The system that starts runs and hands out seats.
#[derive(SystemSet, Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Starting;

pub fn prompts(world: &World) -> Prompts {
    use Action::*;
    let use_of_place = if world.resource::<CanShove>().0 { "shove" } else { "hurl a boulder" };
    match world.resource::<Run>().held_by(world.resource::<Build>().writer()) {
        Some(_) => {
            Prompts::of(Place, "throw").and(Input::Release, "let go").and(Input::Wheel, "push or pull")
        }
        None => with_motor_keys(Prompts::of(Grab, "grab").and(Place, use_of_place), world)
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

fn press_motor_keys(actions: Res<Actions>, build: Res<Build>, mut run: ResMut<Run>) {
    use Action::*;
    run.controls.entry(build.writer()).or_default().motor_keys =
        [actions.axis(FirstForward, FirstBack), actions.axis(SecondForward, SecondBack)];
}

fn steer(actions: Res<Actions>, eye: Res<Eye>, build: Res<Build>, mut run: ResMut<Run>) {
    let (own, steering) = (build.writer(), actions.steering().clamp(Vec3::NEG_ONE, Vec3::ONE));
    let throttle = -steering.z * if actions.active(Action::Faster) { HURRY } else { 1.0 };
    let wish = run.seat_of(own).map_or(Vec2::ZERO, |_| Vec2::new(steering.x, throttle));
    let aim = run.held_by(own).map(|_| eye.aim());
    let controls = run.controls.entry(own).or_default();
    (controls.wish, controls.aim) = (wish, aim);
}

/// Whether a loose block is aimed at. Toward anything else, the button that shoves hurls a boulder.
#[derive(Resource, Default)]
struct CanShove(bool);

/// The bodies that are not shoved.
type Debris<'w, 's> = Query<'w, 's, (), Or<(With<Rubble>, With<Boulder>)>>;

fn switch_on(
    actions: Res<Actions>,
    selection: Res<Selection>,
    aim: Res<Aim>,
    eye: Res<Eye>,
    build: Res<Build>,
    mut deeds: MessageWriter<Deed>,
) {
    if actions.just(Action::Gravity) {
        let subject = match aim.block() {
            _ if !selection.is_empty() => Subject::Selected(selection.iter().copied().collect()),
            aimed => Subject::Aimed(aimed.map(|id| build.owner(id)), eye.aim()),
        };
        deeds.write(Deed { by: build.writer(), act: Act::Start(subject) });
    }
}

fn handle(
    actions: Res<Actions>,
    modes: Modes,
    eye: Res<Eye>,
    build: Res<Build>,
    run: Res<Run>,
    bodies: Bodies,
    debris: Debris,
    mut can_shove: ResMut<CanShove>,
    mut is_grabbing: Local<bool>,
    mut deeds: MessageWriter<Deed>,
    mut cues: MessageWriter<Cue>,
) {
    let (ray, by) = (eye.aim(), build.writer());
    can_shove.0 = bodies.along(ray, REACH).is_some_and(|(body, _)| !debris.contains(body));
    let mut acts = Vec::from_iter(actions.to(Receiver::Simulation).filter_map(|action| match action {
        Action::Gravity | Action::Undo => Some(Act::Rewind),
        Action::Keep => Some(Act::Keep),
        Action::Place => Some(Act::Strike(ray)),
        Action::Grab => Some(Act::Grab(ray)),
        Action::Previous => Some(Act::Push(1)),
        Action::Next => Some(Act::Push(-1)),
        _ => None,
    }));
    *is_grabbing |= actions.got(Receiver::Simulation, Action::Grab);
    if *is_grabbing && (modes.is_photo() || !actions.active(Action::Grab)) {
        *is_grabbing = false;
        acts.push(Act::LetGo);
    }
    if actions.got(Receiver::Simulation, Action::Place) && !can_shove.0 && run.held_by(by).is_none() {
        cues.write(Cue::Hurled);
    }
    deeds.write_batch(acts.into_iter().map(|act| Deed { by, act }));
}

fn feel_grip(run: Res<Run>, build: Res<Build>, mut was_holding: Local<bool>, mut cues: MessageWriter<Cue>) {
    let is_holding = run.held_by(build.writer()).is_some();
    if !std::mem::replace(&mut *was_holding, is_holding) && is_holding {
        cues.write(Cue::Grabbed);
    }
}
