//! The menu sections for graphics, sound and comfort.

use std::num::NonZeroU32;

use bevy::prelude::DetectChangesMut;
use bevy_egui::egui::Ui;
use strum::VariantArray;

use crate::platform::IS_BROWSER;
use crate::player::controls::Action;
use crate::player::settings::{Hint, Settings};
use crate::scene::Samples;
use crate::ui::Game;
use crate::ui::widgets::{self, slider};

pub fn graphics(ui: &mut Ui, game: &mut Game) {
    let (mut graphics, mut choice) = (*game.graphics, game.graphics.choice());
    widgets::labelled(ui, "Quality", |ui| widgets::named_choice(ui, &mut choice));
    if choice != graphics.choice() {
        graphics = game.adapter.supported(choice.graphics(game.adapter.quality));
    }
    if graphics.is_auto {
        let now =
            format!("{} at {:.0}% of the window's size", graphics.quality, 100.0 * graphics.render_scale);
        widgets::caption(ui, &format!("The game holds its frame rate by itself. It is now on {now}."));
    } else {
        widgets::labelled(ui, "MSAA", |ui| {
            let label = |samples| {
                if samples == Samples::One { "Off".into() } else { format!("{}×", samples as u32) }
            };
            widgets::choice(
                ui,
                &mut graphics.msaa,
                game.adapter.samples.iter().map(|&samples| (samples, label(samples))),
            );
        });
        slider(ui, "Render scale", &mut graphics.render_scale, Settings::RENDER_SCALES, "");
    }
    if game.graphics.set_if_neq(graphics) {
        game.settings.graphics = Some(graphics);
    }
    // A browser sets the pace of frames itself.
    if !IS_BROWSER {
        let caps = [0, 30, 60, 120].map(NonZeroU32::new);
        let caps = caps.map(|cap| (cap, cap.map_or("Vsync".into(), |cap| cap.to_string())));
        widgets::labelled(ui, "Frame cap", |ui| widgets::choice(ui, &mut game.settings.frame_cap, caps));
    }
    widgets::toggle(ui, game, Action::FullScreen);
    widgets::caption(ui, &game.adapter.name);
    if let Some(log) = crate::platform::log::path() {
        widgets::caption(ui, &format!("For a bug report, attach {}", log.display()));
    }
}

pub fn comfort(ui: &mut Ui, game: &mut Game) {
    let settings = &mut *game.settings;
    slider(ui, "Music", &mut settings.volumes.music, 0.0..=1.0, "");
    slider(ui, "Wind and birds", &mut settings.volumes.ambience, 0.0..=1.0, "");
    slider(ui, "Effects", &mut settings.volumes.effects, 0.0..=1.0, "");
    slider(ui, "Interface size", &mut settings.interface_scale, Settings::INTERFACE_SCALES, "×");
    ui.checkbox(&mut settings.reduce_motion, "Reduce motion");
    if Hint::VARIANTS.iter().all(|hint| settings.hints_done.contains(hint)) {
        if ui.button("Show the hints again").clicked() {
            settings.hints_done.clear();
        }
    } else if ui.button("Skip the hints").clicked() {
        settings.hints_done.extend(Hint::VARIANTS);
    }
}
