//! The actions of one topic with their buttons, which can be changed here.

use bevy_egui::egui::{Align, Button, Frame, Layout, RichText, Ui, vec2};

use crate::player::controls::{Action, Capture};
use crate::player::settings::Settings;
use crate::ui::{Game, theme, widgets};

/// The widths of a row's columns: what the action does, and its buttons. The button that adds one comes last.
const HELP_WIDTH: f32 = 128.0;
const BUTTONS_WIDTH: f32 = 108.0;

pub fn show(ui: &mut Ui, game: &mut Game) {
    widgets::slider(ui, "Sensitivity", &mut game.settings.sensitivity, Settings::SENSITIVITIES, "×");
    ui.horizontal(|ui| {
        ui.checkbox(&mut game.settings.invert_y, "Invert Y");
        if ui.button("Reset all buttons").clicked() {
            game.settings.bindings = Default::default();
        }
    });
    widgets::named_choice(ui, &mut game.menu.topic);
    ui.spacing_mut().item_spacing.y = 1.0;
    let topic = game.menu.topic;
    for (index, action) in Action::available().filter(|action| action.topic() == topic).enumerate() {
        let stripe = theme::WELL.gamma_multiply(if index % 2 == 0 { 0.4 } else { 0.0 });
        Frame::new().fill(stripe).corner_radius(6).inner_margin(3).show(ui, |ui| row(ui, game, action));
    }
    ui.add_space(6.0);
    widgets::caption(
        ui,
        "Click a button to change it, or right-click to remove it. The mouse and the right stick look; the left stick moves.",
    );
}

fn row(ui: &mut Ui, game: &mut Game, action: Action) {
    let bindings = game.settings.bindings.of(action);
    let (spacing, wrapped) = (ui.spacing_mut(), Layout::left_to_right(Align::Min).with_main_wrap(true));
    (spacing.item_spacing, spacing.button_padding.x, spacing.interact_size.y) = (vec2(3.0, 3.0), 5.0, 16.0);
    ui.horizontal_top(|ui| {
        ui.allocate_ui_with_layout(vec2(HELP_WIDTH, 16.0), Layout::top_down(Align::Min), |ui| {
            ui.set_width(HELP_WIDTH);
            ui.label(RichText::new(action.help()).size(13.0));
        });
        ui.allocate_ui_with_layout(vec2(BUTTONS_WIDTH, 16.0), wrapped, |ui| {
            ui.set_width(BUTTONS_WIDTH);
            for (slot, &binding) in bindings.iter().enumerate() {
                let label = game.labels.of(binding);
                button(ui, game, Capture { action, slot }, &label);
            }
        });
        button(ui, game, Capture { action, slot: bindings.len() }, "+");
    });
    if game.actions.capture.is_some_and(|capture| capture.action == action) {
        ui.label(
            RichText::new("Press the new button, or Esc to leave it as it is.").small().color(theme::AMBER),
        );
    }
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

fn button(ui: &mut Ui, game: &mut Game, capture: Capture, label: &str) {
    let fill = if game.actions.capture == Some(capture) { theme::EMBER } else { theme::INK };
    let response = ui.add(Button::new(RichText::new(label).small().color(theme::AMBER)).small().fill(fill));
    if response.clicked() {
        game.actions.capture = Some(capture);
    } else if response.secondary_clicked() {
        game.settings.bindings.set(capture, None);
    }
}
