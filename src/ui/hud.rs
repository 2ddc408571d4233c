//! What is on screen while playing: the crosshair, the hotbar and what the buttons do.

use bevy_egui::egui::{self, Align2, Color32, Context, LayerId, Rect, RichText, Stroke, Ui, vec2};
use strum::VariantArray;

use super::{Game, icons, theme, widgets};
use crate::build::Shape;
use crate::controls::{Action, Attention};
use crate::names::title;

/// Returns the area that takes clicks.
pub fn show(context: &Context, free: Rect, game: &mut Game) -> Option<Rect> {
    let painter = context.layer_painter(LayerId::background());
    let screen = context.viewport_rect();
    let bottom = free.center_bottom() - vec2(0.0, 12.0);
    if game.photo_mode.on {
        if game.photo_mode.thirds {
            let line = Stroke::new(1.0, Color32::from_white_alpha(70));
            for share in [1.0 / 3.0, 2.0 / 3.0] {
                painter.vline(screen.width() * share, screen.y_range(), line);
                painter.hline(screen.x_range(), screen.height() * share, line);
            }
        }
        if game.stage.lens.blur > 0.0 && !game.photo_mode.focus_locked {
            painter.circle_stroke(screen.center(), 9.0, Stroke::new(1.0, Color32::from_white_alpha(150)));
        }
    } else {
        painter.circle(screen.center(), 2.6, theme::CREAM, Stroke::new(1.2, Color32::from_black_alpha(130)));
    }

    let hotbar =
        (!game.photo_mode.on).then(|| floating(context, "hotbar", bottom, 1.0, |ui| hotbar(ui, game)));
    // In photo mode even this line leaves, once there has been time to read it.
    let reading = context.animate_bool_with_time(egui::Id::new("photo mode"), game.photo_mode.on, 7.0);
    let opacity = if game.photo_mode.on { ((1.0 - reading) * 8.0).min(1.0) } else { 1.0 };
    let above = hotbar.map_or(bottom, |hotbar| hotbar.center_top() - vec2(0.0, 6.0));
    floating(context, "prompts", above, opacity, |ui| prompts(ui, game));
    hotbar
}

fn floating(
    context: &Context,
    name: &str,
    bottom: egui::Pos2,
    opacity: f32,
    contents: impl FnOnce(&mut Ui),
) -> Rect {
    let area =
        egui::Area::new(egui::Id::new(name)).pivot(Align2::CENTER_BOTTOM).fixed_pos(bottom).fade_in(false);
    let shown = area.show(context, |ui| {
        ui.set_opacity(opacity);
        ui.style_mut().wrap_mode = Some(egui::TextWrapMode::Extend);
        theme::pill().show(ui, |ui| ui.horizontal(contents));
    });
    shown.response.rect
}

pub fn shapes(ui: &mut Ui, game: &mut Game, side: f32) {
    let brush = game.settings.brush;
    for &shape in Shape::VARIANTS {
        let color = brush.material.finish().color;
        let tile = widgets::tile(ui, side, brush.shape == shape, |painter, rect| {
            icons::paint_shape(painter, rect, shape, color)
        });
        if tile.on_hover_text(title(shape)).clicked() {
            game.settings.brush.shape = shape;
        }
    }
}

fn hotbar(ui: &mut Ui, game: &mut Game) {
    shapes(ui, game, 42.0);
    ui.add_space(6.0);
    let brush = game.settings.brush;
    if widgets::tile(ui, 42.0, false, |painter, rect| game.swatches.paint(painter, rect, brush.material))
        .clicked()
    {
        game.actions.request(Action::NextMaterial);
    }
    ui.vertical(|ui| {
        ui.set_min_width(100.0);
        ui.spacing_mut().item_spacing.y = 2.0;
        ui.add_space(4.0);
        ui.label(title(brush.material));
        widgets::caption(ui, &format!("{}{}", title(brush.shape), if brush.twin { " twins" } else { "" }));
    });
}

fn prompts(ui: &mut Ui, game: &Game) {
    ui.spacing_mut().interact_size.y = 16.0;
    let drawing = game.remeshing.progress().map(|done| ("Drawing blocks", done));
    if let Some((phase, done)) = game.loading.progress().or(drawing) {
        ui.add(egui::ProgressBar::new(done).desired_width(260.0).text(format!("{phase}…")));
        return;
    }
    let key = |action| game.key(action);
    let flying = [Action::Forward, Action::Left, Action::Back, Action::Right].map(key).join(" ");
    let prompts = match *game.attention {
        Attention::Waiting => {
            vec![("Click".into(), "look around"), (flying, "fly"), (key(Action::Place), "build")]
        }
        Attention::Paused => vec![("Click".into(), "back to the world")],
        Attention::Playing if game.photo_mode.on => vec![
            (key(Action::Place), "photo"),
            (key(Action::Grab), "lock focus"),
            ("Wheel".into(), "zoom"),
            (key(Action::Pause), "lens"),
            (key(Action::PhotoMode), "leave"),
        ],
        Attention::Playing if game.held.is_some() => {
            vec![("Release".into(), "drop"), ("Wheel".into(), "push or pull"), (key(Action::Erase), "delete")]
        }
        Attention::Playing => vec![
            (key(Action::Place), "place"),
            (key(Action::Grab), "drag"),
            (key(Action::Erase), "delete"),
            (key(Action::NextMaterial), "material"),
            (key(Action::Pause), "menu"),
        ],
    };
    for (key, does) in prompts {
        widgets::key_cap(ui, &key);
        ui.label(RichText::new(does).size(13.0));
        ui.add_space(4.0);
    }
}
