//! Every action with its buttons.

use bevy_egui::egui::{RichText, Ui};
use strum::VariantArray;

use crate::controls::{Action, Topic};
use crate::names::title;
use crate::settings::Settings;
use crate::ui::{Game, theme, widgets};

pub fn show(ui: &mut Ui, game: &mut Game) {
    widgets::slider(ui, "Sensitivity", &mut game.settings.sensitivity, Settings::SENSITIVITIES, "×");
    ui.checkbox(&mut game.settings.invert_y, "Invert Y");
    for &topic in Topic::VARIANTS {
        ui.label(RichText::new(title(topic)).color(theme::AMBER));
        for &action in Action::VARIANTS.iter().filter(|action| action.topic() == topic) {
            ui.horizontal_wrapped(|ui| {
                ui.label(RichText::new(action.help()).size(13.0));
                for binding in game.settings.bindings.of(action) {
                    widgets::key_cap(ui, &game.labels.of(binding));
                }
            });
        }
    }
}
