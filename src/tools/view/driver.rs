//! Draws the player's own figure in the seat of a cart or a boat.

use std::f32::consts::PI;

use bevy::prelude::*;

use crate::build::Detail;
use crate::game::frame::Step;
use crate::nature::people::{Occupation, Pose};
use crate::nature::view::person::{self, Outfit};
use crate::render::figure::{Figure, LiveMesh};
use crate::render::{Kind, MeshBuilder};
use crate::scene::Clock;
use crate::tools::commands::driving::{Ride, Sitter};

pub fn plugin(app: &mut App) {
    app.insert_resource(OwnOutfit(Outfit::PLAYER)).add_systems(Update, draw.in_set(Step::Show));
}

#[derive(Resource)]
pub struct OwnOutfit(pub Outfit);

fn draw(ride: Option<Res<Ride>>, outfit: Res<OwnOutfit>, clock: Res<Clock>, mut live: LiveMesh) {
    let mut mesh = MeshBuilder::default();
    if let Some(sitter) = ride.and_then(|ride| ride.figure) {
        draw_sitter(&mut mesh, sitter, &outfit.0, clock.seconds());
    }
    live.show(mesh, Vec3::ZERO, Kind::Figure, ());
}

pub fn draw_sitter(mesh: &mut MeshBuilder, Sitter { place, stroke }: Sitter, outfit: &Outfit, seconds: f32) {
    // A rower faces the stern.
    let (occupation, turn) =
        if stroke.is_some() { (Occupation::Rowing, PI) } else { (Occupation::Driving, 0.0) };
    let mut seat = Figure { mesh, place: place.into(), detail: Detail::Medium };
    let (pose, beat) = (Pose::of(occupation, Vec3::ZERO, Vec2::NEG_Y), stroke.unwrap_or(seconds));
    person::draw(&mut seat.at([0.0; 3], Quat::from_rotation_y(turn)), outfit, &pose, beat);
}
