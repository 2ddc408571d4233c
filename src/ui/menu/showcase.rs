//! The menu's lists of built-in levels, ideas and blueprints.

use bevy_egui::egui::{RichText, Ui};

use crate::common::names::title;
use crate::files::{Builtin, Source};
use crate::player::controls::Action;
use crate::session::Request;
use crate::tools::Blueprint;
use crate::ui::{Game, lessons, theme, widgets};

pub fn levels(ui: &mut Ui, game: &mut Game) {
    for pair in Builtin::SHOWCASE.chunks(2) {
        ui.horizontal(|ui| {
            for &level in pair {
                ui.vertical(|ui| {
                    ui.spacing_mut().item_spacing.y = 2.0;
                    let picture = game.thumbnails.builtin(ui, 136.0, level);
                    if picture.clicked() {
                        game.files.requests.push(Request::Open(Source::Builtin(level)));
                    } else if picture.secondary_clicked() {
                        game.files.requests.push(Request::Blueprint(Source::Builtin(level)));
                    }
                    ui.label(title(level));
                });
            }
        });
    }
    widgets::caption(
        ui,
        "Change one, and a copy is saved in My builds. Right-click one to build it as a blueprint.",
    );
}

pub fn ideas(ui: &mut Ui, game: &mut Game) {
    for (name, how) in lessons::IDEAS {
        ui.label(RichText::new(name).color(theme::AMBER));
        ui.label(RichText::new(how).size(13.0));
    }
    widgets::caption(
        ui,
        &format!("Hold {} while you play to pick any of these tools.", game.key(Action::NextTool)),
    );
}

pub fn blueprints(ui: &mut Ui, game: &mut Game) {
    widgets::caption(
        ui,
        "Build by a see-through guide. Aim at the glowing layer with the right shape, and place.",
    );
    for (level, difficulty) in Builtin::BLUEPRINTS.into_iter().zip(["Easy", "Medium", "Hard"]) {
        ui.horizontal(|ui| {
            let picture = game.thumbnails.builtin(ui, 136.0, level);
            ui.vertical(|ui| {
                ui.label(title(level));
                widgets::caption(ui, difficulty);
                if ui.button("Build it").clicked() || picture.clicked() {
                    game.files.requests.push(Request::Blueprint(Source::Builtin(level)));
                }
            });
        });
    }
    if !game.tools.blueprint.plan.is_empty() && ui.button("Put the blueprint away").clicked() {
        *game.tools.blueprint = Blueprint::default();
    }
}
