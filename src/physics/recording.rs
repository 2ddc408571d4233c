//! Describes a run of gravity in frames, which a [`Replay`](super::Replay) shows on another player's machine.

use bevy::ecs::entity::{EntityHashMap, EntityHashSet};
use bevy::ecs::system::SystemParam;
use bevy::platform::collections::HashMap;
use bevy::prelude::*;
use serde::{Deserialize, Serialize};

use super::{Body, Breakage, Impact, Machine, Phase, PhysicsStep, Rubble, STEP, SimulatedJoint, Wreckage};
use crate::build::{Block, Build, Id, MAX_BLOCKS, MAX_JOINTS};
use crate::common::limits::Bounded;

pub(super) const MAX_BODIES: usize = 20_000;
/// The most impacts and breakages in a frame. More would be neither heard nor seen.
const MAX_EFFECTS: usize = 8;
/// A body that has moved by less than this many metres is not mentioned.
const STILL: f32 = 0.001;

pub fn plugin(app: &mut App) {
    app.add_systems(PhysicsStep, watch.after(Phase::Follow).run_if(resource_exists::<Recorder>));
}

/// What has happened since the frame before.
#[derive(Default, Serialize, Deserialize)]
pub struct Frame {
    /// The simulated time since the run began.
    pub(super) seconds: f32,
    pub(super) gone: Bounded<BodyName, MAX_BODIES>,
    pub(super) bodies: Bounded<NewBody, MAX_BODIES>,
    pub(super) joints: Bounded<NewJoint, { 2 * MAX_JOINTS }>,
    pub(super) shattered: Bounded<BlockName, MAX_BLOCKS>,
    pub(super) poses: Bounded<(BodyName, Pose), MAX_BODIES>,
    /// The phase of the stroke at the seat of each rowing boat.
    pub(super) strokes: Bounded<(Id, f32), MAX_JOINTS>,
    pub(super) impacts: Bounded<Impact, MAX_EFFECTS>,
    pub(super) breakages: Bounded<Breakage, MAX_EFFECTS>,
}

/// The entity of a body where it is simulated.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct BodyName(u64);

impl From<Entity> for BodyName {
    fn from(body: Entity) -> Self {
        // The low half of an entity's bits counts downward, and small numbers are sent in fewer bytes.
        Self(body.to_bits() ^ u64::from(u32::MAX))
    }
}

/// A thing, and the index of one of its blocks. If a structure is laid differently on another machine, the name may
/// mean a neighbouring stone there. That only shows: what is kept of a run is sent as an edit.
#[derive(Clone, Copy, Serialize, Deserialize)]
pub(super) struct BlockName(pub Id, pub u32);

#[derive(Serialize, Deserialize)]
pub(super) struct NewBody {
    pub name: BodyName,
    /// A boulder has no blocks.
    pub blocks: Bounded<BlockName, MAX_BLOCKS>,
    pub is_rubble: bool,
    pub pose: Pose,
}

#[derive(Serialize, Deserialize)]
pub(super) struct NewJoint {
    pub id: Id,
    pub bodies: [Option<BodyName>; 2],
    pub points: [Vec3; 2],
}

#[derive(Clone, Copy, Serialize, Deserialize)]
pub(super) struct Pose(Vec3, [i16; 4]);

/// Rapier can throw a body far beyond the world.
const FARTHEST: f32 = 100.0 * Block::FARTHEST;

impl Pose {
    fn of(transform: &Transform) -> Self {
        let position = transform.translation.max(Vec3::splat(-FARTHEST)).min(Vec3::splat(FARTHEST));
        Self(position, transform.rotation.to_array().map(|part| (part * f32::from(i16::MAX)).round() as i16))
    }

    pub fn isometry(self) -> Isometry3d {
        let rotation = Vec4::from(self.1.map(f32::from)).normalize_or(Vec4::W);
        Isometry3d::new(self.0, Quat::from_vec4(rotation))
    }
}

impl Frame {
    /// Whether all its numbers are such as a run can have.
    pub fn is_sound(&self) -> bool {
        let poses = self.bodies.iter().map(|body| body.pose).chain(self.poses.iter().map(|(_, pose)| *pose));
        let points = (poses.map(|pose| pose.0))
            .chain(self.joints.iter().flat_map(|joint| joint.points))
            .chain(self.impacts.iter().map(|impact| impact.position))
            .chain(self.breakages.iter().map(|breakage| breakage.position));
        let mut numbers = (points.flat_map(|point| point.to_array()).chain([self.seconds]))
            .chain(self.strokes.iter().map(|(_, stroke)| *stroke))
            .chain(self.impacts.iter().map(|impact| impact.force));
        numbers.all(|number| number.abs() <= FARTHEST)
            && self.breakages.iter().all(|breakage| (0.0..=Block::FARTHEST).contains(&breakage.size))
    }
}

/// The bodies and joints of the run.
#[derive(SystemParam)]
pub struct Simulated<'w, 's> {
    bodies: Query<'w, 's, (Entity, &'static Body, &'static Transform, Has<Rubble>)>,
    joints: Query<'w, 's, (Entity, &'static SimulatedJoint, Option<&'static Machine>)>,
    wreckage: Res<'w, Wreckage>,
}

/// Remembers what has been told of a run. It exists while the run is shared.
#[derive(Resource, Default)]
pub struct Recorder {
    steps: u32,
    poses: EntityHashMap<Transform>,
    joints: EntityHashSet,
    shattered: usize,
    impacts: Vec<Impact>,
    breakages: Vec<Breakage>,
}

fn watch(
    mut recorder: ResMut<Recorder>,
    mut impacts: MessageReader<Impact>,
    mut breakages: MessageReader<Breakage>,
) {
    let is_near = |position: Vec3| position.abs().cmple(Vec3::splat(FARTHEST)).all();
    recorder.steps += 1;
    let audible = impacts.read().filter(|impact| is_near(impact.position) && impact.force <= FARTHEST);
    recorder.impacts.extend(audible.max_by(|a, b| a.force.total_cmp(&b.force)));
    recorder
        .breakages
        .extend(breakages.read().filter(|breakage| is_near(breakage.position)).take(MAX_EFFECTS));
}

impl Recorder {
    /// Returns the whole state of the run, for a player who has not seen it yet. It must follow [`Self::next_frame`].
    pub fn first_frame(&self, run: &Simulated, build: &Build) -> Frame {
        Self { steps: self.steps, ..default() }.next_frame(run, build)
    }

    pub fn next_frame(&mut self, run: &Simulated, build: &Build) -> Frame {
        let mut frame = Frame { seconds: self.steps as f32 * STEP, ..default() };
        let (mut names, gone) =
            (Names::default(), self.poses.extract_if(|body, _| !run.bodies.contains(*body)));
        frame.gone = Vec::from_iter(gone).into_iter().map(|(body, _)| body.into()).collect();
        for (entity, body, now, is_rubble) in run.bodies.iter().take(MAX_BODIES) {
            let (name, pose) = (entity.into(), Pose::of(now));
            match self.poses.get(&entity) {
                Some(told) if is_still(told, now, body.radius) => continue,
                Some(_) => frame.poses.push((name, pose)),
                None => {
                    frame.bodies.push(NewBody { name, blocks: names.of(&body.ids, build), is_rubble, pose })
                }
            }
            self.poses.insert(entity, *now);
        }
        let new_joints = run.joints.iter().filter(|(entity, ..)| self.joints.insert(*entity));
        let describe = |(_, joint, _): (_, &SimulatedJoint, _)| NewJoint {
            id: joint.id,
            bodies: joint.bodies.map(|body| body.map(Into::into)),
            points: joint.points,
        };
        frame.joints = new_joints.map(describe).collect();
        let thwarts = run.joints.iter().filter(|(_, joint, _)| joint.is_thwart());
        frame.strokes = thwarts.filter_map(|(_, joint, machine)| Some((joint.id, machine?.stroke))).collect();
        let shattered = &run.wreckage.shattered;
        frame.shattered =
            names.of(&shattered[std::mem::replace(&mut self.shattered, shattered.len())..], build);
        frame.impacts = self.impacts.drain(..).collect();
        frame.breakages = self.breakages.drain(..).collect();
        frame
    }
}

fn is_still(told: &Transform, now: &Transform, radius: f32) -> bool {
    let turn = 2.0 * (now.rotation * told.rotation.inverse()).xyz().length();
    now.translation.distance(told.translation) + turn * radius < STILL
}

/// The index of each laid block in its structure. A structure's are all found when the first is needed.
#[derive(Default)]
struct Names(HashMap<Id, u32>);

impl Names {
    fn of(&mut self, blocks: &[Id], build: &Build) -> Bounded<BlockName, MAX_BLOCKS> {
        let name = |&block: &Id| {
            let owner = build.owner(block);
            if !self.0.contains_key(&block) {
                self.0.extend(build.parts(owner).zip(0..));
            }
            BlockName(owner, self.0.get(&block).copied().unwrap_or(0))
        };
        blocks.iter().map(name).collect()
    }
}
