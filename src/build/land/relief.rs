//! The formula of the sunset island: a level middle, two headlands that frame the sunset, and a mountain.

use bevy::math::{FloatExt, Vec2};

use super::layout::{HALF, distance_from_lawn};
use super::sea;
use crate::common::noise::{Noise, ramp};

/// The discs that merge to form the coast. Each has a centre, a radius and the height of the land on it.
const LOBES: [(Vec2, f32, f32); 8] = [
    (Vec2::new(0.0, 22.0), 62.0, 1.0),
    (Vec2::new(-74.0, -84.0), 50.0, 6.0),
    (Vec2::new(-72.0, -24.0), 40.0, 7.0),
    (Vec2::new(-66.0, 46.0), 34.0, 5.0),
    (Vec2::new(52.0, -38.0), 21.0, 2.5),
    (Vec2::new(66.0, -68.0), 18.0, 8.0),
    (Vec2::new(62.0, 58.0), 33.0, 9.0),
    (Vec2::new(-6.0, 88.0), 32.0, 12.0),
];

/// The centre, radius and height of each mountain peak.
const PEAKS: [(Vec2, f32, f32); 4] = [
    (Vec2::new(-84.0, -96.0), 44.0, 44.0),
    (Vec2::new(-74.0, -68.0), 30.0, 33.0),
    (Vec2::new(-84.0, -44.0), 38.0, 24.0),
    (Vec2::new(-52.0, -112.0), 17.0, 23.0),
];

/// The centre, radius and height above the sea of each sea stack.
const STACKS: [(Vec2, f32, f32); 9] = [
    (Vec2::new(56.0, -104.0), 7.5, 19.0),
    (Vec2::new(44.0, -120.0), 5.0, 13.0),
    (Vec2::new(36.0, -136.0), 3.6, 6.5),
    (Vec2::new(-30.0, -140.0), 4.8, 10.0),
    (Vec2::new(27.0, -72.0), 3.2, 2.0),
    (Vec2::new(-15.0, -82.0), 2.8, 1.5),
    (Vec2::new(104.0, 6.0), 6.0, 12.0),
    (Vec2::new(48.0, 122.0), 6.5, 15.0),
    (Vec2::new(-124.0, 30.0), 5.5, 11.0),
];

/// Returns the height of the generated land. Each `seed` gives a different coastline and different rock.
pub fn height(at: Vec2, seed: u32) -> f32 {
    let from_lawn = distance_from_lawn(at);
    if from_lawn == 0.0 {
        return 0.0;
    }
    let noise = |layer: u32| Noise::new(layer.wrapping_add(seed.wrapping_mul(1009)));
    let variation = |layer| noise(layer).rough(at / 26.0, 4);
    let warped = at + Vec2::new(variation(1), variation(2)) * 11.0;

    // A soft maximum of the distances inland, which also weighs the lobes' heights.
    let (mut weight, mut upland) = (0.0, 0.0);
    for (centre, radius, height) in LOBES {
        let share = ((radius - warped.distance(centre)) / 5.0).exp();
        (weight, upland) = (weight + share, upland + share * height);
    }
    let apron = 8.5 + 5.0 * variation(3) - from_lawn;
    let inland = (weight.ln() * 5.0).max(apron);
    let top =
        upland / weight * (0.9 + 0.7 * variation(4)) * ramp(0.0, 24.0, from_lawn) + mountain(at, warped);

    // Low land slopes into coves; high land ends in cliffs.
    let steepness = ramp(0.5, 4.0, top + 3.0 * variation(5));
    let shore = ramp(-3.0, 13.0.lerp(6.0, steepness), inland);
    let seabed = sea::LEVEL - 0.6 + (inland + 3.0).min(0.0) * 0.12.lerp(0.3, steepness);
    let land = STACKS.iter().map(|&stack| sea_stack(at, stack)).fold(seabed.lerp(top, shore), f32::max);

    let slabs = noise(6).cell(warped / 6.0);
    let rough = (slabs.value - 0.5) * 1.3 + noise(7).rough(at / 5.0, 2) * 0.45;
    let craggy =
        (4.0 * shore * (1.0 - shore) * (0.35 + steepness) + ramp(8.0, 26.0, land) * 1.6 + 0.22).min(1.6);
    let height = (ledges(land + 0.03 * at.x) - 0.03 * at.x + rough * craggy) * ramp(0.0, 5.0, from_lawn);
    sea::FLOOR.lerp(height.max(sea::FLOOR), ramp(0.0, 22.0, HALF as f32 - at.abs().max_element()))
}

/// Whether part of a sea stack is within `reach` of a point along both axes.
pub fn is_near_stack(at: Vec2, reach: f32) -> bool {
    STACKS.iter().any(|&(centre, radius, _)| (centre - at).abs().max_element() < reach + radius)
}

fn mountain(at: Vec2, warped: Vec2) -> f32 {
    let peak = |&(centre, radius, height): &(Vec2, f32, f32)| {
        height * (1.0 - at.lerp(warped, 0.6).distance(centre) / radius).max(0.0).powf(1.15)
    };
    let mass = PEAKS.iter().map(|one| peak(one).powi(3)).sum::<f32>().cbrt();
    mass * (0.72 + 0.5 * Noise::new(8).ridged(at / 30.0, 4))
}

fn sea_stack(at: Vec2, (centre, radius, height): (Vec2, f32, f32)) -> f32 {
    if at.distance(centre) > radius + 50.0 {
        return sea::FLOOR;
    }
    let foot = 0.4 - (at.distance(centre) - radius).max(0.0) * 0.45;
    // Columns of different heights lean on the main one.
    let column = |(offset, width, share): (Vec2, f32, f32)| {
        let from = at.distance(centre + Vec2::from_angle(radius * 3.0).rotate(offset) * radius);
        let out = from / (radius * width) * (1.0 + 0.5 * Noise::new(9).rough(at / 3.5, 2));
        share * (0.86 * ramp(1.15, 0.85, out) + 0.14 * ramp(0.9, 0.2, out))
    };
    let columns = [
        (Vec2::ZERO, 0.68, 1.0),
        (Vec2::new(0.65, 0.2), 0.55, 0.62),
        (Vec2::new(-0.6, 0.45), 0.5, 0.36),
        (Vec2::new(-0.1, -0.85), 0.5, 0.2),
    ];
    sea::LEVEL + foot + height * columns.map(column).into_iter().fold(0.0, f32::max)
}

/// Hard and soft beds of rock weather into steps.
pub(super) fn ledges(height: f32) -> f32 {
    const BED: f32 = 3.4;
    let beds = height / BED;
    let stepped = (beds.floor() + ramp(0.25, 0.75, beds - beds.floor())) * BED;
    height.lerp(stepped, 0.65 * ramp(-1.0, 4.0, height))
}
