//! What drifts down through the air around the eye: petals in spring, leaves in autumn and snow in winter.

use bevy::math::{Dir3, Ray3d, Vec3, Vec3Swizzles};

use crate::build::Build;
use crate::common::noise::{around, chance, ramp};
use crate::physics;
use crate::scene::Season;

/// Flakes fill a box of this side in metres, which repeats through the air.
const BOX: f32 = 26.0;
/// Under a roof, no flake comes nearer to the eye than this many metres.
const SHELTER: f32 = 9.0;

pub struct Flake {
    pub position: Vec3,
    /// The scale, which shrinks from 1 to 0 far from the eye.
    pub size: f32,
    /// A number from 0 to 1 that is the flake's own.
    pub own: f32,
}

/// Returns the flakes near the eye. `density` is the share of the full number that is wanted.
pub fn flakes(season: Season, build: &Build, eye: Vec3, seconds: f32, density: f32) -> Vec<Flake> {
    let (count, speed) = match season {
        Season::Summer => return Vec::new(),
        Season::Spring => (260.0, 0.45),
        Season::Autumn => (300.0, 0.8),
        Season::Winter => (1500.0, 0.7),
    };
    let is_sheltered = physics::cast(build, Ray3d::new(eye, Dir3::Y), 16.0).is_some();
    let flake = |index: i32| {
        let [x, y, z, own] = [0, 1, 2, 3].map(|part| chance(170, [index, part]));
        let drift = Vec3::new(0.5, -speed * (0.7 + 0.6 * own), 0.35) * seconds
            + around(own + seconds * (0.15 + 0.2 * x)) * 0.3;
        let offset = (Vec3::new(x, y, z) * BOX + drift - eye).rem_euclid(Vec3::splat(BOX)) - BOX / 2.0;
        let (position, land) = (eye + offset, build.land());
        let height = position.y - land.height(position.xz()).max(land.water_level(position.xz()));
        // Leaves and petals come from trees, so they stay low and over the land.
        let from_trees = ramp(12.0, 8.0, height) * f32::from(land.height(position.xz()) > land.sea_level());
        let size = ramp(BOX / 2.0, BOX / 3.0, offset.length())
            * if season == Season::Winter { 1.0 } else { from_trees };
        let least = if is_sheltered { SHELTER } else { 0.9 };
        (size > 0.0 && height > 0.0 && offset.length() > least).then_some(Flake { position, size, own })
    };
    (0..(count * density) as i32).filter_map(flake).collect()
}
