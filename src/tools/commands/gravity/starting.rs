//! Starts a run for any player, and hands out the seats. It comes after the frame's edits, which a run must include.

use bevy::ecs::system::SystemParam;
use bevy::prelude::*;

use super::run::Answers;
use super::{Act, Deed, RemoteGravity, Rider, Run, Starting, Subject};
use crate::build::{Build, Control, Id, Joint, JointKind, Writer};
use crate::game::frame::Step;
use crate::game::modes::{Activity, Gesture, Mode};
use crate::game::notice::Notice;
use crate::physics::SimulatedJoint;
use crate::physics::falling::{self, Fall};
use crate::tools::kinds::parts;
use crate::tools::shared::stamp;

const RIDERS_ON_A_SEAT: usize = 2;

pub fn plugin(app: &mut App) {
    app.add_systems(Update, start.in_set(Step::Simulate).in_set(Starting));
}

#[derive(SystemParam)]
struct Starter<'w, 's> {
    commands: Commands<'w, 's>,
    run: ResMut<'w, Run>,
    build: ResMut<'w, Build>,
    activity: Mode<'w, Activity>,
    gesture: Res<'w, State<Gesture>>,
    hitches: Query<'w, 's, &'static SimulatedJoint>,
    answers: Answers<'w>,
}

fn start(mut deeds: MessageReader<Deed>, remote: Option<Res<RemoteGravity>>, mut starter: Starter) {
    for &Deed { by, ref act } in deeds.read().filter(|_| remote.is_none()) {
        let is_off = starter.activity.get() == Activity::Building;
        let outcome = match act {
            Act::Start(subject) if is_off => starter.make_ready(by).map(|()| starter.let_fall(by, subject)),
            Act::Sit(seat) if is_off => starter.make_ready(by).and_then(|()| starter.sit(by, *seat)),
            Act::Sit(seat) if starter.hitches.iter().any(|hitch| hitch.id == *seat) => starter.sit(by, *seat),
            _ => continue,
        };
        if let Some(notice) = outcome.unwrap_or_else(|problem| Some(Notice::problem(problem))) {
            starter.answers.tell(by, notice, &starter.build);
        }
    }
}

impl Starter<'_, '_> {
    fn make_ready(&mut self, by: Writer) -> Result<(), &'static str> {
        let is_busy =
            by != self.build.writer() && !matches!(**self.gesture, Gesture::None | Gesture::Pasting);
        if is_busy || self.build.guard.is_held_by_others(by) {
            return Err("Gravity is for everyone at once, and a friend is in the middle of something");
        }
        if self.build.has_stale_structures() {
            self.build.lay_while(|| true);
        }
        Ok(())
    }

    fn begin(&mut self, by: Writer, fall: Fall) {
        self.commands.run_system_cached_with(falling::begin, fall);
        self.activity.set(Activity::Simulating);
        (self.run.starter, self.run.is_kept) = (by, false);
    }

    fn let_fall(&mut self, by: Writer, subject: &Subject) -> Option<Notice> {
        let build = &*self.build;
        let (fall, text) = match subject {
            Subject::Selected(ids) => {
                let ids = Vec::from_iter(
                    ids.iter().copied().filter(|&id| !id.is_laid() && build.thing(id).is_some()),
                );
                let structures = ids.iter().filter(|&&id| build.structure(id).is_some()).count();
                let text = format!(
                    "Gravity on for {}",
                    stamp::contents(structures, ids.len() - structures, "selected ")
                );
                (Fall::of(build.with_mounted(ids), build), text)
            }
            &Subject::Aimed(Some(id), ray)
                if let Some(building) = build.structure(id).filter(|own| own.building().is_some())
                    && !build.pinned().contains(&id) =>
            {
                (
                    Fall::of_building(id, *ray.direction, build),
                    format!("Gravity on. Down comes this {}", building.kind()),
                )
            }
            Subject::Aimed(..) => (Fall::of_loose_things(build), "Gravity on".into()),
        };
        self.begin(by, fall);
        Some(Notice::new(text))
    }

    fn sit(&mut self, by: Writer, id: Id) -> Result<Option<Notice>, &'static str> {
        let Some(seat) = self.build.seat(id).filter(|_| !id.is_laid()) else { return Ok(None) };
        let machine = self.build.machine_of(seat.part);
        if self.activity.get() == Activity::Building {
            let fall = fall_of_machine(&seat, &machine, &self.build);
            self.begin(by, fall.ok_or("This cannot be driven, because it is pinned or too large")?);
        }
        let joints = || self.build.joints().filter(|(_, joint)| machine.contains(&joint.part));
        self.run.riders.retain(|rider| rider.by != by);
        let riders = |seat: &Id| self.run.riders.iter().filter(|rider| rider.seat == *seat).count();
        let others = joints().filter(|(_, joint)| joint.kind == JointKind::Seat).map(|(id, _)| id);
        let emptiest = [id].into_iter().chain(others).min_by_key(riders);
        let free =
            emptiest.filter(|seat| riders(seat) < RIDERS_ON_A_SEAT).ok_or("Every seat here is taken")?;
        let can_move = id == seat.part
            || joints().any(|(_, joint)| matches!(joint.motor.control, Control::Wheel | Control::Propeller));
        self.run.riders.push(Rider { by, seat: free, machine: machine.iter().copied().min().unwrap_or(id) });
        Ok((!can_move).then(|| Notice::new("To drive, this needs wheels or a propeller from the Parts tool")))
    }
}

fn fall_of_machine(seat: &Joint, machine: &[Id], build: &Build) -> Option<Fall> {
    // Blocks that were built onto the machine after its wheels come along, with whatever is mounted on them.
    let cargo = parts::cargo(machine, build);
    let mounted = build.with_mounted(cargo.clone()).split_off(cargo.len());
    let mut fall = Fall::of([machine, &mounted].concat(), build);
    let seated = fall.bodies.iter_mut().find(|body| body.iter().any(|&id| build.owner(id) == seat.part))?;
    seated.extend(&cargo);
    Some(fall)
}
