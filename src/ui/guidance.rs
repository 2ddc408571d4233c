//! The card in the top right corner: a blueprint's progress, or else the next hint.

use bevy_egui::egui::{self, Align2, Context, Rect, RichText, Sense, Ui, vec2};
use strum::VariantArray;

use super::{Game, keyboard, theme, widgets};
use crate::controls::Action;
use crate::modes::Focus;
use crate::names::title;
use crate::settings::Hint;
use crate::tools::{AimedGuide, Tool};

const WIDTH: f32 = 236.0;

/// Returns the area that it covers. Clicks go through it.
pub fn show(context: &Context, free: Rect, game: &Game) -> Option<Rect> {
    let hint = game.settings.next_hint().filter(|_| *game.focus != Focus::Paused);
    let has_blueprint = !game.tools.blueprint.plan.is_empty();
    if game.modes.is_photo() || (hint.is_none() && !has_blueprint) {
        return None;
    }
    let area = egui::Area::new(egui::Id::new(("guidance", hint, has_blueprint))).interactable(false);
    let shown =
        area.pivot(Align2::RIGHT_TOP).fixed_pos(free.right_top() + vec2(-12.0, 12.0)).show(context, |ui| {
            theme::pill().inner_margin(12).show(ui, |ui| {
                ui.set_width(WIDTH);
                ui.spacing_mut().interact_size.y = 16.0;
                match hint.filter(|&hint| !has_blueprint || hint < Hint::Place) {
                    Some(hint) => teach(ui, hint, game),
                    None => blueprint(ui, game),
                }
            })
        });
    Some(shown.response.rect)
}

fn teach(ui: &mut Ui, hint: Hint, game: &Game) {
    use Action::*;
    let keys = |actions: &[Action]| game.keys(actions);
    let (heading, lines) = match hint {
        Hint::Look if *game.focus == Focus::Waiting => {
            ("Look around", vec![("Click".into(), "then move the mouse")])
        }
        Hint::Look => ("Look around", vec![("Mouse".into(), "turns your head")]),
        Hint::Fly => ("Fly", vec![(keys(&[Up, Down]), "up and down")]),
        Hint::Place if game.tools.tool.get() == Tool::Draw => (
            "Draw something",
            vec![(keys(&[Place]), "hold, and drag over the ground"), ("Wheel".into(), "chooses what")],
        ),
        Hint::Place => (
            "Place a block",
            vec![(keys(&[Place]), "puts it on the ghost"), ("Wheel".into(), "changes its shape")],
        ),
        Hint::Drag => ("Move a block", vec![(keys(&[Grab]), "hold on one, and drag")]),
        Hint::Material => ("Try another material", vec![(keys(&[NextMaterial]), "for the next one")]),
        Hint::Filter => (
            "Try a filter",
            vec![(keys(&[Outline]), "ink outlines, on or off"), (keys(&[NextLook]), "a whole new look")],
        ),
        Hint::Photo => (
            "Take a photo",
            vec![(keys(&[Screenshot]), "saves what you see"), (keys(&[Pause]), "has levels to explore")],
        ),
    };
    ui.horizontal(|ui| {
        ui.label(RichText::new(heading).size(16.0).color(theme::AMBER));
        ui.with_layout(egui::Layout::right_to_left(egui::Align::Center), |ui| {
            ui.spacing_mut().item_spacing.x = 2.0;
            for step in Hint::VARIANTS.iter().rev() {
                let color = if game.settings.hints_done.contains(step) {
                    theme::AMBER
                } else {
                    theme::FADED.gamma_multiply(0.4)
                };
                let (dot, _) = ui.allocate_exact_size(vec2(7.0, 7.0), Sense::hover());
                ui.painter().circle_filled(dot.center(), 2.8, color);
            }
        });
    });
    if hint == Hint::Fly {
        ui.horizontal(|ui| keyboard::moving_keys(ui, game, 22.0, "move"));
    }
    lines.iter().for_each(|(key, does)| line(ui, key, does));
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
