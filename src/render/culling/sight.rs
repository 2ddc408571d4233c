//! Leaves out what the scene camera cannot see: meshes behind walls and hills, and faces that are hidden or turned away.

use std::any::TypeId;

use bevy::camera::primitives::Aabb;
use bevy::camera::visibility::{NoFrustumCulling, VisibleEntities};
use bevy::ecs::entity::EntityHashSet;
use bevy::prelude::*;
use bevy::render::view::RetainedViewEntity;

use super::MeshFaces;
use super::depths::Depths;
use super::lens::PixelProjection;
use super::trimmed::Trimmed;
use crate::build::Bounds;
use crate::render::{SceneCamera, Shot};

/// The far ends of the distance bands, in metres. Each band's occluders are drawn before the next band is tested.
const BANDS: [f32; 3] = [24.0, 70.0, f32::MAX];
/// The margin around a footprint, in pixels: without MSAA, for rounding, and with it, for its off-centre samples.
const MARGINS: [f32; 2] = [0.02, 0.6];

type Viewer<'a> = (Entity, &'a Camera, &'a GlobalTransform, &'a Msaa, &'a mut VisibleEntities);

pub(super) fn cull(
    camera: Single<Viewer, With<SceneCamera>>,
    shown: Query<(&Aabb, &GlobalTransform, &Mesh3d), Without<NoFrustumCulling>>,
    shot: Res<Shot>,
    faces: Res<MeshFaces>,
    mut trimmed: ResMut<Trimmed>,
    mut depths: Local<Depths>,
) {
    let (camera, view, eye, msaa, mut visible) = camera.into_inner();
    let lens = PixelProjection::new(view.clip_from_view() * eye.to_matrix().inverse(), shot.size);
    let (margin, visible) =
        (MARGINS[usize::from(*msaa != Msaa::Off)], visible.get_mut(TypeId::of::<Mesh3d>()));
    let describe = |&entity: &Entity| {
        let (bounds, place, mesh) = shown.get(entity).ok()?;
        let around = Bounds::around(place.transform_point(bounds.center.into()), bounds.half_extents.into());
        let distance = around.distance_to(eye.translation());
        Some((entity, distance, lens.footprint_of(bounds, &place.affine(), margin), faces.get(mesh)))
    };
    let meshes: Vec<_> = visible.iter().filter_map(describe).collect();

    depths.clear(shot.size);
    for (near, far) in [0.0].into_iter().chain(BANDS).zip(BANDS) {
        let mut is_stale = false;
        for &(_, _, footprint, faces) in
            meshes.iter().filter(|(_, distance, ..)| (near..far).contains(distance))
        {
            if let Some(faces) = faces.filter(|_| footprint.is_some_and(|footprint| !depths.hides(footprint)))
            {
                faces.occluders.iter().for_each(|triangle| depths.draw(&lens, triangle));
                is_stale |= !faces.occluders.is_empty();
            }
        }
        if is_stale {
            depths.reduce();
        }
    }

    let (view, viewer) = (RetainedViewEntity::new(camera.into(), None, 0), eye.translation().extend(1.0));
    let mut hidden = EntityHashSet::new();
    for (entity, _, footprint, faces) in meshes {
        let shows = footprint.is_some_and(|footprint| !depths.hides(footprint))
            && faces.is_none_or(|faces| {
                let seen = faces.faces.iter().filter(|face| {
                    !face.is_turned_from(viewer)
                        && lens
                            .footprint(face.centre, face.half_size, margin)
                            .is_some_and(|at| !depths.hides(at))
                });
                trimmed.add(view, entity, seen)
            });
        if !shows {
            hidden.insert(entity);
        }
    }
    visible.retain(|entity| !hidden.contains(entity));
}
