//! The structures that run along a line.

use bevy::math::{Vec3, Vec3Swizzles};
use serde::{Deserialize, Serialize};

use super::Features;
use crate::build::Bounds;
use crate::common::names::named_enum;

named_enum! {
    #[derive(Default)]
    pub enum WallStyle as "wall style" { #[default] Masonry, Battlements, Columns, Fence, Hedge, Ruin }
}

named_enum! {
    #[derive(Default)]
    pub enum PathStyle as "path style" { #[default] Paving, SteppingStones, Cobbles, Track }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Wall {
    /// The points along the foot of the wall. The wall is a closed loop if the last point equals the first.
    pub points: Vec<Vec3>,
    pub height: f32,
    pub style: WallStyle,
    pub features: Features,
}

impl Wall {
    /// Sets the style. If the height is the old style's usual one, it changes to the new style's.
    pub fn set_style(&mut self, style: WallStyle) {
        if self.height == self.style.usual_height() {
            self.height = style.usual_height();
        }
        self.style = style;
    }
}

impl WallStyle {
    pub fn usual_height(self) -> f32 {
        match self {
            Self::Masonry => 2.0,
            Self::Battlements => 4.0,
            Self::Columns => 3.5,
            Self::Fence => 1.0,
            Self::Hedge => 1.4,
            Self::Ruin => 3.0,
        }
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Path {
    pub points: Vec<Vec3>,
    pub width: f32,
    pub style: PathStyle,
    /// Whether a closed loop stays a ring, and is not filled.
    pub is_ring: bool,
}

impl Path {
    pub const USUAL_WIDTH: f32 = 1.5;
    /// A loop that is wider than this many metres is a road around something, and stays a ring.
    pub const WIDEST_SQUARE: f32 = 32.0;

    pub fn new(points: Vec<Vec3>, width: f32, style: PathStyle) -> Self {
        Self { points, width, style, is_ring: false }
    }

    pub fn is_loop(&self) -> bool {
        matches!(&self.points[..], [first, _, _, .., last] if first.xz().distance(last.xz()) < 0.05)
    }

    pub fn is_square(&self) -> bool {
        let is_small = |bounds: Bounds| bounds.size().xz().max_element() <= Self::WIDEST_SQUARE;
        self.is_loop()
            && !self.is_ring
            && self.style != PathStyle::SteppingStones
            && Bounds::of_points(self.points.iter().copied()).is_some_and(is_small)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Stairs {
    pub points: [Vec3; 2],
    pub width: f32,
}

impl Stairs {
    /// The steepest slope of stairs, as rise divided by run.
    const STEEPEST: f32 = 0.9;

    pub fn lower(&self) -> Vec3 {
        self.points[usize::from(self.points[1].y < self.points[0].y)]
    }

    pub fn head(&self) -> Vec3 {
        self.points[usize::from(self.points[1].y >= self.points[0].y)]
    }

    /// Returns the bottom of the stairs. It is moved farther out than it was drawn if they would be too steep to walk.
    pub fn foot(&self) -> Vec3 {
        let (lower, head) = (self.lower(), self.head());
        let run = lower.xz().distance(head.xz()).max((head.y - lower.y) / Self::STEEPEST).max(0.5);
        (head + (lower - head).with_y(0.0).normalize_or(Vec3::Z) * run).with_y(lower.y)
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Pond {
    /// The points of the waterline. The outline closes by itself.
    pub points: Vec<Vec3>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Stream {
    /// The points along its middle, in either direction. It flows from whichever end is higher.
    pub points: Vec<Vec3>,
    pub width: f32,
}

impl Stream {
    pub const USUAL_WIDTH: f32 = 2.5;
}
