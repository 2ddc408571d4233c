//! The parts tool: a wheel, a seat, a door, a propeller or sails with one click, joined to what they are put on.

mod chassis;
mod designs;

use bevy::prelude::*;

pub use chassis::cargo;
pub use designs::ReadyPart;

use crate::build::{Bounds, Build, Control, Grid, Id};
use crate::common::names::cycle;
use crate::game::frame::Step;
use crate::game::notice::{Cue, Notice};
use crate::physics::Hit;
use crate::player::controls::{Action, Actions, Receiver};
use crate::player::settings::Hint;
use crate::tools::shared::ghost::{InTheWay, Placer};
use crate::tools::tool::Ink::*;
use crate::tools::tool::{Mark, ToolInfo, ready};
use crate::tools::{Input, Prompts, Stamp, Tool, ToolOptions};

pub const TOOL: ToolInfo = ToolInfo {
    plugin: |app| {
        _ = app.add_systems(
            Update,
            (choose.in_set(Step::Choose), place.in_set(Step::Use)).run_if(ready(Tool::Parts)),
        )
    },
    help: "Click to join a wheel, seat, door, propeller or windmill sails to what you aim at. Scroll to choose.",
    hint: Some(Hint::Cart),
    icon: &[
        (Mark::Box([0.1, 0.36, 0.9, 0.56]), Plain),
        (Mark::Line(&[[0.36, 0.34], [0.3, 0.12]]), Plain),
        (Mark::Disc([0.26, 0.7, 0.17]), Accent),
        (Mark::Disc([0.74, 0.7, 0.17]), Accent),
    ],
    prompts: |world| {
        let part = world.resource::<ToolOptions>().part;
        Prompts::of(Action::Place, part.instruction())
            .and(Input::Wheel, "part")
            .and(Action::Grow, "")
            .and(Action::Shrink, "size")
            .and(Action::Erase, "delete")
    },
    changes_shape: false,
    ..ToolInfo::USUAL
};

fn choose(actions: Res<Actions>, mut options: ResMut<ToolOptions>, mut cues: MessageWriter<Cue>) {
    let notches = actions.notches(Receiver::Tool);
    if notches != 0 {
        options.part = cycle(options.part, -notches as isize);
        cues.write(Cue::Tick);
    }
}

fn place(
    actions: Res<Actions>,
    mut placer: Placer,
    mut made: Local<Option<((ReadyPart, Quat, f32), Stamp)>>,
) {
    let (part, is_pressed) = (placer.options.part, actions.got(Receiver::Tool, Action::Place));
    let size = placer.options.part_size;
    let Some(place) = placer.aim.0.and_then(|hit| mounting(part, size, hit, &placer)) else {
        placer.notices.write_batch(is_pressed.then(|| Notice::new(part.requirement())));
        return;
    };
    let key = (part, place.rotation, size);
    made.take_if(|(known, _)| *known != key);
    let (_, stamp) = made.get_or_insert_with(|| {
        (
            key,
            part.stamp().changed(|thing| {
                thing
                    .stretched(Vec3::splat(size), Vec3::ZERO)
                    .carried(Isometry3d::from_rotation(place.rotation))
            }),
        )
    });
    placer.show((stamp.clone(), place.translation.into()));
    if is_pressed {
        placer.place_with(InTheWay::Refuse, |new, build| chassis::mount(new, part, build));
    }
}

/// Returns the part's placement. Its +Z points out of the side that it is on, or backward if it is on a floor.
fn mounting(part: ReadyPart, size: f32, hit: Hit, placer: &Placer) -> Option<Isometry3d> {
    let (build, grid) =
        (&*placer.build, if placer.settings.brush.grid == Grid::Off { Grid::Off } else { Grid::Half });
    let block = hit.block.and_then(|id| build.get(id)).filter(|block| block.is_obstacle());
    let is_square = block.is_none_or(|block| block.is_square()) && hit.normal.abs().max_element() > 0.999;
    let mut point = hit.point;
    if is_square {
        point += (grid.snap_move(point) - point).reject_from_normalized(hit.normal.round());
    }
    if let Some(bounds) = block.map(|block| block.bounds()) {
        point = point.clamp(bounds.min, bounds.max);
    }
    let facing = |back: Vec3| Quat::from_rotation_y(back.x.atan2(back.z));
    let view = placer.eye.aim().direction.with_y(0.0).normalize_or(Vec3::NEG_Z);
    match part {
        ReadyPart::Wheel | ReadyPart::Propeller | ReadyPart::Sails => {
            let low = block.filter(|_| hit.normal.y.abs() < 0.5)?.bounds().min.y + 0.2 * size;
            // A wheel must reach below its cart, and a propeller into the water.
            let height = if part == ReadyPart::Sails { point.y } else { low.min(block?.position.y) };
            Some(Isometry3d::new(point.with_y(height), facing(hit.normal)))
        }
        ReadyPart::Seat => {
            let base = hit.block.filter(|_| hit.normal.y > 0.7)?;
            Some(Isometry3d::new(
                point,
                placer.options.part_turn * facing(-lengthwise(build.owner(base), view, build)),
            ))
        }
        ReadyPart::Door => {
            let across = Vec3::AXES[view.abs().max_position()];
            // Its hinge is at a corner of the cell that is aimed at.
            let turn = placer.options.part_turn * facing(-across * across.dot(view).signum());
            let cell = placer.settings.brush.grid.snap_box(hit.point, Vec3::ONE).with_y(hit.point.y);
            (hit.normal.y > 0.7).then(|| Isometry3d::new(cell - turn * Vec3::X * 0.5, turn))
        }
    }
}

/// Returns a machine's forward direction: the way that it would drive, or else its long axis, nearest to the view.
fn lengthwise(base: Id, view: Vec3, build: &Build) -> Vec3 {
    let body = chassis::of(base, build);
    let mut joints = build
        .joints()
        .map(|(_, joint)| joint)
        .filter(|joint| joint.base.is_some_and(|base| body.contains(&base)));
    let mounted = joints.find_map(|joint| match joint.motor.control {
        Control::Wheel => {
            joint.direction().cross(Vec3::Y).try_normalize().map(|way| way * way.dot(view).signum())
        }
        Control::Propeller => (-joint.direction()).with_y(0.0).try_normalize(),
        _ => None,
    });
    mounted.unwrap_or_else(|| {
        let size = Bounds::enclosing(build.blocks_of(body).map(|block| block.bounds()))
            .map_or(Vec3::ONE, Bounds::size);
        let axis = Vec3::AXES[(size.with_y(0.0) + view.abs() * 0.3).max_position()];
        axis * axis.dot(view).signum()
    })
}
