//! Draws the joints over the picture while the join tool is out, and the icons of their kinds.

use bevy::prelude::{Quat, Vec3};
use bevy_egui::egui::{self, Color32, Painter, Rect, Stroke};

use super::handles::project;
use super::{Game, icons, theme};
use crate::build::{Joint, JointKind};
use crate::tools::Ink::{self, Accent, Plain};
use crate::tools::{Mark, Tool};

pub fn icon(kind: JointKind) -> &'static [(Mark, Ink)] {
    match kind {
        JointKind::Hinge => &[
            (Mark::Line(&[[0.12, 0.8], [0.5, 0.62], [0.78, 0.14]]), Plain),
            (Mark::Disc([0.5, 0.62, 0.15]), Accent),
        ],
        JointKind::Slider => {
            &[(Mark::Line(&[[0.06, 0.5], [0.94, 0.5]]), Plain), (Mark::Box([0.34, 0.32, 0.66, 0.68]), Accent)]
        }
        JointKind::Ball => &[
            (Mark::Line(&[[0.2, 0.5], [0.26, 0.78], [0.5, 0.9], [0.74, 0.78], [0.8, 0.5]]), Plain),
            (Mark::Line(&[[0.5, 0.6], [0.64, 0.08]]), Plain),
            (Mark::Disc([0.5, 0.6, 0.2]), Accent),
        ],
        JointKind::Rope => {
            &[(Mark::Line(&[[0.1, 0.22], [0.24, 0.58], [0.5, 0.76], [0.76, 0.58], [0.9, 0.22]]), Accent)]
        }
        JointKind::Spring => &[(
            Mark::Line(&[
                [0.04, 0.5],
                [0.18, 0.5],
                [0.28, 0.2],
                [0.43, 0.8],
                [0.57, 0.2],
                [0.72, 0.8],
                [0.82, 0.5],
                [0.96, 0.5],
            ]),
            Accent,
        )],
        JointKind::Pin => {
            &[(Mark::Line(&[[0.5, 0.4], [0.5, 0.94]]), Plain), (Mark::Disc([0.5, 0.3, 0.22]), Accent)]
        }
        JointKind::Seat => &[(Mark::Line(&[[0.24, 0.12], [0.32, 0.62], [0.8, 0.62], [0.8, 0.9]]), Accent)],
    }
}

pub fn show(painter: &Painter, screen: Rect, game: &Game) {
    if game.tools.tool.get() != Tool::Join || !game.modes.is_editing() {
        return;
    }
    let (handles, project) = (&game.tools.joints, |point| project(&game.eye, screen, point));
    for (id, joint) in game.build.joints() {
        let is_active = handles.aimed.is_some_and(|(aimed, _)| aimed == id) || handles.chosen == Some(id);
        paint(painter, joint, is_active, project);
    }
    handles.preview.iter().for_each(|joint| paint(painter, joint, true, project));
    for at in handles.snaps.iter().filter_map(|&point| project(point)) {
        painter.circle(at, 5.0, theme::AMBER, Stroke::new(1.5, theme::INK));
    }
}

fn paint(painter: &Painter, joint: &Joint, is_active: bool, project: impl Fn(Vec3) -> Option<egui::Pos2>) {
    let color = if is_active { theme::AMBER } else { theme::CREAM };
    let line = |points: &[Vec3]| {
        if let Some(points) = points.iter().map(|&point| project(point)).collect::<Option<Vec<_>>>() {
            painter.line(points.clone(), Stroke::new(4.0, theme::INK.gamma_multiply(0.4)));
            painter.line(points, Stroke::new(2.0, color));
        }
    };
    let (axis, limits) = (joint.direction(), joint.motor.limits);
    let along = |[from, to]: [f32; 2]| line(&[joint.position + axis * from, joint.position + axis * to]);
    match joint.kind {
        JointKind::Hinge => {
            along([-0.5, 0.7]);
            let [least, most] = limits.filter(|[least, most]| most - least < 360.0).unwrap_or([0.0, 360.0]);
            let turn = |step: u8| {
                Quat::from_axis_angle(axis, (least + (most - least) * f32::from(step) / 24.0).to_radians())
            };
            line(&Vec::from_iter(
                (0..=24).map(|step| joint.position + turn(step) * axis.any_orthonormal_vector() * 0.35),
            ));
        }
        JointKind::Slider => along(limits.unwrap_or([-1.0, 1.0])),
        JointKind::Seat => along([0.0, 1.0]),
        JointKind::Rope | JointKind::Spring => line(&[joint.position, joint.end]),
        JointKind::Ball | JointKind::Pin => {}
    }
    let points = [joint.position].into_iter().chain(joint.kind.is_line().then_some(joint.end));
    for at in points.filter_map(&project) {
        painter.circle(
            at,
            11.0,
            Color32::from_black_alpha(170),
            Stroke::new(if is_active { 2.5 } else { 1.0 }, color),
        );
        icons::paint_marks(painter, Rect::from_center_size(at, egui::Vec2::splat(15.0)), icon(joint.kind));
    }
}
