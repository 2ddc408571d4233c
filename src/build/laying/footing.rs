//! Finds the height at which a structure stands on the land, and keeps it on the ground when it or the land moves.

use bevy::math::{IVec2, Vec2, Vec3, Vec3Swizzles};

use crate::build::land::{CREST, Land, nodes_in};
use crate::build::structure::{Building, Form, Structure};

/// A thing counts as standing on the land if it is within this many metres above or below it.
const GROUNDED: f32 = 1.0;

impl Land {
    /// Returns the lowest height at which a path stays clear of the water.
    pub fn lowest_dry(&self, at: Vec2) -> f32 {
        self.inland_water(at).map_or(self.sea_level() + CREST + 0.4, |level| level + 0.3)
    }

    /// Returns the height of the land, or a height just above the water if that is higher.
    pub fn dry_height(&self, point: Vec3) -> f32 {
        self.height(point.xz()).max(self.lowest_dry(point.xz()))
    }

    /// Returns how much higher the land is under `to` than under `from`.
    pub fn rise(&self, from: Vec3, to: Vec3) -> f32 {
        self.dry_height(to) - self.dry_height(from)
    }

    pub fn bears(&self, point: Vec3) -> bool {
        (point.y - self.dry_height(point)).abs() < GROUNDED
    }

    /// Returns the heights of the dry ground around a building's foot and in its middle. They ignore cuttings, or a
    /// building would sink into its own.
    fn ground_of(&self, building: Building) -> [f32; 17] {
        std::array::from_fn(|step| {
            let local = if step < 16 {
                building.face(step as f32 / 16.0, 0.0).translation.into()
            } else {
                Vec3::ZERO
            };
            let at = building.place().to_world(local).xz();
            self.base_height(at).max(self.lowest_dry(at))
        })
    }

    /// Returns the ground height for a structure. A building uses the highest ground under it, and a foundation fills
    /// the rest.
    pub fn under(&self, structure: &Structure) -> f32 {
        let Some(building) = structure.building() else { return self.dry_height(foot(structure)) };
        (self.ground_of(building).into_iter().fold(f32::MIN, f32::max) * 16.0).round() / 16.0
    }

    /// Returns whether a building is sunk in a slope, which is then cut back so that no land shows in its rooms.
    pub fn is_cut_by(&self, structure: &Structure) -> bool {
        let Some(building) = structure.building().filter(|_| self.is_island() && !structure.keeps_land)
        else {
            return false;
        };
        let place = building.place();
        let pokes_through = |at: IVec2| {
            self.base_node(at).height > place.position.y + 0.06
                && building.outside(place.to_local(Vec3::new(at.x as f32, place.position.y, at.y as f32)))
                    < 0.3
        };
        // A cutting under the sea's level would flood.
        place.position.y > self.sea_level() + CREST
            && nodes_in(structure.bounds().area().inflate(0.5)).any(pokes_through)
    }

    /// Returns how far the structure's floor or foot is below the height from [`Self::under`].
    pub fn depth(&self, structure: &Structure) -> f32 {
        self.under(structure) - foot(structure).y
    }

    pub fn carries(&self, structure: &Structure) -> bool {
        let lowest = match structure.building() {
            Some(building) => self.ground_of(building).into_iter().fold(f32::MAX, f32::min),
            None => self.under(structure),
        };
        self.depth(structure) > -GROUNDED && foot(structure).y > lowest - GROUNDED
    }

    /// Returns `new`, moved vertically so that it is as high above the land as `old` was. A wall or a path is adjusted
    /// point by point.
    pub fn keep_height(&self, old: &Structure, mut new: Structure) -> Structure {
        if !bends(old) {
            return new.moved(Vec3::Y * (self.under(&new) - self.under(old)));
        }
        for (&from, to) in old.points().iter().zip(new.points_mut()) {
            to.y += self.rise(from, *to);
        }
        new
    }

    /// Applies [`Self::keep_height`] if `old` stands on the land, and otherwise returns `new` unchanged.
    pub fn keep_height_if_grounded(&self, old: &Structure, new: Structure) -> Structure {
        if self.carries(old) { self.keep_height(old, new) } else { new }
    }

    /// Returns a structure that stood on the `earlier` land, raised or lowered with the ground. One that runs along a
    /// line is adjusted point by point.
    pub fn moved_with_ground(&self, earlier: &Self, structure: &Structure) -> Structure {
        if structure.placement().is_some() {
            let rise = match structure.building() {
                _ if !earlier.carries(structure) => 0.0,
                // A building follows the mean of its ground, so a slope is half filled and half cut. It never ends up
                // higher above the land than it was.
                Some(building) => {
                    let [now, before] = [self, earlier].map(|land| land.ground_of(building));
                    let mean = now.iter().zip(before).map(|(now, before)| now - before).sum::<f32>()
                        / now.len() as f32;
                    let [top, old_top] =
                        [now, before].map(|heights| heights.into_iter().fold(f32::MIN, f32::max));
                    mean.min(top - old_top.min(structure.anchor().y))
                }
                None => self.under(structure) - earlier.under(structure),
            };
            return Structure {
                keeps_land: structure.keeps_land && rise == 0.0,
                ..structure.moved(Vec3::Y * rise)
            };
        }
        let mut moved = structure.clone();
        for point in
            moved.points_mut().iter_mut().filter(|point| earlier.bears(**point) || structure.is_waterway())
        {
            point.y += self.dry_height(*point) - earlier.dry_height(*point);
        }
        moved
    }

    /// Whether it is a wall or a path with every point on the land.
    pub fn bears_whole_line(&self, structure: &Structure) -> bool {
        bends(structure) && structure.points().iter().all(|&point| self.bears(point))
    }

    pub fn with_points_on_it(&self, mut structure: Structure) -> Structure {
        structure.points_mut().iter_mut().for_each(|point| point.y = self.dry_height(*point));
        structure
    }
}

fn bends(structure: &Structure) -> bool {
    matches!(structure.form, Form::Wall(_) | Form::Path(_)) || structure.is_waterway()
}

fn foot(structure: &Structure) -> Vec3 {
    if let Form::Stairs(stairs) = &structure.form { stairs.lower() } else { structure.anchor() }
}
