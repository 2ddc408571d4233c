//! The solids as Rapier shapes.

use std::sync::LazyLock;

use bevy::math::Vec3;
use bevy::transform::components::Transform;
use bevy_rapier3d::parry::query;
use bevy_rapier3d::parry::transformation::convex_hull;
use bevy_rapier3d::prelude::Collider;
use bevy_rapier3d::rapier::prelude::{Pose, SharedShape};
use strum::VariantArray;

use super::models;
use crate::build::{Block, Detail, Shape, Solid};

type Hull = (Vec<Vec3>, Vec<[u32; 3]>);

/// The corners and the triangles of each solid's convex hull.
static HULLS: LazyLock<Vec<Hull>> = LazyLock::new(|| {
    let corners = |shape| {
        Vec::from_iter(Solid::of(shape, Detail::Medium).vertices.iter().map(|vertex| vertex.position))
    };
    Shape::VARIANTS.iter().map(|&shape| convex_hull(&corners(shape))).collect()
});

/// Returns the exact shape of a solid in its 1 m box.
pub fn unit(shape: Shape) -> &'static SharedShape {
    static ALL: LazyLock<Vec<SharedShape>> =
        LazyLock::new(|| Shape::VARIANTS.iter().map(|&shape| scaled(shape, Vec3::ONE)).collect());
    &ALL[shape as usize]
}

/// Returns the shape at a scale. It is exact, except that an unevenly scaled round solid becomes a convex hull.
fn scaled(shape: Shape, scale: Vec3) -> SharedShape {
    let half = scale.abs() / 2.0;
    let cuboid = || SharedShape::cuboid(half.x, half.y, half.z);
    match shape {
        Shape::Cube => cuboid(),
        Shape::Sphere if half.min_element() == half.max_element() => SharedShape::ball(half.x),
        Shape::Cone if half.x == half.z && scale.y > 0.0 => SharedShape::cone(half.y, half.x),
        Shape::Cylinder if half.x == half.z => SharedShape::cylinder(half.y, half.x),
        _ => {
            // Stretching a known hull is far quicker than finding a new one, which also fails for a very flat solid.
            let (corners, triangles) = &HULLS[shape as usize];
            let is_mirrored = scale.element_product() < 0.0;
            let triangles = Vec::from_iter(
                triangles.iter().map(|&[a, b, c]| if is_mirrored { [a, c, b] } else { [a, b, c] }),
            );
            SharedShape::convex_mesh(corners.iter().map(|corner| corner * scale).collect(), &triangles)
                .unwrap_or_else(cuboid)
        }
    }
}

/// Returns a block's convex shape, scaled but in the block's local space.
pub fn convex(block: &Block) -> SharedShape {
    if let Some(hull) = block.as_model().and_then(|model| models::hull(model, block.scale)) {
        return hull;
    }
    if block.scale == Vec3::ONE { unit(block.shape()).clone() } else { scaled(block.shape(), block.scale) }
}

pub fn pose(block: &Block) -> Pose {
    Pose::from_parts(block.position, block.rotation)
}

/// The shape of a block that stays where it is. A model then keeps its hollows.
pub fn resting(block: &Block) -> SharedShape {
    block.as_model().and_then(|model| models::surface(model, block.scale)).unwrap_or_else(|| convex(block))
}

/// Returns the colliders of resting blocks. The solids share one compound, which is far quicker than a collider each.
pub fn fixed<'a>(blocks: impl Iterator<Item = &'a Block>) -> Vec<(Collider, Transform)> {
    let (solids, models): (Vec<_>, Vec<_>) =
        blocks.filter(|block| block.is_obstacle()).partition(|block| block.is_solid());
    let parts: Vec<_> = solids.into_iter().map(|block| (pose(block), convex(block))).collect();
    let compound = (!parts.is_empty()).then(|| (SharedShape::compound(parts).into(), Transform::IDENTITY));
    let model = |block: &Block| (resting(block).into(), block.transform().with_scale(Vec3::ONE));
    models.into_iter().map(model).chain(compound).collect()
}

/// Whether two blocks overlap or are within two centimetres.
pub fn touch(a: &Block, b: &Block) -> bool {
    const GAP: f32 = 0.02;
    let on_grid = || a.cell().is_some() && b.cell().is_some();
    let distance = || query::distance(&pose(a), &*convex(a), &pose(b), &*convex(b));
    a.outer_bounds().grown(GAP).touches(b.outer_bounds())
        && (on_grid() || distance().is_ok_and(|gap| gap <= GAP))
}
