//! Draws the other players, and their ghosts. Their names and marks are drawn by the interface.

use std::collections::BTreeMap;
use std::sync::Arc;

use bevy::math::Affine3A;
use bevy::prelude::*;

use super::presence::{self, Ghosts, Stance};
use super::{Friends, Member};
use crate::build::{Build, Writer};
use crate::game::frame::Step;
use crate::nature::people::{Occupation, Pose};
use crate::nature::view::people::detail_at;
use crate::nature::view::person::{self, Outfit};
use crate::render::figure::{Figure, LiveMesh};
use crate::render::{BlockPainter, Kind, MeshBuilder, Tint};
use crate::scene::{Clock, Eye, Graphics};
use crate::tools::Stamp;
use crate::tools::commands::driving::Seats;
use crate::tools::commands::sitting::EYE_ABOVE_SEAT;
use crate::tools::view::driver::{OwnOutfit, draw_sitter};

/// The height of a figure's eyes, and that of a walking player's, in metres.
const FIGURE_EYES: f32 = 1.2;
const WALKER_EYES: f32 = 1.6;
/// A figure nearer than this many metres would fill the view.
const NEAREST: f32 = 0.8;
/// The length of a figure's two steps, in metres.
const STRIDE: f32 = 1.9;

pub fn plugin(app: &mut App) {
    app.add_systems(Update, (draw_figures, show_ghosts).in_set(Step::Show));
}

fn outfit(member: &Member) -> Outfit {
    let [red, green, blue] = member.hue.color().0;
    Outfit::of_friend(member.hue as u32, u32::from_be_bytes([0, red, green, blue]))
}

/// Returns where a friend's head is drawn.
pub fn head(member: &Member, figure: &presence::Figure, seats: &Seats) -> Vec3 {
    match seats.run.seat_of(member.writer).and_then(|rider| seats.sitter(rider)) {
        Some(sitter) => Vec3::from(sitter.place.translation) + Vec3::Y * 0.85,
        None if figure.presence.stance == Stance::Walking => {
            figure.eye - Vec3::Y * (WALKER_EYES - FIGURE_EYES)
        }
        None => figure.eye,
    }
}

fn draw_figures(
    friends: Res<Friends>,
    seats: Seats,
    (eye, clock, build, graphics): (Res<Eye>, Res<Clock>, Res<Build>, Res<Graphics>),
    mut own: ResMut<OwnOutfit>,
    mut live: LiveMesh,
) {
    own.0 = friends.member(build.writer()).map_or(Outfit::PLAYER, outfit);
    let mut mesh = MeshBuilder::default();
    for (member, figure) in
        friends.present().filter_map(|(member, friend)| Some((member, friend.figure.as_ref()?)))
    {
        let head = head(member, figure, &seats);
        let (distance, beat) =
            (head.distance(eye.position), clock.seconds() + 7.3 * member.writer.index() as f32);
        if let Some(sitter) = seats.run.seat_of(member.writer).and_then(|rider| seats.sitter(rider)) {
            draw_sitter(&mut mesh, sitter, &outfit(member), beat);
        } else if let Some(detail) = detail_at(head, &eye, &graphics).filter(|_| distance > NEAREST) {
            let place = Affine3A::from_rotation_translation(figure.turn, head);
            draw_below_head(&mut Figure { mesh: &mut mesh, place, detail }, figure, &outfit(member), beat);
        }
    }
    live.show(mesh, Vec3::ZERO, Kind::Figure, ());
}

fn draw_below_head(head: &mut Figure, figure: &presence::Figure, outfit: &Outfit, beat: f32) {
    let pose = |occupation| Pose::of(occupation, Vec3::ZERO, Vec2::NEG_Y);
    let velocity = figure.turn.inverse() * figure.velocity;
    match figure.presence.stance {
        Stance::Sitting => {
            let seat = &mut head.at([0.0, -EYE_ABOVE_SEAT, 0.0], Quat::IDENTITY);
            person::draw(seat, outfit, &pose(Occupation::Sitting), beat)
        }
        Stance::Walking => {
            let pace = (velocity.xz().length() / 1.5).min(1.0);
            let stride = pace * (figure.metres / STRIDE * std::f32::consts::TAU).sin();
            let pose = Pose { stride, settled: 1.0 - pace, ..pose(Occupation::Looking) };
            person::draw(&mut head.at([0.0, -FIGURE_EYES, 0.0], Quat::IDENTITY), outfit, &pose, beat)
        }
        // A flying player sits on a small cloud, and leans into their flight and toward what they look at.
        Stance::Flying => {
            let lean = (velocity / 30.0).clamp_length_max(0.35);
            let nod = f32::from(figure.presence.pitch).to_radians() * 0.2;
            let tilt = Quat::from_rotation_x(lean.z + nod) * Quat::from_rotation_z(-lean.x);
            let mut seat = head.at([0.0, 0.03 * (1.3 * beat).sin() - 0.82, 0.0], tilt);
            person::draw(&mut seat, outfit, &pose(Occupation::Sitting), beat);
            cloud(&mut seat, beat);
        }
    }
}

fn cloud(seat: &mut Figure, beat: f32) {
    const PUFFS: [([f32; 3], f32); 7] = [
        ([0.0, -0.2, 0.12], 0.66),
        ([-0.36, -0.17, 0.06], 0.48),
        ([0.37, -0.16, 0.1], 0.52),
        ([-0.17, -0.12, 0.42], 0.5),
        ([0.22, -0.18, 0.45], 0.42),
        ([-0.62, -0.22, 0.16], 0.3),
        ([0.66, -0.22, 0.14], 0.28),
    ];
    for (index, (centre, size)) in PUFFS.into_iter().enumerate() {
        let size = size * (1.0 + 0.05 * (1.1 * beat + 2.0 * index as f32).sin());
        seat.ball(0xfff8f4, centre, [size, 0.75 * size, size]);
    }
}

fn show_ghosts(
    friends: Res<Friends>,
    mut shown: Local<BTreeMap<Writer, (Arc<Ghosts>, Vec<Entity>)>>,
    mut painter: BlockPainter,
) {
    let mut old = std::mem::take(&mut *shown);
    for (member, friend) in friends.present() {
        let same = old
            .extract_if(.., |writer, (ghosts, _)| *writer == member.writer && *ghosts == friend.ghosts)
            .next();
        let (ghosts, entities) = same.map(|(_, same)| same).unwrap_or_else(|| {
            let stamps = friend.ghosts.0.iter().map(|things| Stamp::new(things.iter().cloned()));
            (
                friend.ghosts.clone(),
                stamps.map(|stamp| painter.spawn_all(&stamp.shown, Tint::Ghost)).collect(),
            )
        });
        for (index, &entity) in entities.iter().enumerate() {
            let offset =
                friend.figure.as_ref().and_then(|figure| figure.presence.offsets.get(index).copied());
            let visibility = offset.map_or(Visibility::Hidden, |_| Visibility::Inherited);
            painter
                .commands
                .entity(entity)
                .insert((Transform::from_translation(offset.unwrap_or_default()), visibility));
        }
        shown.insert(member.writer, (ghosts, entities));
    }
    old.into_values()
        .flat_map(|(_, entities)| entities)
        .for_each(|entity| painter.commands.entity(entity).despawn());
}
