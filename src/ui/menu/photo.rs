//! The camera, and in photo mode its lens.

use bevy::prelude::DetectChangesMut;
use bevy_egui::egui::Ui;

use crate::controls::Action;
use crate::scene::{Eye, Lens};
use crate::settings::Settings;
use crate::ui::Game;
use crate::ui::widgets::{self, slider};

pub fn show(ui: &mut Ui, game: &mut Game) {
    let mut eye = *game.eye;
    widgets::toggle(ui, game, Action::PhotoMode);
    slider(ui, "Field of view", &mut eye.fov, Eye::FOVS, "°");
    if game.modes.is_photo() {
        slider(ui, "Roll", &mut eye.roll, -90.0..=90.0, "°");
        lens(ui, game);
    } else {
        slider(ui, "Flight speed", &mut game.settings.flight_speed, Settings::FLIGHT_SPEEDS, " m/s");
        widgets::toggle(ui, game, Action::Vertigo);
    }
    widgets::action_button(ui, game, Action::Screenshot, "Take a photo");
    game.eye.set_if_neq(eye);
}

fn lens(ui: &mut Ui, game: &mut Game) {
    let is_studio = !game.scene.is_island();
    let (lens, mode) = (&mut game.scene.lens, &mut *game.photo);
    slider(ui, "Exposure", &mut lens.exposure, Lens::EXPOSURES, " EV");
    slider(ui, "Vignette", &mut lens.vignette, 0.0..=1.0, "");
    slider(ui, "Depth of field", &mut lens.blur, 0.0..=1.0, "");
    if lens.blur > 0.0 {
        ui.checkbox(&mut mode.focus_locked, "Lock the focus");
        ui.add_enabled_ui(mode.focus_locked, |ui| slider(ui, "Focus", &mut lens.focus, Lens::FOCUSES, " m"));
    }
    ui.checkbox(&mut mode.thirds, "Thirds guide");
    ui.checkbox(&mut game.clock.frozen, "Freeze time");
    if is_studio {
        ui.checkbox(&mut lens.transparent, "Transparent backdrop");
    }
    widgets::labelled(ui, "Photo size", |ui| {
        widgets::choice(ui, &mut mode.enlargement, [1, 2, 4].map(|times| (times, format!("{times}×"))));
    });
}
