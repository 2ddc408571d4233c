//! What stands on one square of the land, and how far a point is from it.

use bevy::math::{Quat, Rect, Vec2, Vec3, Vec3Swizzles};

use crate::build::structure::PlantKind;
use crate::build::{Block, Bounds};
use crate::island::{self, sea};
use crate::noise::ramp;

/// Metres along the side of a plot, which is eight texels of the island's map.
pub const PLOT: f32 = island::SIZE / 64.0;
/// Metres. Nothing answers to a block that is farther away.
pub const REACH: f32 = 2.0;
/// Metres. No plant of the meadow is taller.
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
    /// Of a building material, and so something that plants gather at.
    is_wall: bool,
}

impl Obstacle {
    pub fn of(block: &Block) -> Option<Self> {
        let is_plant = block
            .as_model()
            .and_then(|model| model.plant)
            .is_some_and(|plant| plant.kind != PlantKind::Boulder);
        let bounds = block.outer_bounds();
        // On a cliff the land rises by several times the block's width.
        let (land, width) = (island::height(block.position.xz()), bounds.size().xz().max_element());
        let slack = if island::distance_from_ground(block.position.xz()) > 0.0 || width > 2.0 {
            2.0 * width
        } else {
            0.0
        };
        let is_low = bounds.min.y < land + TALLEST + 0.2 + slack && bounds.max.y > land - slack;
        let is_awash = bounds.min.y < sea::LEVEL + sea::CREST && bounds.max.y > sea::LEVEL - sea::CREST;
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

    /// Never more than the true distance.
    fn distance(&self, point: Vec3) -> f32 {
        let local = self.unturn * (point - self.bounds.centre());
        let mut outside = local.abs() - self.half;
        if self.is_round {
            let half = self.half.xz();
            outside = Vec3::new(((local.xz() / half).length() - 1.0) * half.min_element(), outside.y, 0.0);
        }
        outside.max(Vec3::ZERO).length()
    }

    /// To the nearest point of a stalk of the greatest height.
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

#[derive(Default, PartialEq)]
pub struct Plot {
    pub(super) obstacles: Vec<Obstacle>,
    /// Each with its sill and the way out.
    pub(super) doors: Vec<(Vec3, Vec3)>,
}

/// Metres from a stalk, up to [`REACH`].
#[derive(Clone, Copy)]
pub struct Surroundings {
    pub clearance: f32,
    pub to_wall: f32,
}

pub(super) fn footprint(bounds: Bounds) -> Rect {
    Rect { min: bounds.min.xz(), max: bounds.max.xz() }
}

impl Plot {
    /// The part that matters to points in `area`.
    pub fn within(&self, area: Rect, reach: f32) -> Self {
        let is_near =
            |obstacle: &&Obstacle| !footprint(obstacle.bounds).inflate(reach).intersect(area).is_empty();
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

    /// From 0 to 1 for bare earth.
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

    /// 1 on the sea beside a block, and 0 from [`REACH`] away.
    pub fn foam(&self, at: Vec2) -> f32 {
        let awash = self.obstacles.iter().filter(|obstacle| {
            (obstacle.bounds.min.y - sea::CREST..obstacle.bounds.max.y + sea::CREST).contains(&sea::LEVEL)
        });
        1.0 - awash.map(|obstacle| obstacle.distance(Vec3::new(at.x, sea::LEVEL, at.y))).fold(REACH, f32::min)
            / REACH
    }
}
