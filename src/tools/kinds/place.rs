//! The build tool: one block at a click, or twins.

use bevy::prelude::*;

use crate::build::{Block, GroupId};
use crate::game::frame::Step;
use crate::player::controls::{Action, Actions, Receiver};
use crate::tools::shared::ghost::{InTheWay, Placer};
use crate::tools::tool::Ink::*;
use crate::tools::tool::{Mark, ToolInfo, ready};
use crate::tools::{AimedGuide, Blueprint, Prompts, Stamp, Tool};

pub const TOOL: ToolInfo = ToolInfo {
    plugin: |app| _ = app.add_systems(Update, place.in_set(Step::Use).run_if(ready(Tool::Build))),
    help: "Click to place a block. Twin mode places two that are grouped.",
    icon: &[
        (Mark::Box([0.2, 0.54, 0.48, 0.82]), Plain),
        (Mark::Box([0.52, 0.54, 0.8, 0.82]), Plain),
        (Mark::Box([0.36, 0.18, 0.64, 0.46]), Accent),
    ],
    prompts: |_| {
        use Action::*;
        Prompts::of(Place, "place").and(Grab, "drag").and(Erase, "delete").and(NextMaterial, "material")
    },
    shows_handles: true,
    ..ToolInfo::USUAL
};

fn place(actions: Res<Actions>, guide: Res<AimedGuide>, blueprint: Res<Blueprint>, mut placer: Placer) {
    let brush = placer.settings.brush;
    let next = match &*guide {
        // The blueprint's own block is placed, once the player has chosen its shape.
        AimedGuide::Block(guide) if guide.is(brush.shape) => {
            (Stamp::new([guide.moved(-guide.position)]), guide.position)
        }
        AimedGuide::Block(_) => return,
        AimedGuide::Structure(stamp) => (stamp.clone(), Vec3::ZERO),
        // A ghost in mid-air would hide the guide.
        AimedGuide::None if placer.aim.0.is_none() && !blueprint.plan.is_empty() => return,
        AimedGuide::None if brush.twin => twins(&placer),
        AimedGuide::None => placer.single(),
    };
    placer.show(next);
    if actions.got(Receiver::Tool, Action::Place) {
        placer.place(InTheWay::Refuse);
    }
}

/// Returns a pair of blocks and their offset. The second is on the player's right, or on the left if that is blocked.
fn twins(placer: &Placer) -> (Stamp, Vec3) {
    let (single, offset) = placer.single();
    let right = (placer.eye.rotation() * Vec3::X).with_y(0.0);
    let axis = right.abs().max_position();
    let mut step = Vec3::AXES[axis] * right[axis].signum() * single.room.size();
    let into_surface = placer.aim.0.is_some_and(|hit| hit.normal.dot(step.normalize()) < -0.7);
    if into_surface || placer.build.any_taken(&[single.blocks[0].moved(offset + step)]) {
        step = -step;
    }
    let first = Block { group: Some(GroupId(0)), ..single.blocks[0].clone() };
    (Stamp::new([first.clone(), first.moved(step)]), offset)
}
