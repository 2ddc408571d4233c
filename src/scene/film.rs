//! A short film as plain data: where the camera and the sun are in each frame.

use std::f32::consts::TAU;
use std::ops::RangeInclusive;

use bevy::prelude::*;

use super::{Sun, Viewpoint};
use crate::build::land::Land;
use crate::common::names::named_enum;

/// The sun's elevation in degrees at the start and at the end of a sunset film.
const SUNSET: [f32; 2] = [24.0, -14.0];
/// The height in metres that a circling camera keeps above the land and the sea.
const CLEARANCE: f32 = 1.5;

named_enum! {
    pub enum FilmKind as "kind of film" { Turn, Sunset, Gravity }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Film {
    pub kind: FilmKind,
    pub seconds: f32,
    /// The frame rate, in frames per second.
    pub rate: u16,
}

impl Default for Film {
    fn default() -> Self {
        Self { kind: FilmKind::Turn, seconds: 6.0, rate: 20 }
    }
}

impl Film {
    pub const SECONDS: RangeInclusive<f32> = 0.5..=30.0;
    pub const SIZE: UVec2 = UVec2::new(640, 360);

    pub fn frames(self) -> usize {
        ((self.seconds * f32::from(self.rate)).round() as usize).max(2)
    }

    pub fn seconds_at(self, frame: usize) -> f32 {
        frame as f32 / f32::from(self.rate)
    }

    /// Returns the camera for a frame. A turn goes once around `middle`, and its last frame leads into the first.
    pub fn viewpoint(self, frame: usize, first: Viewpoint, middle: Vec3, land: &Land) -> Viewpoint {
        if self.kind != FilmKind::Turn {
            return first;
        }
        let turn = Quat::from_rotation_y(TAU * frame as f32 / self.frames() as f32);
        let target = first.eye + (first.target - first.eye).normalize() * first.eye.distance(middle).max(1.0);
        let [eye, target] = [first.eye, target].map(|point| middle + turn * (point - middle));
        let ground = |at: Vec3| land.height(at.xz()).max(land.water_level(at.xz()));
        let lowest = ground(eye) + (first.eye.y - ground(first.eye)).min(CLEARANCE);
        Viewpoint { eye: if land.is_island() { eye.with_y(eye.y.max(lowest)) } else { eye }, target, ..first }
    }

    pub fn sun(self, frame: usize, first: Sun) -> Sun {
        let share = frame as f32 / (self.frames() - 1) as f32;
        match self.kind {
            FilmKind::Sunset => Sun { elevation: SUNSET[0].lerp(SUNSET[1], share), ..first },
            FilmKind::Turn | FilmKind::Gravity => first,
        }
    }
}
