//! The menu at the left, in folding sections.

mod building;
mod controls;
mod lamps;
mod light;
mod looks;
mod photo;
mod preferences;
mod tools;

use bevy::prelude::*;
use bevy_egui::egui::{self, RichText, Ui, vec2};

use super::{Game, theme, widgets};
use crate::controls::{Action, Actions, Attention};
use crate::frame::Step;

const WIDTH: f32 = 292.0;
const MARGIN: f32 = 10.0;

pub fn plugin(app: &mut App) {
    app.init_resource::<MenuState>().add_systems(Update, follow_input.in_set(Step::Choose));
}

#[derive(Resource, Default)]
pub struct MenuState {
    visible: bool,
    /// Whether it stays when play goes on.
    pinned: bool,
    /// The one section that is unfolded.
    open: Option<usize>,
    seconds_per_frame: f32,
    /// The drag of a slider that edits the build.
    gesture: Option<crate::tools::Gesture>,
}

fn follow_input(
    time: Res<Time<Real>>,
    actions: Res<Actions>,
    attention: Res<Attention>,
    mut menu: ResMut<MenuState>,
) {
    menu.seconds_per_frame.smooth_nudge(&time.delta_secs(), 3.0, time.delta_secs());
    let paused = *attention == Attention::Paused;
    if attention.is_changed() {
        menu.visible = paused || menu.pinned;
    }
    for _ in actions.fired().filter(|&action| action == Action::Menu) {
        menu.visible = !menu.visible;
        menu.pinned = menu.visible && !paused;
    }
}

type Section = (&'static str, fn(&mut Ui, &mut Game));

const SECTIONS: [Section; 10] = [
    ("Blocks", building::show),
    ("Tools", tools::show),
    ("Lamps", lamps::show),
    ("Gravity and walking", tools::physics),
    ("Look and filters", looks::show),
    ("Sun and flashlight", light::show),
    ("Camera and photos", photo::show),
    ("Graphics", preferences::graphics),
    ("Sound and comfort", preferences::comfort),
    ("Controls", controls::show),
];

/// Returns the area that it covers.
pub fn show(context: &egui::Context, game: &mut Game) -> Option<egui::Rect> {
    if !game.menu.visible || (game.photo_mode.on && *game.attention == Attention::Playing) {
        return None;
    }
    let height = context.content_rect().height() - 2.0 * MARGIN - 26.0;
    let area = egui::Area::new(egui::Id::new("menu"))
        .fixed_pos([MARGIN, MARGIN])
        .fade_in(false)
        .order(egui::Order::Foreground);
    let shown = area.show(context, |ui| {
        theme::panel().show(ui, |ui| {
            ui.set_width(WIDTH);
            ui.set_max_height(height);
            heading(ui, game);
            egui::ScrollArea::vertical().auto_shrink([false, true]).show(ui, |ui| match game.photo_mode.on {
                true => photo::show(ui, game),
                false => sections(ui, game),
            });
        })
    });
    Some(shown.response.rect)
}

fn heading(ui: &mut Ui, game: &mut Game) {
    ui.horizontal(|ui| {
        ui.label(RichText::new("Sunset Blocks").heading().color(theme::AMBER));
        let speed = format!("{:.0} fps", game.menu.seconds_per_frame.max(1e-4).recip());
        ui.with_layout(egui::Layout::right_to_left(egui::Align::Center), |ui| widgets::caption(ui, &speed));
    });
    ui.horizontal(|ui| {
        let label = if *game.attention == Attention::Paused { "Play" } else { "Pause" };
        for (action, label) in
            [(Action::Pause, label), (Action::Undo, "Undo"), (Action::Redo, "Redo"), (Action::Save, "Save")]
        {
            widgets::action_button(ui, game, action, label);
        }
        widgets::action_button(ui, game, Action::Quit, "Quit");
    });
}

fn sections(ui: &mut Ui, game: &mut Game) {
    let open = *game.menu.open.get_or_insert(0);
    for (index, (title, contents)) in SECTIONS.into_iter().enumerate() {
        let (color, mark) = if index == open { (theme::AMBER, "−") } else { (theme::CREAM, "+") };
        let header = egui::Button::new(RichText::new(title).color(color))
            .right_text(mark)
            .min_size(vec2(ui.available_width(), 22.0));
        if ui.add(header).clicked() {
            game.menu.open = Some(if index == open { SECTIONS.len() } else { index });
        }
        if index == open {
            egui::Frame::new().inner_margin(3).show(ui, |ui| contents(ui, game));
        }
    }
}
