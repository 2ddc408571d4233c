//! Lists the lamps in view for the shaders, and gives each a Bevy light for clustering and shadows.

use std::f32::consts::PI;

use bevy::camera::primitives::{Frustum, Sphere};
use bevy::camera::visibility::VisibilitySystems;
use bevy::light::PointLightShadowMap;
use bevy::prelude::*;
use bevy::render::render_resource::ShaderType;

use super::viewer::Viewer;
use super::{Layer, Lighting, SceneCamera};
use crate::build::{Lamp, MAX_LAMPS};
use crate::game::frame::Step;
use crate::render::light::Light;
use crate::scene::{Eye, Quality};

pub fn plugin(app: &mut App) {
    app.insert_resource(PointLightShadowMap { size: 512 })
        .init_resource::<ListedLamps>()
        .add_systems(Update, light.in_set(Step::Refine))
        .add_systems(PostUpdate, list.after(VisibilitySystems::UpdateFrusta));
}

/// A lamp that shines along its entity's forward direction.
#[derive(Component, Deref)]
#[require(Transform, Visibility)]
pub struct ShownLamp(pub Lamp);

/// `frame.wgsl` has the same struct.
#[derive(ShaderType, Clone, Copy, Default)]
pub struct GpuLamp {
    pub position: Vec3,
    pub inverse_range_squared: f32,
    pub color: Vec3,
    pub cone_scale: f32,
    pub direction: Vec3,
    pub cone_offset: f32,
    pub across: Vec3,
    pub zoom: f32,
    pub map: u32,
}

/// The lamps in view, nearest first. The shaders' list has one more entry, left empty for lamps that are not in view.
#[derive(Resource, Default)]
pub struct ListedLamps(pub Vec<GpuLamp>);

/// Whether the entity's light has a shadow map.
#[derive(Component, PartialEq)]
struct Shadowed(bool);

fn remoteness(lamp: &Lamp, position: Vec3, eye: &Eye) -> f32 {
    position.distance(eye.position) - lamp.range / 2.0
}

pub fn list(
    mut listed: ResMut<ListedLamps>,
    lighting: Res<Lighting>,
    eye: Res<Eye>,
    frustum: Single<&Frustum, With<SceneCamera>>,
    mut shown: Query<(&ShownLamp, &GlobalTransform, Option<&mut PointLight>, Option<&mut SpotLight>)>,
) {
    let mut shown: Vec<_> = shown.iter_mut().collect();
    shown.sort_by(|a, b| {
        remoteness(a.0, a.1.translation(), &eye).total_cmp(&remoteness(b.0, b.1.translation(), &eye))
    });
    listed.0.clear();
    for (lamp, place, point, spot) in shown {
        let reach = Sphere { center: place.translation_vec3a(), radius: lamp.range };
        let mut index = MAX_LAMPS;
        if listed.0.len() < MAX_LAMPS && frustum.intersects_sphere(&reach, false) {
            index = listed.0.len();
            let light = Light { lamp: lamp.0, position: place.translation(), direction: *place.forward() };
            listed.0.push(describe(light, &lighting));
        }
        // The index is passed as the radius, the only unused field of Bevy's lights that reaches the shader.
        point.map(|light| light.map_unchanged(|light| &mut light.radius).set_if_neq(index as f32));
        spot.map(|light| light.map_unchanged(|light| &mut light.radius).set_if_neq(index as f32));
    }
}

/// Returns the lamp's data for the shaders. A carried or falling lamp has no map, so nothing stops its light.
fn describe(light: Light, lighting: &Lighting) -> GpuLamp {
    let is_own = |mapped: &Light| {
        mapped.position.distance(light.position) < 0.01
            && mapped.direction.distance(light.direction) < 0.01
            && mapped.lamp.range == light.lamp.range
    };
    let (map, mapped) = lighting.found.maps.iter().find(|(_, mapped)| is_own(mapped)).unwrap_or((&0, &light));
    let (cone_scale, cone_offset) = light.lamp.cones.map_or((0.0, 1.0), |cones| cones.ramp());
    GpuLamp {
        position: light.position,
        inverse_range_squared: light.lamp.range.powi(-2),
        color: light.lamp.color.linear() * light.lamp.strength,
        cone_scale,
        direction: light.direction,
        cone_offset,
        across: mapped.across(),
        zoom: mapped.zoom(),
        map: *map as u32,
    }
}

/// Gives each lamp a Bevy light. Only the nearest get shadow maps, since a point light draws the scene six more times.
fn light(
    mut commands: Commands,
    viewer: Viewer,
    lamps: Query<(Entity, &ShownLamp, &Transform, Option<&Shadowed>)>,
) {
    let (mut lamps, eye) = (Vec::from_iter(&lamps), &viewer.eye);
    lamps.sort_by(|a, b| {
        remoteness(a.1, a.2.translation, eye).total_cmp(&remoteness(b.1, b.2.translation, eye))
    });
    for (rank, (entity, lamp, place, current)) in lamps.into_iter().enumerate() {
        let mut entity = commands.entity(entity);
        if viewer.quality() == Quality::Low {
            if current.is_some() {
                entity.try_remove::<(Shadowed, PointLight, SpotLight)>();
            }
            continue;
        }
        let shadow_maps_enabled = rank < viewer.quality().pick([0, 2, 6])
            && place.translation.distance(eye.position) < viewer.relief_reach();
        if current == Some(&Shadowed(shadow_maps_enabled)) {
            continue;
        }
        let color = LinearRgba::from_vec3(lamp.color.linear()).into();
        // Bevy spreads a light's lumens over the whole sphere, so the strength is multiplied by 4π.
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
