//! Where a ray meets the land.

use bevy::math::{Ray3d, Vec2, Vec3, Vec3Swizzles};

use super::layout::HALF;
use super::surface::Land;

impl Land {
    /// Returns the distance and the upward normal at which a ray first crosses an island's surface, from either side.
    pub fn cast(&self, ray: Ray3d, reach: f32) -> Option<(f32, Vec3)> {
        let (origin, way) = (ray.origin.xz(), ray.direction.xz());
        let half = Vec2::splat(HALF as f32);
        let [to_low, to_high] = [-half, half].map(|side| (side - origin) / way);
        let (mut near, far) =
            (to_low.min(to_high).max_element().max(0.0), to_low.max(to_high).min_element().min(reach));
        if !self.is_island() || near >= far {
            return None;
        }
        let clearance = |distance: f32| ray.get_point(distance).y - self.height(ray.get_point(distance).xz());
        // The triangles' edges lie where x, z or x + z is whole. Between two edges the clearance is linear.
        let pace = way.extend(way.element_sum());
        let mut before = clearance(near);
        while near < far {
            let at = ray.get_point(near).xz();
            let ahead = at.extend(at.element_sum()) * pace.signum();
            let to_edge = (((ahead + 1e-3).floor() + 1.0 - ahead) / pace.abs()).min_element();
            let next = (near + to_edge).max(near.next_up()).min(far);
            let after = clearance(next);
            if (before > 0.0) != (after > 0.0) {
                let distance = near + (next - near) * before / (before - after);
                return Some((distance, self.facet_normal(ray.get_point(distance).xz())));
            }
            (near, before) = (next, after);
        }
        None
    }

    fn facet_normal(&self, at: Vec2) -> Vec3 {
        let part = at - at.floor();
        let (corner, side) =
            if part.element_sum() <= 1.0 { (at.floor(), 1.0) } else { (at.floor() + 1.0, -1.0) };
        let slope = |axis: Vec2| {
            (self.node_height((corner + axis * side).as_ivec2()) - self.node_height(corner.as_ivec2())) * side
        };
        Vec3::new(-slope(Vec2::X), 1.0, -slope(Vec2::Y)).normalize()
    }
}
