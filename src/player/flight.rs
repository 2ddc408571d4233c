//! Flying.

use bevy::prelude::*;

use crate::build::Block;
use crate::controls::{Action, Actions};
use crate::island;
use crate::modes::Focus;
use crate::scene::{Eye, SceneSettings};
use crate::settings::Settings;

const FASTER: f32 = 3.0;
/// Speed closes in on what the keys ask for at this rate: most of the way in a tenth of a second.
const EASING: f32 = 16.0;
/// The eye stays this far above the land.
const CLEARANCE: f32 = 0.4;

#[derive(Resource, Default, Deref)]
pub struct Velocity(pub Vec3);

pub fn fly(
    (time, actions, focus): (Res<Time>, Res<Actions>, Res<State<Focus>>),
    (settings, scene): (Res<Settings>, Res<SceneSettings>),
    mut velocity: ResMut<Velocity>,
    mut eye: ResMut<Eye>,
) {
    let ahead = *eye.ray().direction;
    let right = Quat::from_rotation_y(eye.yaw.to_radians()) * Vec3::X;
    let steer = actions.steering();
    let direction = right * steer.x + Vec3::Y * steer.y - ahead * steer.z;
    let boost = if actions.active(Action::Faster) { FASTER } else { 1.0 };
    let wanted = direction.clamp_length_max(1.0) * settings.flight_speed * boost;
    if *focus == Focus::Paused || (wanted == Vec3::ZERO && velocity.length() < 0.01) {
        velocity.0 = Vec3::ZERO;
        return;
    }

    let step;
    (step, velocity.0) = ease(velocity.0, wanted, time.delta_secs());
    let limit = Vec3::splat(Block::FARTHEST);
    eye.position = (eye.position + step).clamp(-limit, limit);
    if scene.is_island() {
        eye.position.y = eye.position.y.max(floor_under(eye.position.xz()));
    }
}

/// The distance flown and the new velocity. Solved exactly, so the frame rate changes neither.
pub fn ease(velocity: Vec3, wanted: Vec3, seconds: f32) -> (Vec3, Vec3) {
    let left = (-EASING * seconds).exp();
    (wanted * seconds + (velocity - wanted) * (1.0 - left) / EASING, wanted.lerp(velocity, left))
}

/// Looking around too keeps the eye out of a cliff beside it.
fn floor_under(at: Vec2) -> f32 {
    let heights =
        [Vec2::X, Vec2::Y, Vec2::NEG_X, Vec2::NEG_Y].map(|side| island::height(at + side * CLEARANCE));
    heights.into_iter().fold(island::height(at), f32::max) + CLEARANCE
}
