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
    app.add_systems(Update, draw.in_set(Step::Show));
}

fn draw(ride: Option<Res<Ride>>, clock: Res<Clock>, mut live: LiveMesh) {
    let mut mesh = MeshBuilder::default();
    if let Some(Sitter { place, stroke }) = ride.and_then(|ride| ride.figure) {
        // A rower faces the stern.
        let (occupation, turn) =
            if stroke.is_some() { (Occupation::Rowing, PI) } else { (Occupation::Driving, 0.0) };
        let mut seat = Figure { mesh: &mut mesh, place: place.into(), detail: Detail::Medium };
        let (pose, beat) = (Pose::of(occupation, Vec3::ZERO, Vec2::NEG_Y), stroke.unwrap_or(clock.seconds()));
        person::draw(&mut seat.at([0.0; 3], Quat::from_rotation_y(turn)), &Outfit::PLAYER, &pose, beat);
    }
    live.show(mesh, Vec3::ZERO, Kind::Figure, ());
}
