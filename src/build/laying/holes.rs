//! Where the holes in a wall are: placed by the player, chosen by a tower, or asked for by a path.

use std::f32::consts::TAU;

use bevy::math::{Rect, Vec2, Vec3};

use super::Site;
use crate::build::structure::{Building, Feature, FeatureKind, Form, Joinery, Structure, Tower};

/// A path that ends within this many metres of a wall gets a door there.
const DOOR_REACH: f32 = 1.3;
/// A door gets steps down to ground that is at most this many metres below it.
pub const HIGHEST_STEPS: f32 = 2.6;
/// Features that are closer than this many metres collide, and windows are merged.
pub const TOUCHING: f32 = 0.2;
/// An automatic feature stays away while it is within this many metres of where one like it was removed.
const REMOVED_WITHIN: f32 = 0.9;

/// A feature's place on a wall. Its rectangle is in metres along the wall and up it.
#[derive(Clone, Copy, Debug)]
pub struct Hole {
    pub feature: Feature,
    pub rect: Rect,
}

impl Hole {
    pub fn at(feature: Feature, along: f32, size: Vec2) -> Self {
        Self { feature, rect: Rect::from_center_size(Vec2::new(along, feature.height + size.y / 2.0), size) }
    }

    /// Returns the hole of a feature on a tower or a wall, if that kind can be on one.
    pub fn of(feature: Feature, along: f32) -> Option<Self> {
        Some(Self::at(feature, along, feature.kind.size(feature.family.unwrap_or(Joinery::Cottage))?))
    }

    /// Returns the hole moved and shrunk to lie within `room`, unless that leaves it too small to use.
    pub fn moved_into(self, room: Rect) -> Option<Self> {
        let size = self.rect.size().min(room.size());
        let min = self.rect.min.min(room.max - size).max(room.min);
        let least = Vec2::new(if self.feature.kind.is_doorway() { 0.7 } else { 0.4 }, 0.4);
        let needed = if self.feature.kind.is_opening() { least } else { self.rect.size() * 0.7 };
        size.cmpge(needed).all().then_some(Self { rect: Rect { min, max: min + size }, ..self })
    }
}

/// Moves holes into `wall`, joins windows that touch, and leaves out whatever else would overlap an earlier one.
pub fn arrange(holes: impl IntoIterator<Item = Hole>, wall: Rect, widest: f32) -> Vec<Hole> {
    let mut holes: Vec<_> = holes.into_iter().filter_map(|hole| hole.moved_into(wall)).collect();
    holes.sort_by_key(|hole| hole.feature.kind == FeatureKind::Window);
    let mut kept: Vec<Hole> = Vec::new();
    for Hole { feature, mut rect } in holes {
        let touches = |rect: Rect, other: &Hole| !rect.inflate(TOUCHING).intersect(other.rect).is_empty();
        let mut joined = Vec::new();
        while let Some(index) =
            (0..kept.len()).find(|index| !joined.contains(index) && touches(rect, &kept[*index]))
        {
            rect = rect.union(kept[index].rect);
            joined.push(index);
        }
        let are_windows = joined
            .iter()
            .map(|&index| kept[index].feature)
            .chain([feature])
            .all(|own| own.kind == FeatureKind::Window);
        if joined.is_empty() || (are_windows && rect.width() <= widest) {
            joined.sort_unstable();
            joined.into_iter().rev().for_each(|index| _ = kept.remove(index));
            kept.push(Hole { feature, rect });
        }
    }
    kept
}

/// Returns whether the player has removed an automatic feature like this one from about the same place.
pub fn is_removed(building: Building, feature: Feature) -> bool {
    let foot = |own: &Feature| building.face(own.around, own.height).translation;
    let is_same_place = |removed: &Feature| match (feature.kind, building) {
        (FeatureKind::Porch, _) => true,
        (FeatureKind::Jetty, Building::House(house)) => {
            house.locate(removed.around).0 % 2 == house.locate(feature.around).0 % 2
        }
        _ => {
            removed.is_on_roof == feature.is_on_roof
                && foot(removed).distance(foot(&feature)) < REMOVED_WITHIN
        }
    };
    building.features().removed.iter().any(|removed| removed.kind == feature.kind && is_same_place(removed))
}

/// Returns the automatic door: the first of `places`, unless a door that a path has made serves better.
pub fn own_door(
    building: Building,
    site: &Site,
    reached: &[Feature],
    mut places: impl Iterator<Item = Feature>,
) -> Option<Feature> {
    let door = places.next()?;
    let face = |own: &Feature| building.face(own.around, own.height);
    let outside = building.place().to_world(face(&door) * (Vec3::Z * 0.9));
    let opens_onto_drop = outside.y - site.ground(outside) > HIGHEST_STEPS;
    let replaces =
        |other: &Feature| opens_onto_drop || face(other).translation.distance(face(&door).translation) < 2.4;
    (!reached.iter().any(replaces) && !is_removed(building, door)).then_some(door)
}

/// Returns all of a tower's features that no other building blocks. Its own windows are staggered by level.
pub fn of_tower(tower: &Tower, site: &Site) -> Vec<Feature> {
    let building = Building::Tower(tower);
    let is_free = |feature: &Feature| {
        let (face, size) = (
            building.face(feature.around, feature.height),
            Hole::of(*feature, 0.0).map_or(Vec2::ONE, |hole| hole.rect.size()),
        );
        let corners =
            [[-0.6, 0.1, -0.2], [0.6, 0.1, -0.2], [-0.6, 0.1, 0.5], [0.6, 0.1, 0.5], [0.0, 1.0, 0.2]];
        let in_world = |corner| tower.place.to_world(face * (Vec3::from(corner) * size.extend(1.0)));
        !corners.into_iter().any(|corner| site.is_indoors(in_world(corner), 0.2))
    };
    let reached = Vec::from_iter(doors_for_ways(building, site).into_iter().filter(is_free));
    let mut features = [&tower.features.placed[..], &reached].concat();
    if tower.features.has_own_openings {
        let count = ((TAU * tower.radius / 5.5).round() as i32).max(2);
        for level in 0..((tower.height - 2.0) / 2.9) as i32 {
            let around = |index| (index as f32 + 0.5 * (level & 1) as f32) / count as f32;
            let window = |index| {
                Feature::on_wall(FeatureKind::Window, around(index), tower.height - 2.1 - 2.9 * level as f32)
            };
            features.extend((0..count).map(window).filter(|window| !is_removed(building, *window)));
        }
        let doors = [0.0, 0.125, 0.875, 0.25, 0.75, 0.375, 0.625, 0.5]
            .map(|around| Feature::on_wall(FeatureKind::Door, around, 0.0));
        features.extend(own_door(building, site, &reached, doors.into_iter().filter(is_free)));
    }
    features.retain(is_free);
    features
}

/// Returns a door for each place where a path or stairs go through the building's wall, or end near it.
pub fn doors_for_ways(building: Building, site: &Site) -> Vec<Feature> {
    let ways = site
        .neighbours
        .iter()
        .map(|other| other.structure)
        .filter(|way| matches!(way.form, Form::Path(_) | Form::Stairs(_)));
    let door = |point: Vec3| {
        let height = building.floor_near(point.y);
        let fits = (-2.5..1.4).contains(&(point.y - height)) && height + 1.9 < building.height();
        fits.then(|| Feature::on_wall(FeatureKind::Door, building.around(point), height))
    };
    ways.flat_map(|way| entrances(building, way))
        .filter_map(door)
        .filter(|door| !is_removed(building, *door))
        .collect()
}

fn entrances(building: Building, way: &Structure) -> Vec<Vec3> {
    let points: Vec<_> = way.points().iter().map(|&point| building.place().to_local(point)).collect();
    let is_near = |end: &&Vec3| (0.0..DOOR_REACH).contains(&building.outside(**end));
    let mut found: Vec<Vec3> = Vec::new();
    let (mut last, mut deepest, mut entry) = (points.first().copied().unwrap_or_default(), 0.0_f32, None);
    for leg in points.windows(2) {
        let (length, mut along) = (leg[0].distance(leg[1]), 0.0);
        while along < length {
            // No wall is nearer than the distance to the building, so that much of the leg can be skipped.
            along = (along + building.outside(last).abs().max(0.1)).min(length);
            let point = leg[0].lerp(leg[1], along / length);
            match (building.outside(last) < 0.0, building.outside(point) < 0.0) {
                (false, true) => (entry, deepest) = (Some(last), 0.0),
                // A path that only grazes a corner gets no doors.
                (true, false) => found.extend(
                    [entry.take(), Some(point)]
                        .into_iter()
                        .flatten()
                        .filter(|_| deepest > 0.8 || building.outside(points[0]) < 0.0),
                ),
                _ => {}
            }
            (last, deepest) = (point, deepest.max(-building.outside(point)));
        }
    }
    found.extend(entry);
    found.extend([points.first(), points.last()].into_iter().flatten().filter(is_near));
    found
}
