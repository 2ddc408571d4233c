//! The interface's colours and sizes: dusk plum, cream and amber.

use bevy::prelude::{Local, Res, Result};
use bevy_egui::EguiContexts;
use bevy_egui::egui::{self, Color32, CornerRadius, FontId, Frame, Margin, Shadow, Stroke, TextStyle, vec2};

use crate::player::settings::Settings;

pub const CREAM: Color32 = Color32::from_rgb(255, 243, 226);
pub const FADED: Color32 = Color32::from_rgb(208, 182, 178);
pub const AMBER: Color32 = Color32::from_rgb(255, 184, 104);
pub const ALARM: Color32 = Color32::from_rgb(255, 150, 134);
pub const INK: Color32 = Color32::from_rgb(42, 26, 42);
pub const PANEL: Color32 = Color32::from_rgba_premultiplied(44, 28, 45, 253);
pub const WELL: Color32 = Color32::from_rgb(76, 52, 72);
pub const HOVER: Color32 = Color32::from_rgb(112, 72, 88);
pub const EMBER: Color32 = Color32::from_rgb(186, 100, 66);

pub fn panel() -> Frame {
    Frame::new()
        .fill(PANEL)
        .corner_radius(14)
        .inner_margin(12)
        .stroke(Stroke::new(1.0, CREAM.gamma_multiply(0.12)))
}

/// A small see-through label over the world.
pub fn pill() -> Frame {
    Frame::new().fill(PANEL.gamma_multiply(0.82)).corner_radius(12).inner_margin(Margin::symmetric(12, 6))
}

pub fn apply(mut contexts: EguiContexts, settings: Res<Settings>, mut is_styled: Local<bool>) -> Result {
    let context = contexts.ctx_mut()?;
    // A small window shrinks the interface to fit. A change of scale waits until its slider is released.
    let window = context.viewport_rect().size() * context.zoom_factor();
    // A large window that the system does not scale enlarges the interface.
    let zoom = (settings.interface_scale * (window.y / 1080.0).min(window.x / 1920.0).max(1.0))
        .min(window.x / 720.0)
        .min(window.y / 440.0)
        .max(0.4);
    if (zoom - context.zoom_factor()).abs() > 0.01 && !context.input(|input| input.pointer.any_down()) {
        context.set_zoom_factor(zoom);
    }
    if !std::mem::replace(&mut *is_styled, true) {
        context.set_theme(egui::Theme::Dark);
        context.options_mut(|options| options.zoom_with_keyboard = false);
        context.all_styles_mut(style);
    }
    Ok(())
}

fn style(style: &mut egui::Style) {
    for (text, size) in [
        (TextStyle::Body, 14.5),
        (TextStyle::Button, 14.5),
        (TextStyle::Small, 12.0),
        (TextStyle::Heading, 21.0),
    ] {
        style.text_styles.insert(text, FontId::proportional(size));
    }
    style.interaction.selectable_labels = false;
    let spacing = &mut style.spacing;
    (spacing.item_spacing, spacing.button_padding) = (vec2(6.0, 6.0), vec2(8.0, 3.0));
    (spacing.slider_width, spacing.slider_rail_height, spacing.indent) = (112.0, 5.0, 16.0);
    (spacing.icon_width, spacing.interact_size.y) = (16.0, 22.0);
    spacing.scroll = egui::style::ScrollStyle {
        bar_width: 5.0,
        foreground_color: true,
        ..egui::style::ScrollStyle::solid()
    };

    let visuals = &mut style.visuals;
    (visuals.window_fill, visuals.panel_fill) = (PANEL.to_opaque(), PANEL.to_opaque());
    (visuals.extreme_bg_color, visuals.faint_bg_color) = (INK, WELL.gamma_multiply(0.4));
    (visuals.window_corner_radius, visuals.menu_corner_radius) =
        (CornerRadius::same(12), CornerRadius::same(10));
    (visuals.window_shadow, visuals.popup_shadow, visuals.window_stroke) =
        (Shadow::NONE, Shadow::NONE, Stroke::new(1.0, HOVER));
    (visuals.selection.bg_fill, visuals.selection.stroke) = (EMBER, Stroke::new(1.0, Color32::WHITE));
    (visuals.slider_trailing_fill, visuals.indent_has_left_vline) = (true, false);
    (visuals.weak_text_color, visuals.handle_shape) = (Some(FADED), egui::style::HandleShape::Circle);
    visuals.error_fg_color = ALARM;
    let widgets = &mut visuals.widgets;
    let states = [
        (&mut widgets.noninteractive, WELL),
        (&mut widgets.inactive, WELL),
        (&mut widgets.hovered, HOVER),
        (&mut widgets.active, EMBER),
        (&mut widgets.open, HOVER),
    ];
    for (state, fill) in states {
        (state.bg_fill, state.weak_bg_fill, state.corner_radius) = (fill, fill, CornerRadius::same(7));
        (state.fg_stroke, state.bg_stroke, state.expansion) =
            (Stroke::new(1.4, CREAM), Stroke::new(1.0, fill), 0.0);
    }
}
