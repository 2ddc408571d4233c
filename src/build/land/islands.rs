//! The formulas of the islands that a seed varies: hills, cliffs, islets and a plain.
//!
//! Each has a level glade where a new build begins, and a bay in front of it that opens toward the sunset.

use bevy::math::{FloatExt, Vec2};

use super::layout::HALF;
use super::relief::ledges;
use super::sea;
use crate::common::noise::{Noise, chance, ramp};

const GLADE: Vec2 = Vec2::new(0.0, -18.0);
const GLADE_RADIUS: f32 = 17.0;

/// Returns how far a point is outside the glade, in metres.
pub(super) fn distance_from_glade(at: Vec2) -> f32 {
    (at.distance(GLADE) - GLADE_RADIUS).max(0.0)
}

/// Returns 1 in the wedge from the glade to the sunset, which is kept open, and 0 well outside it.
pub(super) fn in_first_view(at: Vec2) -> f32 {
    let ahead = GLADE.y - at.y;
    ramp(-6.0, 8.0, ahead) * ramp(16.0, 0.0, at.x.abs() - 9.0 - 0.22 * ahead)
}

/// A point of an island, with the random fields that every kind is made from.
struct Place {
    at: Vec2,
    /// The point moved by smooth noise, which turns circles into natural outlines.
    warped: Vec2,
    seed: u32,
}

impl Place {
    fn new(at: Vec2, seed: u32) -> Self {
        let unwarped = Self { at, warped: at, seed };
        let shift = Vec2::from([1, 2].map(|layer| unwarped.noise(layer).rough(at / 44.0, 4)));
        Self { warped: at + shift * 9.0.lerp(24.0, ramp(10.0, 60.0, distance_from_glade(at))), ..unwarped }
    }

    fn noise(&self, layer: u32) -> Noise {
        Noise::new(layer.wrapping_add(self.seed.wrapping_mul(1009)))
    }

    /// Returns a number from −1 to 1 that is the same all over the island.
    fn choice(&self, key: i32) -> f32 {
        2.0 * chance(self.seed, [key]) - 1.0
    }

    /// Returns the distance inland from the coast of a large island with two headlands. It is negative at sea.
    fn inland(&self) -> f32 {
        let body = 108.0 + 6.0 * self.choice(0) - self.warped.distance(Vec2::new(0.0, 22.0));
        let bay = self.warped.distance(Vec2::new(9.0 * self.choice(1), -97.0)) - 46.0;
        body.min(bay).max(self.apron())
    }

    /// Returns the distance inland from the shore that every island has around its glade.
    fn apron(&self) -> f32 {
        GLADE_RADIUS + 12.0 - self.at.lerp(self.warped, 0.5).distance(GLADE)
    }

    /// Returns a round hill, from 1 at its top to 0 at `radius`. The seed moves it a little.
    fn knoll(&self, key: i32, centre: Vec2, radius: f32) -> f32 {
        let centre = centre + Vec2::new(self.choice(key), self.choice(key + 1)) * 9.0;
        ramp(radius, 0.0, self.warped.distance(centre))
    }

    /// Joins the inland height `top` to the sea. The shore is a beach if `steepness` is 0, and a cliff if it is 1.
    fn with_shore(&self, top: f32, inland: f32, steepness: f32) -> f32 {
        let seabed = sea::LEVEL - 0.5 + (inland + 3.0).min(0.0) * 0.1.lerp(0.3, steepness);
        seabed.lerp(top, ramp(-3.0, 13.0.lerp(5.0, steepness), inland))
    }

    /// Weathers the height into ledges and slabs where it is `rocky`, levels the glade, and sinks the square's rim.
    fn finish(&self, height: f32, rocky: f32) -> f32 {
        let slabs = self.noise(6).cell(self.warped / 6.0).value - 0.5;
        let tilt = 0.03 * self.at.x;
        let weathered =
            ledges(height + tilt) - tilt + 1.7 * slabs + 0.6 * self.noise(7).rough(self.at / 5.0, 2);
        let height = height.lerp(weathered, rocky.min(1.0)) * ramp(0.0, 4.0, distance_from_glade(self.at));
        let within = ramp(0.0, 22.0, HALF as f32 - self.at.abs().max_element());
        sea::FLOOR.lerp(height.max(sea::FLOOR), within)
    }
}

pub(super) fn hills(at: Vec2, seed: u32) -> f32 {
    let place = Place::new(at, seed);
    let swell = (place.noise(3).smooth(place.warped / 58.0) + 0.45).max(0.0);
    let knolls = (19.0 + 6.0 * place.choice(2)) * place.knoll(10, Vec2::new(-58.0, -44.0), 50.0)
        + (13.0 + 5.0 * place.choice(3)) * place.knoll(12, Vec2::new(56.0, -40.0), 44.0)
        + 17.0 * place.knoll(14, Vec2::new(0.0, 62.0), 62.0);
    let rolling = knolls + 15.0 * swell * swell + 1.6 * place.noise(4).rough(at / 21.0, 2) + 1.0;
    // Toward the sea the valley widens, so that its sides stay green.
    let valley = ramp(-22.0, -46.0, at.y) * ramp(90.0, 6.0, at.x.abs());
    let (inland, open) = (place.inland(), (1.0 - in_first_view(at)) * (1.0 - 0.85 * valley));
    let top =
        rolling * ramp(0.0, 30.0, distance_from_glade(at)) * open * 0.3.lerp(1.0, ramp(0.0, 30.0, inland));
    let steepness = ramp(2.0, 6.0, top);
    let outcrops = ramp(0.25, 0.55, place.noise(5).rough(at / 24.0, 2)) * ramp(6.0, 14.0, top);
    place.finish(place.with_shore(top, inland, steepness), outcrops + steepness * ramp(9.0, 3.0, inland))
}

pub(super) fn cliffs(at: Vec2, seed: u32) -> f32 {
    let place = Place::new(at, seed);
    let from_cove = distance_from_glade(at.lerp(place.warped, 0.8)) * (1.0 - in_first_view(place.warped));
    // Each tier is a plateau with a cliff at its edge.
    let tiers = from_cove + 20.0 * place.noise(3).smooth(at / 47.0) * ramp(8.0, 40.0, from_cove);
    let steps =
        [(5.0, 9.0), (27.0, 8.0), (56.0, 10.0)].map(|(start, rise)| (ramp(start, start + 7.0, tiers), rise));
    let plateau: f32 = steps.iter().map(|(share, rise)| share * rise).sum();
    let faces: f32 = steps.iter().map(|(share, _)| 5.0 * share * (1.0 - share)).sum();
    let top = plateau * (1.0 + 0.3 * place.noise(4).rough(at / 38.0, 2));
    let (inland, steepness) = (place.inland(), ramp(0.5, 4.0, top));
    let stack = |(key, centre, radius, height): (i32, Vec2, f32, f32)| {
        // A broad foot carries a shoulder, and that a narrow summit.
        let inward = place.knoll(key, centre, radius) * (1.0 + 0.7 * place.noise(8).rough(at / 5.0, 2));
        let tiers =
            0.45 * ramp(0.2, 0.4, inward) + 0.4 * ramp(0.52, 0.72, inward) + 0.15 * ramp(0.7, 1.1, inward);
        sea::FLOOR.lerp(sea::LEVEL, ramp(0.0, 0.2, inward)) + (height + 3.0 * place.choice(key + 2)) * tiers
    };
    let stacks = [
        (10, Vec2::new(-27.0, -98.0), 12.0, 17.0),
        (20, Vec2::new(30.0, -112.0), 13.0, 21.0),
        (30, Vec2::new(22.0, -136.0), 9.0, 9.0),
    ];
    let land = stacks.map(stack).into_iter().fold(place.with_shore(top, inland, steepness), f32::max);
    place.finish(land, 0.08 + faces + ramp(9.0, 3.0, inland) * ramp(-4.0, 0.0, land))
}

pub(super) fn islets(at: Vec2, seed: u32) -> f32 {
    const COUNT: i32 = 13;
    let place = Place::new(at, seed);
    let islet = |index: i32| {
        let [turn, out, size, tall] = [0, 1, 2, 3].map(|part| place.choice(10 + 4 * index + part));
        // Five islets lie in a ring near the glade, and the rest in a wider one.
        let (share, distance) =
            if index < 5 { ((index as f32 + 0.5) / 5.0, 64.0) } else { ((index as f32 - 4.5) / 8.0, 112.0) };
        let way = Vec2::from_angle((share + 0.025 * turn) * std::f32::consts::TAU).rotate(Vec2::NEG_Y);
        let (centre, radius) = (GLADE * 0.7 + way * (distance + 7.0 * out), 19.0 + 6.0 * size);
        let (inland, peak) = (radius - place.warped.distance(centre), 9.0 + 7.5 * tall);
        let top = peak * 0.3.lerp(1.0, ramp(2.0, radius, inland));
        place.with_shore(top, inland, ramp(6.0, 12.0, peak))
    };
    let home = place.with_shore(0.0, place.apron(), 0.0);
    let lagoon =
        sea::LEVEL - 2.0 + 1.5 * place.noise(3).rough(at / 30.0, 2) - 12.0 * ramp(110.0, 165.0, at.length());
    let land = (0..COUNT).map(islet).fold(home.max(lagoon), f32::max);
    place.finish(land, ramp(-0.1, 0.4, place.noise(5).smooth(at / 19.0)) * ramp(0.5, 3.0, land))
}

pub(super) fn flat(at: Vec2, seed: u32) -> f32 {
    let place = Place::new(at, seed);
    place.finish(place.with_shore(0.0, place.inland(), 0.0), 0.0)
}
