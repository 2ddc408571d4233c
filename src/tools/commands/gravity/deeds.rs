//! Carries out what any player does while gravity is on.

use bevy::ecs::system::SystemParam;
use bevy::prelude::*;

use super::run::Answers;
use super::{Act, Debris, Deed, HeldBody, Kept, RemoteGravity, Run};
use crate::build::{Build, Writer};
use crate::game::frame::Step;
use crate::game::modes::{Activity, Mode};
use crate::game::notice::{Cue, Notice};
use crate::physics::{self, Bodies, Phase, PhysicsStep, Wrecker};
use crate::scene::Eye;
use crate::tools::Proposal;
use crate::tools::commands::drag::pushed;
use crate::tools::shared::aim::REACH;

const THROW_SPEED: f32 = 22.0;
const SHOVE_SPEED: f32 = 10.0;
/// How far away a boulder can be aimed, in metres. Toward the sky, it is thrown at a point that is `REACH` away.
const HURLING_REACH: f32 = 90.0;

pub fn plugin(app: &mut App) {
    app.add_systems(Update, perform.in_set(Step::Use))
        .add_systems(PhysicsStep, carry.in_set(Phase::Steer).run_if(not(resource_exists::<RemoteGravity>)));
}

#[derive(SystemParam)]
pub struct Performer<'w, 's> {
    commands: Commands<'w, 's>,
    run: ResMut<'w, Run>,
    bodies: Bodies<'w, 's>,
    wrecker: Wrecker<'w, 's>,
    debris: Debris<'w, 's>,
    activity: Mode<'w, Activity>,
    answers: Answers<'w>,
    proposals: MessageWriter<'w, Proposal>,
    kept: MessageWriter<'w, Kept>,
    cues: MessageWriter<'w, Cue>,
}

pub fn perform(mut deeds: MessageReader<Deed>, remote: Option<Res<RemoteGravity>>, mut performer: Performer) {
    for Deed { by, act } in deeds.read().filter(|_| remote.is_none()) {
        if performer.activity.get() == Activity::Simulating {
            performer.perform(*by, act);
        }
    }
}

impl Performer<'_, '_> {
    fn perform(&mut self, by: Writer, act: &Act) {
        match *act {
            Act::Rewind => {
                self.answers.tell(by, Notice::new("Rewound"), self.wrecker.build());
                self.cues.write(Cue::Rewound);
                self.activity.set(Activity::Building);
            }
            Act::Keep => self.keep(by),
            Act::Strike(ray) => self.strike(by, ray),
            Act::Grab(ray) if self.run.held_by(by).is_none() => self.grab(by, ray),
            Act::Push(metres) => {
                let held = self.run.held.iter_mut().filter(|held| held.by == by);
                held.for_each(|held| held.distance = pushed(held.distance, metres.into()));
            }
            Act::LetGo => self.run.held.retain(|held| held.by != by),
            Act::StandUp => self.run.riders.retain(|rider| rider.by != by),
            Act::PutUpright => {
                if let Some(rider) = self.run.seat_of(by) {
                    self.commands.run_system_cached_with(physics::put_upright, rider.seat);
                }
            }
            Act::Start(_) | Act::Sit(_) | Act::Grab(_) => {}
        }
    }

    fn keep(&mut self, by: Writer) {
        let build = self.wrecker.build();
        let edit = self.bodies.keeping(self.wrecker.wreckage(), build);
        let text =
            if edit.is_empty() { "Gravity off. Nothing moved" } else { "Kept. Undo brings the build back" };
        if by == build.writer() {
            self.proposals.write(Proposal::new(edit, Cue::Tick).saying(text));
        } else {
            self.answers.tell(by, Notice::new(text), build);
            self.kept.write(Kept(by, edit));
        }
        self.run.is_kept = true;
        self.activity.set(Activity::Building);
    }

    fn strike(&mut self, by: Writer, ray: Ray3d) {
        let aimed = self.bodies.along(ray, REACH);
        let held = self.run.held.extract_if(.., |held| held.by == by).next();
        if let Some(held) = held {
            self.bodies.throw(held.body, ray.direction * THROW_SPEED);
        } else if let Some((body, distance)) = aimed.filter(|(body, _)| !self.debris.contains(*body)) {
            self.bodies.shove(body, ray.get_point(distance), ray.direction * SHOVE_SPEED);
        } else {
            let standing = physics::cast(self.wrecker.build(), ray, HURLING_REACH).map(|hit| hit.distance);
            let distance = aimed.map(|(_, distance)| distance).or(standing).unwrap_or(REACH);
            self.commands.run_system_cached_with(physics::hurl, (ray, distance));
        }
    }

    fn grab(&mut self, by: Writer, ray: Ray3d) {
        // A ray cast at the build passes through bodies, so whichever is nearer is taken.
        let aimed = self.bodies.along(ray, REACH);
        let standing = physics::cast(self.wrecker.build(), ray, REACH)
            .filter(|hit| aimed.is_none_or(|(_, distance)| hit.distance < distance));
        let taken = match standing {
            Some(hit) => {
                hit.block.and_then(|id| self.wrecker.pull_out(id)).map(|(body, at)| (body, at, hit.distance))
            }
            None => aimed.and_then(|(body, distance)| Some((body, self.bodies.position(body)?, distance))),
        };
        let Some((body, position, distance)) = taken else { return };
        if self.run.held.iter().any(|held| held.body == body) {
            self.answers.tell(by, Notice::new("A friend is holding that"), self.wrecker.build());
        } else {
            self.run.held.push(HeldBody { by, body, offset: position - ray.get_point(distance), distance });
        }
    }
}

fn carry(run: Res<Run>, eye: Res<Eye>, build: Res<Build>, mut bodies: Bodies) {
    for held in &run.held {
        // The player's own controls were read before the view turned in this frame.
        let own = (held.by == build.writer()).then(|| eye.aim());
        if let Some(aim) = own.or_else(|| run.controls.get(&held.by)?.aim) {
            bodies.carry(held.body, aim.get_point(held.distance) + held.offset);
        }
    }
}
