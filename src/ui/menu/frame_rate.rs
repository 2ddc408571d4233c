//! The frame rate and the work of a frame, beside the menu's heading.

use bevy_egui::egui::{Align2, FontId, Sense, Ui, vec2};

use crate::render::Counts;
use crate::ui::Game;

const MEANING: &str = "The last moments of play: frames a second, and for each frame the game's own time on the \
                       processor, the data sent to the graphics adapter, and the triangles and draws of the world.";

pub fn show(ui: &mut Ui, game: &Game) {
    let Some((fps, Counts { triangles, draws, uploaded, logic })) = game.work.frame_rate.latest else {
        return;
    };
    let (logic, uploaded, triangles) =
        (logic.as_secs_f32() * 1000.0, uploaded.div_ceil(1000), triangles.div_ceil(1000));
    let lines = [
        format!("{fps:.0} fps · {logic:.1} ms · {uploaded} kB"),
        format!("{triangles}k triangles · {draws} draws"),
    ];
    let (rect, response) =
        ui.allocate_exact_size(vec2(ui.available_width(), ui.min_rect().height()), Sense::hover());
    for (line, anchor) in lines.into_iter().zip([Align2::RIGHT_BOTTOM, Align2::RIGHT_TOP]) {
        ui.painter().text(
            rect.right_center(),
            anchor,
            line,
            FontId::proportional(10.5),
            ui.visuals().weak_text_color(),
        );
    }
    response.on_hover_text(MEANING);
}
