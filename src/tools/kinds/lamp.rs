//! The lamp tool.

use bevy::prelude::*;

use crate::build::{self, Block, LampStyle, Shape};
use crate::common::names::{cycle, title};
use crate::game::frame::Step;
use crate::player::controls::{Action, Actions, Receiver};
use crate::player::settings::Hint;
use crate::tools::shared::ghost::{InTheWay, Placer};
use crate::tools::tool::Ink::*;
use crate::tools::tool::{Mark, ToolInfo, ready};
use crate::tools::{Prompts, Stamp, Tool, ToolOptions};

pub const TOOL: ToolInfo = ToolInfo {
    plugin: |app| _ = app.add_systems(Update, place.in_set(Step::Use).run_if(ready(Tool::Lamp))),
    help: "Click to place a point light, spotlight, lantern, torch or street lamp. Selected lamps are edited in the menu.",
    hint: Some(Hint::Lamp),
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
        Prompts::of(Action::Place, "place").and(Action::Grab, "drag").and(Action::NextMode, "kind of lamp")
    },
    next_mode: Some(|options| {
        let lamp = &mut options.lamp;
        (lamp.style, lamp.cones) = match (lamp.style, lamp.cones) {
            (LampStyle::Plain, None) => (LampStyle::Plain, Some(ToolOptions::SPOT_CONES)),
            (style, _) => (cycle(style, 1), None),
        };
        match lamp.style {
            LampStyle::Plain if lamp.cones.is_some() => "Spotlight".into(),
            LampStyle::Plain => "Point light".into(),
            style => title(style),
        }
    }),
    ..ToolInfo::USUAL
};

fn place(actions: Res<Actions>, mut placer: Placer) {
    let options = &placer.options;
    let mut lamp = Block { rotation: options.rotation, ..Block::lamp(options.lamp, Vec3::ZERO) };
    let is_plain = options.lamp.style.is_plain();
    if options.lamp.cones.is_some() && is_plain {
        // A spotlight shines away from what it is put on, or in mid-air away from the player.
        let along = placer.aim.0.map_or(*placer.eye.aim().direction, |hit| hit.normal);
        lamp.rotation *= Quat::from_rotation_arc(Vec3::NEG_Y, along);
    }
    // A plain lamp is placed as if it were a whole block, so that its light clears the surface.
    let room =
        if is_plain { Block::new(Shape::Cube, build::Material::default(), Vec3::ZERO) } else { lamp.clone() };
    let offset = placer.landing(&Stamp::new([room]));
    placer.show((Stamp::new([lamp]), offset));
    if actions.got(Receiver::Tool, Action::Place) {
        placer.place(InTheWay::Refuse);
    }
}
