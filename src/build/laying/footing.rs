//! Finds the height at which a structure stands on the land, and keeps it on the ground when it or the land moves.

use bevy::math::{Vec2, Vec3, Vec3Swizzles};

use crate::build::land::{CREST, Land};
use crate::build::structure::{Form, Structure};

/// A thing counts as standing on the land if it is within this many metres above or below it.
const GROUNDED: f32 = 1.0;

impl Land {
    /// Returns the lowest height at which a path stays clear of the water.
    pub fn lowest_dry(&self, at: Vec2) -> f32 {
        self.water_level(at) + CREST + 0.4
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

    /// Returns the ground height for a structure. A building uses the highest ground under it, and a foundation fills
    /// the rest.
    pub fn under(&self, structure: &Structure) -> f32 {
        let Some(building) = structure.building() else { return self.dry_height(foot(structure)) };
        let place = building.place();
        let rim =
            (0..16).map(|step| place.to_world(building.face(step as f32 / 16.0, 0.0).translation.into()));
        let highest = rim.map(|point| self.dry_height(point)).fold(self.dry_height(place.position), f32::max);
        (highest * 16.0).round() / 16.0
    }

    /// Returns how far the structure's floor or foot is below the height from [`Self::under`].
    pub fn depth(&self, structure: &Structure) -> f32 {
        self.under(structure) - foot(structure).y
    }

    pub fn carries(&self, structure: &Structure) -> bool {
        self.depth(structure).abs() < GROUNDED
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

    /// Returns a structure that stood on the `earlier` land, raised or lowered with the ground. A wall or a path is
    /// adjusted point by point.
    pub fn moved_with_ground(&self, earlier: &Self, structure: &Structure) -> Structure {
        if !bends(structure) {
            let rise = if earlier.carries(structure) {
                self.under(structure) - earlier.under(structure)
            } else {
                0.0
            };
            return structure.moved(Vec3::Y * rise);
        }
        let mut moved = structure.clone();
        for point in moved.points_mut().iter_mut().filter(|point| earlier.bears(**point)) {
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
    matches!(structure.form, Form::Wall(_) | Form::Path(_))
}

fn foot(structure: &Structure) -> Vec3 {
    if let Form::Stairs(stairs) = &structure.form { stairs.lower() } else { structure.anchor() }
}
