//! Coarser meshes for what is far away.

use bevy::prelude::*;

use crate::build::Bounds;
use crate::frame::Step;
use crate::stage::{Eye, Graphics};

pub fn plugin(app: &mut App) {
    app.add_systems(Update, choose.in_set(Step::Refine));
}

#[derive(Component, Clone)]
#[require(Mesh3d, Visibility)]
pub struct Lod {
    pub bounds: Bounds,
    /// Finest first, each with the distance up to which it is used on high quality.
    /// The last one is used at any distance. Where there is no mesh, the entity is hidden.
    pub meshes: Vec<(f32, Option<Handle<Mesh>>)>,
}

fn choose(
    eye: Res<Eye>,
    graphics: Res<Graphics>,
    mut things: Query<(Ref<Lod>, &mut Mesh3d, &mut Visibility)>,
) {
    let moved = eye.is_changed() || graphics.is_changed();
    let zoom = 30_f32.to_radians().tan() / (eye.shown_fov().to_radians() / 2.0).tan();
    let closeness = zoom * graphics.quality.pick([0.25, 0.55, 1.0]);
    for (lod, mut shown, mut visibility) in &mut things {
        if moved || lod.is_changed() {
            let distance = lod.bounds.distance_to(eye.position) / closeness;
            let level = lod.meshes.iter().find(|(reach, _)| distance <= *reach).or(lod.meshes.last());
            let mesh = level.and_then(|(_, mesh)| mesh.as_ref());
            visibility.set_if_neq(if mesh.is_some() { Visibility::Inherited } else { Visibility::Hidden });
            if let Some(mesh) = mesh.filter(|&mesh| *mesh != shown.0) {
                shown.0 = mesh.clone();
            }
        }
    }
}
