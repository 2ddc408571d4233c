//! Where the aim meets something to draw on.

use bevy::prelude::*;

use super::DrawKind;
use crate::build::Id;
use crate::build::structure::{Building, HouseRoof, StructureKind, TowerRoof};
use crate::physics;
use crate::tools::commands::handles::on_level;
use crate::tools::shared::ghost::Placer;

pub const REACH: f32 = 120.0;

pub struct Spot {
    pub point: Vec3,
    /// The building whose wall or roof was aimed at. The point is then on the level of a floor.
    pub against: Option<Id>,
    pub is_on_land: bool,
}

/// Finds the spot that is aimed at. The aim passes through `own`, the structures that are being drawn.
pub fn find(placer: &Placer, kind: DrawKind, own: &[Id]) -> Option<Spot> {
    let (build, ray, land) = (&placer.build, placer.eye.aim(), placer.build.land());
    // Water is drawn on the land as it is without water, or the aim would fall into the bed that it has just dug.
    if kind.is_water()
        && let Some(point) = land.base().cast(ray, REACH).map(|(distance, _)| ray.get_point(distance))
        && point.y > land.sea_level()
    {
        return Some(Spot { point, against: None, is_on_land: true });
    }
    let counts = |id: Id| match build.structure(id).map(|structure| structure.kind()) {
        _ if kind.is_water() => false,
        None => true,
        Some(StructureKind::House | StructureKind::Tower) => !own.contains(&build.owner(id)),
        Some(StructureKind::Wall) => kind == DrawKind::Stairs,
        Some(_) => false,
    };
    let hit = physics::cast_among(build, ray, REACH, counts);
    let lowest = if land.is_island() {
        land.lowest_dry(hit.map_or(ray.get_point(REACH), |hit| hit.point).xz())
    } else {
        0.0
    };
    let Some(hit) = hit.filter(|hit| hit.point.y >= lowest) else {
        let point = on_level(ray, Vec3::Y * lowest).filter(|point| point.distance(ray.origin) < REACH)?;
        return Some(Spot { point, against: None, is_on_land: !placer.scene.is_island() });
    };
    let at = |height: f32, against| Spot {
        point: (hit.point.with_y(height) * 1024.0).round() / 1024.0,
        against,
        is_on_land: hit.block.is_none(),
    };
    let Some(id) = hit.block else { return Some(at(hit.point.y, None)) };
    let Some(building) = build.structure(id).and_then(|structure| structure.building()) else {
        let is_top = hit.normal.y > 0.5 || kind == DrawKind::Stairs;
        let bounds = build.get(id)?.bounds();
        return Some(at(
            if hit.normal.y > 0.5 {
                hit.point.y
            } else if is_top {
                bounds.max.y
            } else {
                bounds.min.y
            },
            None,
        ));
    };
    let (floor, height) = (building.place().position.y, hit.point.y - building.place().position.y);
    let is_flat = match building {
        Building::House(house) => house.roof == HouseRoof::Flat,
        Building::Tower(tower) => tower.roof == TowerRoof::Flat,
    };
    Some(match kind {
        _ if is_flat && height > building.height() - 0.25 => at(floor + building.height() + 0.05, None),
        // A plant on the floor below would grow through the roof.
        DrawKind::Plant if height > building.height() => return None,
        DrawKind::Stairs => at(floor + building.floor_near(height - 0.6), Some(build.owner(id))),
        _ => at(floor + height.min(0.0), Some(build.owner(id))),
    })
}
