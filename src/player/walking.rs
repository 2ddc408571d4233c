//! Walking, jumping and swimming.

use bevy::prelude::*;
use bevy_rapier3d::prelude::{KinematicCharacterController, KinematicCharacterControllerOutput};

use super::flight::{Velocity, ease};
use crate::build::Build;
use crate::common::noise::ramp;
use crate::physics::{Phase, PhysicsStep, STEP, Stepping, Walker};
use crate::player::controls::{Action, Actions};
use crate::scene::{Clock, Eye};

const WALK_SPEED: f32 = 4.2;
const SWIM_SPEED: f32 = 2.8;
const RUNNING: f32 = 1.8;
const GRAVITY: f32 = 22.0;
/// The upward speed of a jump, which is enough to get onto a block.
const JUMP_SPEED: f32 = 7.6;
const FASTEST_FALL: f32 = 45.0;
/// A swimmer's eye floats this far above the water.
const FREEBOARD: f32 = 0.35;

pub fn plugin(app: &mut App) {
    app.init_resource::<Walking>()
        .add_systems(PhysicsStep, (stride.in_set(Phase::Steer), touch_down.in_set(Phase::Follow)));
}

#[derive(Resource, Default)]
pub struct Walking {
    pub on: bool,
}

#[derive(Component, Default)]
#[require(Walker)]
pub struct Gait {
    pub(super) grounded: bool,
    /// A tap of the jump key, kept for the next step, since not every frame has one.
    wants_up: bool,
    /// Where the walker was before the last step.
    pub(super) before: Vec3,
    /// Where the eye was last put. If it is elsewhere, something has moved the player.
    shown: Vec3,
}

/// Gives a walking player a body, where their eye is.
pub fn embody(
    mut commands: Commands,
    walking: Res<Walking>,
    eye: Res<Eye>,
    actions: Res<Actions>,
    mut walker: Query<(Entity, &mut Gait)>,
) {
    if let Ok((entity, mut gait)) = walker.single_mut() {
        if walking.on && gait.shown == eye.position {
            return gait.wants_up |= actions.just(Action::Up);
        }
        commands.entity(entity).despawn();
    }
    if walking.on {
        let place = Transform::from_translation(eye.position);
        let gait = Gait { before: eye.position, shown: eye.position, ..default() };
        commands.spawn((gait, place, GlobalTransform::from(place)));
    }
}

fn stride(
    actions: Res<Actions>,
    eye: Res<Eye>,
    build: Res<Build>,
    clock: Res<Clock>,
    walker: Single<(&mut Gait, &Transform, &mut KinematicCharacterController)>,
    mut velocity: ResMut<Velocity>,
) {
    let (mut gait, &Transform { translation: position, .. }, mut controller) = walker.into_inner();
    let (steer, boost) = (actions.steering(), if actions.active(Action::Faster) { RUNNING } else { 1.0 });
    let tapped_up = std::mem::take(&mut gait.wants_up);
    let depth = build.land().water_surface(position.xz(), clock.seconds()) + FREEBOARD - position.y;
    if depth > -0.15 {
        let stroke = eye.rotation() * steer.with_y(0.0) + Vec3::Y * steer.y;
        let rise = if stroke.y < -0.4 {
            stroke.y * SWIM_SPEED
        } else {
            (depth * 4.0).min(1.2 + stroke.y.max(0.0) * SWIM_SPEED)
        };
        velocity.0 = ease(
            velocity.0,
            (stroke * SWIM_SPEED * boost + build.land().current(position.xz())).with_y(rise),
            STEP * 0.4,
        )
        .1;
        // A kick at the surface gets a swimmer onto the rocks.
        if tapped_up && depth < 0.3 {
            velocity.0.y = JUMP_SPEED;
        }
    } else {
        let level = Quat::from_rotation_y(eye.yaw.to_radians());
        let wading = ramp(-1.2, -0.6, depth);
        let stride =
            level * steer.with_y(0.0).clamp_length_max(1.0) * WALK_SPEED.lerp(SWIM_SPEED, wading) * boost;
        let jumps = gait.grounded && (tapped_up || actions.active(Action::Up));
        let rise = if jumps { JUMP_SPEED } else { (velocity.y - GRAVITY * STEP).max(-FASTEST_FALL) };
        velocity.0 = ease(velocity.0, stride, STEP).1.with_y(rise);
    }
    (gait.before, controller.translation) = (position, Some(velocity.0 * STEP));
}

fn touch_down(
    walker: Single<(&mut Gait, &KinematicCharacterControllerOutput)>,
    mut velocity: ResMut<Velocity>,
) {
    let (mut gait, moved) = walker.into_inner();
    let bumped_head = velocity.y > 0.0 && moved.effective_translation.y < 0.3 * velocity.y * STEP;
    gait.grounded = moved.grounded && velocity.y <= 0.0;
    if gait.grounded || bumped_head {
        velocity.0.y = 0.0;
    }
}

pub fn carry_eye(walker: Single<(&mut Gait, &Transform)>, stepping: Res<Stepping>, mut eye: ResMut<Eye>) {
    let (mut gait, transform) = walker.into_inner();
    let position = gait.before.lerp(transform.translation, stepping.share());
    if position.distance(eye.position) > 1e-4 {
        (eye.position, gait.shown) = (position, position);
    }
}
