//! Draws the people who are in view.

use bevy::math::Affine3A;
use bevy::prelude::*;

use super::Living;
use super::person::{self, Outfit};
use crate::build::Detail;
use crate::game::frame::Step;
use crate::nature::people::People;
use crate::render::figure::{Figure, LiveMesh};
use crate::render::{Kind, MeshBuilder};
use crate::scene::{Clock, Eye, Graphics};

/// The distances in metres up to which each detail is used on high quality. Farther off, nobody is drawn.
const DETAILS: [(f32, Detail); 3] = [(14.0, Detail::Medium), (45.0, Detail::Coarse), (200.0, Detail::Speck)];
/// Someone up to this many metres behind the eye is drawn too, since they may cast a shadow into view.
const LONGEST_SHADOW: f32 = 6.0;

pub fn plugin(app: &mut App) {
    app.add_systems(Update, draw.in_set(Step::Show));
}

/// Returns how finely someone at this position is drawn, or `None` if they cannot be seen.
pub fn detail_at(position: Vec3, eye: &Eye, graphics: &Graphics) -> Option<Detail> {
    let offset = position - eye.position;
    let distance = offset.length() * eye.shown_fov() / 60.0 / graphics.quality.pick([0.35, 0.7, 1.0]);
    let is_ahead = offset.dot(*eye.ray().direction) > -LONGEST_SHADOW;
    DETAILS.into_iter().find(|(reach, _)| is_ahead && distance < *reach).map(|(_, detail)| detail)
}

fn draw(
    people: Res<People>,
    eye: Res<Eye>,
    clock: Res<Clock>,
    graphics: Res<Graphics>,
    living: Res<Living>,
    mut live: LiveMesh,
) {
    let mut mesh = MeshBuilder::default();
    for (seed, pose) in people.0.iter().map(|person| (person.seed(), person.pose(eye.position))) {
        if let Some(detail) = detail_at(pose.position, &eye, &graphics).filter(|_| pose.size > 0.01) {
            let rotation = Transform::IDENTITY.looking_to(pose.facing.extend(0.0).xzy(), Vec3::Y).rotation;
            let place =
                Affine3A::from_scale_rotation_translation(Vec3::splat(pose.size), rotation, pose.position);
            let beat = clock.seconds() + (seed % 97) as f32;
            person::draw(&mut Figure { mesh: &mut mesh, place, detail }, &Outfit::of(seed), &pose, beat);
        }
    }
    live.show(mesh, Vec3::ZERO, Kind::Figure, ChildOf(living.0));
}
