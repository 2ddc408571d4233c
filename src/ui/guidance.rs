//! The card in the top right corner: a blueprint's progress, or else the hints.

use bevy_egui::egui::{self, Align2, Context, Rect, RichText, Ui, vec2};

use super::{Game, keyboard, lessons, theme, widgets};
use crate::common::names::title;
use crate::game::modes::Focus;
use crate::player::controls::Action;
use crate::player::settings::Hint;
use crate::tools::AimedGuide;
use crate::tools::shared::hints::Hints;

const WIDTH: f32 = 262.0;

/// Draws the card, and returns the area that it covers. Clicks go through it.
pub fn show(context: &Context, free: Rect, game: &Game) -> Option<Rect> {
    let hints = Hints::now(&game.settings, game.tools.tool.get(), &game.build);
    let has_blueprint = !game.tools.blueprint.plan.is_empty();
    let is_teaching = *game.focus != Focus::Paused && game.modes.is_editing();
    let is_shown = |&hint: &Hint| is_teaching && (!has_blueprint || hint < Hint::Place);
    let shown = Vec::from_iter([hints.lesson, hints.tool].into_iter().flatten().filter(is_shown));
    if game.modes.is_photo() || (shown.is_empty() && !has_blueprint) {
        return None;
    }
    let area = egui::Area::new(egui::Id::new(("guidance", &shown, has_blueprint))).interactable(false);
    let card =
        area.pivot(Align2::RIGHT_TOP).fixed_pos(free.right_top() + vec2(-12.0, 12.0)).show(context, |ui| {
            theme::pill().inner_margin(12).show(ui, |ui| {
                ui.set_width(WIDTH);
                ui.spacing_mut().interact_size.y = 16.0;
                if shown.is_empty() {
                    blueprint(ui, game);
                }
                for (index, &hint) in shown.iter().enumerate() {
                    if index > 0 {
                        ui.separator();
                    }
                    teach(ui, hint, hints.skippable() == Some(hint), game);
                }
            })
        });
    Some(card.response.rect)
}

fn teach(ui: &mut Ui, hint: Hint, is_skippable: bool, game: &Game) {
    let (tool, words) = (game.tools.tool.get(), lessons::words(hint, game));
    ui.horizontal(|ui| {
        let heading = words.as_ref().map_or(format!("{} tool", title(tool)), |words| words.0.into());
        ui.label(RichText::new(heading).size(16.0).color(theme::AMBER));
        ui.with_layout(egui::Layout::right_to_left(egui::Align::Center), |ui| {
            let step = Hint::FIRST_MINUTE.iter().position(|step| *step == hint);
            let step = step.map(|step| format!("{}/{}", step + 1, Hint::FIRST_MINUTE.len()));
            let skip = is_skippable.then(|| format!("{} skips", game.key(Action::SkipHint)));
            widgets::caption(ui, &Vec::from_iter(step.into_iter().chain(skip)).join(" · "));
        });
    });
    match hint {
        Hint::Fly => _ = ui.horizontal(|ui| keyboard::moving_keys(ui, game, 22.0, "move")),
        Hint::Ideas => {
            lessons::IDEAS.iter().for_each(|(name, _)| _ = ui.label(RichText::new(*name).size(13.0)))
        }
        _ => {}
    }
    match words {
        Some((_, lines)) => lines.iter().for_each(|(key, does)| line(ui, key, does)),
        None => {
            line(ui, &game.key(Action::Place), "uses it");
            ui.label(RichText::new(tool.info().help).size(13.0));
        }
    }
}

fn blueprint(ui: &mut Ui, game: &Game) {
    let blueprint = &game.tools.blueprint;
    let (built, total) = (blueprint.built(), blueprint.plan.len());
    ui.label(
        RichText::new(format!("{:.26}: {built} of {total}", game.files.session.name)).color(theme::AMBER),
    );
    ui.add(egui::ProgressBar::new(built as f32 / total as f32).desired_height(8.0));
    match &*game.tools.guide {
        AimedGuide::Structure(_) => line(ui, &game.key(Action::Place), "builds all of it"),
        AimedGuide::Block(guide) if guide.shape() == game.settings.brush.shape => {
            line(ui, &game.key(Action::Place), "fills it in")
        }
        AimedGuide::Block(guide) => {
            line(ui, "Wheel", &format!("choose the {}", title(guide.shape()).to_lowercase()))
        }
        AimedGuide::None => {
            _ = ui.label(
                RichText::new(format!(
                    "Aim at the guide: {} to go",
                    blueprint.next.len() + blueprint.undrawn.len()
                ))
                .size(13.0),
            )
        }
    }
}

fn line(ui: &mut Ui, key: &str, does: &str) {
    ui.horizontal(|ui| widgets::prompt(ui, key, does));
}
