//! The land tool's ring on the ground, and the icons of its brushes.

use bevy::prelude::{Dir3, Ray3d, Vec2, Vec3};
use bevy_egui::egui::{Color32, Painter, Pos2, Rect, Shape, Stroke, vec2};

use super::handles::project;
use super::{Game, theme};
use crate::build::land::LandBrush;

const RING_POINTS: usize = 72;

/// Draws the brush's rim and its core, draped over the land and the sea. What is behind a hill is left out.
pub fn show_rings(painter: &Painter, screen: Rect, game: &Game) {
    let (land, radius) = (game.build.land(), game.tools.options.land.radius);
    for (&centre, (share, width, color)) in
        game.tools.rings.0.iter().flat_map(|centre| {
            [(1.0, 2.2, theme::CREAM), (0.45, 1.2, theme::AMBER)].map(|ring| (centre, ring))
        })
    {
        let point = |step: usize| {
            let at = centre
                + Vec2::from_angle(step as f32 / RING_POINTS as f32 * std::f32::consts::TAU) * radius * share;
            let (point, eye) =
                (land.point(at).with_y(land.height(at).max(land.water_level(at))), game.eye.position);
            let is_hidden = |toward| land.cast(Ray3d::new(eye, toward), point.distance(eye) - 1.5).is_some();
            project(&game.eye, screen, point)
                .filter(|_| !Dir3::new(point + Vec3::Y * 0.3 - eye).is_ok_and(is_hidden))
        };
        let points = Vec::from_iter((0..=RING_POINTS).map(point));
        for run in points.split(Option::is_none).filter(|run| run.len() > 1) {
            let line = Vec::from_iter(run.iter().flatten().copied());
            painter.line(line.clone(), Stroke::new(width + 2.0, theme::INK.gamma_multiply(0.3)));
            painter.line(line, Stroke::new(width, color));
        }
    }
}

pub fn paint_icon(painter: &Painter, rect: Rect, brush: LandBrush) {
    let (at, unit) = (|x: f32, y: f32| rect.lerp_inside(vec2(x, y)), rect.width());
    let rgb = |hex: u32| Color32::from_rgb((hex >> 16) as u8, (hex >> 8) as u8, hex as u8);
    let grass = rgb(0x7fae4c);
    // A profile gives the ground's height from 0 to 1, from the left of the icon to the right.
    let ground = |profile: fn(f32) -> f32| {
        let crest =
            Vec::from_iter((0..=24).map(|step| at(step as f32 / 24.0, 0.95 - profile(step as f32 / 24.0))));
        for pair in crest.windows(2) {
            let foot = |top: Pos2| Pos2::new(top.x, rect.bottom());
            painter.add(Shape::convex_polygon(
                vec![pair[0], pair[1], foot(pair[1]), foot(pair[0])],
                rgb(0x8a6c4a),
                Stroke::new(0.6, rgb(0x8a6c4a)),
            ));
        }
        painter.line(crest, Stroke::new(unit / 9.0, grass));
    };
    let arrow = |tip: f32, base: f32| {
        painter.add(Shape::convex_polygon(
            vec![at(0.5, tip), at(0.68, base), at(0.32, base)],
            theme::CREAM,
            Stroke::NONE,
        ));
    };
    let patch = |color: Color32| painter.rect_filled(rect.shrink(unit * 0.05), unit / 5.0, color);
    let dots = |colors: &[u32], radius: f32| {
        let places = [(0.28, 0.3), (0.68, 0.26), (0.5, 0.52), (0.26, 0.72), (0.74, 0.7)];
        for (&(x, y), &color) in places.iter().zip(colors.iter().cycle()) {
            painter.circle_filled(at(x, y), unit * radius, rgb(color));
        }
    };
    let rows = |color: u32| {
        for x in [0.26, 0.5, 0.74] {
            painter.line_segment([at(x, 0.16), at(x, 0.84)], Stroke::new(unit / 9.0, rgb(color)));
        }
    };
    fn bump(x: f32) -> f32 {
        (x * std::f32::consts::PI).sin().powi(2)
    }
    let (fill, marks): (Option<u32>, &dyn Fn()) = match brush {
        LandBrush::Raise => (None, &|| {
            ground(|x| 0.08 + 0.45 * bump(x));
            arrow(0.02, 0.26)
        }),
        LandBrush::Lower => (None, &|| {
            ground(|x| 0.52 - 0.42 * bump(x));
            arrow(0.42, 0.18)
        }),
        LandBrush::Smooth => (None, &|| ground(|x| 0.38 + 0.22 * (1.0 - x) * (x * 17.0).sin())),
        LandBrush::Level => (None, &|| ground(|x| (0.08 + 1.6 * bump(x)).min(0.55))),
        LandBrush::Terrace => (None, &|| ground(|x| 0.14 + 0.27 * (x * 2.99).floor())),
        LandBrush::Meadow => (Some(0x7fae4c), &|| dots(&[0x639640], 0.06)),
        LandBrush::Flowers => (Some(0x6f9f48), &|| dots(&[0xf0503c, 0xfff6e8, 0xffd24a, 0xa88cf0], 0.11)),
        LandBrush::Earth => (Some(0x8a6c4a), &|| dots(&[0x73583c], 0.05)),
        LandBrush::Sand => (Some(0xe6cf9c), &|| dots(&[0xcdb27c], 0.04)),
        LandBrush::Rock => (Some(0x8c8680), &|| dots(&[0xb0a89e, 0x9f978e], 0.15)),
        LandBrush::Field => (Some(0x8a6c4a), &|| rows(0x594028)),
        LandBrush::Crops => (Some(0x9a7a40), &|| rows(0xf0cc5c)),
        LandBrush::Natural => (Some(0x7fae4c), &|| dots(&[0xe6cf9c, 0x9f978e, 0x639640], 0.13)),
    };
    fill.into_iter().for_each(|color| _ = patch(rgb(color)));
    marks();
}
