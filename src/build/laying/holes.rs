//! Where the doors and windows are: placed by the player, chosen by the building, or asked for by a path.

use bevy::math::{Isometry3d, Rect, Vec2, Vec3, Vec3Swizzles};

use super::builder::Builder;
use super::stroke::Stroke;
use super::{Site, usual_openings};
use crate::build::Block;
use crate::build::land::Land;
use crate::build::structure::{Building, Form, Opening, OpeningKind, Structure, WallStyle};

/// A path that ends within this many metres of a wall gets a door there.
const DOOR_REACH: f32 = 1.3;
/// Windows that are closer than this many metres are merged.
const TOUCHING: f32 = 0.2;

/// A hole for a door or a window. Its rectangle is in metres along the wall and up it.
#[derive(Clone, Copy, Debug)]
pub struct Hole {
    pub kind: OpeningKind,
    pub rect: Rect,
}

impl OpeningKind {
    pub(super) fn size(self) -> Vec2 {
        match self {
            Self::Window => Vec2::new(0.86, 1.1),
            Self::Door => Vec2::new(1.1, 2.15),
        }
    }
}

impl Opening {
    pub(super) fn hole(self, along: f32) -> Hole {
        let size = self.kind.size();
        Hole {
            kind: self.kind,
            rect: Rect::from_center_size(Vec2::new(along, self.height + size.y / 2.0), size),
        }
    }
}

/// Moves holes into `wall`, joins windows that touch, and leaves out whatever else would overlap an earlier one.
pub fn arrange(holes: impl IntoIterator<Item = Hole>, wall: Rect, widest: f32) -> Vec<Hole> {
    let mut holes: Vec<_> = holes.into_iter().collect();
    holes.sort_by_key(|hole| hole.kind != OpeningKind::Door);
    let mut kept: Vec<Hole> = Vec::new();
    for Hole { kind, rect } in holes {
        let size = rect.size().min(wall.size());
        if size.min_element() < 0.4 || (kind == OpeningKind::Door && size.x < 0.7) {
            continue;
        }
        let min = rect.min.min(wall.max - size).max(wall.min);
        let mut rect = Rect { min, max: min + size };
        let touches = |rect: Rect, other: &Hole| !rect.inflate(TOUCHING).intersect(other.rect).is_empty();
        let mut joined = Vec::new();
        while let Some(index) =
            (0..kept.len()).find(|index| !joined.contains(index) && touches(rect, &kept[*index]))
        {
            rect = rect.union(kept[index].rect);
            joined.push(index);
        }
        let are_windows = kind == OpeningKind::Window && joined.iter().all(|&index| kept[index].kind == kind);
        if joined.is_empty() || (are_windows && rect.width() <= widest) {
            joined.sort_unstable();
            joined.into_iter().rev().for_each(|index| _ = kept.remove(index));
            kept.push(Hole { kind, rect });
        }
    }
    kept
}

/// Returns whether no other building blocks the opening.
fn is_free(opening: &Opening, building: Building, site: &Site) -> bool {
    let face = building.face(opening.around, opening.height);
    let size = opening.kind.size();
    let corners = [[-0.6, 0.1, -0.2], [0.6, 0.1, -0.2], [-0.6, 0.1, 0.5], [0.6, 0.1, 0.5], [0.0, 1.0, 0.2]];
    !corners.into_iter().any(|corner| {
        let point = face.transform_point(Vec3::from(corner) * size.extend(1.0));
        site.is_indoors(building.place().to_world(point.into()), 0.2)
    })
}

/// Returns all of a building's openings that no other building blocks.
pub fn of_building(building: Building, site: &Site) -> Vec<Opening> {
    let is_free = |opening: &Opening| is_free(opening, building, site);
    let mut openings = building.openings().placed.clone();
    let reached: Vec<_> =
        site.neighbours.iter().flat_map(|other| doors_for(building, other.structure)).collect();
    openings.extend(&reached);
    if building.openings().automatic {
        let foot = |opening: &Opening| building.face(opening.around, opening.height).translation;
        // The door of a nearby path replaces the automatic door.
        let is_served = |door: &Opening| reached.iter().any(|other| foot(other).distance(foot(door)) < 2.4);
        let own = automatic(building, is_free);
        openings.extend(own.into_iter().filter(|own| own.kind != OpeningKind::Door || !is_served(own)));
    }
    openings.retain(is_free);
    openings
}

fn automatic(building: Building, is_free: impl Fn(&Opening) -> bool) -> Vec<Opening> {
    let (doors, mut openings) = match building {
        Building::House(house) => usual_openings::of_house(house),
        Building::Tower(tower) => usual_openings::of_tower(tower),
    };
    let mut doors = doors.into_iter().map(|around| Opening { kind: OpeningKind::Door, around, height: 0.0 });
    openings.extend(doors.find(is_free));
    openings
}

/// Returns a door for each end of a path or stairs that reaches the building's wall.
fn doors_for(building: Building, way: &Structure) -> Vec<Opening> {
    if !matches!(way.form, Form::Path(_) | Form::Stairs(_)) {
        return Vec::new();
    }
    let points: Vec<_> = way.points().iter().map(|&point| building.place().to_local(point)).collect();
    let door = |mut from_end: std::vec::IntoIter<Vec3>| {
        let mut point = from_end.next().filter(|&end| building.outside(end) < DOOR_REACH)?;
        // An end that is indoors gets its door where the line comes out.
        while building.outside(point) < 0.0 {
            let next = from_end.next()?;
            let mut between = (1..=40).map(|step| point.lerp(next, step as f32 / 40.0));
            point = between.find(|&at| building.outside(at) >= 0.0).unwrap_or(next);
        }
        let height = building.floor_near(point.y);
        let fits = (-2.5..1.4).contains(&(point.y - height)) && height + 1.9 < building.height();
        fits.then(|| Opening { kind: OpeningKind::Door, around: building.around(point), height })
    };
    let reversed = points.iter().rev().copied().collect();
    [points, reversed].into_iter().filter_map(|points: Vec<_>| door(points.into_iter())).collect()
}

/// The opening that a click at `point` asks for, and the face of the wall at its sill.
fn opening_at(structure: &Structure, land: &Land, point: Vec3) -> Option<(Opening, Isometry3d)> {
    let opening = |around, height: f32, floor: f32| match height - floor < 0.75 {
        true => Opening { kind: OpeningKind::Door, around, height: floor },
        false => Opening { kind: OpeningKind::Window, around, height: (height - 0.55).max(floor + 0.5) },
    };
    if let Form::Wall(wall) = &structure.form {
        let stroke = Stroke::of_wall(wall, land);
        let along = stroke.nearest(point.xz()).0;
        let opening = opening(along / stroke.length().max(0.01), point.y - stroke.point(along).y, 0.0);
        let face = stroke.frame(along) * Isometry3d::from_xyz(0.0, opening.height, 0.3);
        return matches!(wall.style, WallStyle::Masonry | WallStyle::Battlements).then_some((opening, face));
    }
    let building = structure.building().filter(|building| building.has_walls())?;
    let point = building.place().to_local(point);
    let floor = if matches!(building, Building::House(house) if point.y > house.storeys().1) {
        building.floor_near(point.y - 1.3)
    } else {
        0.0
    };
    let opening = opening(building.around(point), point.y, floor);
    let is_on_wall = building.outside(point).abs() < 0.9 && (0.0..building.height()).contains(&point.y);
    is_on_wall.then(|| (opening, building.face(opening.around, opening.height)))
}

/// Returns the blocks of the door or window that a click at `point` would add.
pub fn opening_preview(structure: &Structure, land: &Land, point: Vec3) -> Vec<Block> {
    let site = Site::new(land);
    let mut builder = Builder::new(structure, &site);
    if let Some((opening, face)) = opening_at(structure, land, point) {
        let out = Isometry3d::from_xyz(0.0, 0.0, 0.12);
        builder.at(face * out, |builder| builder.fitting(opening.kind, opening.kind.size(), 0.1, false));
    }
    builder.finish().into_iter().map(|piece| piece.block).collect()
}

/// Returns the structure with the opening at `point` removed, or with a new one there if there was none. Returns `None`
/// if the point is not on a wall.
pub fn toggle_opening(structure: &Structure, site: &Site, point: Vec3) -> Option<Structure> {
    let land = site.land;
    let (new, _) = opening_at(structure, land, point)?;
    let is_hit = |opening: &Opening| {
        let (face, local) = match (&structure.form, structure.building()) {
            (_, Some(building)) => (building.face(opening.around, 0.0), building.place().to_local(point)),
            (Form::Wall(wall), _) => {
                let stroke = Stroke::of_wall(wall, land);
                (stroke.frame(opening.around * stroke.length()), point)
            }
            _ => return false,
        };
        let on_face = face.inverse_transform_point(local);
        // A door has nothing in its middle to click, so its frame counts.
        let margin = if opening.kind == OpeningKind::Door { 0.15 } else { -0.05 };
        on_face.z.abs() < 1.2 && opening.hole(0.0).rect.inflate(margin).contains(on_face.xy())
    };
    let own = structure
        .building()
        .map_or_else(Vec::new, |building| automatic(building, |opening| is_free(opening, building, site)));
    let mut changed = structure.clone();
    let openings = changed.openings_mut()?;
    if openings.automatic && !openings.placed.iter().any(is_hit) && own.iter().any(is_hit) {
        openings.automatic = false;
        openings.placed.extend(own);
    }
    if openings.placed.extract_if(.., |opening| is_hit(opening)).count() == 0 {
        openings.placed.push(new);
    }
    Some(changed)
}
