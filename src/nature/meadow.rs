//! Decides where grass, flowers, crops, reeds, pebbles and seaweed are.
//!
//! Each plant is visible up to a distance of its own, and few are visible from far away. So a plot that is sown again
//! for a nearer eye keeps all the plants that it had, and gains more.

use bevy::math::{FloatExt, IVec2, Rect, Vec2, Vec3};
use fastrand::Rng;

use super::Ground;
use super::plot::{PLOT, REACH, Surroundings, TALLEST};
use crate::build::land::{self, Cover, Land};
use crate::common::noise::{Noise, hash, ramp};
use crate::scene::{Quality, Season};

/// A plot is sown in this many squares along each side, so that each square tests only the blocks near it.
const SQUARES: i32 = 4;
/// The distance between two furrows of a field, in metres.
const FURROW: f32 = 0.8;
/// Nothing grows within this many metres of a block.
const LEAST_ROOM: f32 = 0.05;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Herb {
    Grass,
    /// Tall grass with seed heads.
    LongGrass,
    Clover,
    Daisy,
    Buttercup,
    Poppy,
    Cornflower,
    Lupin,
    Foxglove,
    Wheat,
    Reed,
    Lily,
    Pebble,
    Kelp,
    Coral,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Sprout {
    pub herb: Herb,
    pub root: Vec3,
    pub height: f32,
    /// The radius around its stalk that the plant stays within, even in the wind.
    pub room: f32,
    pub seen_within: f32,
    pub seed: u32,
}

#[derive(Clone, Copy, PartialEq)]
pub struct Sowing {
    pub quality: Quality,
    /// The distance from the eye. Plants that are visible only from nearer than this are left out.
    pub distance: f32,
    pub season: Season,
    pub is_weathered: bool,
    pub has_seabed: bool,
}

impl Sowing {
    /// Returns the distance up to which the meadow has its full density, and the distance at which it ends.
    pub fn reaches(quality: Quality) -> (f32, f32) {
        quality.pick([(3.5, 20.0), (5.0, 48.0), (7.0, 76.0)])
    }
}

/// A place where something may grow.
struct Spot<'a> {
    land: &'a Land,
    season: Season,
    at: Vec2,
    around: Surroundings,
    /// The upward part of the ground's normal.
    flatness: f32,
    /// The depth under water in metres, which is negative on dry land.
    depth: f32,
    /// How fertile the spot is, from 0 on rock or bare earth to 1 on turf.
    soil: f32,
    chances: [f32; 2],
}

/// Returns the herb that grows at a spot, if any, and its height.
type Rule = fn(&Spot) -> Option<(Herb, f32)>;

pub fn sow(key: IVec2, ground: &Ground, sowing: Sowing) -> Vec<Sprout> {
    let (plot, land) = (ground.plot(key), &ground.land);
    let (whole, farthest) = Sowing::reaches(sowing.quality);
    let (side, mut sprouts) = (PLOT / SQUARES as f32, Vec::new());
    for square in (0..SQUARES * SQUARES).map(|index| IVec2::new(index % SQUARES, index / SQUARES)) {
        let corner = Ground::area(key).min + square.as_vec2() * side;
        let near = plot.within(Rect { min: corner, max: corner + side }, 0.9);
        let middle = corner + side / 2.0;
        let is_sunken = land.height(middle) < land.water_level(middle) - 0.9;
        let corners = [Vec2::ZERO, Vec2::X, Vec2::Y, Vec2::ONE].map(|step| corner + step * side);
        let has = |cover| corners.iter().any(|&at| land.share_of(at, cover) > 0.0);
        let is_by_water = land.inland_water(middle).is_some();
        // Each layer has: whether it grows here, its plants per square metre, how many times farther than grass it is
        // visible, and its rule.
        let layers: [(bool, f32, f32, Rule); 9] = [
            (!is_sunken, sowing.quality.pick([7.0, 28.0, 44.0]), 1.0, turf),
            (!is_sunken, sowing.quality.pick([1.6, 5.0, 7.0]), 2.2, flowers),
            (!is_sunken, sowing.quality.pick([0.5, 3.0, 4.0]), 1.6, pebbles),
            (
                sowing.is_weathered && near.has_walls(),
                sowing.quality.pick([8.0, 22.0, 28.0]),
                2.6,
                foot_of_wall,
            ),
            (is_sunken && sowing.has_seabed, sowing.quality.pick([1.2, 2.5, 3.0]), 2.5, seabed),
            (has(Cover::Flowers), sowing.quality.pick([6.0, 16.0, 22.0]), 2.6, flower_bed),
            (has(Cover::Crops), sowing.quality.pick([9.0, 26.0, 36.0]), 2.6, crops),
            (is_by_water, sowing.quality.pick([4.0, 10.0, 14.0]), 3.5, waterside),
            (
                !is_sunken && land.height(middle) < land.sea_level() + 2.9,
                sowing.quality.pick([2.0, 7.0, 9.0]),
                2.2,
                shore,
            ),
        ];
        for (layer, (_, density, carry, rule)) in (0..).zip(layers).filter(|(_, layer)| layer.0) {
            let count = density * side * side;
            for index in 0.. {
                let seed = hash(layer, [key.x, key.y, square.x, square.y, index]);
                let mut random = Rng::with_seed(seed.into());
                let rank = (index as f32 + random.f32()) / count;
                let seen_within =
                    (whole * carry / rank.sqrt()).min(farthest * (1.0 - 0.25 * rank.powf(0.15)));
                if rank > 1.0 || seen_within < sowing.distance {
                    break;
                }
                let at = corner + Vec2::new(random.f32(), random.f32()) * side;
                let root = land.point(at);
                let around = near.around(root);
                let room = around.clearance.min(0.9);
                if room < LEAST_ROOM {
                    continue;
                }
                let wear = if sowing.is_weathered { near.wear(root) } else { 0.0 };
                let (flatness, depth) = (land.normal(at).y, land.water_level(at) - root.y);
                let soil = ramp(0.45, 0.7, land.turf(at) * ramp(0.72, 0.88, flatness) * (1.0 - wear))
                    * f32::from(depth < 0.0);
                let spot = Spot {
                    land,
                    season: sowing.season,
                    at,
                    around,
                    flatness,
                    depth,
                    soil,
                    chances: [random.f32(), random.f32()],
                };
                sprouts.extend(rule(&spot).filter(|(herb, _)| spot.is_in_season(*herb)).map(
                    |(herb, height)| Sprout {
                        herb,
                        root: if herb == Herb::Lily { root + Vec3::Y * depth } else { root },
                        height: height.min(TALLEST),
                        room,
                        seen_within,
                        seed,
                    },
                ));
            }
        }
    }
    sprouts
}

impl Spot<'_> {
    fn is_in_season(&self, herb: Herb) -> bool {
        use Herb::*;
        match (self.season, herb) {
            (_, Reed | Kelp | Coral) | (Season::Spring | Season::Summer, _) => true,
            (Season::Autumn, Daisy | Buttercup | Poppy | Cornflower | Lupin | Foxglove) => {
                self.chances[1] < 0.25 || self.land.share_of(self.at, Cover::Flowers) > 0.5
            }
            (Season::Autumn, _) => true,
            // Only the tallest grass shows above the snow.
            (Season::Winter, _) => {
                (herb == Pebble && self.depth > 0.0) || (herb == LongGrass && self.chances[0] < 0.12)
            }
        }
    }

    fn drift(&self, seed: u32, metres: f32) -> f32 {
        Noise::new(seed).smooth(self.at / metres)
    }

    /// Returns 0 on the building ground, which is grazed short, rising to 1 outside it.
    fn wildness(&self) -> f32 {
        ramp(0.0, 2.5, land::distance_from_lawn(self.at))
    }

    /// Limits a plant's height beside a block, so that even a small block stays visible.
    fn beside_blocks(&self, height: f32) -> f32 {
        height.min(
            0.05 + 0.5 * self.around.clearance * self.around.clearance
                + f32::from(self.around.clearance > 0.85),
        )
    }
}

fn turf(spot: &Spot) -> Option<(Herb, f32)> {
    let [first, second] = spot.chances;
    let long = ramp(0.05, 0.5, spot.drift(110, 5.3) + 0.4 * spot.drift(111, 1.3) + 0.4 * spot.wildness());
    let (herb, height) = match () {
        () if first > spot.soil => return None,
        () if second < 0.7 * ramp(0.28, 0.5, spot.drift(112, 2.1)) * (1.0 - long) => {
            (Herb::Clover, 0.07 + 0.05 * first)
        }
        () if second > 1.0 - 0.16 * long => {
            (Herb::LongGrass, 0.44.lerp(0.78, spot.wildness()) * (0.7 + 0.4 * first))
        }
        () => (
            Herb::Grass,
            0.17.lerp(0.34 + 0.2 * spot.wildness(), long) * (0.7 + 0.6 * first) * (0.5 + 0.5 * spot.soil),
        ),
    };
    Some((herb, spot.beside_blocks(height)))
}

/// Flowers grow in patches of mostly one kind.
fn flowers(spot: &Spot) -> Option<(Herb, f32)> {
    const KINDS: [(Herb, f32); 7] = [
        (Herb::Daisy, 0.27),
        (Herb::Buttercup, 0.32),
        (Herb::Poppy, 0.44),
        (Herb::Daisy, 0.27),
        (Herb::Cornflower, 0.4),
        (Herb::Buttercup, 0.32),
        (Herb::Lupin, 0.54),
    ];
    let [first, second] = spot.chances;
    let drift = Noise::new(113).cell(spot.at / 6.5);
    let thickness = if spot.season == Season::Spring { 0.25 } else { 0.04 }
        + ramp(0.5, 0.12, drift.offset.length() + 0.22 * spot.drift(114, 1.7));
    let (herb, height) = KINDS[(if second < 0.14 { second * 28.0 } else { drift.value * 6.99 }) as usize];
    let height = height * (0.75 + 0.5 * second) * (1.0 + 0.5 * spot.wildness());
    (first < thickness * spot.soil && spot.around.clearance > 0.12)
        .then(|| (herb, spot.beside_blocks(height)))
}

fn flower_bed(spot: &Spot) -> Option<(Herb, f32)> {
    const KINDS: [Herb; 6] =
        [Herb::Poppy, Herb::Daisy, Herb::Lupin, Herb::Buttercup, Herb::Cornflower, Herb::Foxglove];
    let [first, second] = spot.chances;
    let kind = if second < 0.25 { second * 4.0 } else { Noise::new(120).cell(spot.at / 2.6).value };
    (first < spot.soil * spot.land.share_of(spot.at, Cover::Flowers))
        .then(|| (KINDS[(kind * 5.99) as usize], spot.beside_blocks(0.36 + 0.3 * second)))
}

fn crops(spot: &Spot) -> Option<(Herb, f32)> {
    // The rows stand on the ridges that `land.wgsl` draws.
    let is_on_ridge = (spot.at.x / FURROW).rem_euclid(1.0) < 0.6;
    let is_sown =
        spot.land.share_of(spot.at, Cover::Crops) > 0.55 && spot.flatness > 0.75 && spot.depth < -0.2;
    let (herb, height) = if spot.season == Season::Spring { (Herb::Grass, 0.4) } else { (Herb::Wheat, 0.9) };
    (is_sown && is_on_ridge).then(|| (herb, spot.beside_blocks(height * (0.85 + 0.2 * spot.chances[0]))))
}

/// Reeds stand in the shallows of ponds and streams, and lilies float on still water.
fn waterside(spot: &Spot) -> Option<(Herb, f32)> {
    let [first, second] = spot.chances;
    spot.land.inland_water(spot.at).filter(|_| spot.land.current(spot.at).length() < 1.3)?;
    match spot.depth {
        -0.22..0.3 => {
            (first < ramp(-0.05, 0.3, spot.drift(121, 3.4))).then_some((Herb::Reed, 0.75 + 0.4 * second))
        }
        0.5..1.75 if spot.land.still_water(spot.at).is_some() => {
            (first < 0.3 * ramp(0.1, 0.4, spot.drift(122, 3.7))).then_some((Herb::Lily, 0.13 + 0.13 * second))
        }
        _ => None,
    }
}

/// Tufts of marram grass hold the top of a beach, and a line of shingle marks the tide.
fn shore(spot: &Spot) -> Option<(Herb, f32)> {
    let ([first, second], over_sea) = (spot.chances, spot.land.height(spot.at) - spot.land.sea_level());
    let tufts = ramp(0.0, 0.3, spot.drift(123, 1.6) + 0.4 * spot.drift(124, 6.0)) * ramp(0.7, 1.2, over_sea);
    let shingle = ramp(0.16, 0.0, (over_sea - 0.62 + 0.25 * spot.drift(125, 4.0)).abs());
    match () {
        () if spot.flatness < 0.78 || spot.soil > 0.6 || spot.depth > 0.0 || over_sea > 2.9 => None,
        () if first < tufts => Some((Herb::LongGrass, spot.beside_blocks(0.45 + 0.35 * second))),
        () => (first < shingle)
            .then(|| (Herb::Pebble, (0.03 + 0.09 * second.powi(3)).min(spot.around.clearance / 2.0))),
    }
}

fn pebbles(spot: &Spot) -> Option<(Herb, f32)> {
    let [first, second] = spot.chances;
    let thickness = 0.6.lerp(0.02, spot.soil) + 0.5 * ramp(0.42, 0.6, spot.drift(115, 2.6));
    let can_lie = spot.flatness > 0.9 && spot.depth < 0.0;
    (first < thickness && can_lie).then(|| {
        (Herb::Pebble, (0.025 + (0.04 + 0.07 * spot.soil) * second.powi(4)).min(spot.around.clearance / 2.0))
    })
}

fn foot_of_wall(spot: &Spot) -> Option<(Herb, f32)> {
    let [first, second] = spot.chances;
    let vigour = ramp(-0.5, 0.3, spot.drift(116, 1.9));
    let nearness = ramp(0.45 + 0.45 * vigour, 0.2, spot.around.to_wall.min(REACH));
    let bed = [Herb::Foxglove, Herb::Daisy, Herb::Lupin, Herb::Poppy, Herb::Foxglove]
        [(Noise::new(117).cell(spot.at / 1.7).value * 4.99) as usize];
    let (herb, height) = match second {
        ..0.25 if vigour > 0.5 && spot.around.clearance > 0.12 => {
            (bed, if bed == Herb::Daisy { 0.5 } else { 0.75 + second })
        }
        ..0.45 => (Herb::LongGrass, 0.68),
        _ => (Herb::Grass, 0.55),
    };
    (first < nearness * spot.soil).then_some((herb, height * (0.55 + 0.45 * nearness) * (0.6 + 0.4 * vigour)))
}

fn seabed(spot: &Spot) -> Option<(Herb, f32)> {
    let ([first, second], depth) = (spot.chances, spot.depth - land::CREST);
    match () {
        () if depth < 0.3 => None,
        () if first < ramp(-0.05, 0.35, spot.drift(118, 6.0)) => {
            Some((Herb::Kelp, (0.7 + second).min(depth)))
        }
        () if first > 0.86 => {
            Some((Herb::Pebble, (0.06 + 0.3 * second.powi(3)).min(spot.around.clearance / 2.0)))
        }
        () => (first > 0.76 && spot.drift(119, 4.0) > 0.0)
            .then_some((Herb::Coral, (0.25 + 0.3 * second).min(depth))),
    }
}
