//! The triangles of imported models as Rapier shapes.

use std::sync::{Arc, Mutex, PoisonError, Weak};

use bevy::math::Vec3;
use bevy_rapier3d::parry::shape::SharedShape;

use crate::build::{Model, Part};

const MOST_KEPT: usize = 256;

/// Returns a model's exact triangle mesh. It is cached, since making one is slow and aiming needs it in every frame.
pub fn surface(model: &Arc<Model>, scale: Vec3) -> Option<SharedShape> {
    static KEPT: Mutex<Vec<(Weak<Model>, Vec3, SharedShape)>> = Mutex::new(Vec::new());
    let mut kept = KEPT.lock().unwrap_or_else(PoisonError::into_inner);
    kept.retain(|(model, ..)| model.strong_count() > 0);
    if let Some((.., shape)) =
        kept.iter().find(|known| known.0.as_ptr() == Arc::as_ptr(model) && known.1 == scale)
    {
        return Some(shape.clone());
    }
    let mut whole = Part::default();
    model.parts.iter().for_each(|part| whole.append(part.clone()));
    let points = whole.vertices.iter().map(|vertex| vertex.position * scale).collect();
    let shape = SharedShape::trimesh(points, whole.triangles).ok()?;
    if kept.len() == MOST_KEPT {
        kept.remove(0);
    }
    kept.push((Arc::downgrade(model), scale, shape.clone()));
    Some(shape)
}

/// Returns the convex hull that a moving model collides as, or `None` if the model is flat.
pub fn hull(model: &Model, scale: Vec3) -> Option<SharedShape> {
    let hull = SharedShape::convex_hull(&Vec::from_iter(model.extremes.iter().map(|&point| point * scale)))?;
    (hull.mass_properties(1.0).mass() > 1e-3 * scale.element_product().abs()).then_some(hull)
}
