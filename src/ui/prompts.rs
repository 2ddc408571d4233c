//! The line above the hotbar that says what the buttons do now.

use bevy_egui::egui::{self, RichText, Ui};

use super::{Game, keyboard, theme, widgets};
use crate::files::{Builtin, Source};
use crate::game::modes::{Focus, Gesture};
use crate::player::controls::Action;
use crate::tools::{Input, Prompt};

/// The room that the bar and a key's cap take around the text of the prompts.
const MARGINS: f32 = 60.0;

pub fn show(ui: &mut Ui, game: &Game, room: f32) {
    ui.spacing_mut().interact_size.y = 16.0;
    let drawing = game.work.remeshing.progress().map(|done| ("Drawing blocks", done));
    if let Some((phase, done)) = game.files.requests.progress().or(drawing) {
        ui.add(egui::ProgressBar::new(done).desired_width(260.0).text(format!("{phase}…")));
        if game.files.requests.can_cancel() {
            widgets::prompt(ui, &game.key(Action::Pause), "cancel");
        }
        return;
    }
    if game.together.chat.draft.is_some() {
        widgets::prompt(ui, "Enter", "send");
        return widgets::prompt(ui, "Esc", "cancel");
    }
    let prompts = &game.tools.prompts;
    if let Some(status) = &prompts.status {
        ui.label(RichText::new(status).size(13.0).color(theme::AMBER));
        ui.add_space(4.0);
    }
    if *game.focus == Focus::Waiting {
        keyboard::moving_keys(ui, game, 13.0, "fly");
        ui.add_space(4.0);
    }
    let is_free =
        *game.focus == Focus::Playing && game.modes.is_editing() && *game.modes.gesture == Gesture::None;
    let has_run = is_free && game.settings.last_build == Some(Source::Builtin(Builtin::Dominoes));
    let start = has_run.then(|| Prompt(Action::Gravity.into(), "start the run".into()));
    for Prompt(input, does) in start.iter().chain(&prompts.list) {
        let key = match input {
            Input::Action(action) => &game.key(*action),
            Input::Click => "Click",
            Input::Release => "Release",
            Input::Wheel => "Wheel",
        };
        // The last prompts are the most general, so they are left out of a window that is too narrow for all.
        let text = ui.painter().layout_no_wrap(
            format!("{key} {does}"),
            egui::FontId::proportional(13.0),
            theme::CREAM,
        );
        if ui.min_rect().width() + text.size().x > room - MARGINS {
            break;
        }
        widgets::prompt(ui, key, does);
        ui.add_space(if does.is_empty() { -5.0 } else { 4.0 });
    }
}

/// A slim bar for a picture that is being made or a host who is being joined, which leaves the game free to be played.
pub fn slim_progress(game: &Game) -> Option<impl FnOnce(&mut Ui) + use<>> {
    let work = &game.work;
    let film = work.film.0.map(|(phase, done)| (phase, done, Some(game.key(Action::Film))));
    let photo = work.shutter.progress().map(|done| ("Taking the photo", done, Some(game.key(Action::Pause))));
    let visit = game.together.guest.as_ref().and_then(|guest| guest.progress());
    let refining = work.refining.progress().map(|done| ("Refining", done));
    let (phase, done, cancel) =
        photo.or(film).or(refining.or(visit).map(|(phase, done)| (phase, done, None)))?;
    Some(move |ui: &mut Ui| {
        ui.spacing_mut().interact_size.y = 16.0;
        ui.label(RichText::new(phase).size(13.0));
        ui.add(egui::ProgressBar::new(done).desired_width(160.0).desired_height(6.0).fill(theme::AMBER));
        cancel.into_iter().for_each(|key| widgets::prompt(ui, &key, "cancel"));
    })
}
