//! The join tool: click one thing, and then another or the ground.

mod guessing;
mod handles;
mod presets;

use bevy::prelude::*;

pub use handles::JointHandles;
pub use presets::MotorPreset;

use crate::build::{Build, Edit, Id, Joint, JointKind, Thing};
use crate::common::names::{cycle, title};
use crate::game::frame::Step;
use crate::game::modes::Gesture;
use crate::game::notice::{Cue, Notice};
use crate::player::controls::{Action, Actions, Receiver};
use crate::player::settings::Hint;
use crate::scene::Symmetry;
use crate::tools::commands::mirror::images_of;
use crate::tools::shared::gesture::{Gestures, forget};
use crate::tools::shared::ghost::Placer;
use crate::tools::tool::Ink::*;
use crate::tools::tool::{Mark, ToolInfo, Using, ready};
use crate::tools::{Input, Prompts, Proposal, Stamp, Tool, ToolOptions};
use guessing::Snap;

/// The most blocks in a part whose motion is previewed. More would be too slow.
const MOST_PREVIEWED: usize = 2000;

pub const TOOL: ToolInfo = ToolInfo {
    plugin,
    help: "Click what should move, and then what holds it, or the ground. Scroll to choose a hinge, slider, ball joint, rope or spring.",
    hint: Some(Hint::Join),
    icon: &[
        (Mark::Box([0.1, 0.56, 0.46, 0.86]), Plain),
        (Mark::Line(&[[0.5, 0.52], [0.88, 0.16]]), Plain),
        (Mark::Disc([0.5, 0.52, 0.14]), Accent),
    ],
    prompts,
    next_mode: Some(|options| options.join.next_motor()),
    changes_shape: false,
    ..ToolInfo::USUAL
};

fn plugin(app: &mut App) {
    app.add_plugins(handles::plugin)
        .add_systems(Update, choose.in_set(Step::Choose).run_if(in_state(Tool::Join)))
        .add_systems(Update, begin.in_set(Step::Begin).run_if(ready(Tool::Join)))
        .add_systems(
            Update,
            finish.in_set(Step::Use).run_if(in_state(Using(Tool::Join))).run_if(resource_exists::<Joining>),
        )
        .add_systems(OnExit(Using(Tool::Join)), forget::<Joining>);
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct JoinOptions {
    pub kind: JointKind,
    pub motor: MotorPreset,
}

impl Default for JoinOptions {
    fn default() -> Self {
        Self { kind: JointKind::Hinge, motor: MotorPreset::Free }
    }
}

impl JoinOptions {
    /// The kinds of joint that this tool makes. Pins and seats are made in other ways.
    pub const KINDS: [JointKind; 5] =
        [JointKind::Hinge, JointKind::Slider, JointKind::Ball, JointKind::Rope, JointKind::Spring];

    fn next_motor(&mut self) -> String {
        self.motor = cycle(self.motor, 1);
        format!("Motor: {}", title(self.motor))
    }
}

/// The state of the join gesture between its first and second click.
#[derive(Resource)]
struct Joining {
    first: Snap,
    part: Id,
    /// How many times the player has asked for another axis than the guessed one.
    turns: usize,
}

fn prompts(world: &World) -> Prompts {
    use Action::*;
    let JoinOptions { kind, motor } = world.resource::<ToolOptions>().join;
    let prompts = match handles::prompts(world) {
        Some(prompts) => return prompts,
        None if world.contains_resource::<Joining>() => {
            Prompts::of(Place, "what holds it, or the ground").and(Turn, "axis").and(Grab, "cancel")
        }
        None => Prompts::of(Place, "what is to move").and(Pin, "pin"),
    };
    let prompts = prompts.and(Input::Wheel, "kind");
    if kind.has_motor() {
        prompts.and(NextMode, format!("motor: {motor}").replace('-', " "))
    } else {
        prompts
    }
}

fn choose(
    actions: Res<Actions>,
    mut options: ResMut<ToolOptions>,
    mut cues: MessageWriter<Cue>,
    mut notices: MessageWriter<Notice>,
) {
    let notches = actions.notches(Receiver::Tool) + actions.notches(Receiver::Gesture);
    if notches != 0 {
        let kinds = JoinOptions::KINDS;
        let index = kinds.iter().position(|&kind| kind == options.join.kind).unwrap_or(0);
        options.join.kind = kinds[(index as i32 - notches).rem_euclid(kinds.len() as i32) as usize];
        cues.write(Cue::Tick);
    }
    if actions.got(Receiver::Gesture, Action::NextMode) {
        notices.write(Notice::new(options.join.next_motor()));
    }
}

fn begin(
    actions: Res<Actions>,
    mut placer: Placer,
    mut handles: ResMut<JointHandles>,
    mut gestures: Gestures,
) {
    let first = placer.aim.0.map(|hit| Snap::of(hit, &placer.build));
    handles.snaps.extend(first.filter(|first| first.thing.is_some()).map(|first| first.point));
    if actions.got(Receiver::Tool, Action::Place) {
        match first.and_then(|first| Some((first, first.thing?))) {
            Some((first, part)) => gestures.begin(Gesture::UsingTool, Joining { first, part, turns: 0 }),
            None => _ = placer.notices.write(Notice::new("First click the thing that is to move")),
        }
    }
}

fn finish(
    actions: Res<Actions>,
    time: Res<Time>,
    mut joining: ResMut<Joining>,
    mut handles: ResMut<JointHandles>,
    mut placer: Placer,
    mut gestures: Gestures,
) {
    let got = |action| actions.got(Receiver::Gesture, action);
    joining.turns += usize::from(got(Action::Turn));
    let moving = placer.build.rigid_with(joining.part);
    if got(Action::Grab) || got(Action::Erase) || moving.is_empty() {
        return gestures.end();
    }
    let aimed = placer.aim.0.map(|hit| Snap::of(hit, &placer.build));
    let second = aimed.filter(|second| second.thing.is_none_or(|thing| !moving.contains(&thing)));
    let joint = guessing::joint(
        placer.options.join,
        (joining.part, joining.first),
        second.unwrap_or(joining.first.in_world()),
        joining.turns,
        &placer.build,
    );
    handles.snaps.extend([joining.first].into_iter().chain(second).map(|snap| snap.point));
    handles.preview = Some(joint);

    let blocks: Vec<_> = placer.build.blocks_of(moving).take(MOST_PREVIEWED + 1).collect();
    if blocks.len() <= MOST_PREVIEWED {
        let motion = guessing::sample_motion(&joint, time.elapsed_secs());
        let shown = Stamp::new(blocks.into_iter().map(|block| block.carried(motion)));
        placer.show((shown, Vec3::ZERO));
    }
    match second {
        _ if !got(Action::Place) => {}
        None => _ = placer.notices.write(Notice::new("Now click something else, or the ground")),
        Some(_) => {
            let mut joints = with_images(joint, placer.scene.symmetry, &placer.build);
            joints.retain(|new| {
                !placer.build.joints().any(|(_, known)| known.coincides_with(new) && known.part == new.part)
            });
            let joints = Vec::from_iter(joints.into_iter().map(|joint| (placer.build.reserve_id(), joint)));
            handles.chosen = joints.first().map(|(id, _)| *id);
            placer.proposals.write(Proposal::new(Edit::adding_as(joints), Cue::Grabbed));
            gestures.end();
        }
    }
}

/// Returns the joint and one for each mirror image of its part. A base with no image is shared, as it spans the plane.
fn with_images(joint: Joint, symmetry: Symmetry, build: &Build) -> Vec<Joint> {
    let image_of = |id: Id, flip: Vec3| {
        images_of(&[id], symmetry, build).into_iter().find(|image| image.1 == flip).map(|image| image.2)
    };
    let image = |&flip: &Vec3| {
        let image = *symmetry.image(&Thing::from(joint), flip).as_joint()?;
        let base = joint.base.map(|base| image_of(base, flip).unwrap_or(base));
        Some(Joint { part: image_of(joint.part, flip)?, base, ..image })
            .filter(|image| image.check().is_ok() && Some(image.part) != joint.base)
    };
    [joint].into_iter().chain(symmetry.flips().iter().filter_map(image)).collect()
}
