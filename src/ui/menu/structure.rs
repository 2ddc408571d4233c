//! The menu's controls for the dimensions and styles of one structure.

use std::ops::RangeInclusive;

use bevy_egui::egui::Ui;

use super::numbers::{number, vector};
use crate::build::structure::*;
use crate::common::names::title;
use crate::ui::widgets::{self, named_choice};

fn field(ui: &mut Ui, label: &str, value: &mut f32, range: RangeInclusive<f32>, unit: &str) {
    let speed = (range.end() - range.start()) / 400.0;
    widgets::row(ui, label, |ui| ui.add_sized([64.0, 22.0], number(value, range).speed(speed).suffix(unit)));
}

pub fn controls(ui: &mut Ui, structure: &mut Structure) {
    widgets::caption(ui, &format!("This {}. Click a number to type it.", structure.kind()));
    let mut position = structure.anchor();
    if vector(ui, "Position", &mut position, COORDINATES) {
        *structure = structure.moved(position - structure.anchor());
    }
    if let Some(place) = structure.placement_mut() {
        field(ui, "Angle", &mut place.yaw, -360.0..=360.0, "°");
    }
    match &mut structure.form {
        Form::House(house) => {
            vector(ui, "Size", &mut house.size, House::SIDES);
            field(ui, "Roof pitch", &mut house.pitch, House::PITCHES, "°");
            named_choice(ui, &mut house.roof);
            named_choice(ui, &mut house.walling);
            ui.checkbox(&mut house.openings.automatic, "A door and windows of its own");
        }
        Form::Tower(tower) => {
            field(ui, "Radius", &mut tower.radius, Tower::RADII, " m");
            field(ui, "Height", &mut tower.height, Tower::HEIGHTS, " m");
            field(ui, "Taper", &mut tower.taper, Tower::TAPERS, "");
            field(ui, "Roof pitch", &mut tower.pitch, House::PITCHES, "°");
            named_choice(ui, &mut tower.roof);
            widgets::choice(
                ui,
                &mut tower.walling,
                [Walling::Stone, Walling::Columns].map(|walling| (walling, title(walling))),
            );
            ui.checkbox(&mut tower.banded, "Bands in the roof's colour");
            ui.checkbox(&mut tower.openings.automatic, "A door and windows of its own");
        }
        Form::Wall(wall) => {
            field(ui, "Height", &mut wall.height, Wall::HEIGHTS, " m");
            let mut style = wall.style;
            named_choice(ui, &mut style);
            wall.set_style(style);
        }
        Form::Path(path) => {
            field(ui, "Width", &mut path.width, Path::WIDTHS, " m");
            named_choice(ui, &mut path.style);
        }
        Form::Stairs(stairs) => {
            vector(ui, "Head", &mut stairs.points[1], COORDINATES);
            field(ui, "Width", &mut stairs.width, Path::WIDTHS, " m");
        }
        Form::Pond(_) => {}
        Form::Stream(stream) => field(ui, "Width", &mut stream.width, Stream::WIDTHS, " m"),
        Form::Plant(plant) => {
            field(ui, "Size", &mut plant.size, Plant::SIZES, "×");
            named_choice(ui, &mut plant.species);
        }
    }
    if ui.button("Other stones and colours").on_hover_text("What you have painted stays").clicked() {
        structure.seed = structure.seed.wrapping_add(1);
    }
}
