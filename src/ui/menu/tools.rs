//! The menu sections for the tools, turning and scaling, the selection, symmetry and gravity.

use bevy_egui::egui::Ui;
use strum::VariantArray;

use crate::build::land::Dab;
use crate::common::names::title;
use crate::player::controls::Action;
use crate::tools::{Angle, DrawKind, DrawOptions, JoinOptions, MotorPreset, Tool};
use crate::ui::Game;
use crate::ui::widgets::{self, action_buttons, labelled, slider};

pub fn show(ui: &mut Ui, game: &mut Game) {
    let options = &mut *game.tools.options;
    let mut tool = game.tools.tool.get();
    widgets::named_choice(ui, &mut tool);
    game.tools.tool.set(tool);
    widgets::caption(ui, tool.info().help);
    match tool {
        Tool::Draw => drawing(ui, &mut options.draw),
        Tool::Land => {
            widgets::named_choice(ui, &mut options.land.brush);
            slider(ui, "Radius", &mut options.land.radius, Dab::RADII, " m");
        }
        Tool::Props => {
            widgets::named_choice(ui, &mut options.props.kind);
            super::structure::sign_text(ui, &mut options.props.text);
        }
        Tool::Parts => widgets::named_choice(ui, &mut options.part),
        Tool::Join => {
            widgets::choice(ui, &mut options.join.kind, JoinOptions::KINDS.map(|kind| (kind, title(kind))));
            widgets::named_choice::<MotorPreset>(ui, &mut options.join.motor);
        }
        Tool::Fill => widgets::named_choice(ui, &mut options.span),
        Tool::Select => labelled(ui, "Handles", |ui| widgets::named_choice(ui, &mut options.handles)),
        _ => {}
    }
    labelled(ui, "Axis", |ui| widgets::named_choice(ui, &mut options.axis));
    labelled(ui, "Turn by", |ui| {
        widgets::choice(
            ui,
            &mut options.angle,
            Angle::VARIANTS.iter().map(|&angle| (angle, angle.label().into())),
        )
    });
    if tool == Tool::Select {
        selection(ui, game);
    } else {
        super::numbers::vector(ui, "Size", &mut options.scale, crate::build::Block::SCALES);
        action_buttons(ui, game, &[(Action::Turn, "Turn"), (Action::ResetPose, "Reset")]);
        widgets::toggle(ui, game, Action::Align);
    }

    let symmetry = &mut game.scene.symmetry;
    labelled(ui, "Mirror", |ui| widgets::named_choice(ui, &mut symmetry.axes));
    for flip in symmetry.flips().iter().take(2) {
        let (label, plane) =
            if flip.x < 0.0 { ("Plane at x", &mut symmetry.x) } else { ("Plane at z", &mut symmetry.z) };
        if slider(ui, label, plane, -40.0..=40.0, " m").changed() {
            *plane = (*plane * 2.0).round() / 2.0;
        }
    }
}

fn drawing(ui: &mut Ui, options: &mut DrawOptions) {
    widgets::named_choice(ui, &mut options.kind);
    ui.separator();
    match options.kind {
        DrawKind::House => widgets::named_choice(ui, &mut options.house),
        DrawKind::Tower => widgets::named_choice(ui, &mut options.tower),
        DrawKind::Wall => widgets::named_choice(ui, &mut options.wall),
        DrawKind::Path => widgets::named_choice(ui, &mut options.path),
        DrawKind::Plant => widgets::named_choice(ui, &mut options.plant),
        DrawKind::Feature => {
            widgets::named_choice(ui, &mut options.feature.kind);
            if options.feature.kind.has_family() {
                super::structure::family(ui, &mut options.feature.family, "The building's own");
            }
        }
        DrawKind::Stairs | DrawKind::Pond | DrawKind::Stream => {}
    }
}

fn selection(ui: &mut Ui, game: &mut Game) {
    widgets::caption(ui, &game.tools.selection.contents(&game.build));
    let buttons = [
        (Action::SelectTouching, "Add touching"),
        (Action::Deselect, "Deselect"),
        (Action::Turn, "Turn"),
        (Action::Grow, "Grow"),
        (Action::Shrink, "Shrink"),
        (Action::PaintSelection, "Paint"),
        (Action::Group, "Group"),
        (Action::Ungroup, "Ungroup"),
        (Action::Copy, "Copy"),
        (Action::Paste, "Paste"),
        (Action::Duplicate, "Duplicate"),
        (Action::Repeat, "Repeat"),
        (Action::BreakApart, "Break apart"),
        (Action::Pin, "Pin"),
        (Action::Erase, "Delete"),
    ];
    action_buttons(ui, game, &buttons);
}

pub fn physics(ui: &mut Ui, game: &mut Game) {
    if game.modes.is_simulating() {
        action_buttons(ui, game, &[(Action::Gravity, "Rewind"), (Action::Keep, "Keep the result")]);
    } else {
        let label = if game.tools.selection.is_empty() { "Switch gravity on" } else { "Drop the selection" };
        action_buttons(ui, game, &[(Action::Gravity, label)]);
    }
    widgets::caption(
        ui,
        "Loose blocks fall, and a group falls as one. Buildings stand until they are struck, but one that you aim at comes \
         down. Rewinding gives back exactly what you built.",
    );
    widgets::toggle(ui, game, Action::Walk);
    action_buttons(ui, game, &[(Action::GoHome, "Back to the start")]);
}
