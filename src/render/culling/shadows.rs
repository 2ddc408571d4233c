//! Keeps the sun's shadow maps from frame to frame, and draws again only the tiles in which something has changed.

use bevy::camera::primitives::Aabb;
use bevy::camera::visibility::CascadesVisibleEntities;
use bevy::ecs::entity::EntityHashMap;
use bevy::light::cascade::Cascade;
use bevy::light::{CascadeShadowConfig, Cascades};
use bevy::prelude::*;
use bevy::render::view::RetainedViewEntity;

use super::MeshFaces;
use super::lens::PixelProjection;
use super::trimmed::{TILES, Tiles, Trimmed};
use crate::render::{Compiling, SceneCamera};
use crate::scene::Graphics;

/// The fraction of a map's depth range that the view fills when it is fitted. The rest leaves the view room to move.
const DEPTH_USED: f32 = 0.7;
/// The seconds for which a new mesh counts as moving. Its blocks may be dropping, which only their shader knows.
const ARRIVING: f32 = 1.0;

#[derive(Resource, Default)]
pub(super) struct KeptShadows {
    maps: Vec<Map>,
    to_light: Vec3,
    is_shared: bool,
}

struct Map {
    cascade: Cascade,
    /// The meshes that have been drawn into the map, or `None` before it is first drawn.
    casters: Option<EntityHashMap<Caster>>,
}

struct Caster {
    tiles: Tiles,
    /// The time at which the mesh comes to rest, or `None` once it has been drawn at rest.
    arrival: Option<f32>,
}

pub(super) fn forget(mut kept: ResMut<KeptShadows>) {
    kept.maps.clear();
}

/// Keeps each shadow map's projection for as long as the view is inside it. Bevy would fit it again in every frame.
pub(super) fn hold_still(
    mut kept: ResMut<KeptShadows>,
    graphics: Res<Graphics>,
    compiling: Res<Compiling>,
    camera: Single<(Entity, &GlobalTransform, &Projection), With<SceneCamera>>,
    sun: Single<(&GlobalTransform, &CascadeShadowConfig, &mut Cascades)>,
    spots: Query<&SpotLight>,
) {
    let ((camera, eye, projection), (sun, config, mut cascades)) = (*camera, sun.into_inner());
    // Spotlights share the shadow maps' texture, and Bevy replaces that texture when their number changes.
    let is_shared = spots.iter().any(|spot| spot.shadow_maps_enabled);
    let has_moved = std::mem::replace(&mut kept.to_light, *sun.back()) != *sun.back();
    let was_shared = std::mem::replace(&mut kept.is_shared, is_shared);
    if has_moved || is_shared || was_shared || graphics.is_changed() || compiling.get() {
        kept.maps.clear();
    }
    let nears = [config.minimum_distance]
        .into_iter()
        .chain(config.bounds.iter().map(|far| far * (1.0 - config.overlap_proportion)));
    let fitted = cascades.cascades.get_mut(&camera).into_iter().flatten();
    for (index, (cascade, (near, far))) in fitted.zip(nears.zip(&config.bounds)).enumerate() {
        let holds_view = |map: &Map| {
            projection.get_frustum_corners(-near, -far).into_iter().all(|corner| {
                let at = map.cascade.clip_from_world.transform_point3(eye.transform_point(corner.into()));
                at.xy().abs().max_element() <= 1.0 && (0.0..=1.0).contains(&at.z)
            })
        };
        match kept.maps.get_mut(index) {
            Some(map) if holds_view(map) && cascade.texel_size > 0.8 * map.cascade.texel_size => {}
            Some(map) => *map = Map::around(cascade),
            None => kept.maps.push(Map::around(cascade)),
        }
        *cascade = kept.maps[index].cascade.clone();
    }
}

impl Map {
    fn around(fitted: &Cascade) -> Self {
        let deeper = Mat4::from_translation(Vec3::Z * (1.0 - DEPTH_USED) / 2.0)
            * Mat4::from_scale(Vec3::new(1.0, 1.0, DEPTH_USED));
        let (clip_from_cascade, clip_from_world) =
            (deeper * fitted.clip_from_cascade, deeper * fitted.clip_from_world);
        Self { cascade: Cascade { clip_from_cascade, clip_from_world, ..*fitted }, casters: None }
    }
}

pub(super) fn cull(
    mut kept: ResMut<KeptShadows>,
    mut trimmed: ResMut<Trimmed>,
    faces: Res<MeshFaces>,
    time: Res<Time>,
    camera: Single<Entity, With<SceneCamera>>,
    sun: Single<(Entity, &mut CascadesVisibleEntities)>,
    casters: Query<(Option<&Aabb>, Ref<GlobalTransform>, Ref<Mesh3d>)>,
) {
    let ((sun, mut visible), viewer, now) =
        (sun.into_inner(), kept.to_light.extend(0.0), time.elapsed_secs());
    let lists = visible.entities.get_mut(&*camera).into_iter().flatten();
    for (index, (map, list)) in (0..).zip(kept.maps.iter_mut().zip(lists)) {
        // A margin of half a tile takes in every tile that is touched, and not only at its centre.
        let lens = PixelProjection::new(map.cascade.clip_from_world, UVec2::splat(TILES));
        let on_tiles = |face: &super::faces::Face| lens.footprint(face.centre, face.half_size, 0.51);
        let tiles_of =
            |bounds: Option<&Aabb>, place: &GlobalTransform, mesh: &Mesh3d| match (bounds, faces.get(mesh)) {
                (Some(bounds), _) => lens
                    .footprint_of(bounds, &place.affine(), 0.51)
                    .into_iter()
                    .fold(Tiles::NONE, Tiles::with),
                (None, Some(faces)) => faces.faces.iter().filter_map(on_tiles).fold(Tiles::NONE, Tiles::with),
                (None, None) => Tiles::ALL,
            };
        let mut stale = if map.casters.is_some() { Tiles::NONE } else { Tiles::ALL };
        let mut before = map.casters.take().unwrap_or_default();
        let after = map.casters.insert(default());
        for (&entity, (bounds, place, mesh)) in
            list.entities.iter().filter_map(|entity| Some((entity, casters.get(*entity).ok()?)))
        {
            let caster = match before.remove(&entity) {
                Some(known) if known.arrival.is_none() && !place.is_changed() && !mesh.is_changed() => known,
                known => {
                    let tiles = tiles_of(bounds, &place, &mesh);
                    [tiles]
                        .iter()
                        .chain(known.as_ref().map(|known| &known.tiles))
                        .for_each(|tiles| stale.add(tiles));
                    let arrival =
                        known.map_or(Some(now + ARRIVING).filter(|_| mesh.is_added()), |known| known.arrival);
                    Caster { tiles, arrival: arrival.filter(|&arrival| arrival > now) }
                }
            };
            after.insert(entity, caster);
        }
        before.values().for_each(|gone| stale.add(&gone.tiles));

        // A caster may also be redrawn outside the stale tiles, where it only writes the same depths again.
        let view = RetainedViewEntity::new(sun.into(), Some((*camera).into()), index);
        list.entities.retain(|&entity| {
            let faces = casters.get(entity).ok().and_then(|(_, _, mesh)| faces.get(&mesh));
            after.get(&entity).is_some_and(|caster| caster.tiles.meets(&stale))
                && faces.is_none_or(|faces| {
                    let lit = faces.faces.iter().filter(|face| !face.is_turned_from(viewer));
                    trimmed.add(
                        view,
                        entity,
                        lit.filter(|face| on_tiles(face).is_some_and(|at| stale.touches(at))),
                    )
                })
        });
        if stale != Tiles::ALL {
            trimmed.stale_tiles.insert(view, stale);
        }
    }
}
