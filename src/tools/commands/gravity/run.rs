//! What the players do in a run of gravity, as plain data that can be sent.

use std::collections::BTreeMap;

use bevy::ecs::system::SystemParam;
use bevy::prelude::*;
use serde::{Deserialize, Serialize};

use super::HURRY;
use crate::build::{Block, Build, Edit, Id, MAX_BLOCKS, Writer};
use crate::common::limits::Bounded;
use crate::game::modes::Activity;
use crate::game::notice::Notice;
use crate::physics::{Driver, Drivers, MotorKeys, Phase, PhysicsStep};

pub fn plugin(app: &mut App) {
    let disband = |mut run: ResMut<Run>| (run.riders, run.held, run.controls) = default();
    app.init_resource::<Run>()
        .add_message::<Deed>()
        .add_message::<Reply>()
        .add_message::<Kept>()
        .add_systems(PhysicsStep, steer.in_set(Phase::Steer))
        .add_systems(OnExit(Activity::Simulating), disband);
}

#[derive(Message)]
pub struct Deed {
    pub by: Writer,
    pub act: Act,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub enum Act {
    Start(Subject),
    Rewind,
    Keep,
    /// Throws the held body, or else shoves a loose block or hurls a boulder.
    Strike(Ray3d),
    Grab(Ray3d),
    /// Moves the held body this many metres away.
    Push(i8),
    LetGo,
    /// Takes a seat, and starts a run of its machine if none is on.
    Sit(Id),
    StandUp,
    PutUpright,
}

/// What gravity is switched on for.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub enum Subject {
    Selected(Bounded<Id, MAX_BLOCKS>),
    /// All that is loose, and the thing that is aimed at if that is a building.
    Aimed(Option<Id>, Ray3d),
}

/// The input that a player holds.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Controls {
    pub motor_keys: [f32; 2],
    /// The steering and the throttle, as a [`Driver`] has them.
    pub wish: Vec2,
    /// Where a held body is carried.
    pub aim: Option<Ray3d>,
}

fn is_sound(ray: &Ray3d) -> bool {
    ray.origin.abs().cmple(Vec3::splat(100.0 * Block::FARTHEST)).all() && ray.direction.is_normalized()
}

impl Act {
    /// Whether its numbers are such as a player can make.
    pub fn is_sound(&self) -> bool {
        match self {
            Self::Strike(ray) | Self::Grab(ray) | Self::Start(Subject::Aimed(_, ray)) => is_sound(ray),
            _ => true,
        }
    }
}

impl Controls {
    pub fn is_sound(&self) -> bool {
        self.motor_keys.iter().all(|key| key.abs() <= 1.0)
            && self.wish.abs().cmple(Vec2::new(1.0, HURRY)).all()
            && self.aim.as_ref().is_none_or(is_sound)
    }
}

/// The present run, or the last one.
#[derive(Resource, Default)]
pub struct Run {
    pub starter: Writer,
    /// Whether it ended by being kept.
    pub is_kept: bool,
    pub controls: BTreeMap<Writer, Controls>,
    pub held: Vec<HeldBody>,
    /// Those who have a seat, in the order that they sat down.
    pub riders: Vec<Rider>,
}

pub struct HeldBody {
    pub by: Writer,
    pub body: Entity,
    /// The offset from the grabbed point to the body's centre. `distance` is how far ahead that point is carried.
    pub offset: Vec3,
    pub distance: f32,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Rider {
    pub by: Writer,
    pub seat: Id,
    /// The oldest thing in the seat's machine.
    pub machine: Id,
}

impl Run {
    pub fn held_by(&self, player: Writer) -> Option<&HeldBody> {
        self.held.iter().find(|held| held.by == player)
    }

    pub fn seat_of(&self, player: Writer) -> Option<Rider> {
        self.riders.iter().copied().find(|rider| rider.by == player)
    }

    /// Whoever sat down first in a machine drives it.
    pub fn is_driver(&self, rider: Rider) -> bool {
        self.riders.iter().find(|first| first.machine == rider.machine) == Some(&rider)
    }
}

fn steer(run: Res<Run>, mut keys: ResMut<MotorKeys>, mut drivers: ResMut<Drivers>) {
    let pressed = |pair: usize| run.controls.values().map(|controls| controls.motor_keys[pair]).sum::<f32>();
    keys.0 = [0, 1].map(|pair| pressed(pair).clamp(-1.0, 1.0));
    let driver = |rider: &Rider| Driver {
        seat: rider.seat,
        wish: run.controls.get(&rider.by).map_or(Vec2::ZERO, |controls| controls.wish),
    };
    drivers.0 = run.riders.iter().filter(|rider| run.is_driver(**rider)).map(driver).collect();
}

/// Exists while another machine simulates this player's runs, so that no deed is carried out here.
#[derive(Resource)]
pub struct RemoteGravity;

/// A notice for another player about their deed.
#[derive(Message)]
pub struct Reply(pub Writer, pub Notice);

/// The result of a run that another player has kept. It belongs in their undo history.
#[derive(Message)]
pub struct Kept(pub Writer, pub Edit);

#[derive(SystemParam)]
pub(super) struct Answers<'w> {
    notices: MessageWriter<'w, Notice>,
    replies: MessageWriter<'w, Reply>,
}

impl Answers<'_> {
    pub fn tell(&mut self, player: Writer, notice: Notice, build: &Build) {
        match player == build.writer() {
            true => _ = self.notices.write(notice),
            false => _ = self.replies.write(Reply(player, notice)),
        }
    }
}
