//! Ray casts against the true shapes of blocks and land.
//!
//! No collider is kept for a resting block. The build's chunks narrow the search, and Rapier tests
//! the few blocks that are left, so a large build costs no more than a small one.

use bevy::math::{Dir3, Ray3d, Vec2, Vec3};
use bevy_rapier3d::parry::query::Ray;

use super::{models, shapes};
use crate::build::{Block, Bounds, Build, Id, Shape};

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Hit {
    pub distance: f32,
    /// The point that was hit. For a mover, this and the normal refer to the block's place as built.
    pub point: Vec3,
    pub normal: Vec3,
    /// The block that was hit, or `None` for the land.
    pub block: Option<Id>,
}

/// Returns the nearest hit within `reach`. Lifted blocks, and a block around the ray's start, are ignored.
pub fn cast(build: &Build, ray: Ray3d, reach: f32) -> Option<Hit> {
    cast_among(build, ray, reach, |_| true)
}

/// Works like [`cast`], but the ray passes through any block for which `counts` is false.
pub fn cast_among(build: &Build, ray: Ray3d, reach: f32, counts: impl Fn(Id) -> bool) -> Option<Hit> {
    let hit = |(distance, normal), block| Hit { distance, point: ray.get_point(distance), normal, block };
    let mut nearest = build.land().cast(ray, reach).map(|found| hit(found, None));

    let chunks = build.chunks_touching(Bounds::spanning(ray.origin, ray.get_point(reach)));
    let mut crossed: Vec<_> =
        chunks.into_iter().filter_map(|(_, chunk)| Some((chunk.bounds.entry(ray)?, chunk))).collect();
    crossed.sort_by(|a, b| a.0.total_cmp(&b.0));
    for (entry, chunk) in crossed {
        let limit = |nearest: Option<Hit>| nearest.map_or(reach, |hit| hit.distance);
        if entry > limit(nearest) {
            break;
        }
        for (id, block) in chunk.still() {
            if let Some(found) = cast_at_block(ray, block, limit(nearest)).filter(|_| counts(id)) {
                nearest = Some(hit(found, Some(id)));
            }
        }
    }
    for mover in build.movers() {
        let back = mover.motion(build.moment).inverse();
        let ray = Ray3d::new(back * ray.origin, back.rotation * ray.direction);
        for (&id, block) in mover.ids.iter().zip(&mover.blocks) {
            if let Some((distance, normal)) =
                cast_at_block(ray, block, nearest.map_or(reach, |hit| hit.distance)).filter(|_| counts(id))
            {
                nearest = Some(Hit { distance, point: ray.get_point(distance), normal, block: Some(id) });
            }
        }
    }
    nearest
}

fn passes_near(ray: Ray3d, block: &Block) -> bool {
    (block.position - ray.origin).cross(*ray.direction).length_squared() <= block.scale.length_squared() / 4.0
}

/// Returns the distance and normal at which a ray hits a block. Casting in the block's own unscaled space keeps a
/// stretched sphere or cone exact.
pub fn cast_at_block(ray: Ray3d, block: &Block, reach: f32) -> Option<(f32, Vec3)> {
    if !passes_near(ray, block) {
        return None;
    }
    let to_local = |vector: Vec3| block.rotation.inverse() * vector / block.scale;
    let local = Ray::new(to_local(ray.origin - block.position), to_local(*ray.direction));
    let (distance, normal) = if let Some(model) = block.as_model() {
        let found = models::surface(model, Vec3::ONE)?.cast_local_ray_and_get_normal(&local, reach, false)?;
        (found.time_of_impact, found.normal * -found.normal.dot(local.dir).signum())
    } else {
        let distance = shapes::unit(block.shape()).cast_local_ray(&local, reach, true)?;
        // Compute the normal directly, since Rapier's is only approximate on a cone or a polyhedron.
        (distance, block.shape().normal_at(local.point_at(distance)))
    };
    (distance > 0.0).then(|| (distance, (block.rotation * (normal / block.scale)).normalize_or(Vec3::Y)))
}

/// Returns the lowest and the highest point of a block over a point, once the block is grown sideways by `margin`. A
/// model counts as its box.
pub fn heights_over(block: &Block, at: Vec2, margin: f32) -> Option<[f32; 2]> {
    let back = block.rotation.inverse();
    let (up, origin) = (back * Vec3::Y, Vec3::new(at.x, block.position.y, at.y));
    let half = block.scale.abs() / 2.0 + margin * (1.0 - up * up).max(Vec3::ZERO).map(f32::sqrt);
    let (local, pace) =
        (back * (origin - block.position), up.recip().clamp(Vec3::splat(-1e9), Vec3::splat(1e9)));
    let (a, b) = ((-half - local) * pace, (half - local) * pace);
    let (low, high) = (a.min(b).max_element(), a.max(b).min_element());
    if low >= high {
        return None;
    } else if block.shape() == Shape::Cube {
        return Some([origin.y + low, origin.y + high]);
    }
    let grown = Block { scale: 2.0 * half * block.scale.signum(), ..block.clone() };
    let from = |height: f32, way: Dir3| {
        let ray = Ray3d::new(origin + Vec3::Y * height, way);
        cast_at_block(ray, &grown, high - low + 1.0).map(|(distance, _)| ray.get_point(distance).y)
    };
    Some([from(low - 0.1, Dir3::Y)?, from(high + 0.1, Dir3::NEG_Y)?])
}
