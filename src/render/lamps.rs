//! Gives each drawn lamp a Bevy light, for clustering and shadows.

use std::f32::consts::PI;

use bevy::light::PointLightShadowMap;
use bevy::prelude::*;

use super::Layer;
use crate::build::Lamp;
use crate::frame::Step;
use crate::scene::{Eye, Graphics, Quality};

pub fn plugin(app: &mut App) {
    app.insert_resource(PointLightShadowMap { size: 512 }).add_systems(Update, light.in_set(Step::Refine));
}

/// A lamp that shines along its entity's forward direction.
#[derive(Component, Deref)]
#[require(Transform, Visibility)]
pub struct ShownLamp(pub Lamp);

/// Whether the entity's light has a shadow map.
#[derive(Component, PartialEq)]
struct Shadowed(bool);

/// Only the nearest lamps cast shadows: a point light draws the scene six more times.
fn light(
    mut commands: Commands,
    eye: Res<Eye>,
    graphics: Res<Graphics>,
    lamps: Query<(Entity, &ShownLamp, &Transform, Option<&Shadowed>)>,
) {
    let mut lamps: Vec<_> = lamps.iter().collect();
    let remoteness =
        |lamp: &Lamp, place: &Transform| place.translation.distance(eye.position) - lamp.range / 2.0;
    lamps.sort_by(|a, b| remoteness(a.1, a.2).total_cmp(&remoteness(b.1, b.2)));
    for (rank, (entity, lamp, _, current)) in lamps.into_iter().enumerate() {
        let mut entity = commands.entity(entity);
        if graphics.quality == Quality::Low {
            if current.is_some() {
                entity.try_remove::<(Shadowed, PointLight, SpotLight)>();
            }
            continue;
        }
        let shadow_maps_enabled = rank < graphics.quality.pick([0, 2, 6]);
        if current == Some(&Shadowed(shadow_maps_enabled)) {
            continue;
        }
        let color = LinearRgba::from_vec3(lamp.color.linear()).into();
        // Bevy divides lumens by the whole sphere.
        let (intensity, range) = (lamp.strength * 4.0 * PI, lamp.range);
        entity.try_insert((Shadowed(shadow_maps_enabled), Layer::mirrored()));
        match lamp.cones {
            Some(cones) => entity.try_insert(SpotLight {
                color,
                intensity,
                range,
                shadow_maps_enabled,
                inner_angle: cones.inner.to_radians(),
                outer_angle: cones.outer.to_radians(),
                shadow_normal_bias: 4.0,
                ..default()
            }),
            None => entity.try_insert(PointLight {
                color,
                intensity,
                range,
                shadow_maps_enabled,
                shadow_depth_bias: 0.02,
                shadow_normal_bias: 1.6,
                ..default()
            }),
        };
    }
}
