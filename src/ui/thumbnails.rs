//! Small pictures of levels, decoded when they first come into view.

use std::collections::HashMap;
use std::path::PathBuf;

use bevy_egui::egui::{self, ColorImage, Response, Sense, Stroke, StrokeKind, TextureHandle, Ui, vec2};

use super::theme;
use crate::files::{Builtin, Fingerprint, read_limited};

const MAX_BYTES: u64 = 1 << 20;

#[derive(Default)]
pub struct Thumbnails {
    builtins: HashMap<Builtin, Option<TextureHandle>>,
    files: HashMap<PathBuf, (Fingerprint, Option<TextureHandle>)>,
}

impl Thumbnails {
    pub fn builtin(&mut self, ui: &mut Ui, width: f32, level: Builtin) -> Response {
        button(ui, width, false, |ui| {
            self.builtins.entry(level).or_insert_with(|| upload(ui, level.thumbnail())).clone()
        })
    }

    pub fn file(
        &mut self,
        ui: &mut Ui,
        width: f32,
        selected: bool,
        file: Option<&(PathBuf, Fingerprint)>,
    ) -> Response {
        button(ui, width, selected, |ui| {
            let (path, fingerprint) = file?;
            if self.files.get(path).is_none_or(|(known, _)| known != fingerprint) {
                let texture = read_limited(path, MAX_BYTES).ok().and_then(|bytes| upload(ui, &bytes));
                self.files.insert(path.clone(), (*fingerprint, texture));
            }
            self.files[path].1.clone()
        })
    }
}

fn upload(ui: &Ui, jpeg: &[u8]) -> Option<TextureHandle> {
    let pixels =
        image::load_from_memory(jpeg).ok().filter(|picture| picture.width().max(picture.height()) <= 1024)?;
    let picture = ColorImage::from_rgb(
        [pixels.width(), pixels.height()].map(|side| side as usize),
        &pixels.into_rgb8(),
    );
    Some(ui.ctx().load_texture("thumbnail", picture, egui::TextureOptions::LINEAR))
}

pub fn button(
    ui: &mut Ui,
    width: f32,
    selected: bool,
    texture: impl FnOnce(&Ui) -> Option<TextureHandle>,
) -> Response {
    let (rect, response) = ui.allocate_exact_size(vec2(width, width * 9.0 / 16.0), Sense::click());
    if ui.is_rect_visible(rect) {
        match texture(ui) {
            Some(texture) => egui::Image::new(&texture).corner_radius(7).paint_at(ui, rect),
            None => _ = ui.painter().rect_filled(rect, 7, theme::WELL),
        }
        if selected || response.hovered() || response.has_focus() {
            ui.painter().rect_stroke(rect, 7, Stroke::new(2.0, theme::AMBER), StrokeKind::Inside);
        }
    }
    response
}
