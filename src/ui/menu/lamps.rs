//! The menu section for the aimed or selected lamp, or else the next one.

use bevy_egui::egui::Ui;

use crate::build::{Cones, Edit, Lamp};
use crate::game::modes::Gesture;
use crate::game::notice::Cue;
use crate::tools::{Proposal, Tool, ToolOptions};
use crate::ui::Game;
use crate::ui::widgets::{self, slider};

pub fn show(ui: &mut Ui, game: &mut Game) {
    let tools = &mut game.tools;
    let lamps = || {
        game.build.lamps().filter(|_| !game.modes.is_simulating() && *game.modes.gesture != Gesture::Moving)
    };
    let aimed = lamps().find(|(id, _)| Some(*id) == tools.aim.block());
    let chosen: Vec<_> = match aimed {
        Some(aimed) => vec![aimed],
        None => lamps().filter(|(id, _)| tools.selection.contains(id)).collect(),
    };
    let Some(&before) = chosen.first().and_then(|(_, block)| block.as_lamp()) else {
        widgets::caption(ui, "The next lamp. To change one that stands, aim at it or select it first.");
        controls(ui, &mut tools.options.lamp);
        if ui.button("Place lamps").clicked() {
            tools.tool.set(Tool::Lamp);
        }
        return;
    };
    widgets::caption(
        ui,
        if aimed.is_some() { "The lamp that you are aiming at." } else { "The selected lamps." },
    );
    let mut lamp = before;
    controls(ui, &mut lamp);
    if lamp != before {
        let adjusted = |own: &Lamp| Lamp {
            color: if lamp.color == before.color { own.color } else { lamp.color },
            strength: if lamp.strength == before.strength { own.strength } else { lamp.strength },
            range: if lamp.range == before.range { own.range } else { lamp.range },
            cones: if lamp.cones == before.cones { own.cones } else { lamp.cones },
            style: if lamp.style == before.style { own.style } else { lamp.style },
        };
        let edit = Edit::setting(
            chosen.iter().filter_map(|&(id, block)| Some((id, block.with_lamp(adjusted(block.as_lamp()?))))),
        );
        tools.proposals.write(Proposal::new(edit, Cue::Tick).in_step(game.menu.step));
    }
}

fn controls(ui: &mut Ui, lamp: &mut Lamp) {
    let spot = lamp.cones.or(Some(ToolOptions::SPOT_CONES));
    widgets::choice(ui, &mut lamp.cones, [(None, "Point light".into()), (spot, "Spotlight".into())]);
    widgets::named_choice(ui, &mut lamp.style);
    widgets::color(ui, "Colour", &mut lamp.color);
    slider(ui, "Strength", &mut lamp.strength, 0.2..=10_000.0, "");
    slider(ui, "Range", &mut lamp.range, 1.0..=200.0, " m");
    if let Some(cones) = &mut lamp.cones {
        slider(ui, "Inner cone", &mut cones.inner, 0.0..=Cones::WIDEST, "°");
        slider(ui, "Outer cone", &mut cones.outer, 3.0..=Cones::WIDEST, "°");
        cones.inner = cones.inner.min(cones.outer);
    }
}
