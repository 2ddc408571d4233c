//! Sitting down on a chair or a bench, and standing up again.

use bevy::prelude::*;

use super::furniture::AnyProp;
use crate::build::Build;
use crate::game::frame::Step;
use crate::game::modes::{Gesture, Mode, Modes, Seat};
use crate::player::Walking;
use crate::player::controls::{Action, Actions, Receiver};
use crate::scene::Eye;
use crate::tools::shared::gesture::forget;
use crate::tools::{Aim, Prompts};

/// How far away a walker can take a seat, and the height of the eye above it, in metres.
const REACH: f32 = 3.0;
pub const EYE_ABOVE_SEAT: f32 = 0.72;

pub fn plugin(app: &mut App) {
    app.init_resource::<AimedChair>()
        .add_systems(Update, offer.in_set(Step::Guide))
        .add_systems(Update, (sit_down, leave.run_if(resource_exists::<Sitting>)).in_set(Step::Begin))
        .add_systems(
            OnExit(Seat::Taken),
            (stand_up.run_if(resource_exists::<Sitting>), forget::<Sitting>).chain(),
        );
}

/// The eye's position and yaw on the seat that is aimed at.
#[derive(Resource, Default)]
struct AimedChair(Option<(Vec3, f32)>);

/// Where the walker's eye was before sitting down.
#[derive(Resource)]
struct Sitting(Vec3);

pub fn prompts(world: &World) -> Option<Prompts> {
    match world.contains_resource::<Sitting>() {
        true => Some(Prompts::of(Action::NextMaterial, "stand up").and(Action::Screenshot, "photo")),
        false => world.resource::<AimedChair>().0.map(|_| Prompts::of(Action::NextMaterial, "sit down")),
    }
}

fn offer(
    aim: Res<Aim>,
    build: Res<Build>,
    walking: Res<Walking>,
    modes: Modes,
    mut aimed: ResMut<AimedChair>,
    mut actions: ResMut<Actions>,
) {
    let can_sit = walking.on && modes.is_editing() && *modes.gesture == Gesture::None;
    aimed.0 = aim.0.filter(|hit| can_sit && hit.distance < REACH).and_then(|hit| {
        let piece = AnyProp::at(hit.block?, &build)?;
        let prop = piece.prop(&build)?;
        // On a bench, one sits where one has aimed.
        let room = (prop.extent().max.x - 0.4 * prop.size).max(0.0);
        let along = prop.place.to_local(hit.point).x.clamp(-room, room);
        let head = Vec3::new(along, prop.kind.seat_height()? * prop.size + EYE_ABOVE_SEAT, 0.0);
        Some((prop.place.to_world(head), prop.place.yaw.rem_euclid(360.0) - 180.0))
    });
    if aimed.0.is_some() {
        actions.offer_to_seat();
    }
}

fn sit_down(
    mut commands: Commands,
    actions: Res<Actions>,
    aimed: Res<AimedChair>,
    mut eye: ResMut<Eye>,
    mut walking: ResMut<Walking>,
    mut seat: Mode<Seat>,
) {
    if let Some((position, yaw)) = aimed.0.filter(|_| actions.to(Receiver::Seat).next().is_some()) {
        commands.insert_resource(Sitting(eye.position));
        (eye.position, eye.yaw, eye.pitch, walking.on) = (position, yaw, -5.0, false);
        seat.set(Seat::Taken);
    }
}

fn leave(actions: Res<Actions>, modes: Modes, mut seat: Mode<Seat>) {
    let is_asked = actions
        .to(Receiver::Seat)
        .any(|action| matches!(action, Action::NextMaterial | Action::Pick | Action::Up));
    if *modes.seat == Seat::Taken && (is_asked || modes.is_simulating() || actions.just(Action::Forward)) {
        seat.set(Seat::Empty);
    }
}

fn stand_up(sitting: Res<Sitting>, mut eye: ResMut<Eye>, mut walking: ResMut<Walking>) {
    (eye.position, walking.on) = (sitting.0, true);
}
