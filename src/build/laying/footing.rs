//! How high a structure stands on the land, and keeping that when it moves.

use bevy::math::{Vec3, Vec3Swizzles};

use super::Land;
use crate::build::structure::{Form, Structure};

/// Metres above or below the land, within which a thing stands on it.
const GROUNDED: f32 = 1.0;

impl Land {
    /// The land's height, or just above the sea.
    pub fn dry_height(self, point: Vec3) -> f32 {
        self.height(point.xz()).max(self.lowest_dry())
    }

    /// How much higher the land is under `to`.
    pub fn rise(self, from: Vec3, to: Vec3) -> f32 {
        self.dry_height(to) - self.dry_height(from)
    }

    pub fn bears(self, point: Vec3) -> bool {
        (point.y - self.dry_height(point)).abs() < GROUNDED
    }

    /// A floor lies on the highest ground under it, and a foundation fills the rest.
    pub fn under(self, structure: &Structure) -> f32 {
        let Some(building) = structure.building() else { return self.dry_height(foot(structure)) };
        let place = building.place();
        let rim =
            (0..16).map(|step| place.to_world(building.face(step as f32 / 16.0, 0.0).translation.into()));
        let highest = rim.map(|point| self.dry_height(point)).fold(self.dry_height(place.position), f32::max);
        (highest * 16.0).round() / 16.0
    }

    /// How far its floor or foot is below that.
    pub fn depth(self, structure: &Structure) -> f32 {
        self.under(structure) - foot(structure).y
    }

    pub fn carries(self, structure: &Structure) -> bool {
        self.depth(structure).abs() < GROUNDED
    }

    /// `new`, moved up by as much as the land under it is higher than under `old`. A wall or a path goes point by point.
    pub fn refitted(self, old: &Structure, mut new: Structure) -> Structure {
        if !bends(old) {
            return new.moved(Vec3::Y * (self.under(&new) - self.under(old)));
        }
        for (&from, to) in old.points().iter().zip(new.points_mut()) {
            to.y += self.rise(from, *to);
        }
        new
    }

    /// The same, if `old` stands on the land.
    pub fn followed(self, old: &Structure, new: Structure) -> Structure {
        if self.carries(old) { self.refitted(old, new) } else { new }
    }

    /// Whether it is a wall or a path with every point on the land.
    pub fn bears_whole_line(self, structure: &Structure) -> bool {
        bends(structure) && structure.points().iter().all(|&point| self.bears(point))
    }

    pub fn with_points_on_it(self, mut structure: Structure) -> Structure {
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
