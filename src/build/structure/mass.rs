//! A mass is a box of walls under one roof. A house is one, and so is each of its dormers, wings and porches.
//!
//! Any roof is a stack of level rectangles, so its slopes, its gables and the space under it all come from one list.

use bevy::math::{Isometry3d, Rect, Vec2, Vec3, Vec3Swizzles};
use smallvec::SmallVec;

use super::HouseRoof;

/// The share of its height from which a half-hipped roof slopes at the ends too.
const HALF_HIP: f32 = 0.55;
/// The slope of a mansard's lower part, as rise divided by run.
const MANSARD_SLOPE: f32 = 2.6;

#[derive(Clone, Copy, Debug)]
pub struct Mass {
    /// The middle of its floor in the house's space, with x along the ridge.
    pub frame: Isometry3d,
    /// Half the outer size of its walls, along and across the ridge.
    pub half: Vec2,
    pub height: f32,
    /// The thickness of its walls.
    pub wall: f32,
    /// The number of storeys.
    pub storeys: u32,
    /// How far the ground floor stands back from the storeys above it, along and across the ridge.
    pub setback: Vec2,
    pub roof: HouseRoof,
    pub pitch: f32,
    pub curve: f32,
    /// Whether its −x end and its +x end run into another mass, and so have no wall, gable or hip.
    pub open_ends: [bool; 2],
}

/// The outline of a roof at one height above the top of the walls. The rectangle's y is the mass's z.
#[derive(Clone, Copy, Debug)]
pub struct Section {
    pub height: f32,
    pub rect: Rect,
}

impl Section {
    /// Returns how far out a side is, and where it starts and ends as seen from outside. Side 0 faces +Z and side 1 +X.
    pub fn edge(self, side: usize) -> (f32, [f32; 2]) {
        let Rect { min, max } = self.rect;
        match side % 4 {
            0 => (max.y, [min.x, max.x]),
            1 => (max.x, [-max.y, -min.y]),
            2 => (-min.y, [-max.x, -min.x]),
            _ => (-min.x, [min.y, max.y]),
        }
    }
}

impl Mass {
    pub fn storey(&self) -> f32 {
        self.height / self.storeys as f32
    }

    /// Returns half the outer size of a storey's walls.
    pub fn half_at(&self, storey: u32) -> Vec2 {
        if storey == 0 { self.half - self.setback } else { self.half }
    }

    pub fn is_open(&self, side: usize) -> bool {
        side % 2 == 1 && self.open_ends[usize::from(side % 4 == 1)]
    }

    /// Returns the height of the ridge above the walls.
    pub fn rise(&self) -> f32 {
        self.sections().last().map_or(0.0, |top| top.height)
    }

    /// Returns the underside of the roof, from its eaves to its ridge. A flat roof has no sections.
    pub fn sections(&self) -> SmallVec<[Section; 5]> {
        let profile = self.profile();
        let Some(&second) = profile.get(1) else { return SmallVec::new() };
        let (run, first_slope) = (self.half.y, second.y / second.x);
        let eaves = (0.5 / first_slope).min(0.65).min(0.1 + run * 0.28);
        let verge = (0.08 + run * 0.2).min(0.45);
        let section = |(index, point): (usize, &Vec2)| {
            let Vec2 { x: inward, y: height } =
                if index == 0 { Vec2::new(-eaves, -eaves * first_slope) } else { *point };
            let from_end = match self.roof {
                HouseRoof::Hip | HouseRoof::Mansard => inward,
                HouseRoof::HalfHip => (inward - HALF_HIP * run).max(0.0) - verge,
                _ => -verge,
            };
            let [left, right] =
                self.open_ends.map(|is_open| (self.half.x - if is_open { 0.0 } else { from_end }).max(0.0));
            let [back, front] = match self.roof {
                HouseRoof::SingleSlope => {
                    [-run - verge, run - inward - verge * f32::from(index + 1 == profile.len())]
                }
                _ => [inward - run, run - inward],
            };
            Section { height, rect: Rect { min: Vec2::new(-left, back), max: Vec2::new(right, front) } }
        };
        profile.iter().enumerate().map(section).collect()
    }

    /// Returns points on the roof's front slope, each as its distance in from the wall and its height.
    fn profile(&self) -> SmallVec<[Vec2; 5]> {
        let (run, slope) = (self.half.y, self.pitch.to_radians().tan());
        let end = match self.roof {
            HouseRoof::Flat => return SmallVec::new(),
            HouseRoof::Mansard => {
                let knee = Vec2::new(1.0 / MANSARD_SLOPE, 1.0) * (run * 1.15).min(2.4);
                let ridge = Vec2::new(run, knee.y + (run - knee.x) * (self.pitch * 0.55).to_radians().tan());
                return [Vec2::ZERO, knee, ridge].into_iter().collect();
            }
            // It rises as high as a gable would, over twice the distance.
            HouseRoof::SingleSlope => Vec2::new(2.0 * run, run * slope),
            _ => Vec2::new(run, run * slope),
        };
        let shares: &[f32] = match (self.curve == 0.0, self.roof == HouseRoof::HalfHip) {
            (true, false) => &[0.0, 1.0],
            (true, true) => &[0.0, HALF_HIP, 1.0],
            (false, _) if run < 1.3 => &[0.0, HALF_HIP, 1.0],
            (false, _) => &[0.0, 0.27, HALF_HIP, 0.79, 1.0],
        };
        let point = |&share: &f32| end * Vec2::new(share, share - 0.8 * self.curve * share * (1.0 - share));
        shares.iter().map(point).collect()
    }

    /// Returns the height of the roof's underside above the walls, over a point in the house's space.
    pub fn roof_over(&self, point: Vec3) -> f32 {
        let (at, sections) = (self.frame.inverse_transform_point(point).xz(), self.sections());
        let depths = |section: &Section| {
            let (low, high) = (at - section.rect.min, section.rect.max - at);
            [low.x, low.y, high.x, high.y]
        };
        for (layer, pair) in sections.windows(2).enumerate() {
            let sloping =
                depths(&pair[0]).into_iter().zip(depths(&pair[1])).filter(|(low, high)| low - high > 1e-4);
            let share = sloping.map(|(low, high)| low / (low - high)).fold(f32::MAX, f32::min);
            if share < 1.0 {
                let share = if layer == 0 { share } else { share.max(0.0) };
                return pair[0].height + (pair[1].height - pair[0].height) * share;
            }
        }
        sections.last().map_or(0.0, |top| top.height)
    }
}
