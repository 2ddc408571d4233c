//! The menu section for the camera, and in photo mode its lens.

use bevy::prelude::DetectChangesMut;
use bevy_egui::egui::Ui;

use crate::files::FilmFormat;
use crate::player::controls::Action;
use crate::player::settings::Settings;
use crate::scene::{Eye, Lens};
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
        let last = if Action::Film.is_available() { ", roll and films" } else { " and roll" };
        widgets::caption(ui, &format!("Photo mode adds exposure, vignette, depth of field{last}."));
    }
    widgets::action_button(ui, game, Action::Screenshot, "Take a photo");
    if game.modes.is_photo() && Action::Film.is_available() {
        film(ui, game);
    }
    game.eye.set_if_neq(eye);
}

fn film(ui: &mut Ui, game: &mut Game) {
    ui.separator();
    let options = &mut *game.photo;
    widgets::labelled(ui, "Film", |ui| widgets::named_choice(ui, &mut options.film.kind));
    slider(ui, "Length", &mut options.film.seconds, 2.0..=12.0, " s");
    let formats = [(FilmFormat::Gif, "GIF".into()), (FilmFormat::Png, "Animated PNG".into())];
    widgets::labelled(ui, "File", |ui| widgets::choice(ui, &mut options.film_format, formats));
    let label = if game.work.film.0.is_some() { "Cancel the film" } else { "Make a film" };
    widgets::action_button(ui, game, Action::Film, label);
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
    widgets::labelled(ui, "Refine", |ui| {
        let steps = [(0, "Off"), (16, "Quick"), (64, "Fine"), (256, "Finest")];
        widgets::choice(ui, &mut mode.samples, steps.map(|(samples, name)| (samples, name.into())));
    });
    widgets::labelled(ui, "Photo size", |ui| {
        widgets::choice(ui, &mut mode.enlargement, [1, 2, 4].map(|times| (times, format!("{times}×"))));
    });
}
