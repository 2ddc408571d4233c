//! What is drawn over the world for other players: their names, what they hold, and the spots that they point at.

use bevy::prelude::{BVec3, Vec3};
use bevy_egui::egui::{self, Align2, Color32, FontId, Painter, Pos2, Rect, Stroke, vec2};

use super::handles::project;
use super::{Game, theme};
use crate::build::Bounds;
use crate::together::{Member, view};

/// A line of text stays over its speaker's head for this many seconds.
const BUBBLE_SECONDS: u64 = 6;
/// The mark of a hold is around no more than this many of the things.
const MOST_MEASURED: usize = 2000;

pub fn color_of(member: &Member) -> Color32 {
    let [red, green, blue] = member.hue.color().0;
    Color32::from_rgb(red, green, blue)
}

pub fn show(painter: &Painter, screen: Rect, game: &Game) {
    let together = &game.together;
    let now = together.time.elapsed();
    for (member, friend) in together.friends.present() {
        mark_hold(painter, screen, member, game);
        if let Some((spot, since)) = friend.pin {
            let pulse = if game.settings.reduce_motion { 0.5 } else { (now - since).as_secs_f32().fract() };
            mark_spot(painter, screen, spot, pulse, member, game);
        }
        let head = friend.figure.as_ref().map(|figure| view::head(member, figure, &together.seats));
        if let Some(at) = head.and_then(|head| project(&game.eye, screen, head + Vec3::Y * 0.5)) {
            let tag = tag(painter, at, &member.name(), color_of(member));
            let mut said = together.friends.chat.iter().filter(|line| line.speaker.writer == member.writer);
            if let Some(line) = said.next_back().filter(|line| (now - line.time).as_secs() < BUBBLE_SECONDS) {
                bubble(painter, tag.center_top() - vec2(0.0, 9.0), &line.text);
            }
        }
    }
}

fn tag(painter: &Painter, bottom: Pos2, text: &str, color: Color32) -> Rect {
    let text = painter.layout_no_wrap(text.into(), FontId::proportional(13.0), theme::INK);
    let rect = Align2::CENTER_BOTTOM.anchor_size(bottom - vec2(0.0, 2.0), text.size());
    painter.rect_filled(rect.expand2(vec2(7.0, 2.0)), 9.0, color);
    painter.galley(rect.min, text, theme::INK);
    rect
}

fn bubble(painter: &Painter, bottom: Pos2, text: &str) {
    let text = painter.layout(text.into(), FontId::proportional(14.0), theme::INK, 220.0);
    let rect = Align2::CENTER_BOTTOM.anchor_size(bottom, text.size());
    painter.rect_filled(rect.expand2(vec2(8.0, 4.0)), 10.0, theme::CREAM);
    painter.galley(rect.min, text, theme::INK);
}

/// Draws the corners of the box around what a friend holds.
fn mark_hold(painter: &Painter, screen: Rect, member: &Member, game: &Game) {
    let held = game.build.guard.held_by(member.writer).filter(|_| member.writer != game.build.writer());
    let things = held.take(MOST_MEASURED).filter_map(|id| game.build.thing(id));
    let Some(bounds) = Bounds::enclosing(things.map(|thing| thing.bounds())) else { return };
    let Bounds { min, max } = bounds.grown(0.12);
    let arms = ((max - min) * 0.3).min(Vec3::splat(0.9));
    for is_low in (0..8).map(|index| BVec3::from([1, 2, 4].map(|bit| index & bit == 0))) {
        let (corner, inward) = (Vec3::select(is_low, min, max), Vec3::select(is_low, arms, -arms));
        for axis in Vec3::AXES {
            if let [Some(from), Some(to)] =
                [corner, corner + inward * axis].map(|point| project(&game.eye, screen, point))
            {
                painter.line_segment([from, to], Stroke::new(4.5, theme::INK.gamma_multiply(0.35)));
                painter.line_segment([from, to], Stroke::new(2.5, color_of(member)));
            }
        }
    }
}

/// Draws a ring on the spot, or an arrow at the edge of the screen if the spot is out of view.
fn mark_spot(painter: &Painter, screen: Rect, spot: Vec3, pulse: f32, member: &Member, game: &Game) {
    let (color, inner, edge) = (color_of(member), screen.shrink(44.0), Stroke::new(1.5, theme::INK));
    let at = match project(&game.eye, screen, spot).filter(|at| inner.contains(*at)) {
        Some(at) => {
            painter.circle_stroke(
                at,
                7.0 + 22.0 * pulse,
                Stroke::new(3.0, color.gamma_multiply(1.0 - pulse)),
            );
            painter.circle(at, 6.0, color, edge);
            at
        }
        None => {
            let seen = game.eye.rotation().inverse() * (spot - game.eye.position);
            let way = vec2(seen.x + 1e-3, -seen.y).normalized();
            let at = inner.center() + way * (inner.size() / 2.0 / way.abs().max(vec2(1e-3, 1e-3))).min_elem();
            let corners =
                vec![at + way * 13.0, at - way * 5.0 + way.rot90() * 9.0, at - way * 5.0 - way.rot90() * 9.0];
            painter.add(egui::Shape::convex_polygon(corners, color, edge));
            at
        }
    };
    tag(painter, at - vec2(0.0, 14.0), &member.name(), color);
}
