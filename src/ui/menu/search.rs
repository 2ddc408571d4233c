//! Finds any action or section of the menu by its words.

use bevy_egui::egui::{self, Ui};
use strum::VariantArray;

use super::{CAMERA, PAGES};
use crate::common::names::title;
use crate::game::modes::Focus;
use crate::player::controls::Action;
use crate::ui::{Game, widgets};

/// Draws the search field, and returns whether its results replace the pages.
pub fn show(ui: &mut Ui, game: &mut Game) -> bool {
    ui.add(
        egui::TextEdit::singleline(&mut game.menu.search)
            .hint_text("Find an action or a setting")
            .desired_width(f32::INFINITY),
    );
    !game.menu.search.trim().is_empty()
}

pub fn results(ui: &mut Ui, game: &mut Game) {
    let (wanted, mut found) = (game.menu.search.clone(), 0);
    // Photo mode has only the camera's section.
    let is_there =
        |&(page, section): &(usize, usize)| !game.modes.is_photo() || PAGES[page].1[section].0 == CAMERA;
    for (page, section) in sections(&wanted).filter(is_there).collect::<Vec<_>>() {
        found += 1;
        if ui.button(format!("{}: {}", PAGES[page].0, PAGES[page].1[section].0)).clicked() {
            (game.menu.page, game.menu.open[page], game.menu.search) = (page, section, String::new());
        }
    }
    for action in actions(&wanted) {
        found += 1;
        if ui
            .add(
                egui::Button::new(action.help())
                    .shortcut_text(game.key(action))
                    .wrap()
                    .min_size(egui::vec2(ui.available_width(), 0.0)),
            )
            .clicked()
        {
            // Actions that build or move do not work while paused, so the game is resumed first.
            if *game.focus == Focus::Paused && !action.works_while_paused() {
                game.actions.request(Action::Pause);
            }
            game.actions.request(action);
            game.menu.search.clear();
        }
    }
    if found == 0 {
        widgets::caption(ui, "Nothing has those words.");
    }
}

fn has_words(text: &str, wanted: &str) -> bool {
    let text = text.to_lowercase();
    wanted.to_lowercase().split_whitespace().all(|word| text.contains(word))
}

/// Returns the page index and section index of each section that matches.
fn sections(wanted: &str) -> impl Iterator<Item = (usize, usize)> {
    let all = PAGES.iter().enumerate().flat_map(|(page, (_, sections))| {
        sections.iter().enumerate().map(move |(index, section)| (page, index, section))
    });
    all.filter(|(.., (heading, words, _))| has_words(&format!("{heading} {words}"), wanted))
        .map(|(page, index, _)| (page, index))
}

fn actions(wanted: &str) -> impl Iterator<Item = Action> {
    Action::VARIANTS
        .iter()
        .copied()
        .filter(move |&action| has_words(&format!("{} {}", title(action), action.help()), wanted))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_section_is_found_by_what_is_in_it() {
        for (wanted, heading) in
            [("volume", "Sound and comfort"), ("Save as", "My builds"), ("invert", "Controls")]
        {
            assert!(sections(wanted).any(|(page, index)| PAGES[page].1[index].0 == heading), "{wanted}");
        }
    }

    #[test]
    fn an_action_is_found_by_its_name_or_its_help_in_any_order_and_case() {
        assert_eq!(Vec::from_iter(actions("PHOTO take")), [Action::Screenshot]);
        assert!(Action::VARIANTS.iter().all(|&action| actions(&title(action)).any(|found| found == action)));
    }
}
