//! What stands on one square of the land, and how far a point is from it.

use bevy::math::{Quat, Rect, Vec2, Vec3, Vec3Swizzles};

use crate::build::land::{self, Land};
use crate::build::structure::PlantKind;
use crate::build::{Block, Bounds};
use crate::common::noise::ramp;

/// The side of a plot in metres, which is eight texels of the island's map.
pub const PLOT: f32 = land::SIZE / 64.0;
/// A block affects plants and animals only within this many metres.
pub const REACH: f32 = 2.0;
/// The greatest height of a meadow plant, in metres.
pub const TALLEST: f32 = 1.0;
/// Earth is worn this many metres out from a door.
pub const WORN_REACH: f32 = 4.0;

/// A block that is near the land, or in the surface of the sea.
#[derive(Clone, Copy, PartialEq)]
pub struct Obstacle {
    pub bounds: Bounds,
    unturn: Quat,
    half: Vec3,
    is_round: bool,
    is_tilted: bool,
    /// Whether it is of a building material. Tall plants gather at the foot of such blocks.
    is_wall: bool,
}

impl Obstacle {
    pub fn of(block: &Block, land: &Land) -> Option<Self> {
        let is_plant = block
            .as_model()
            .and_then(|model| model.plant)
            .is_some_and(|plant| plant.kind != PlantKind::Boulder);
        let bounds = block.outer_bounds();
        // On a cliff the land rises by several times the block's width.
        let (ground, width) = (land.height(block.position.xz()), bounds.size().xz().max_element());
        let slack = if land::distance_from_lawn(block.position.xz()) > 0.0 || ground != 0.0 || width > 2.0 {
            2.0 * width
        } else {
            0.0
        };
        let is_low = bounds.min.y < ground + TALLEST + 0.2 + slack && bounds.max.y > ground - slack;
        let is_awash =
            bounds.min.y < land.sea_level() + land::CREST && bounds.max.y > land.sea_level() - land::CREST;
        let up = (block.rotation.inverse() * Vec3::Y).abs().max_element();
        ((is_low || is_awash) && !is_plant && !block.as_lamp().is_some_and(|lamp| lamp.style.is_plain()))
            .then(|| Self {
                bounds,
                unturn: block.rotation.inverse(),
                half: block.scale.abs() / 2.0,
                is_round: block.shape().is_curved(),
                is_tilted: up < 0.999,
                is_wall: block.material().finish().pattern.is_some(),
            })
    }

    /// Returns a lower bound of the distance to a point.
    fn distance(&self, point: Vec3) -> f32 {
        let local = self.unturn * (point - self.bounds.centre());
        let mut outside = local.abs() - self.half;
        if self.is_round {
            let half = self.half.xz();
            outside = Vec3::new(((local.xz() / half).length() - 1.0) * half.min_element(), outside.y, 0.0);
        }
        outside.max(Vec3::ZERO).length()
    }

    /// Returns the distance to an upright stalk of height [`TALLEST`] that stands at `root`.
    fn distance_to_stalk(&self, root: Vec3) -> f32 {
        let nearest = root.with_y(self.bounds.centre().y.clamp(root.y, root.y + TALLEST));
        if !self.is_tilted {
            return self.distance(nearest);
        }
        let (low, high) = (
            self.bounds.min.y.clamp(root.y, nearest.y),
            self.bounds.max.y.clamp(nearest.y, root.y + TALLEST),
        );
        let samples = (0..=4).map(|step| self.distance(root.with_y(low + (high - low) * step as f32 / 4.0)));
        (samples.fold(f32::MAX, f32::min) - (high - low) / 8.0).max(0.0)
    }
}

#[derive(Clone, Default, PartialEq)]
pub struct Plot {
    pub(super) obstacles: Vec<Obstacle>,
    /// The sill and the outward direction of each nearby door.
    pub(super) doors: Vec<(Vec3, Vec3)>,
}

/// The distances from a stalk to the nearest obstacle and the nearest wall, in metres and at most [`REACH`].
#[derive(Clone, Copy)]
pub struct Surroundings {
    pub clearance: f32,
    pub to_wall: f32,
}

impl Plot {
    /// Returns a copy with only the obstacles that are within `reach` of `area`.
    pub fn within(&self, area: Rect, reach: f32) -> Self {
        let is_near =
            |obstacle: &&Obstacle| !obstacle.bounds.area().inflate(reach).intersect(area).is_empty();
        Self {
            obstacles: self.obstacles.iter().filter(is_near).copied().collect(),
            doors: self.doors.clone(),
        }
    }

    pub fn has_walls(&self) -> bool {
        self.obstacles.iter().any(|obstacle| obstacle.is_wall)
    }

    pub fn around(&self, root: Vec3) -> Surroundings {
        let mut around = Surroundings { clearance: REACH, to_wall: REACH };
        for obstacle in self.obstacles.iter().filter(|obstacle| obstacle.bounds.max.y > root.y) {
            let is_wall = obstacle.is_wall && obstacle.bounds.max.y > root.y + 0.55;
            let box_distance = obstacle.bounds.distance_to(root.with_y(obstacle.bounds.centre().y));
            if box_distance < if is_wall { around.to_wall } else { around.clearance } {
                let distance = obstacle.distance_to_stalk(root);
                around.clearance = around.clearance.min(distance);
                around.to_wall = around.to_wall.min(if is_wall { distance } else { REACH });
            }
            if around.clearance == 0.0 {
                break;
            }
        }
        around
    }

    /// Returns how worn the ground is in front of doors, from 0 (untouched) to 1 (bare earth).
    pub fn wear(&self, point: Vec3) -> f32 {
        let before = |&(sill, out): &(Vec3, Vec3)| {
            let offset = (point - sill).xz();
            let at = Vec2::new(offset.dot(out.xz()), offset.perp_dot(out.xz()));
            let bend = 0.07 * at.x * at.x * (sill.x * 3.0 + sill.z).sin();
            let spread = Vec2::new(
                (at.x - 0.9) / if at.x > 0.9 { WORN_REACH - 1.0 } else { 1.6 },
                (at.y - bend) / 1.45,
            );
            ramp(1.0, 0.25, spread.length()) * ramp(2.7, 2.0, (sill.y - point.y).abs())
        };
        self.doors.iter().map(before).fold(0.0, f32::max)
    }

    /// Returns the amount of foam on the sea: 1 beside a block, falling to 0 at [`REACH`] from it.
    pub fn foam(&self, at: Vec2, land: &Land) -> f32 {
        let awash = self.obstacles.iter().filter(|obstacle| {
            (obstacle.bounds.min.y - land::CREST..obstacle.bounds.max.y + land::CREST)
                .contains(&land.sea_level())
        });
        1.0 - awash
            .map(|obstacle| obstacle.distance(Vec3::new(at.x, land.sea_level(), at.y)))
            .fold(REACH, f32::min)
            / REACH
    }
}
