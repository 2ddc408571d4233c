//! Walking, jumping and swimming.

use bevy::prelude::*;

use super::flight::{Velocity, ease};
use crate::build::Build;
use crate::controls::{Action, Actions, Attention};
use crate::island::{self, sea};
use crate::physics::{EYE_HEIGHT, Falling, Surroundings};
use crate::stage::{Clock, Eye, Stage};

const WALK_SPEED: f32 = 4.2;
const SWIM_SPEED: f32 = 2.8;
const RUNNING: f32 = 1.8;
const GRAVITY: f32 = 22.0;
/// Enough to get onto a block.
const JUMP_SPEED: f32 = 7.6;
const FASTEST_FALL: f32 = 45.0;
/// A swimmer's eye floats this far above the water.
const FREEBOARD: f32 = 0.35;
const LONGEST_STEP: f32 = 1.0 / 60.0;

#[derive(Resource, Default)]
pub struct Walking {
    pub on: bool,
    grounded: bool,
}

pub fn walk(
    (time, actions, attention): (Res<Time>, Res<Actions>, Res<Attention>),
    (build, falling, stage, clock): (Res<Build>, Res<Falling>, Res<Stage>, Res<Clock>),
    (mut walking, mut velocity, mut eye): (ResMut<Walking>, ResMut<Velocity>, ResMut<Eye>),
) {
    let frame = time.delta_secs();
    if *attention == Attention::Paused || frame == 0.0 {
        return;
    }
    let mut position = eye.position;
    let ground = |position: Vec3| if stage.is_island() { island::height(position.xz()) } else { 0.0 };
    let reach = (velocity.length() + JUMP_SPEED + GRAVITY * frame) * frame;
    let surroundings = Surroundings::gather(position, reach, &build, falling.0.as_ref(), stage.scenery);
    let (steer, boost) = (actions.steering(), if actions.active(Action::Faster) { RUNNING } else { 1.0 });
    let level = Quat::from_rotation_y(eye.yaw.to_radians());

    let steps = (frame / LONGEST_STEP).round().max(1.0);
    let seconds = frame / steps;
    for _ in 0..steps as u32 {
        // Flying can leave the eye lower than standing would.
        if position.y < ground(position) + EYE_HEIGHT - 0.1 {
            position.y = ground(position) + EYE_HEIGHT + 0.1;
        }
        let depth = sea::height(position.xz(), clock.seconds) + FREEBOARD - position.y;
        if stage.is_island() && depth > -0.15 {
            let stroke = eye.rotation() * steer.with_y(0.0) + Vec3::Y * steer.y;
            let rise = if stroke.y < -0.4 {
                stroke.y * SWIM_SPEED
            } else {
                (depth * 4.0).min(1.2 + stroke.y.max(0.0) * SWIM_SPEED)
            };
            velocity.0 = ease(velocity.0, (stroke * SWIM_SPEED * boost).with_y(rise), seconds * 0.4).1;
            // A kick at the surface gets a swimmer onto the rocks.
            if actions.just(Action::Up) && depth < 0.3 {
                velocity.0.y = JUMP_SPEED;
            }
        } else {
            let stride = level * steer.with_y(0.0).clamp_length_max(1.0) * WALK_SPEED * boost;
            let jumps = walking.grounded && actions.active(Action::Up);
            let rise = if jumps { JUMP_SPEED } else { (velocity.y - GRAVITY * seconds).max(-FASTEST_FALL) };
            velocity.0 = ease(velocity.0, stride, seconds).1.with_y(rise);
        }
        let (moved, grounded) = surroundings.slide(position, velocity.0 * seconds, seconds);
        let bumped_head = velocity.y > 0.0 && moved.y < 0.3 * velocity.y * seconds;
        walking.grounded = grounded && velocity.y <= 0.0;
        if walking.grounded || bumped_head {
            velocity.0.y = 0.0;
        }
        position += moved;
    }
    if position.distance(eye.position) > 1e-4 {
        eye.position = position;
    }
}
