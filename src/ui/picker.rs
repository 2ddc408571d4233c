//! Draws the picker. The pointer stays captured, so it has a pointer of its own.

use bevy_egui::egui::{self, Align2, Color32, Context, FontId, LayerId, Order, Painter, Rect, Stroke, vec2};

use super::{Game, icons, theme, widgets};
use crate::build::structure::{HouseRoof, Walling};
use crate::common::names::title;
use crate::game::modes::Picking;
use crate::tools::DrawOptions;
use crate::tools::commands::catalogue::{COLUMNS, Choice, Makeover};
use crate::tools::commands::picker::{ROWS, TAB};

const HEADINGS: f32 = 84.0;
const LARGEST_TILE: f32 = 58.0;

/// Draws the picker, and returns whether it is open.
pub fn show(context: &Context, game: &mut Game) -> bool {
    if *game.modes.picking == Picking::Closed {
        return false;
    }
    let (painter, screen) =
        (context.layer_painter(LayerId::new(Order::Foreground, "picker".into())), context.viewport_rect());
    let (rows, pointed) = (game.tools.picker.rows(), game.tools.picker.pointed_at());
    let side = LARGEST_TILE
        .min((screen.width() - HEADINGS - 40.0) / COLUMNS as f32)
        .min((screen.height() - 130.0) / (ROWS + 1) as f32);
    let grid = Rect::from_center_size(
        screen.center() + vec2(HEADINGS / 2.0, -8.0),
        vec2(COLUMNS as f32, ROWS as f32) * side,
    );
    painter.rect_filled(
        Rect::from_min_max(grid.min - vec2(HEADINGS + 12.0, 0.9 * side + 10.0), grid.max + vec2(12.0, 36.0)),
        16,
        theme::PANEL,
    );
    let name = pointed.map(Choice::name).unwrap_or_default();
    painter.text(
        grid.left_bottom() + vec2(4.0, 17.0),
        Align2::LEFT_CENTER,
        name,
        FontId::proportional(16.0),
        theme::AMBER,
    );
    let pointer = grid.min + vec2(game.tools.picker.pointer.x, game.tools.picker.pointer.y) * side;
    for (index, &page) in game.tools.picker.pages().iter().enumerate() {
        let tab =
            Rect::from_min_size(grid.min + vec2(index as f32 * TAB, -0.9) * side, vec2(TAB, 0.75) * side);
        let is_open = page == game.tools.picker.page;
        painter.rect_filled(tab.shrink(2.0), 9, if is_open { theme::HOVER } else { theme::WELL });
        let ink = if is_open { theme::AMBER } else { theme::CREAM };
        painter.text(
            tab.center(),
            Align2::CENTER_CENTER,
            title(page),
            FontId::proportional((0.3 * side).clamp(6.0, 15.0)),
            ink,
        );
    }
    for (row, (heading, choices)) in rows.into_iter().enumerate() {
        let start = grid.min + vec2(0.0, row as f32 * side);
        painter.text(
            start + vec2(-10.0, side / 2.0),
            Align2::RIGHT_CENTER,
            heading,
            FontId::proportional(13.0),
            theme::FADED,
        );
        for (column, choice) in choices.into_iter().enumerate() {
            let tile = Rect::from_min_size(start + vec2(column as f32 * side, 0.0), vec2(side, side));
            let is_chosen = choice.is_chosen(game.tools.tool.get(), &game.tools.options, game.settings.brush);
            widgets::paint_tile(&painter, tile.shrink(2.0), is_chosen, tile.contains(pointer));
            paint(&painter, tile.shrink(0.14 * side), choice, game);
        }
    }
    painter.add(egui::Shape::convex_polygon(
        vec![pointer, pointer + vec2(13.0, 13.0), pointer + vec2(0.0, 18.0)],
        theme::CREAM,
        Stroke::new(1.2, theme::INK),
    ));
    true
}

pub fn paint(painter: &Painter, rect: Rect, choice: Choice, game: &mut Game) {
    let brush = game.settings.brush;
    match choice {
        Choice::Tool(tool) => icons::paint_marks(painter, rect, tool.info().icon),
        Choice::Drawing(kind) => {
            game.miniatures.paint(painter, rect.expand(2.0), DrawOptions { kind, ..game.tools.options.draw })
        }
        Choice::Style(style) => {
            game.miniatures.paint(painter, rect.expand(2.0), style.set_in(Default::default()))
        }
        Choice::Prop(kind) => game.miniatures.paint_prop(painter, rect, kind),
        Choice::Lamp(style) => game.miniatures.paint_lamp(painter, rect, style),
        Choice::Land(brush) => super::land::paint_icon(painter, rect, brush),
        Choice::Part(part) => game.miniatures.paint_part(painter, rect, part),
        Choice::Shape(shape) => icons::paint_shape(painter, rect, shape, brush.shown_color()),
        Choice::Material(material) | Choice::Makeover(Makeover::Covering(material)) => {
            game.swatches.paint(painter, rect, material)
        }
        Choice::Color(None) => game.swatches.paint(painter, rect.shrink(4.0), brush.material),
        Choice::Makeover(Makeover::Roof(roof)) => {
            game.miniatures.paint_house(painter, rect, roof, Walling::Plaster)
        }
        Choice::Makeover(Makeover::Walls(walling)) => {
            game.miniatures.paint_house(painter, rect, HouseRoof::Gable, walling)
        }
        Choice::Color(Some((_, color))) | Choice::Makeover(Makeover::Color(_, _, color)) => {
            let [red, green, blue] = color.0;
            painter.rect(
                rect.shrink(3.0),
                6,
                Color32::from_rgb(red, green, blue),
                Stroke::new(1.0, theme::FADED),
                egui::StrokeKind::Outside,
            );
        }
    }
}
