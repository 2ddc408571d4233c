//! The menu's controls for the dimensions and styles of one structure.

use std::ops::RangeInclusive;

use bevy_egui::egui::{TextEdit, Ui};
use strum::VariantArray;

use super::numbers::{number, vector};
use crate::build::structure::*;
use crate::common::names::title;
use crate::tools::with_another_character;
use crate::ui::widgets::{self, named_choice};

fn field(ui: &mut Ui, label: &str, value: &mut f32, range: RangeInclusive<f32>, unit: &str) {
    let speed = (range.end() - range.start()) / 400.0;
    widgets::row(ui, label, |ui| ui.add_sized([64.0, 22.0], number(value, range).speed(speed).suffix(unit)));
}

/// Offers the families of windows and doors. `unset` is the label for choosing none.
pub fn family(ui: &mut Ui, family: &mut Option<Joinery>, unset: &str) {
    let named = Joinery::VARIANTS.iter().map(|&own| (Some(own), title(own)));
    widgets::choice(ui, family, [(None, unset.to_owned())].into_iter().chain(named));
}

/// Draws a field for what a signpost says. It takes only the letters that a sign can show.
pub fn sign_text(ui: &mut Ui, text: &mut String) {
    widgets::row(ui, "A sign says", |ui| {
        ui.add(TextEdit::singleline(text).char_limit(Prop::LONGEST_TEXT).desired_width(150.0))
    });
    text.retain(Prop::can_show);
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
            field(ui, "Roof curve", &mut house.curve, House::CURVES, "");
            named_choice(ui, &mut house.roof);
            named_choice(ui, &mut house.walling);
            family(ui, &mut house.joinery, "Any windows");
            ui.checkbox(&mut house.features.has_own_openings, "A door and windows of its own");
            ui.checkbox(&mut house.features.has_own_additions, "Chimneys, dormers and such of its own");
            ui.checkbox(&mut house.is_furnished, "Rooms and furniture of its own");
            if !house.removed_furniture.is_empty() && ui.button("Bring back its furniture").clicked() {
                house.removed_furniture.clear();
            }
            ui.checkbox(&mut house.is_plain, "Plain")
                .on_hover_text("Even rows of windows, one chimney and a straight ridge");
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
            ui.checkbox(&mut tower.features.has_own_openings, "A door and windows of its own");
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
            if path.is_loop() {
                ui.checkbox(&mut path.is_ring, "Leave the middle unpaved");
            }
        }
        Form::Stairs(stairs) => {
            vector(ui, "Head", &mut stairs.points[1], COORDINATES);
            field(ui, "Width", &mut stairs.width, Path::WIDTHS, " m");
        }
        Form::Pond(_) => {}
        Form::Prop(prop) => {
            field(ui, "Size", &mut prop.size, Prop::SIZES, "×");
            if prop.kind == PropKind::Signpost {
                sign_text(ui, &mut prop.text);
            }
        }
        Form::Stream(stream) => field(ui, "Width", &mut stream.width, Stream::WIDTHS, " m"),
        Form::Plant(plant) => {
            field(ui, "Size", &mut plant.size, Plant::SIZES, "×");
            named_choice(ui, &mut plant.species);
        }
    }
    let label = if structure.kind() == StructureKind::House {
        "Another character"
    } else {
        "Other stones and colours"
    };
    if ui.button(label).on_hover_text("What you have placed and painted stays").clicked() {
        *structure = with_another_character(structure);
    }
    if let Some(features) = structure.features_mut().filter(|features| !features.removed.is_empty())
        && ui.button("Bring back what was removed").clicked()
    {
        features.removed.clear();
    }
}
