//! Finds any action, any section of the menu and anything in the catalogue by its words.

use bevy_egui::egui::{self, Ui};

use super::{CAMERA, PAGES};
use crate::common::names::title;
use crate::game::modes::Focus;
use crate::player::controls::Action;
use crate::tools::commands::catalogue::Choice;
use crate::ui::{Game, picker, widgets};

/// A search whose results replace the pages.
#[derive(Clone, Copy)]
pub struct Search {
    /// Whether Enter has just been pressed in the field, which chooses the first result.
    is_entered: bool,
}

/// Draws the search field, and returns the search if anything is typed there.
pub fn show(ui: &mut Ui, game: &mut Game) -> Option<Search> {
    let field = ui.add(
        egui::TextEdit::singleline(&mut game.menu.search)
            .hint_text("Find a thing, an action or a setting")
            .desired_width(f32::INFINITY),
    );
    let is_entered = field.lost_focus() && ui.input(|input| input.key_pressed(egui::Key::Enter));
    (!game.menu.search.trim().is_empty()).then_some(Search { is_entered })
}

pub fn results(ui: &mut Ui, search: Search, game: &mut Game) {
    let (wanted, mut found) = (game.menu.search.clone(), 0);
    let mut is_chosen = |result: egui::Response| {
        found += 1;
        result.clicked() || (search.is_entered && found == 1)
    };
    // Photo mode has only the camera's section.
    let is_there =
        |&(page, section): &(usize, usize)| !game.modes.is_photo() || PAGES[page].1[section].0 == CAMERA;
    let sections = Vec::from_iter(sections(&wanted).filter(is_there));
    for choice in game.modes.is_editing().then(|| things(&wanted)).into_iter().flatten() {
        if is_chosen(ui.horizontal(|ui| thing(ui, choice, game)).inner) {
            take(choice, game);
        }
    }
    for (page, section) in sections {
        if is_chosen(ui.button(format!("{}: {}", PAGES[page].0, PAGES[page].1[section].0))) {
            (game.menu.page, game.menu.open[page], game.menu.search) = (page, section, String::new());
        }
    }
    for action in actions(&wanted) {
        let button = egui::Button::new(action.help()).shortcut_text(game.key(action)).wrap();
        if is_chosen(ui.add(button.min_size(egui::vec2(ui.available_width(), 0.0)))) {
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

/// Draws a picture and a name, which are clicked as one.
fn thing(ui: &mut Ui, choice: Choice, game: &mut Game) -> egui::Response {
    let picture = widgets::tile(ui, 36.0, false, |painter, rect| picker::paint(painter, rect, choice, game));
    picture | ui.button(choice.name())
}

/// Takes a thing in hand, and goes back to the world.
fn take(choice: Choice, game: &mut Game) {
    let tool = choice.apply(game.tools.tool.get(), &mut game.tools.options, &mut game.settings.brush);
    game.tools.tool.set(tool);
    choice.remember(&mut game.settings);
    if *game.focus == Focus::Paused {
        game.actions.request(Action::Pause);
    }
    game.menu.search.clear();
}

fn things(wanted: &str) -> impl Iterator<Item = Choice> {
    let is_wanted =
        move |choice: &Choice| has_words(&format!("{} {}", choice.name(), choice.synonyms()), wanted);
    // Each picture takes a moment to draw, and one letter matches nearly everything.
    Choice::all().into_iter().filter(is_wanted).take(24)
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
    Action::available()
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
    fn things_are_found_by_their_names_and_by_other_words_and_no_two_have_one_name() {
        let cases = [
            ("tree", "Plant: oak"),
            ("window", "Window"),
            ("bridge", "Path: paving"),
            ("pier", "Path: track"),
            ("lighthouse", "Tower: lighthouse"),
            ("boat", "Rowing boat"),
        ];
        for (wanted, name) in cases {
            assert!(things(wanted).any(|choice| choice.name() == name), "{wanted}");
        }
        let mut names = Vec::from_iter(Choice::all().into_iter().map(Choice::name));
        names.sort();
        assert_eq!(names.windows(2).find(|pair| pair[0] == pair[1]), None);
    }

    #[test]
    fn an_action_is_found_by_its_name_or_its_help_in_any_order_and_case() {
        assert_eq!(Vec::from_iter(actions("PHOTO take")), [Action::Screenshot]);
        assert!(Action::available().all(|action| actions(&title(action)).any(|found| found == action)));
    }
}
