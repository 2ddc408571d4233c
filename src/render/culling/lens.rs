//! Where a box is in a view's picture.

use bevy::camera::primitives::Aabb;
use bevy::math::Affine3A;
use bevy::prelude::*;

/// Takes points to pixels from the top left, and to depths that rise toward the viewer.
#[derive(Clone, Copy)]
pub struct Lens {
    pub pixel_from_world: Mat4,
    /// With no signs, for the half sizes of boxes.
    spread: Mat4,
    size: Vec2,
}

/// The pixels whose centres a box may cover, from `min` up to but not with `max`, and its nearest depth.
#[derive(Clone, Copy)]
pub struct Footprint {
    pub min: UVec2,
    pub max: UVec2,
    pub depth: f32,
}

impl Lens {
    pub fn new(clip_from_world: Mat4, size: UVec2) -> Self {
        let half = size.as_vec2() / 2.0;
        let pixel_from_clip =
            Mat4::from_translation(half.extend(0.0)) * Mat4::from_scale(Vec3::new(half.x, -half.y, 1.0));
        Self {
            pixel_from_world: pixel_from_clip * clip_from_world,
            spread: clip_from_world.abs(),
            size: size.as_vec2(),
        }
    }

    /// Grown by `margin` pixels. There is none if that covers no pixel's centre.
    pub fn footprint(&self, centre: Vec3, half_size: Vec3, margin: f32) -> Option<Footprint> {
        let middle = self.pixel_from_world * centre.extend(1.0);
        let reach = self.spread * half_size.extend(0.0);
        let nearest = middle.w - reach.w;
        if nearest < 1e-3 {
            let all = Footprint { min: UVec2::ZERO, max: self.size.as_uvec2(), depth: f32::MAX };
            return (middle.w + reach.w > 0.0).then_some(all);
        }
        // A step along each axis moves the point across the picture by at most this, from where the middle is seen.
        let at = middle / middle.w;
        let step = |axis: Vec4, length: f32| (axis - at * axis.w).abs() * length;
        let Mat4 { x_axis, y_axis, z_axis, .. } = self.pixel_from_world;
        let spread =
            (step(x_axis, half_size.x) + step(y_axis, half_size.y) + step(z_axis, half_size.z)) / nearest;
        // Past the clamp nothing is negative, so the cast rounds down.
        let pixel = |edge: Vec4| (edge.xy() + 0.5).clamp(Vec2::ZERO, self.size).as_uvec2();
        let (min, max) = (pixel(at - spread - margin), pixel(at + spread + margin));
        (min.x < max.x && min.y < max.y).then_some(Footprint { min, max, depth: at.z + spread.z })
    }

    pub fn footprint_of(&self, bounds: &Aabb, place: &Affine3A, margin: f32) -> Option<Footprint> {
        let half_size = place.matrix3.abs() * bounds.half_extents;
        self.footprint(place.transform_point3a(bounds.center).into(), half_size.into(), margin)
    }
}
