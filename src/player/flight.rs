//! Flying.

use bevy::prelude::*;

use crate::build::land::Land;
use crate::build::{Block, Build};
use crate::game::modes::Focus;
use crate::player::controls::{Action, Actions};
use crate::player::settings::Settings;
use crate::scene::Eye;

const FASTER: f32 = 3.0;
/// Speed closes in on what the keys ask for at this rate: most of the way in a tenth of a second.
const EASING: f32 = 16.0;
/// The eye stays this far above the land.
const CLEARANCE: f32 = 0.4;

#[derive(Resource, Default, Deref)]
pub struct Velocity(pub Vec3);

pub fn fly(
    time: Res<Time>,
    actions: Res<Actions>,
    focus: Res<State<Focus>>,
    settings: Res<Settings>,
    build: Res<Build>,
    mut velocity: ResMut<Velocity>,
    mut eye: ResMut<Eye>,
    mut earlier: Local<Land>,
) {
    if build.is_changed() {
        // Ground that rises under a hovering player lifts them.
        let earlier = std::mem::replace(&mut *earlier, build.land().clone());
        let floor = floor_under(eye.position.xz(), build.land());
        if eye.position.y < floor
            && floor > floor_under(eye.position.xz(), &earlier)
            && build.land().is_island()
        {
            eye.position.y = floor;
        }
    }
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
    glide(&mut eye, step, build.land());
}

/// Moves the eye, and keeps it inside the world and above the land.
pub fn glide(eye: &mut Eye, step: Vec3, land: &Land) {
    let limit = Vec3::splat(Block::FARTHEST);
    eye.position = (eye.position + step).clamp(-limit, limit);
    if land.is_island() {
        eye.position.y = eye.position.y.max(floor_under(eye.position.xz(), land));
    }
}

/// Returns the distance flown and the new velocity. The solution is exact, so the frame rate changes neither.
pub fn ease(velocity: Vec3, wanted: Vec3, seconds: f32) -> (Vec3, Vec3) {
    let left = (-EASING * seconds).exp();
    (wanted * seconds + (velocity - wanted) * (1.0 - left) / EASING, wanted.lerp(velocity, left))
}

/// Returns the lowest height for the eye. The land around is sampled too, to keep the eye out of a cliff beside it.
fn floor_under(at: Vec2, land: &Land) -> f32 {
    let heights = [Vec2::X, Vec2::Y, Vec2::NEG_X, Vec2::NEG_Y].map(|side| land.height(at + side * CLEARANCE));
    heights.into_iter().fold(land.height(at), f32::max) + CLEARANCE
}
