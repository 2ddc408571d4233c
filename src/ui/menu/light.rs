//! The menu section for the season, the sun, weathering, people and the flashlight.

use bevy_egui::egui::Ui;

use crate::player::controls::Action;
use crate::scene::{Day, Flashlight, Sun};
use crate::ui::Game;
use crate::ui::widgets::{self, slider};

pub fn show(ui: &mut Ui, game: &mut Game) {
    let hours = [(60.0, "Noon"), (10.0, "Sunset"), (0.5, "Dusk"), (-20.0, "Night")];
    widgets::choice(
        ui,
        &mut game.scene.sun.elevation,
        hours.map(|(elevation, name)| (elevation, name.into())),
    );
    if game.scene.is_island() {
        widgets::named_choice(ui, &mut game.scene.season);
    }
    let sun = &mut game.scene.sun;
    slider(ui, "Sun height", &mut sun.elevation, Sun::REACHABLE, "°");
    slider(ui, "Sun direction", &mut sun.azimuth, -180.0..=180.0, "°");
    widgets::caption(ui, &format!("Or hold {} and move the mouse.", game.key(Action::MoveSun)));

    if game.scene.is_island() {
        widgets::toggle(ui, game, Action::RunDay);
        if game.scene.day.runs {
            slider(ui, "A day takes", &mut game.scene.day.minutes, Day::MINUTES, " min");
        }
        ui.checkbox(&mut game.scene.weathering, "Ivy, moss and worn earth");
        ui.checkbox(&mut game.scene.people, "People live in the houses");
    }

    widgets::toggle(ui, game, Action::Flashlight);
    let flashlight = &mut game.scene.flashlight;
    widgets::color(ui, "Colour", &mut flashlight.color);
    slider(ui, "Strength", &mut flashlight.strength, Flashlight::STRENGTHS, "");
    slider(ui, "Inner cone", &mut flashlight.cones.inner, 0.0..=60.0, "°");
    slider(ui, "Outer cone", &mut flashlight.cones.outer, 0.0..=60.0, "°");
    widgets::caption(ui, "An outer cone smaller than the inner turns the light inside out.");
}
