//! The plaster core and the stone facing that a house's walls and gables share.

use bevy::math::{Quat, Rect, Vec3};

use super::super::builder::{Builder, RolePaint};
use super::super::masonry::{course, without};
use crate::build::Material;
use crate::build::structure::{House, Role, Walling};

/// The distance in metres from the outer face, where the stones and timbers are, back to the plaster.
pub const RECESS: f32 = 0.07;

/// Returns the paint of the plaster core, which shows inside the house, and outside too unless that is stone.
pub fn core(builder: &Builder, house: &House) -> RolePaint {
    if house.walling == Walling::Stone {
        RolePaint::of(Role::Walls, Material::Plaster, 0xdccfb6)
    } else {
        builder.walls
    }
}

/// Lays one course of facing stones on a wall that faces +Z.
pub fn face_with_stones(builder: &mut Builder, paint: RolePaint, key: i32, row: Rect, holes: &[Rect]) {
    // Measure from the world's origin, so that the joints stay in place when either end of the wall moves.
    let (middle, along) = (builder.to_world(Vec3::ZERO), builder.to_world(Vec3::X));
    for (index, from, to) in
        course(builder, key, [row.min.x, row.max.x], -middle.dot(along - middle), 0.32 + 1.25 * row.height())
    {
        let whole = Rect::new(from, row.min.y, to, row.max.y);
        for part in
            without(whole, holes.iter().copied()).into_iter().filter(|part| part.size().min_element() > 0.08)
        {
            builder.stone(
                paint,
                [key, index],
                part.center().extend(-0.05),
                (part.size() - 0.022).extend(0.11),
                Quat::from_rotation_z(0.018 * builder.variation([key, index, 10])),
            );
        }
    }
}
