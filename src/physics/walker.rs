//! The body of a walking player. It uses Rapier's character controller, and is moved out of anything it is stuck in.

use std::f32::consts::FRAC_PI_4;

use bevy::prelude::*;
use bevy_rapier3d::parry::query;
use bevy_rapier3d::parry::shape::Capsule;
use bevy_rapier3d::prelude::{
    CharacterAutostep, CharacterLength, Collider, DefaultRapierContext, KinematicCharacterController,
    KinematicCharacterControllerOutput, QueryFilter, RapierContextEntityLink, ReadRapierContext,
    ShapeCastOptions,
};
use bevy_rapier3d::rapier::prelude::Pose;

use super::obstacles::Obstacles;
use super::{Phase, PhysicsStep, shapes};
use crate::build::{Block, Bounds, Build};

/// The radius of the body in metres. With `HEIGHT`, it fits through a door one block wide and two high.
const RADIUS: f32 = 0.3;
const HEIGHT: f32 = 1.75;
pub(super) const EYE_HEIGHT: f32 = 1.6;
/// The gap that the controller keeps around the body.
const OFFSET: f32 = 0.02;
const HIGHEST_STEP: f32 = 0.55;
/// The offset from the eye to the middle of the body.
const MIDDLE: Vec3 = Vec3::new(0.0, HEIGHT / 2.0 - EYE_HEIGHT, 0.0);
/// The depth of overlap, in metres, that the controller can get out of by itself.
const SHALLOW: f32 = 0.06;
/// How far one step searches for free space, in metres. If it finds none, the walker rises that far and tries again.
const SEARCH: f32 = 2.5;

pub fn plugin(app: &mut App) {
    app.add_systems(PhysicsStep, (move_clear, fit_steps_to_headroom).chain().in_set(Phase::Follow))
        .add_observer(link_to_rapier);
}

/// A walking player. Its transform is the eye's position. It has no collider, so falling bodies pass through it.
#[derive(Component, Default)]
#[require(Transform, KinematicCharacterController = controller(), KinematicCharacterControllerOutput)]
pub struct Walker {
    /// How far the moving surface under the walker carried it in the last step.
    pub carried: Vec3,
}

fn controller() -> KinematicCharacterController {
    KinematicCharacterController {
        custom_shape: Some((Collider::capsule_y(HEIGHT / 2.0 - RADIUS, RADIUS), MIDDLE, Quat::IDENTITY)),
        offset: CharacterLength::Absolute(OFFSET),
        autostep: Some(CharacterAutostep {
            max_height: CharacterLength::Absolute(HIGHEST_STEP),
            min_width: CharacterLength::Absolute(0.1),
            include_dynamic_bodies: true,
        }),
        max_slope_climb_angle: 52_f32.to_radians(),
        min_slope_slide_angle: 52_f32.to_radians(),
        snap_to_ground: Some(CharacterLength::Absolute(0.3)),
        apply_impulse_to_dynamic_bodies: false,
        ..default()
    }
}

/// Links the walker to the Rapier context. Rapier does this automatically only for bodies and colliders.
fn link_to_rapier(
    added: On<Add, Walker>,
    mut commands: Commands,
    rapier: Single<Entity, With<DefaultRapierContext>>,
) {
    commands.entity(added.entity).insert(RapierContextEntityLink(*rapier));
}

fn body(shrunk_by: f32) -> Capsule {
    Capsule::new_y(HEIGHT / 2.0 - RADIUS, RADIUS - shrunk_by)
}

/// Whether a block would be inside a walker whose eye is at `eye`.
pub fn is_in_walker(block: &Block, eye: Vec3) -> bool {
    let overlaps = || {
        let (shape, at) = (shapes::resting(block), Pose::from_parts(block.position, block.rotation));
        query::intersection_test(&Pose::from_translation(eye + MIDDLE), &body(0.0), &at, &*shape)
    };
    block.is_obstacle()
        && block.outer_bounds().touches(Bounds::around(eye + MIDDLE, Vec3::new(RADIUS, HEIGHT / 2.0, RADIUS)))
        && overlaps().unwrap_or(true)
}

/// Limits the step height to the headroom. Rapier climbs no step unless there is room overhead for the highest one, and
/// indoors there often is not.
fn fit_steps_to_headroom(
    rapier: ReadRapierContext,
    walker: Single<(&Transform, &mut KinematicCharacterController), With<Walker>>,
) -> Result {
    let (rapier, (transform, mut controller)) = (rapier.single()?, walker.into_inner());
    let options = ShapeCastOptions {
        max_time_of_impact: 1.0,
        target_distance: OFFSET,
        stop_at_penetration: false,
        ..default()
    };
    let ceiling = rapier.cast_shape(
        transform.translation + MIDDLE,
        Quat::IDENTITY,
        Vec3::Y,
        &body(0.0),
        options,
        QueryFilter::default(),
    );
    let highest =
        ceiling.map_or(HIGHEST_STEP, |(_, hit)| (hit.time_of_impact - 2.0 * OFFSET).clamp(0.0, HIGHEST_STEP));
    controller.autostep.iter_mut().for_each(|step| step.max_height = CharacterLength::Absolute(highest));
    Ok(())
}

pub(super) fn move_clear(
    build: Res<Build>,
    obstacles: Res<Obstacles>,
    rapier: ReadRapierContext,
    walker: Single<(&mut Transform, &mut GlobalTransform), With<Walker>>,
) -> Result {
    let (rapier, (mut transform, mut global)) = (rapier.single()?, walker.into_inner());
    let land = build.land();
    let ground = |eye: Vec3| if land.is_island() { land.height(eye.xz()) } else { obstacles.floor };
    // Flying can leave the eye below standing height, and an overlap test cannot detect being under the land.
    let on_land = |eye: Vec3| match ground(eye) + EYE_HEIGHT {
        standing if eye.y < standing - 0.1 => eye.with_y(standing + 0.1),
        _ => eye,
    };
    let is_free = |eye: Vec3, shrunk_by: f32| {
        let mut is_free = true;
        rapier.intersect_shape(
            eye + MIDDLE,
            Quat::IDENTITY,
            &body(shrunk_by),
            QueryFilter::default(),
            |_| {
                is_free = false;
                false
            },
        );
        is_free
    };
    let mut eye = on_land(transform.translation);
    if !is_free(eye, SHALLOW) {
        let sideways = (0..8).map(|step| Quat::from_rotation_y(step as f32 * FRAC_PI_4) * Vec3::X);
        let ways = sideways.chain([Vec3::Y, Vec3::NEG_Y]);
        let mut spots =
            (1..=20).flat_map(|ring| ways.clone().map(move |way| way * SEARCH * ring as f32 / 20.0));
        let found = spots.find_map(|offset| Some(on_land(eye + offset)).filter(|&spot| is_free(spot, 0.0)));
        eye = found.unwrap_or(eye + Vec3::Y * SEARCH);
    }
    if eye != transform.translation {
        transform.translation = eye;
        *global = (*transform).into();
    }
    Ok(())
}
