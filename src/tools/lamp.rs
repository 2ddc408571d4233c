//! The lamp tool.

use bevy::prelude::*;

use super::ghost::{InTheWay, Placer};
use super::tool::{Ink::*, Mark, ToolInfo, ready};
use super::{Prompts, Stamp, Tool, ToolOptions};
use crate::build::{self, Block, Shape};
use crate::controls::{Action, Actions, Receiver};
use crate::frame::Step;

pub const TOOL: ToolInfo = ToolInfo {
    plugin: |app| _ = app.add_systems(Update, place.in_set(Step::Use).run_if(ready(Tool::Lamp))),
    help: "Places a point light or a spotlight. The menu edits the selected lamps.",
    icon: &[
        (Mark::Disc([0.5, 0.5, 0.2]), Accent),
        (Mark::Line(&[[0.82, 0.50], [0.96, 0.50]]), Plain),
        (Mark::Line(&[[0.73, 0.73], [0.83, 0.83]]), Plain),
        (Mark::Line(&[[0.50, 0.82], [0.50, 0.96]]), Plain),
        (Mark::Line(&[[0.27, 0.73], [0.17, 0.83]]), Plain),
        (Mark::Line(&[[0.18, 0.50], [0.04, 0.50]]), Plain),
        (Mark::Line(&[[0.27, 0.27], [0.17, 0.17]]), Plain),
        (Mark::Line(&[[0.50, 0.18], [0.50, 0.04]]), Plain),
        (Mark::Line(&[[0.73, 0.27], [0.83, 0.17]]), Plain),
    ],
    prompts: |_| {
        Prompts::of(Action::Place, "place").and(Action::Grab, "drag").and(Action::NextMode, "point or spot")
    },
    next_mode: Some(|options| {
        options.lamp.cones = options.lamp.cones.xor(Some(ToolOptions::SPOT_CONES));
        if options.lamp.cones.is_some() { "Spotlight" } else { "Point light" }.into()
    }),
    ..ToolInfo::USUAL
};

fn place(actions: Res<Actions>, mut placer: Placer) {
    let options = &placer.options;
    let mut lamp = Block { rotation: options.rotation, ..Block::lamp(options.lamp, Vec3::ZERO) };
    if options.lamp.cones.is_some() {
        // A spotlight shines away from what it is put on, or in mid-air away from the player.
        let along = placer.aim.0.map_or(*placer.eye.aim().direction, |hit| hit.normal);
        lamp.rotation *= Quat::from_rotation_arc(Vec3::NEG_Y, along);
    }
    // It gets the room of a whole block, so that its light clears the surface.
    let offset =
        placer.landing(&Stamp::new([Block::new(Shape::Cube, build::Material::default(), Vec3::ZERO)]));
    placer.show((Stamp::new([lamp]), offset));
    if actions.got(Receiver::Tool, Action::Place) {
        placer.place(InTheWay::Refuse);
    }
}
