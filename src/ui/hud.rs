//! What is on screen while playing: the crosshair, the hotbar and what the buttons do.

use bevy_egui::egui::{self, Align2, Color32, Context, LayerId, Painter, Rect, Stroke, Ui, vec2};
use strum::VariantArray;

use super::{Game, icons, joints, land, prompts, theme, widgets};
use crate::build::Shape;
use crate::build::land::LandBrush;
use crate::common::names::{cycle, title};
use crate::game::modes::Seat;
use crate::player::controls::Action;
use crate::tools::{DrawKind, DrawOptions, JoinOptions, ReadyPart, Tool};

/// The room that the widest hotbar's tiles need, and the room for its names and margins, which do not shrink.
const TILES_WIDTH: f32 = 530.0;
const NAMES_WIDTH: f32 = 170.0;

/// Draws the HUD, and returns the area that takes clicks.
pub fn show(context: &Context, free: Rect, game: &mut Game) -> Option<Rect> {
    let painter = context.layer_painter(LayerId::background());
    let screen = context.viewport_rect();
    let bottom = free.center_bottom() - vec2(0.0, 12.0);
    if !game.modes.is_photo() {
        super::friends::show(&painter, screen, game);
    }
    if game.modes.is_photo() {
        if game.photo.thirds {
            let line = Stroke::new(1.0, Color32::from_white_alpha(70));
            for share in [1.0 / 3.0, 2.0 / 3.0] {
                painter.vline(screen.width() * share, screen.y_range(), line);
                painter.hline(screen.x_range(), screen.height() * share, line);
            }
        }
        if game.scene.lens.blur > 0.0 && !game.photo.focus_locked {
            painter.circle_stroke(screen.center(), 9.0, Stroke::new(1.0, Color32::from_white_alpha(150)));
        }
    } else if *game.modes.seat == Seat::Empty {
        land::show_rings(&painter, screen, game);
        super::handles::show(&painter, screen, game);
        joints::show(&painter, screen, game);
        let edge = Stroke::new(1.2, Color32::from_black_alpha(130));
        match game.eye.pointer {
            None => _ = painter.circle(screen.center(), 2.6, theme::CREAM, edge),
            Some(pointer) => {
                let tip = screen.center() + vec2(pointer.x, -pointer.y) * screen.height() / 2.0;
                painter.add(egui::Shape::convex_polygon(
                    vec![tip, tip + vec2(13.0, 13.0), tip + vec2(0.0, 18.0)],
                    theme::CREAM,
                    edge,
                ));
            }
        }
    }

    let is_picking = super::picker::show(context, game);
    // The tiles shrink where the menu or a large interface leaves them too little room.
    let scale = ((free.width() - NAMES_WIDTH) / TILES_WIDTH).min(1.0);
    let hotbar = (!game.modes.is_photo() && *game.modes.seat == Seat::Empty && !is_picking)
        .then(|| floating(context, "hotbar", bottom, 1.0, |ui| hotbar(ui, game, scale)));
    // In photo mode the prompts fade out too, once there has been time to read them.
    let reading = context.animate_bool_with_time(egui::Id::new("photo mode"), game.modes.is_photo(), 7.0);
    let opacity = if game.modes.is_photo() { ((1.0 - reading) * 8.0).min(1.0) } else { 1.0 };
    let above = hotbar.map_or(bottom, |hotbar| hotbar.center_top() - vec2(0.0, 6.0));
    let line = floating(context, "prompts", above, opacity, |ui| prompts::show(ui, game, free.width()));
    if let Some(bar) = prompts::slim_progress(game) {
        floating(context, "progress", above - vec2(0.0, (line.height() + 6.0) * opacity), 1.0, bar);
    }
    hotbar
}

/// Draws the title over the placeholder picture, while the world is being prepared.
pub fn show_title(context: &Context) {
    let (painter, centre) = (context.layer_painter(LayerId::background()), context.viewport_rect().center());
    painter.rect_filled(context.viewport_rect(), 0, Color32::from_black_alpha(70));
    painter.text(
        centre,
        Align2::CENTER_BOTTOM,
        "Sunset Blocks",
        egui::FontId::proportional(54.0),
        theme::CREAM,
    );
    painter.text(
        centre + vec2(0.0, 10.0),
        Align2::CENTER_TOP,
        "Raising the island…",
        egui::FontId::proportional(17.0),
        theme::CREAM,
    );
}

/// Draws how to look around by touch, in place of the tools, which need a mouse or a gamepad.
pub fn show_touch_hint(context: &Context, game: &Game) {
    floating(context, "touch", context.content_rect().center_bottom() - vec2(0.0, 12.0), 1.0, |ui| {
        // The interface shrinks to fit a narrow window, but this must stay readable on a phone.
        let text =
            |text: &str, size: f32| egui::RichText::new(text).size(size / context.zoom_factor().min(1.0));
        ui.vertical(|ui| {
            ui.label(text(&format!("{:.32}", game.files.session.name), 17.0).color(theme::AMBER));
            ui.label(text("Drag to look around, and pinch to move.", 15.0));
            ui.label(text("Building needs a keyboard and a mouse.", 12.0).weak());
        });
    });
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
    // egui places an area by its previous size. The pass is redone, since at a low frame rate the jump would show.
    if shown.response.rect.center_bottom().distance(bottom) > 1.5
        && context.viewport_rect().shrink(1.0).contains_rect(shown.response.rect)
    {
        context.request_discard("a bar has changed its size");
    }
    shown.response.rect
}

/// Draws a row of tiles with the chosen one marked, and returns the one that was clicked.
fn tiles<T: Copy + PartialEq>(
    ui: &mut Ui,
    side: f32,
    (all, chosen): (&[T], T),
    help: impl Fn(T) -> String,
    mut paint: impl FnMut(&Painter, Rect, T),
) -> Option<T> {
    let mut clicked = None;
    for &one in all {
        let tile = widgets::tile(ui, side, one == chosen, |painter, rect| paint(painter, rect, one));
        clicked = tile.on_hover_text(help(one)).clicked().then_some(one).or(clicked);
    }
    clicked
}

pub fn shapes(ui: &mut Ui, game: &mut Game, side: f32) {
    let brush = game.settings.brush;
    let paint =
        |painter: &Painter, rect, shape| icons::paint_shape(painter, rect, shape, brush.shown_color());
    if let Some(shape) = tiles(ui, side, (Shape::VARIANTS, brush.shape), title, paint) {
        game.settings.brush.shape = shape;
    }
}

fn drawings(ui: &mut Ui, game: &mut Game, scale: f32) {
    let chosen = game.tools.options.draw;
    ui.spacing_mut().item_spacing.x = 2.0 * scale;
    let help = |kind: DrawKind| format!("{}: {}", title(kind), kind.gesture());
    let paint = |painter: &Painter, rect: Rect, kind| {
        game.miniatures.paint(painter, rect.expand(2.0), DrawOptions { kind, ..chosen })
    };
    if let Some(kind) = tiles(ui, 48.0 * scale, (DrawKind::VARIANTS, chosen.kind), help, paint) {
        game.tools.options.draw.kind = kind;
    }
    names(ui, &title(chosen.kind), &chosen.style().map_or("Draw tool".into(), title));
}

fn parts(ui: &mut Ui, game: &mut Game, scale: f32) {
    let chosen = game.tools.options.part;
    let paint = |painter: &Painter, rect, part| game.miniatures.paint_part(painter, rect, part);
    if let Some(part) = tiles(ui, 52.0 * scale, (ReadyPart::VARIANTS, chosen), title, paint) {
        game.tools.options.part = part;
    }
    names(ui, &title(chosen), "Parts tool");
}

/// Shows the chosen prop between those that the wheel would give next.
fn props(ui: &mut Ui, game: &mut Game, scale: f32) {
    let chosen = game.tools.options.props.kind;
    ui.spacing_mut().item_spacing.x = 2.0 * scale;
    let near = Vec::from_iter((-4..=4).map(|steps| cycle(chosen, steps)));
    let paint = |painter: &Painter, rect, kind| game.miniatures.paint_prop(painter, rect, kind);
    if let Some(kind) = tiles(ui, 48.0 * scale, (&near, chosen), title, paint) {
        game.tools.options.props.kind = kind;
    }
    names(ui, &title(chosen), "Props tool");
}

fn joint_kinds(ui: &mut Ui, game: &mut Game, scale: f32) {
    let chosen = game.tools.options.join.kind;
    let paint = |painter: &Painter, rect, kind| icons::paint_marks(painter, rect, joints::icon(kind));
    if let Some(kind) = tiles(ui, 42.0 * scale, (&JoinOptions::KINDS, chosen), title, paint) {
        game.tools.options.join.kind = kind;
    }
    names(ui, &title(chosen), "Join tool");
}

fn land_brushes(ui: &mut Ui, game: &mut Game, scale: f32) {
    let chosen = game.tools.options.land.brush;
    ui.spacing_mut().item_spacing.x = 2.0 * scale;
    if let Some(brush) = tiles(ui, 34.0 * scale, (LandBrush::VARIANTS, chosen), title, land::paint_icon) {
        game.tools.options.land.brush = brush;
    }
    names(ui, &title(chosen), "Land tool");
}

fn names(ui: &mut Ui, first: &str, second: &str) {
    ui.add_space(4.0);
    ui.vertical(|ui| {
        ui.set_min_width(100.0);
        ui.spacing_mut().item_spacing.y = 2.0;
        ui.add_space(4.0);
        ui.label(first);
        widgets::caption(ui, second);
    });
}

fn hotbar(ui: &mut Ui, game: &mut Game, scale: f32) {
    let tool = game.tools.tool.get();
    ui.spacing_mut().item_spacing.x *= scale;
    // Small tiles are centred beside the two lines of names.
    ui.set_row_height(42.0);
    let side = if matches!(tool, Tool::Draw | Tool::Parts | Tool::Props) { 52.0 } else { 42.0 };
    if widgets::tile(ui, side * scale, false, |painter, rect| {
        icons::paint_marks(painter, rect, tool.info().icon)
    })
    .on_hover_text(format!("{}: {}", title(tool), tool.info().help))
    .clicked()
    {
        game.actions.request(Action::NextTool);
    }
    ui.add_space(6.0);
    match tool {
        Tool::Draw => return drawings(ui, game, scale),
        Tool::Parts => return parts(ui, game, scale),
        Tool::Join => return joint_kinds(ui, game, scale),
        Tool::Land => return land_brushes(ui, game, scale),
        Tool::Props => return props(ui, game, scale),
        Tool::Hand => {
            return names(ui, "Empty hand", &format!("{}: back to Build", game.key(Action::BackToBuild)));
        }
        _ => {}
    }
    shapes(ui, game, 42.0 * scale);
    ui.add_space(6.0);
    let brush = game.settings.brush;
    if widgets::tile(ui, 42.0 * scale, false, |painter, rect| {
        game.swatches.paint(painter, rect, brush.material)
    })
    .clicked()
    {
        game.actions.request(Action::NextMaterial);
    }
    let doing = match tool {
        Tool::Build if brush.twin => format!("{} twins", title(brush.shape)),
        Tool::Build => title(brush.shape),
        _ => format!("{} tool", title(tool)),
    };
    names(ui, &title(brush.material), &doing);
}
