//! Projects boxes onto a view's picture.

use bevy::camera::primitives::Aabb;
use bevy::math::Affine3A;
use bevy::prelude::*;

/// Projects points to pixels, counted from the top left, and to depths that rise toward the viewer.
#[derive(Clone, Copy)]
pub struct PixelProjection {
    pub pixel_from_world: Mat4,
    /// The absolute values of the projection matrix, for transforming the half sizes of boxes.
    spread: Mat4,
    size: Vec2,
}

/// The pixels whose centres a box may cover, from `min` to `max` (exclusive), and the box's nearest depth.
#[derive(Clone, Copy)]
pub struct Footprint {
    pub min: UVec2,
    pub max: UVec2,
    pub depth: f32,
}

impl PixelProjection {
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

    /// Returns a box's footprint, grown by `margin` pixels, or `None` if it covers no pixel's centre.
    pub fn footprint(&self, centre: Vec3, half_size: Vec3, margin: f32) -> Option<Footprint> {
        let middle = self.pixel_from_world * centre.extend(1.0);
        let reach = self.spread * half_size.extend(0.0);
        let nearest = middle.w - reach.w;
        if nearest < 1e-3 {
            let all = Footprint { min: UVec2::ZERO, max: self.size.as_uvec2(), depth: f32::MAX };
            return (middle.w + reach.w > 0.0).then_some(all);
        }
        // `spread` bounds how far any point of the box is from its centre in the picture.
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
