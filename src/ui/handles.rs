//! Draws the handles over the picture, where no wall and no night can hide them.

use bevy::prelude::{Quat, Vec3};
use bevy_egui::egui::{self, Align2, Color32, FontId, Painter, Pos2, Rect, Stroke, vec2};

use super::{Game, theme};
use crate::scene::Eye;
use crate::tools::{Grip, Handle, HandleMode, Motion};

const AXIS_COLORS: [Color32; 3] =
    [Color32::from_rgb(255, 122, 110), Color32::from_rgb(150, 228, 120), Color32::from_rgb(120, 178, 255)];

/// Returns where a point of the world is in the window, or `None` if it is behind the eye.
pub fn project(eye: &Eye, screen: Rect, point: Vec3) -> Option<Pos2> {
    let seen = eye.rotation().inverse() * (point - eye.position);
    let scale = screen.height() / 2.0 / (eye.shown_fov().to_radians() / 2.0).tan();
    (seen.z < -0.05).then(|| screen.center() + vec2(seen.x, -seen.y) * scale / -seen.z)
}

pub fn show(painter: &Painter, screen: Rect, game: &Game) {
    let (handles, eye) = (&game.tools.handles, &*game.eye);
    for (index, handle) in handles.list.iter().enumerate() {
        let is_active = handles.active == Some(index);
        let Some(at) = project(eye, screen, handle.at) else { continue };
        let color = match handle.grip {
            _ if is_active => theme::AMBER,
            Grip::Selection(_, axis) => AXIS_COLORS[axis],
            Grip::Structure(_) => theme::CREAM,
        };
        paint(painter, handle, (at, color, is_active), |point| project(eye, screen, point));
    }
    // The label comes last, so that no other handle covers it.
    if let Some(handle) = handles.active.and_then(|index| handles.list.get(index))
        && let Some(at) = project(eye, screen, handle.at)
    {
        label(painter, at - vec2(0.0, 22.0), handles.measure.as_deref().unwrap_or(handle.grip.name()));
    }
}

fn paint(
    painter: &Painter,
    handle: &Handle,
    (at, color, is_active): (Pos2, Color32, bool),
    project: impl Fn(Vec3) -> Option<Pos2>,
) {
    let (size, edge) = (if is_active { 8.5 } else { 6.0 }, Stroke::new(1.5, theme::INK.gamma_multiply(0.85)));
    let arrow = |from: Pos2, way: egui::Vec2, length: f32| {
        let corners =
            vec![from + way * length, from + way.rot90() * length * 0.62, from - way.rot90() * length * 0.62];
        painter.add(egui::Shape::convex_polygon(corners, color, edge));
    };
    match handle.motion {
        Motion::Along(direction) => {
            let way = project(handle.at + direction * 0.05)
                .map_or(egui::Vec2::UP, |ahead| (ahead - at).normalized());
            if let Grip::Selection(HandleMode::Move, _) = handle.grip {
                painter.line_segment([at - way * 26.0, at], Stroke::new(3.0, color));
                return arrow(at - way * size, way, size * 2.4);
            }
            [way, -way].into_iter().for_each(|way| arrow(at + way * (size + 1.5), way, size));
        }
        Motion::Around { centre, axis } => {
            let is_whole = is_active || matches!(handle.grip, Grip::Selection(..));
            let reach = if is_whole { std::f32::consts::PI } else { 0.25 };
            let point = |step: i32| {
                centre + Quat::from_axis_angle(axis, reach * step as f32 / 24.0) * (handle.at - centre)
            };
            if let Some(points) = (-24..=24).map(|step| project(point(step))).collect::<Option<Vec<_>>>() {
                painter.line(points.clone(), Stroke::new(4.0, theme::INK.gamma_multiply(0.4)));
                painter.line(points, Stroke::new(2.0, color));
            }
        }
        Motion::Level => {}
    }
    painter.circle(at, size * if handle.motion == Motion::Level { 1.1 } else { 0.85 }, color, edge);
}

fn label(painter: &Painter, bottom: Pos2, text: &str) {
    let text = painter.layout_no_wrap(text.into(), FontId::proportional(14.0), theme::CREAM);
    let rect = Align2::CENTER_BOTTOM.anchor_size(bottom, text.size());
    painter.rect_filled(rect.expand2(vec2(7.0, 3.0)), 8.0, theme::PANEL.gamma_multiply(0.85));
    painter.galley(rect.min, text, theme::CREAM);
}
