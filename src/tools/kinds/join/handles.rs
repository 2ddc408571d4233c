//! Choosing, moving, changing and deleting the joints that are there.

use bevy::prelude::*;

use super::MotorPreset;
use super::guessing::{Snap, next_axis};
use crate::build::{Build, Control, Edit, Id, Joint};
use crate::common::names::{cycle, title};
use crate::game::frame::Step;
use crate::game::modes::{Gesture, Modes};
use crate::game::notice::Cue;
use crate::player::controls::{Action, Actions, Receiver};
use crate::scene::Eye;
use crate::tools::commands::mirror::with_images;
use crate::tools::shared::gesture::{Gestures, forget};
use crate::tools::shared::rearrange::Rearranger;
use crate::tools::tool::Using;
use crate::tools::{Aim, Input, Prompts, Proposal, Tool, UndoStep};

/// How near the aim must come, as a share of half the view's height.
const PICKING: f32 = 0.04;
/// How far away a joint can be picked, in metres.
const REACH: f32 = 40.0;

pub fn plugin(app: &mut App) {
    app.init_resource::<JointHandles>()
        .add_systems(Update, (offer.in_set(Step::Aim), act.in_set(Step::Begin)))
        .add_systems(
            Update,
            drag.in_set(Step::Use).run_if(resource_exists::<Dragged>).run_if(in_state(Using(Tool::Join))),
        )
        .add_systems(OnExit(Using(Tool::Join)), forget::<Dragged>);
}

/// What the join tool shows.
#[derive(Resource, Default)]
pub struct JointHandles {
    /// The joint that is aimed at, and the index of the aimed one of its two points.
    pub aimed: Option<(Id, usize)>,
    /// The joint that was last made or clicked, which the menu edits.
    pub chosen: Option<Id>,
    /// The joint that a click would make, and the points that the clicks snap to.
    pub preview: Option<Joint>,
    pub snaps: Vec<Vec3>,
}

#[derive(Resource)]
struct Dragged {
    id: Id,
    side: usize,
    /// The direction of the aim when the drag began. Until the aim moves from there, a click only chooses the joint.
    start: Option<Dir3>,
    step: UndoStep,
}

pub fn prompts(world: &World) -> Option<Prompts> {
    if world.contains_resource::<Dragged>() {
        return Some(Prompts::of(Input::Release, "done").and(Action::Undo, "cancel"));
    }
    let joint = world.resource::<Build>().joint(world.resource::<JointHandles>().aimed?.0)?;
    let mut prompts = Prompts::of(Action::Grab, "choose or drag").and(Action::Erase, "delete");
    if joint.kind.has_motor() {
        prompts = prompts.and(Action::Turn, "axis").and(Action::NextMode, "motor");
    }
    let status = match joint.motor.control {
        Control::Wheel | Control::Propeller | Control::Door => title(joint.motor.control),
        _ if joint.kind.has_motor() => {
            format!("{}: {}", title(joint.kind), title(MotorPreset::of(joint.motor)).to_lowercase())
        }
        _ => title(joint.kind),
    };
    Some(prompts.with_status(status))
}

fn offer(
    eye: Res<Eye>,
    build: Res<Build>,
    tool: Res<State<Tool>>,
    modes: Modes,
    mut handles: ResMut<JointHandles>,
    mut actions: ResMut<Actions>,
) {
    let chosen = handles.chosen.filter(|_| *tool == Tool::Join);
    *handles = JointHandles { chosen, ..default() };
    if *tool != Tool::Join || !modes.is_editing() || *modes.gesture != Gesture::None {
        return;
    }
    let points = build.joints().flat_map(|(id, joint)| [((id, 0), joint.position), ((id, 1), joint.end)]);
    let misses = points.filter(|(_, point)| point.distance(eye.position) < REACH).map(|(aimed, point)| {
        (
            aimed,
            (point - eye.position).angle_between(*eye.aim().direction) / (eye.fov.to_radians() / 2.0).tan(),
        )
    });
    handles.aimed =
        misses.filter(|(_, miss)| *miss < PICKING).min_by(|a, b| a.1.total_cmp(&b.1)).map(|(aimed, _)| aimed);
    if handles.aimed.is_some() {
        actions.offer_to_joint();
    }
}

fn act(
    actions: Res<Actions>,
    eye: Res<Eye>,
    mut handles: ResMut<JointHandles>,
    mut rearranger: Rearranger,
    mut gestures: Gestures,
) {
    let Some((id, side, &joint)) =
        handles.aimed.and_then(|(id, side)| Some((id, side, rearranger.build.joint(id)?)))
    else {
        return;
    };
    for action in actions.to(Receiver::Handle) {
        handles.chosen = Some(id);
        let ids = with_images(vec![id], rearranger.scene.symmetry, &rearranger.build);
        let edit = match action {
            Action::Erase => Edit::removing(ids),
            Action::NextMode => {
                let next = cycle(MotorPreset::of(joint.motor), 1);
                Edit::setting(
                    ids.into_iter().filter_map(|id| Some((id, next.given_to(*rearranger.build.joint(id)?)))),
                )
            }
            Action::Turn if joint.kind.has_motor() => {
                rearrange(&mut rearranger, id, Joint { axis: next_axis(joint.axis), ..joint }, None);
                continue;
            }
            Action::Grab => {
                gestures.begin(
                    Gesture::UsingTool,
                    Dragged { id, side, start: Some(eye.aim().direction), step: UndoStep::new() },
                );
                continue;
            }
            _ => continue,
        };
        rearranger.proposals.write(Proposal::new(edit, Cue::Tick));
    }
}

fn rearrange(rearranger: &mut Rearranger, id: Id, joint: Joint, step: Option<UndoStep>) {
    if let Some(originals) = rearranger.originals(vec![id]) {
        rearranger.propose(&originals, vec![joint.into()], Cue::Tick, step);
    }
}

fn drag(
    actions: Res<Actions>,
    aim: Res<Aim>,
    eye: Res<Eye>,
    mut dragged: ResMut<Dragged>,
    mut rearranger: Rearranger,
    mut gestures: Gestures,
) {
    if !actions.active(Action::Grab) {
        gestures.end();
    }
    dragged.start.take_if(|start| start.angle_between(*eye.aim().direction) > 0.02);
    let Some((hit, &joint)) =
        aim.0.filter(|_| dragged.start.is_none()).zip(rearranger.build.joint(dragged.id))
    else {
        return;
    };
    let point = Snap::of(hit, &rearranger.build).point;
    let moved = match (joint.kind.is_line(), dragged.side) {
        (true, 0) => Joint { position: point, ..joint },
        (true, _) => Joint { end: point, ..joint },
        (false, _) => Joint { position: point, end: point, ..joint },
    };
    rearrange(&mut rearranger, dragged.id, moved, Some(dragged.step));
}
