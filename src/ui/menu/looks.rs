//! The menu section for the look, its sliders, relief and filters.

use bevy_egui::egui::Ui;

use crate::player::choose_look;
use crate::player::controls::Action;
use crate::scene::{Filter, Look, Outline, SceneSettings, Shading};
use crate::ui::Game;
use crate::ui::widgets::{self, slider};

pub fn show(ui: &mut Ui, game: &mut Game) {
    let mut look = game.scene.look;
    widgets::named_choice(ui, &mut look);
    if look != game.scene.look {
        choose_look(&mut game.scene, look);
    }
    sliders(ui, look, &mut game.scene.shading);

    let shown = game.scene.relief.unwrap_or(game.graphics.quality.relief());
    let mut relief = shown;
    ui.horizontal(|ui| {
        ui.label("Relief");
        widgets::named_choice(ui, &mut relief);
    });
    if relief != shown {
        game.scene.relief = Some(relief);
    }

    for action in [Action::Fog, Action::Grayscale, Action::Edges, Action::Outline] {
        widgets::toggle(ui, game, action);
    }
    if game.scene.filters.contains(&Filter::Outline) {
        let outline = &mut game.scene.outline;
        widgets::named_choice(ui, &mut outline.style);
        slider(ui, "Line width", &mut outline.width, Outline::WIDTHS, "");
        widgets::color(ui, "Line colour", &mut outline.color);
    }
    widgets::toggle(ui, game, Action::Contours);
    if game.scene.filters.contains(&Filter::Contours) {
        slider(ui, "Spacing", &mut game.scene.contour_spacing, SceneSettings::CONTOUR_SPACINGS, " m");
    }
    widgets::action_button(ui, game, Action::ClearFilters, "Clear filters");
}

fn sliders(ui: &mut Ui, look: Look, shading: &mut Shading) {
    match look {
        Look::Realistic => {}
        Look::Phong | Look::Gouraud | Look::Flat => {
            ui.horizontal(|ui| {
                ui.checkbox(&mut shading.ambient, "Ambient");
                ui.checkbox(&mut shading.diffuse, "Diffuse");
                ui.checkbox(&mut shading.specular, "Specular");
            });
            slider(ui, "Shininess", &mut shading.shininess, Shading::SHININESS, "");
        }
        Look::Toon => {
            slider(ui, "Bands", &mut shading.toon_bands, Shading::BANDS, "");
            slider(ui, "Dark rim", &mut shading.toon_rim, 0.0..=1.0, "");
        }
        Look::Gooch => {
            slider(ui, "Cool blue", &mut shading.gooch_blue, 0.0..=1.0, "");
            slider(ui, "Colour in cool", &mut shading.gooch_alpha, 0.0..=1.0, "");
            slider(ui, "Warm yellow", &mut shading.gooch_yellow, 0.0..=1.0, "");
            slider(ui, "Colour in warm", &mut shading.gooch_beta, 0.0..=1.0, "");
        }
        Look::Mirror => _ = slider(ui, "Reflection", &mut shading.mirror_mix, 0.0..=1.0, ""),
        Look::Glass => _ = slider(ui, "Index ratio", &mut shading.glass_ratio, Shading::RATIOS, ""),
    }
}
