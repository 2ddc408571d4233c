//! The menu section for the shape, material and grid.

use bevy_egui::egui::Ui;
use strum::VariantArray;

use crate::build::{Family, Grid, Material};
use crate::common::names::title;
use crate::player::controls::Action;
use crate::ui::{Game, hud, widgets};

pub fn show(ui: &mut Ui, game: &mut Game) {
    ui.horizontal(|ui| hud::shapes(ui, game, 34.0));
    for &family in Family::VARIANTS {
        ui.horizontal(|ui| {
            ui.spacing_mut().item_spacing.x = 4.0;
            for &material in Material::VARIANTS.iter().filter(|material| material.family() == family) {
                let selected = game.settings.brush.material == material;
                let tile = widgets::tile(ui, 34.0, selected, |painter, rect| {
                    game.swatches.paint(painter, rect, material)
                });
                if tile.on_hover_text(title(material)).clicked() {
                    game.settings.brush.choose(material);
                }
            }
            widgets::caption(ui, &title(family));
        });
    }
    widgets::labelled(ui, "Grid", |ui| {
        let label = |grid: Grid| grid.step().map_or("Off".into(), |step| format!("{step}"));
        widgets::choice(
            ui,
            &mut game.settings.brush.grid,
            Grid::VARIANTS.iter().map(|&grid| (grid, label(grid))),
        );
    });
    let brush = &mut game.settings.brush;
    let mut color = brush.shown_color();
    widgets::color(ui, "Any colour, with this finish", &mut color);
    if color != brush.shown_color() {
        brush.color = Some(color);
    }
    widgets::toggle(ui, game, Action::Twin);
    ui.checkbox(&mut game.settings.axes, "World axes");
}
