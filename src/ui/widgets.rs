//! Controls that several parts of the interface use.

use std::ops::RangeInclusive;

use bevy_egui::egui::emath::Numeric;
use bevy_egui::egui::{
    self, Align, Layout, Painter, Rect, Response, RichText, Sense, Slider, Stroke, StrokeKind, Ui, Vec2,
};
use strum::VariantArray;

use super::{Game, theme};
use crate::build::Rgb;
use crate::common::names::title;
use crate::player::controls::Action;

/// A label on the left, and controls from the right.
pub fn row<R>(ui: &mut Ui, label: &str, controls: impl FnOnce(&mut Ui) -> R) -> R {
    let contents = |ui: &mut Ui| {
        ui.label(label);
        ui.with_layout(Layout::right_to_left(Align::Center), controls).inner
    };
    ui.horizontal(contents).inner
}

pub fn slider<T: Numeric>(
    ui: &mut Ui,
    label: &str,
    value: &mut T,
    range: RangeInclusive<T>,
    unit: &str,
) -> Response {
    let (low, high) = (range.start().to_f64(), range.end().to_f64());
    let decimals = if T::INTEGRAL || value.to_f64().abs() >= 20.0 {
        0
    } else if high - low > 5.0 {
        1
    } else {
        2
    };
    row(ui, label, |ui| {
        let shown = RichText::new(format!("{:.decimals$}{unit}", value.to_f64())).small().weak();
        ui.add_sized([44.0, 18.0], egui::Label::new(shown));
        // A long label shortens its slider, which would otherwise be drawn over it.
        ui.spacing_mut().slider_width = ui.spacing().slider_width.min(ui.available_width());
        let slider = Slider::new(value, range).show_value(false).clamping(egui::SliderClamping::Edits);
        ui.add(slider.logarithmic(low > 0.0 && high / low >= 30.0))
    })
}

/// One button for each value.
pub fn choice<T: Copy + PartialEq>(
    ui: &mut Ui,
    value: &mut T,
    options: impl IntoIterator<Item = (T, String)>,
) {
    ui.horizontal_wrapped(|ui| {
        for (option, label) in options {
            if ui.add(egui::Button::new(label).selected(*value == option)).clicked() {
                *value = option;
            }
        }
    });
}

pub fn named_choice<T: VariantArray + Copy + PartialEq + Into<&'static str>>(ui: &mut Ui, value: &mut T) {
    choice(ui, value, T::VARIANTS.iter().map(|&option| (option, title(option))));
}

pub fn color(ui: &mut Ui, label: &str, color: &mut Rgb) {
    row(ui, label, |ui| ui.color_edit_button_srgb(&mut color.0));
}

pub fn caption(ui: &mut Ui, text: &str) {
    ui.label(RichText::new(text).small().weak());
}

pub fn key_cap(ui: &mut Ui, key: &str) {
    if !key.is_empty() {
        let cap =
            egui::Button::new(RichText::new(key).small().color(theme::AMBER)).small().sense(Sense::hover());
        ui.add(cap.fill(theme::INK).corner_radius(5).wrap_mode(egui::TextWrapMode::Extend));
    }
}

/// A key, and what it does.
pub fn prompt(ui: &mut Ui, key: &str, does: &str) {
    key_cap(ui, key);
    if !does.is_empty() {
        ui.label(RichText::new(does).size(13.0));
    }
}

/// A check box for an action that switches something, with its key.
pub fn toggle(ui: &mut Ui, game: &mut Game, action: Action) {
    ui.horizontal(|ui| {
        if ui.checkbox(&mut game.is_on(action), action.help()).clicked() {
            game.actions.request(action);
        }
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| key_cap(ui, &game.key(action)));
    });
}

/// A button that fires an action, and shows its key when hovered.
pub fn action_button(ui: &mut Ui, game: &mut Game, action: Action, label: &str) {
    if ui.button(label).on_hover_text(format!("{} ({})", action.help(), game.key(action))).clicked() {
        game.actions.request(action);
    }
}

pub fn action_buttons(ui: &mut Ui, game: &mut Game, buttons: &[(Action, &str)]) {
    ui.horizontal_wrapped(|ui| {
        buttons.iter().for_each(|&(action, label)| action_button(ui, game, action, label))
    });
}

/// A label with controls right after it.
pub fn labelled(ui: &mut Ui, label: &str, controls: impl FnOnce(&mut Ui)) {
    ui.horizontal(|ui| {
        ui.label(label);
        controls(ui);
    });
}

/// A square button with a picture.
pub fn tile(ui: &mut Ui, side: f32, selected: bool, paint: impl FnOnce(&Painter, Rect)) -> Response {
    let (rect, response) = ui.allocate_exact_size(Vec2::splat(side), Sense::click());
    paint_tile(ui.painter(), rect, selected, response.hovered() || response.has_focus());
    paint(ui.painter(), rect.shrink(side * 0.12));
    response
}

pub fn paint_tile(painter: &Painter, rect: Rect, selected: bool, pointed_at: bool) {
    let fill = if selected || pointed_at { theme::HOVER } else { theme::WELL.gamma_multiply(0.6) };
    let border = match (selected, pointed_at) {
        (true, _) => Stroke::new(2.5, theme::AMBER),
        (_, true) => Stroke::new(1.0, theme::CREAM),
        _ => Stroke::NONE,
    };
    painter.rect(rect, rect.width() / 4.5, fill, border, StrokeKind::Inside);
}
