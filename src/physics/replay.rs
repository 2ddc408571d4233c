//! Shows a run of gravity that another machine simulates.
//!
//! Its bodies are ordinary ones that no force moves, so they are drawn, aimed at and walked on as any others are. They
//! follow the frames a little late, so that there is always a next pose to move toward.

use std::collections::VecDeque;
use std::f32::consts::{PI, TAU};

use bevy::ecs::system::SystemParam;
use bevy::platform::collections::{HashMap, HashSet};
use bevy::prelude::*;
use bevy_rapier3d::prelude::{ActiveHooks, RigidBody, Velocity};

use super::recording::{BlockName, BodyName, Frame, MAX_BODIES, NewBody, NewJoint};
use super::rigging::Fixed;
use super::wrecking::{boulder, boxes};
use super::{
    Body, Breakage, Impact, Machine, Phase, PhysicsStep, Rubble, STEP, SimulatedJoint, Wreckage, placed,
};
use crate::build::{Build, Id, JointKind, Material};
use crate::scene::Clock;

/// The least delay in seconds. It is longer while frames are far apart.
const DELAY: f32 = 0.09;
/// A replay that is this many seconds later than it should be skips ahead.
const MOST_LAG: f32 = 0.6;
/// Frames wait while the clock is frozen for a photo, but no more than this many.
const MOST_WAITING: usize = 2000;

pub fn plugin(app: &mut App) {
    let systems = (advance, move_bodies).chain().in_set(Phase::Prepare);
    app.add_systems(PhysicsStep, systems.run_if(resource_exists::<Replay>));
}

#[derive(Resource, Default)]
pub struct Replay {
    frames: VecDeque<Frame>,
    /// The time of the run that is shown, and the times of the frames before and after it.
    seconds: f32,
    span: [f32; 2],
    bodies: HashMap<BodyName, Shown>,
    /// The blocks that are in a body, since none may be in two.
    taken: HashSet<Id>,
    strokes: HashMap<Id, [f32; 2]>,
}

struct Shown {
    entity: Entity,
    blocks: Vec<Id>,
    /// Its poses at both ends of the span.
    poses: [Isometry3d; 2],
}

impl Replay {
    pub fn push(&mut self, frame: Frame) {
        self.frames.push_back(frame);
    }

    pub fn body(&self, name: BodyName) -> Option<Entity> {
        self.bodies.get(&name).map(|shown| shown.entity)
    }

    /// Moves the time on by a step, a little faster or slower so that the delay stays as it should be.
    fn tick(&mut self) {
        let latest = self.frames.back().map_or(self.span[1], |frame| frame.seconds);
        let delay = DELAY.max(1.5 * (self.span[1] - self.span[0]).min(0.5));
        let lag = latest - delay - self.seconds;
        let passed = if lag > MOST_LAG { lag } else { STEP * (1.0 + 2.0 * lag).max(0.5) };
        self.seconds = latest.min(self.seconds + passed);
    }

    fn share(&self) -> f32 {
        ((self.seconds - self.span[0]) / (self.span[1] - self.span[0]).max(1e-6)).clamp(0.0, 1.0)
    }
}

#[derive(SystemParam)]
struct Stage<'w, 's> {
    commands: Commands<'w, 's>,
    replay: ResMut<'w, Replay>,
    build: ResMut<'w, Build>,
    wreckage: ResMut<'w, Wreckage>,
    impacts: MessageWriter<'w, Impact>,
    breakages: MessageWriter<'w, Breakage>,
}

fn advance(clock: Res<Clock>, mut stage: Stage) {
    if !clock.frozen || stage.replay.frames.len() > MOST_WAITING {
        stage.replay.tick();
    }
    while stage.replay.seconds >= stage.replay.span[1]
        && let Some(frame) = stage.replay.frames.pop_front()
    {
        stage.enter(frame);
    }
}

impl Stage<'_, '_> {
    /// Makes this frame the end of the span.
    fn enter(&mut self, frame: Frame) {
        let replay = &mut *self.replay;
        replay.span = [replay.span[1], frame.seconds];
        replay.bodies.values_mut().for_each(|shown| shown.poses[0] = shown.poses[1]);
        for (name, pose) in frame.poses.0 {
            replay.bodies.entry(name).and_modify(|shown| shown.poses[1] = pose.isometry());
        }
        let earlier = std::mem::take(&mut replay.strokes);
        let span_of =
            |&(id, stroke): &(Id, f32)| (id, [earlier.get(&id).map_or(stroke, |span| span[1]), stroke]);
        replay.strokes = frame.strokes.iter().map(span_of).collect();

        let mut freed = Vec::new();
        for shown in frame.gone.iter().filter_map(|name| replay.bodies.remove(name)) {
            self.commands.entity(shown.entity).despawn();
            freed.extend(shown.blocks);
        }
        freed.iter().for_each(|id| _ = replay.taken.remove(id));
        let mut lifted = self.take(&frame.shattered);
        self.wreckage.shattered.extend(&lifted);
        frame
            .bodies
            .0
            .into_iter()
            .for_each(|body| lifted.extend(self.spawn_body(body).into_iter().flatten()));
        frame.joints.0.into_iter().for_each(|joint| _ = self.spawn_joint(joint));
        // What a broken piece leaves to no new one stays out of sight until the run ends, as shattered glass does.
        self.wreckage.shattered.extend(freed.into_iter().filter(|id| self.replay.taken.insert(*id)));
        if !lifted.is_empty() {
            self.build.set_lifted(lifted, true);
        }
        self.impacts.write_batch(frame.impacts.0);
        self.breakages.write_batch(frame.breakages.0);
    }

    /// Returns the blocks with these names that are in no other body.
    fn take(&mut self, names: &[BlockName]) -> Vec<Id> {
        let (build, mut parts) = (&*self.build, HashMap::new());
        let find = |&BlockName(owner, index): &BlockName| {
            let parts = parts.entry(owner).or_insert_with(|| Vec::from_iter(build.parts(owner)));
            parts.get(index as usize).copied().filter(|&id| build.get(id).is_some())
        };
        names.iter().filter_map(find).filter(|id| self.replay.taken.insert(*id)).collect()
    }

    /// Returns the blocks of the body.
    fn spawn_body(&mut self, NewBody { name, blocks, is_rubble, pose }: NewBody) -> Option<Vec<Id>> {
        if self.replay.bodies.len() >= MAX_BODIES || self.replay.bodies.contains_key(&name) {
            return None;
        }
        let (is_boulder, blocks, pose) = (blocks.is_empty(), self.take(&blocks), pose.isometry());
        let body = if is_boulder { boulder(Vec3::ZERO) } else { Body::new(&self.build, blocks.clone()) }?;
        let body = Body { before: pose, ..body };
        let entity = match is_rubble {
            true => self.commands.spawn((boxes::collider(&body.blocks, body.start), body)).id(),
            false => body.spawn(&mut self.commands, ActiveHooks::empty(), Material::physical),
        };
        self.commands
            .entity(entity)
            .insert((RigidBody::Fixed, Fixed, placed(Transform::from_isometry(pose))))
            .insert_if(Rubble::default(), || is_rubble || is_boulder);
        self.replay.bodies.insert(name, Shown { entity, blocks: blocks.clone(), poses: [pose; 2] });
        Some(blocks)
    }

    fn spawn_joint(&mut self, NewJoint { id, bodies, points }: NewJoint) -> Option<()> {
        let joint = self.build.joint(id).copied().or_else(|| self.build.seat(id))?;
        let bodies = bodies.map(|name| self.replay.body(name?));
        self.commands
            .spawn((SimulatedJoint::new(id, joint, bodies, points), ChildOf(bodies[1]?)))
            .insert_if(Machine::new(Vec::new(), 1.0), || joint.kind == JointKind::Seat);
        Some(())
    }
}

fn move_bodies(
    replay: Res<Replay>,
    mut bodies: Query<(&mut Body, &mut Transform, &mut GlobalTransform)>,
    mut seats: Query<(&SimulatedJoint, &mut Machine)>,
) {
    let share = replay.share();
    for &Shown { entity, poses: [from, to], .. } in replay.bodies.values() {
        let Ok((mut body, mut transform, mut global)) = bodies.get_mut(entity) else { continue };
        let (position, rotation) =
            (from.translation.lerp(to.translation, share), from.rotation.slerp(to.rotation, share));
        let now = Transform::from_isometry(if from == to { to } else { Isometry3d::new(position, rotation) });
        body.before = transform.to_isometry();
        body.velocity = Velocity::linear((now.translation - transform.translation) / STEP);
        if now != *transform {
            (*transform, *global) = placed(now);
        }
    }
    for (seat, mut machine) in &mut seats {
        if let Some([from, to]) = replay.strokes.get(&seat.id) {
            machine.stroke = from + ((to - from + PI).rem_euclid(TAU) - PI) * share;
        }
    }
}
