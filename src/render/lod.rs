//! Coarser meshes and plainer surfaces for what is far away.

use bevy::prelude::*;

use super::Surface;
use super::viewer::Viewer;
use crate::build::Bounds;
use crate::game::frame::Step;
use crate::scene::{Eye, Graphics, Quality};

pub fn plugin(app: &mut App) {
    app.add_systems(Update, (choose, choose_surface, hide_far_furniture).in_set(Step::Refine));
}

#[derive(Component, Clone)]
#[require(Mesh3d, Visibility)]
pub struct Lod {
    pub bounds: Bounds,
    /// The meshes, finest first, each with the distance up to which it is used on high quality. The last one is used at
    /// any distance. Where there is no mesh, the entity is hidden.
    pub meshes: Vec<(f32, Option<Handle<Mesh>>)>,
}

#[derive(Component)]
pub struct SurfaceLod {
    pub bounds: Bounds,
    /// The distance at which the second surface takes over, on high quality.
    pub reach: f32,
    pub surfaces: [Handle<Surface>; 2],
    /// Whether the second differs only in its relief and light, and so takes over as soon as those are too fine to see.
    pub is_matte: bool,
}

impl SurfaceLod {
    pub fn matte(bounds: Bounds, reach: f32, surfaces: [Handle<Surface>; 2]) -> Self {
        Self { bounds, reach, surfaces, is_matte: true }
    }
}

/// Furniture within these bounds. It shows only through doors and windows, so it is not drawn from afar.
#[derive(Component)]
pub struct Indoors(pub Bounds);

/// Returns the distance in metres up to which furniture is drawn.
pub fn furniture_reach(quality: Quality) -> f32 {
    quality.pick([6.0, 14.0, 28.0])
}

fn hide_far_furniture(eye: Res<Eye>, graphics: Res<Graphics>, mut rooms: Query<(&Indoors, &mut Visibility)>) {
    let reach = furniture_reach(graphics.quality);
    for (Indoors(bounds), mut visibility) in &mut rooms {
        let is_near = bounds.distance_to(eye.position) < reach;
        visibility.set_if_neq(if is_near { Visibility::Inherited } else { Visibility::Hidden });
    }
}

/// Returns the factor that distances are divided by, to allow for the zoom and the quality.
fn closeness(eye: &Eye, quality: Quality) -> f32 {
    let zoom = 30_f32.to_radians().tan() / (eye.shown_fov().to_radians() / 2.0).tan();
    zoom * quality.pick([0.25, 0.55, 1.0])
}

fn choose_surface(
    viewer: Viewer,
    mut things: Query<(Ref<SurfaceLod>, &mut MeshMaterial3d<Surface>)>,
    mut chosen_for: Local<(Vec3, f32, f32)>,
) {
    // Low quality uses medium's distances, since the change of surface would show from any nearer.
    let closeness = closeness(&viewer.eye, viewer.quality().max(Quality::Medium));
    let view @ (eye, _, relief_reach) = (viewer.eye.position, closeness, viewer.relief_reach());
    let moved = std::mem::replace(&mut *chosen_for, view) != view;
    for (lod, mut shown) in things.iter_mut().filter(|(lod, _)| moved || lod.is_changed()) {
        let distance = lod.bounds.distance_to(eye);
        let is_far = distance / closeness > lod.reach || (lod.is_matte && distance > relief_reach);
        let wanted = &lod.surfaces[usize::from(is_far)];
        if shown.0 != *wanted {
            shown.0 = wanted.clone();
        }
    }
}

fn choose(
    eye: Res<Eye>,
    graphics: Res<Graphics>,
    mut things: Query<(Ref<Lod>, &mut Mesh3d, &mut Visibility)>,
) {
    let moved = eye.is_changed() || graphics.is_changed();
    let closeness = closeness(&eye, graphics.quality);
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
