//! The choice of island for a new build: a picture of each kind, and a die for another seed.

use bevy::math::{FloatExt, Vec2, Vec3};
use bevy_egui::egui::{self, Color32, ColorImage, Rgba, TextureHandle, Ui, vec2};
use strum::VariantArray;

use crate::build::Rgb;
use crate::build::land::{IslandKind, Land, Recipe};
use crate::common::names::title;
use crate::common::noise::ramp;
use crate::platform::Task;
use crate::session::Request;
use crate::ui::{Game, theme, thumbnails, widgets};

const WIDTH: f32 = 124.0;
const PIXELS: [usize; 2] = [224, 126];

/// The islands of one seed, and their pictures.
pub struct Offer {
    seed: u32,
    pictures: Vec<Picture>,
}

struct Picture {
    drawing: Option<Task<ColorImage>>,
    texture: Option<TextureHandle>,
}

impl Offer {
    pub fn new(seed: u32) -> Self {
        let picture = |&kind| Picture {
            drawing: Some(Task::spawn_aside(move || draw(Recipe { kind, seed }))),
            texture: None,
        };
        Self { seed, pictures: IslandKind::VARIANTS.iter().map(picture).collect() }
    }
}

pub fn show(ui: &mut Ui, game: &mut Game) {
    let Some(Offer { seed, pictures }) = &mut game.menu.islands else { return };
    let (mut chosen, mut is_rolled) = (None, false);
    egui::Grid::new("islands").spacing([8.0, 6.0]).show(ui, |ui| {
        for (index, (&kind, picture)) in IslandKind::VARIANTS.iter().zip(pictures).enumerate() {
            if let Some(task) = picture.drawing.take_if(|task| task.is_finished()) {
                picture.texture =
                    Some(ui.ctx().load_texture("island", task.wait(), egui::TextureOptions::LINEAR));
            }
            ui.vertical(|ui| {
                if thumbnails::button(ui, WIDTH, false, |_| picture.texture.clone()).clicked() {
                    chosen = Some(Recipe { kind, seed: *seed });
                }
                ui.label(title(kind));
            });
            if index % 2 == 1 {
                ui.end_row();
            }
        }
        ui.vertical(|ui| {
            is_rolled =
                widgets::tile(ui, WIDTH * 9.0 / 16.0, false, |painter, rect| paint_die(painter, rect, *seed))
                    .clicked();
            ui.label("Other islands");
        });
    });
    widgets::caption(ui, &format!("Seed {seed}. Click an island to begin on it."));
    if let Some(recipe) = chosen {
        game.files.requests.push(Request::New(recipe));
        game.menu.islands = None;
    } else if is_rolled {
        game.menu.islands = Some(Offer::new(fastrand::u32(1..100_000)));
    }
}

fn paint_die(painter: &egui::Painter, rect: egui::Rect, seed: u32) {
    let face = rect.shrink(6.0);
    painter.rect_filled(face, 8, theme::CREAM);
    let count = (seed + 4) % 6 + 1;
    let pairs = [vec2(1.0, -1.0), vec2(1.0, 1.0), vec2(1.0, 0.0)].into_iter().take(count as usize / 2);
    for pip in pairs.flat_map(|pip| [pip, -pip]).chain((count % 2 == 1).then_some(egui::Vec2::ZERO)) {
        painter.circle_filled(face.center() + pip * face.width() * 0.25, face.width() * 0.085, theme::INK);
    }
}

/// Draws an island from above its bay, column by column from near to far.
fn draw(recipe: Recipe) -> ColorImage {
    const SPACING: f32 = 1.45;
    const ROWS: usize = 150;
    const DEPTH: f32 = 2.2;
    let ([width, height], sea) = (PIXELS, Land::default().sea_level());
    let color = |hex| Rgb::hex(hex).linear();
    let place = |column: usize, row: usize| {
        Vec2::new((width as f32 / 2.0 - column as f32) * SPACING, row as f32 * DEPTH - 165.0)
    };
    let heights = |column: usize| Vec::from_iter((0..=ROWS).map(|row| recipe.height(place(column, row))));
    let shown = |linear: Vec3| Color32::from(Rgba::from_rgb(linear.x, linear.y, linear.z));
    let (mut pixels, mut left) = (vec![shown(color(0x2a5c88)); width * height], heights(0));
    for column in 0..width {
        let (own, mut horizon) = (heights(column + 1), height);
        for row in 0..ROWS {
            let over_sea = own[row] - sea;
            let normal = Vec3::new((left[row] - own[row]) / SPACING, 1.0, (own[row + 1] - own[row]) / DEPTH)
                .normalize();
            let light = 0.35 + 0.95 * normal.dot(Vec3::new(-0.6, 0.62, 0.5)).max(0.0);
            let gentle = color(0xecd4a0).lerp(color(0x7fae4c), ramp(1.4, 2.2, over_sea));
            let land = color(0xb0a090).lerp(gentle, ramp(0.68, 0.84, normal.y)) * light;
            let water = color(0x2a5c88)
                .lerp(color(0x6cc8c0), (0.3 * over_sea.min(0.0)).exp() * ramp(-10.0, -4.0, over_sea));
            let top = (height as f32 + 3.0).lerp(2.0, row as f32 / ROWS as f32) - 0.8 * over_sea.max(0.0);
            let top = (top.max(0.0) as usize).min(horizon);
            (top..horizon)
                .for_each(|y| pixels[y * width + column] = shown(if over_sea > 0.0 { land } else { water }));
            horizon = top;
        }
        left = own;
    }
    ColorImage::new(PIXELS, pixels)
}
