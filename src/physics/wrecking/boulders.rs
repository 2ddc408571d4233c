//! The boulders that a player hurls. They are no part of the build, and are gone when gravity stops.

use bevy::prelude::*;
use bevy_rapier3d::prelude::{ActiveHooks, Damping, Velocity};

use crate::build::{Block, Material, Paint, Rgb, Shape};
use crate::physics::Body;
use crate::physics::rigging::GRAVITY;

/// The diameter in metres, and the speed in metres per second.
const SIZE: f32 = 0.8;
const SPEED: f32 = 26.0;
/// With more than this many boulders, the oldest goes.
const MOST: u32 = 30;

/// A boulder, with the number of those that were hurled before it.
#[derive(Component)]
pub struct Boulder(u32);

pub fn boulder(position: Vec3) -> Option<Body> {
    let stone = Block::new(Shape::Sphere, Paint::new(Material::Stone, Rgb::hex(0x787478)), position);
    Body::of(vec![Block { scale: Vec3::splat(SIZE), ..stone }], Vec::new())
}

/// Hurls a boulder in an arc from just under a ray's origin to the point at this distance along it.
pub fn hurl(
    In((ray, distance)): In<(Ray3d, f32)>,
    mut commands: Commands,
    boulders: Query<(Entity, &Boulder)>,
) {
    let number = boulders.iter().map(|(_, own)| own.0 + 1).max().unwrap_or(0);
    for (entity, _) in boulders.iter().filter(|(_, own)| own.0 + MOST <= number) {
        commands.entity(entity).despawn();
    }
    let from = ray.get_point((distance - SIZE).clamp(0.0, 1.4)) - Vec3::Y * 0.5;
    let way = ray.get_point(distance) - from;
    let seconds = (way.length() / SPEED).max(1e-3);
    let velocity = Velocity::linear(way / seconds + Vec3::Y * GRAVITY * seconds / 2.0);
    let Some(body) = boulder(from) else { return };
    let entity = body.spawn(&mut commands, ActiveHooks::empty(), Material::physical);
    commands.entity(entity).insert((
        Boulder(number),
        velocity,
        Damping { linear_damping: 0.0, angular_damping: 2.5 },
    ));
}
