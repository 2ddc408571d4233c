//! The card in the top right corner: a blueprint's progress, or else the next hint.

use bevy_egui::egui::{self, Align2, Context, Rect, RichText, Ui, vec2};

use super::{Game, keyboard, theme, widgets};
use crate::common::names::title;
use crate::game::modes::Focus;
use crate::player::controls::Action;
use crate::player::settings::Hint;
use crate::tools::shared::hints;
use crate::tools::{AimedGuide, DrawKind, Tool};

const WIDTH: f32 = 262.0;

/// Draws the card, and returns the area that it covers. Clicks go through it.
pub fn show(context: &Context, free: Rect, game: &Game) -> Option<Rect> {
    let hint = hints::current(&game.settings, game.tools.tool.get())
        .filter(|_| *game.focus != Focus::Paused && game.modes.is_editing());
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
    let (keys, tool) = (|actions: &[Action]| game.keys(actions), game.tools.tool.get());
    let name = format!("{} tool", title(tool));
    let (heading, lines) = match hint {
        Hint::Look if *game.focus == Focus::Waiting => {
            ("Look around", vec![("Click".into(), "then move the mouse")])
        }
        Hint::Look => ("Look around", vec![("Mouse".into(), "turns your head")]),
        Hint::Fly => ("Fly", vec![(keys(&[Up, Down]), "up and down")]),
        Hint::Place if tool != Tool::Build => {
            ("Place a block", vec![(keys(&[NextTool]), "hold, and choose a shape")])
        }
        Hint::Place => (
            "Place a block",
            vec![(keys(&[Place]), "puts it on the ghost"), ("Wheel".into(), "changes its shape")],
        ),
        Hint::Draw if tool == Tool::Build => {
            ("Draw a house", vec![(keys(&[NextTool]), "takes the draw tool")])
        }
        Hint::Draw if tool != Tool::Draw || game.tools.options.draw.kind != DrawKind::House => {
            ("Draw a house", vec![(keys(&[NextTool]), "hold, and choose the house")])
        }
        Hint::Draw => ("Draw a house", vec![(keys(&[Place]), "hold, and drag over the grass")]),
        Hint::Roof if !tool.info().shows_handles => {
            ("Pull its roof up", vec![(keys(&[NextTool]), "hold, and choose the house")])
        }
        Hint::Roof => (
            "Pull its roof up",
            vec![("Aim".into(), "at the house, then at its top dot"), (keys(&[Grab]), "hold, and look up")],
        ),
        Hint::Enter if game.tools.walking.on => ("Walk in", vec![(keys(&[Forward]), "through its door")]),
        Hint::Enter => ("Walk in", vec![(keys(&[Walk]), "puts you on your feet")]),
        Hint::Cart => (
            "Make a cart",
            vec![
                (keys(&[Place]), "four wheels on some blocks"),
                ("Scroll".into(), "to the seat; put it on top"),
                (keys(&[NextMaterial]), "at the seat, to drive"),
            ],
        ),
        _ if tool.info().hint == Some(hint) => (&*name, vec![]),
        _ => (
            "Take a photo",
            vec![(keys(&[Screenshot]), "saves what you see"), (keys(&[Pause]), "has levels to explore")],
        ),
    };
    ui.horizontal(|ui| {
        ui.label(RichText::new(heading).size(16.0).color(theme::AMBER));
        ui.with_layout(egui::Layout::right_to_left(egui::Align::Center), |ui| {
            let step = Hint::FIRST_MINUTE.iter().position(|step| *step == hint);
            let step = step.map(|step| format!("{}/{} · ", step + 1, Hint::FIRST_MINUTE.len()));
            widgets::caption(ui, &format!("{}{} skips", step.unwrap_or_default(), game.key(SkipHint)));
        });
    });
    if hint == Hint::Fly {
        ui.horizontal(|ui| keyboard::moving_keys(ui, game, 22.0, "move"));
    }
    if lines.is_empty() {
        line(ui, &game.key(Place), "uses it");
        ui.label(RichText::new(tool.info().help).size(13.0));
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
