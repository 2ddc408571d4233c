//! Draws the movement keys at their places on the keyboard, which are the same in every layout.

use bevy_egui::egui::{Align2, FontId, Rect, RichText, Sense, Ui, vec2};

use super::{Game, theme, widgets};
use crate::player::controls::layout::ROWS;
use crate::player::controls::{Action, Button};

const MOVING: [Action; 4] = [Action::Forward, Action::Left, Action::Back, Action::Right];
/// The corner of the keyboard that is drawn, in rows and keys.
const CORNER: (usize, usize) = (2, 4);
/// The widths of Tab and Caps Lock, which show where that corner is.
const INDENTS: [f32; 2] = [1.3, 1.6];

/// Draws the movement keys, each `side` wide. If any is rebound to somewhere else, they are listed by name.
pub fn moving_keys(ui: &mut Ui, game: &Game, side: f32, does: &str) {
    let bound = MOVING.map(|action| game.settings.bindings.of(action).first().map(|binding| binding.button));
    let corner = (0..CORNER.0).flat_map(|row| (0..CORNER.1).map(move |column| (row, column)));
    let is_bound = |&(row, column): &(usize, usize)| bound.contains(&Some(Button::Key(ROWS[row][column])));
    if corner.clone().filter(is_bound).count() < MOVING.len() {
        return widgets::prompt(ui, &game.keys(&MOVING), does);
    }
    let size = vec2(CORNER.1 as f32 + INDENTS[1], CORNER.0 as f32) * side;
    let (area, _) = ui.allocate_exact_size(size, Sense::hover());
    let cap = |x: f32, row: usize, width: f32| {
        Rect::from_min_size(area.min + vec2(x, row as f32) * side, vec2(width, 1.0) * side).shrink(0.8)
    };
    let (painter, blank) = (ui.painter(), theme::HOVER);
    for (row, indent) in INDENTS.into_iter().enumerate() {
        painter.rect_filled(cap(0.0, row, indent), 3.0, blank);
    }
    for place @ (row, column) in corner {
        let key = cap(INDENTS[row] + column as f32, row, 1.0);
        painter.rect_filled(key, 3.0, if is_bound(&place) { theme::AMBER } else { blank });
        if is_bound(&place) {
            let printed = game.labels.of(Button::Key(ROWS[row][column]).into());
            painter.text(
                key.center(),
                Align2::CENTER_CENTER,
                printed,
                FontId::proportional(side * 0.68),
                theme::INK,
            );
        }
    }
    ui.label(RichText::new(does).size(13.0));
}
