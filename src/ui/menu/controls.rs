//! Every action with its buttons, which can be changed here.

use bevy_egui::egui::{Button, RichText, Ui};
use strum::VariantArray;

use crate::common::names::title;
use crate::player::controls::{Action, Capture, Topic};
use crate::player::settings::Settings;
use crate::ui::{Game, theme, widgets};

pub fn show(ui: &mut Ui, game: &mut Game) {
    widgets::slider(ui, "Sensitivity", &mut game.settings.sensitivity, Settings::SENSITIVITIES, "×");
    ui.horizontal(|ui| {
        ui.checkbox(&mut game.settings.invert_y, "Invert Y");
        if ui.button("Reset all buttons").clicked() {
            game.settings.bindings = Default::default();
        }
    });
    widgets::caption(
        ui,
        "Click a button to change it, or right-click to remove it. The mouse and the right stick look; the left stick moves.",
    );
    for &topic in Topic::VARIANTS {
        ui.label(RichText::new(title(topic)).color(theme::AMBER));
        Action::available().filter(|action| action.topic() == topic).for_each(|action| row(ui, game, action));
    }
}

fn row(ui: &mut Ui, game: &mut Game, action: Action) {
    let bindings = game.settings.bindings.of(action);
    ui.horizontal_wrapped(|ui| {
        ui.label(RichText::new(action.help()).size(13.0));
        let labels: Vec<_> =
            bindings.iter().map(|&binding| game.labels.of(binding)).chain(["+".into()]).collect();
        for (slot, label) in labels.into_iter().enumerate() {
            let capture = Capture { action, slot };
            let waiting = game.actions.capture == Some(capture);
            let text = RichText::new(if waiting { "Press a button, or Esc" } else { &label })
                .small()
                .color(theme::AMBER);
            let response = ui.add(Button::new(text).small().fill(theme::INK).selected(waiting));
            if response.clicked() {
                game.actions.capture = Some(capture);
            } else if response.secondary_clicked() {
                game.settings.bindings.set(capture, None);
            }
        }
    });
    for binding in bindings {
        for other in game.settings.bindings.actions_on(binding).filter(|&other| other != action) {
            ui.label(
                RichText::new(format!("{} also does: {}", game.labels.of(binding), other.help()))
                    .small()
                    .color(theme::ALARM),
            );
        }
    }
}
