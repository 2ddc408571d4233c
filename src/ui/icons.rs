//! Pictures of shapes and materials, drawn from the same data as the blocks.

use bevy::platform::collections::HashMap;
use bevy::prelude::{EulerRot, FloatExt, Quat, Vec2, Vec3, Vec3Swizzles};
use bevy_egui::egui::{
    self, Color32, ColorImage, Painter, Rect, Rgba, TextureHandle, TextureOptions, pos2, vec2,
};

use super::theme;
use crate::build::{Detail, Family, Material, Pattern, Rgb, Shape, Solid};
use crate::common::noise::{Noise, ramp};
use crate::tools::{Ink, Mark};

pub const WHOLE: Rect = Rect::from_min_max(pos2(0.0, 0.0), pos2(1.0, 1.0));
pub const TO_LIGHT: Vec3 = Vec3::new(-0.45, 0.7, 0.55);

pub fn paint_shape(painter: &Painter, rect: Rect, shape: Shape, color: Rgb) {
    let (yaw, zoom) = shape.traits().icon;
    let turn = Quat::from_euler(EulerRot::XYZ, 0.4, yaw, 0.0);
    let solid = Solid::of(shape, Detail::Medium);
    back_dark(painter, rect, color);
    let mut mesh = egui::Mesh::default();
    for vertex in &solid.vertices {
        let at = turn * vertex.position * rect.width() * zoom;
        let light = 0.55 + 0.45 * (turn * vertex.normal.normalize()).dot(TO_LIGHT);
        // A little brightness is added so that a black block's sides can be told apart.
        let shade = (color.linear() + 0.02) * light * light * 1.25;
        mesh.colored_vertex(
            rect.center() + vec2(at.x, -at.y),
            Rgba::from_rgb(shade.x, shade.y, shade.z).into(),
        );
    }
    for &[a, b, c] in &solid.triangles {
        let [first, second, third] = [a, b, c].map(|index| turn * solid.vertices[index as usize].position);
        if (second - first).cross(third - first).z > 0.0 {
            mesh.add_triangle(a, b, c);
        }
    }
    painter.add(mesh);
}

/// Paints a pale background behind a dark icon, which would otherwise vanish on the panel.
fn back_dark(painter: &Painter, rect: Rect, color: Rgb) {
    if color.linear().max_element() < 0.2 {
        painter.rect_filled(rect.expand(1.5), rect.width() / 4.0, theme::FADED);
    }
}

pub fn paint_marks(painter: &Painter, rect: Rect, marks: &[(Mark, Ink)]) {
    let (at, unit) = (|&[x, y]: &[f32; 2]| rect.lerp_inside(vec2(x, y)), rect.width());
    for (mark, ink) in marks {
        let color = if matches!(ink, Ink::Accent) { theme::AMBER } else { theme::CREAM };
        let (stroke, path) =
            (egui::Stroke::new(unit / 16.0, color), |points: &[_]| Vec::from_iter(points.iter().map(at)));
        painter.add(match *mark {
            Mark::Box([left, top, right, bottom]) => egui::Shape::rect_filled(
                Rect::from_min_max(at(&[left, top]), at(&[right, bottom])),
                1.5,
                color,
            ),
            Mark::Disc([x, y, radius]) => egui::Shape::circle_filled(at(&[x, y]), radius * unit, color),
            Mark::Line(points) => egui::Shape::line(path(points), stroke),
            Mark::Dashes(points) => {
                egui::Shape::dashed_line(&path(points), stroke, unit / 8.0, unit / 12.0).into()
            }
        });
    }
}

#[derive(Default)]
pub struct Swatches(HashMap<Material, TextureHandle>);

impl Swatches {
    pub fn paint(&mut self, painter: &Painter, rect: Rect, material: Material) {
        back_dark(painter, rect, material.finish().color);
        let load =
            || painter.ctx().load_texture(material.to_string(), ball(material), TextureOptions::LINEAR);
        painter.image(self.0.entry(material).or_insert_with(load).id(), rect, WHOLE, Color32::WHITE);
    }
}

/// A ball of the material under a sunset.
fn ball(material: Material) -> ColorImage {
    const SIDE: usize = 64;
    let pixel = |index: usize| {
        let at = (Vec2::new((index % SIDE) as f32, (index / SIDE) as f32) + 0.5) / SIDE as f32 * 2.0 - 1.0;
        let normal = Vec3::new(at.x, -at.y, (1.0 - at.length_squared()).max(0.0).sqrt());
        let color = shade(material, normal).min(Vec3::ONE);
        Color32::from(Rgba::from_rgb(color.x, color.y, color.z)).gamma_multiply(ramp(1.0, 0.94, at.length()))
    };
    ColorImage::new([SIDE; 2], (0..SIDE * SIDE).map(pixel).collect())
}

fn shade(material: Material, normal: Vec3) -> Vec3 {
    let (finish, noise) = (material.finish(), Noise::new(1));
    let at = normal.xy() * (2.0 - normal.z);
    let vein = ramp(0.13, 0.0, noise.cell(at * 1.4 + noise.smooth(at * 3.0) * 0.3).border);
    let rainbow = Vec3::from([0.0, 2.1, 4.2].map(|phase: f32| 0.9 + 0.16 * (normal.z * 8.0 + phase).cos()));
    let color = finish.color.linear()
        * (1.0 + 0.3 * finish.grain * noise.smooth(at * 14.0))
        * Vec3::ONE.lerp(rainbow, finish.sheen);
    let color = color * finish.pattern.map_or(1.0, |pattern| marks(pattern, at));
    let color = color
        .lerp(Vec3::splat(if finish.veins > 0.0 { 0.75 } else { 0.03 }), 0.7 * vein * finish.veins.abs());

    let mirrored = Vec3::NEG_Z.reflect(normal);
    let sky = Vec3::new(1.3, 0.95, 0.7).lerp(Vec3::new(0.55, 0.62, 0.95), ramp(0.0, 0.9, mirrored.y));
    let blur = 0.03 + 1.6 * finish.roughness;
    let surroundings = Vec3::new(0.16, 0.13, 0.14).lerp(sky, ramp(-blur, blur, mirrored.y + 0.15));
    let glint = mirrored.dot(TO_LIGHT.normalize()).max(0.0).powf(1.6 / finish.roughness.powi(2).max(0.025))
        * (1.0 - finish.roughness);
    if material.family() == Family::Metal {
        return color * (surroundings + 1.5 * glint);
    }
    let lit = color * (0.3 + 0.85 * normal.dot(TO_LIGHT).max(0.0));
    let inner = color * (0.25 + 1.9 * noise.cell(at * 2.0).value.powi(2) * ramp(0.8, -0.8, normal.y));
    let fresnel = 0.05.lerp(0.6, (1.0 - normal.z).powi(3)) * (1.0 - finish.roughness);
    let body = lit.lerp(inner, finish.depth * 0.8) * if finish.is_clear { 1.0 - 0.8 * normal.z } else { 1.0 };
    body + color * finish.glow * 0.5 * normal.z + surroundings * fresnel + glint * 0.8
}

/// A bold sketch of a pattern, since the real one is too fine for a swatch.
fn marks(pattern: Pattern, at: Vec2) -> f32 {
    let (noise, seam) =
        (Noise::new(2), |along: f32| ramp(0.0, 0.14, 0.5 - (along.rem_euclid(1.0) - 0.5).abs()));
    let staggered = |size: Vec2| at / size + Vec2::X * 0.5 * (at.y / size.y).floor();
    match pattern {
        Pattern::Chiselled => 0.7 + 0.4 * noise.cell(at * 2.2).value,
        Pattern::Bricks => 2.0 - seam(staggered(Vec2::new(0.9, 0.45)).x) * seam(at.y / 0.45),
        Pattern::Trowelled => 1.0 + 0.06 * noise.smooth(at * 5.0),
        Pattern::Planks => {
            (0.45 + 0.55 * seam(at.y / 0.6)) * (1.0 + 0.2 * noise.smooth(at * Vec2::new(1.0, 14.0)))
        }
        Pattern::Tiles => {
            1.1 - 0.6
                * (at.y / 0.55 - 0.5 * (staggered(Vec2::splat(0.55)).x * std::f32::consts::PI).sin().abs())
                    .rem_euclid(1.0)
        }
        Pattern::Slates | Pattern::Shingles => {
            let piece = staggered(Vec2::new(if pattern == Pattern::Slates { 0.8 } else { 0.4 }, 0.6));
            (1.15 - 0.5 * piece.y.rem_euclid(1.0)) * (0.6 + 0.4 * seam(piece.x))
        }
        Pattern::Straw => 0.9 + 0.35 * noise.smooth(at * Vec2::new(12.0, 1.2)),
    }
}
