//! The line above the hotbar that says what the buttons do now.

use bevy_egui::egui::{self, RichText, Ui};

use super::{Game, keyboard, theme, widgets};
use crate::controls::Action::{self, *};
use crate::controls::Attention;
use crate::files::{Builtin, Source};
use crate::names::title;
use crate::notice::counted;
use crate::tools::Tool;

pub fn show(ui: &mut Ui, game: &Game) {
    ui.spacing_mut().interact_size.y = 16.0;
    let drawing = game.remeshing.progress().map(|done| ("Drawing blocks", done));
    if let Some((phase, done)) = game.files.requests.progress().or(drawing) {
        ui.add(egui::ProgressBar::new(done).desired_width(260.0).text(format!("{phase}…")));
        return;
    }
    if let Some(status) = status(game) {
        ui.label(RichText::new(status).size(13.0).color(theme::AMBER));
        ui.add_space(4.0);
    }
    if *game.attention == Attention::Waiting {
        keyboard::moving_keys(ui, game, 13.0, "fly");
        ui.add_space(4.0);
    }
    for (key, does) in prompts(game) {
        widgets::prompt(ui, &key, &does);
        ui.add_space(4.0);
    }
}

fn status(game: &Game) -> Option<String> {
    let tools = &game.tools;
    if *game.attention != Attention::Playing || game.photo_mode.on || tools.falling.0 {
        None
    } else if let Some(stretch) = &tools.spanning.0 {
        let size = stretch.size();
        Some(format!("{} × {} × {}, {}", size.x, size.y, size.z, counted(stretch.count(), "block")))
    } else {
        (!tools.selection.is_empty())
            .then(|| format!("Acting on {}", counted(tools.selection.len(), "selected block")))
    }
}

fn prompts(game: &Game) -> Vec<(String, String)> {
    let on = |action: Action, does: &str| (game.key(action), does.to_owned());
    let by = |gesture: &str, does: &str| (gesture.to_owned(), does.to_owned());
    let (tools, kit) = (&game.tools, &*game.tools.kit);
    match *game.attention {
        Attention::Waiting => {
            vec![by("Click", "look around"), on(Place, "build")]
        }
        Attention::Paused => vec![by("Click", "back to the world")],
        _ if game.photo_mode.on => {
            vec![
                on(Place, "photo"),
                on(Grab, "lock focus"),
                by("Wheel", "zoom"),
                on(Pause, "lens"),
                on(PhotoMode, "leave"),
            ]
        }
        _ if tools.run.grip.is_some() => {
            vec![on(Place, "throw"), by("Release", "let go"), by("Wheel", "push or pull")]
        }
        _ if tools.falling.0 => {
            vec![on(Grab, "grab"), on(Place, "shove"), on(Gravity, "rewind"), on(Keep, "keep")]
        }
        _ if tools.held.is_some() => {
            vec![by("Release", "drop"), by("Wheel", "push or pull"), on(Turn, "turn"), on(Erase, "delete")]
        }
        _ if tools.carried.is_some() => {
            vec![on(Place, "place"), on(Turn, "turn"), on(Grow, "grow"), on(Grab, "cancel")]
        }
        _ if tools.spanning.0.is_some() => vec![by("Release", "place"), by("Wheel", "height")],
        _ => {
            let mut prompts = match kit.tool {
                Tool::Build => vec![
                    on(Place, "place"),
                    on(Grab, "drag"),
                    on(Erase, "delete"),
                    on(NextMaterial, "material"),
                ],
                Tool::Fill => vec![
                    on(Place, &format!("hold: {}", title(kit.span).to_lowercase())),
                    on(NextMode, "other form"),
                ],
                Tool::Select if tools.selection.is_empty() => {
                    vec![on(Grab, "select"), on(Place, "hold: box"), on(SelectTouching, "all touching")]
                }
                Tool::Select => vec![on(Grab, "add or drag"), on(Turn, "turn"), on(Duplicate, "duplicate")],
                Tool::Paint => {
                    vec![on(Place, "paint"), on(Pick, "take material"), on(NextMaterial, "material")]
                }
                Tool::Lamp => vec![on(Place, "place"), on(Grab, "drag"), on(NextMode, "point or spot")],
            };
            if !tools.selection.is_empty() {
                prompts.truncate(3);
                prompts.push(on(Deselect, "deselect"));
            }
            if game.settings.last_build == Some(Source::Builtin(Builtin::Dominoes)) {
                prompts.insert(0, on(Gravity, "start the run"));
            }
            prompts.extend([on(NextTool, "tool"), on(Pause, "menu")]);
            prompts
        }
    }
}
