//! The directional light, which gives the surface shader its shadow maps.

use bevy::light::{CascadeShadowConfig, CascadeShadowConfigBuilder, DirectionalLightShadowMap};
use bevy::prelude::*;

use super::{Shot, daylight};
use crate::game::frame::Step;
use crate::scene::{Graphics, Quality, SceneSettings};

/// The sun's angular radius in radians, for the soft shadows of a fine photo. It is a few times the true radius.
const SUN_RADIUS: f32 = 0.024;

pub fn plugin(app: &mut App) {
    app.add_systems(Startup, spawn).add_systems(Update, follow.in_set(Step::Show));
}

fn spawn(mut commands: Commands) {
    commands.spawn(DirectionalLight {
        shadow_maps_enabled: true,
        // A larger depth bias would open a gap under blocks; the normal bias does the work.
        shadow_depth_bias: 0.01,
        shadow_normal_bias: 1.9,
        ..default()
    });
}

fn follow(
    scene: Res<SceneSettings>,
    graphics: Res<Graphics>,
    shot: Res<Shot>,
    mut map: ResMut<DirectionalLightShadowMap>,
    light: Single<(&mut Transform, &mut CascadeShadowConfig), With<DirectionalLight>>,
) {
    let (mut transform, mut cascades) = light.into_inner();
    let to_light = daylight::to_light(&scene) + shot.light_jitter() * SUN_RADIUS;
    transform.set_if_neq(Transform::IDENTITY.looking_to(-to_light, Vec3::Y));
    if graphics.is_changed() {
        (*map, *cascades) = shadow_settings(graphics.quality);
    }
}

pub fn shadow_settings(quality: Quality) -> (DirectionalLightShadowMap, CascadeShadowConfig) {
    let cascades = CascadeShadowConfigBuilder {
        num_cascades: quality.pick([1, 2, 4]),
        first_cascade_far_bound: quality.pick([20.0, 24.0, 12.0]),
        maximum_distance: quality.pick([36.0, 130.0, 320.0]),
        ..default()
    };
    (DirectionalLightShadowMap { size: quality.pick([1024, 2048, 2048]) }, cascades.build())
}
