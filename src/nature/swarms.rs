//! Butterflies, fireflies and fish, which are generated around the eye wherever it goes.

use bevy::math::{IVec2, Vec2, Vec3, Vec3Swizzles};

use super::Ground;
use crate::build::land::{self, Land};
use crate::common::noise::{around, chance, hash, ramp};

/// The side of the grid squares, in metres. Each square has at most one home of a swarm.
const SPACING: f32 = 5.0;

pub struct Member {
    pub position: Vec3,
    /// The direction of travel, which is not normalised.
    pub heading: Vec3,
    /// The scale, which shrinks from 1 to 0 far from the eye.
    pub size: f32,
    pub seed: u32,
}

/// Returns a home, with its scale and seed, in the fraction `share` of the squares within `reach` of the eye.
fn haunts(
    land: &Land,
    seed: u32,
    share: f32,
    eye: Vec3,
    reach: f32,
) -> impl Iterator<Item = (Vec3, f32, u32)> {
    let [low, high] = [-reach, reach].map(|side| ((eye.xz() + side) / SPACING).floor().as_ivec2());
    let squares = (low.y..=high.y).flat_map(move |y| (low.x..=high.x).map(move |x| IVec2::new(x, y)));
    squares.filter(move |square| chance(seed, square.to_array()) < share).filter_map(move |square| {
        let at = (square.as_vec2() + Vec2::from([1, 2].map(|part| chance(seed + part, square.to_array()))))
            * SPACING;
        let home = land.point(at);
        let size = ramp(reach, reach * 0.75, home.distance(eye));
        (size > 0.0).then(|| (home, size, hash(seed, square.to_array())))
    })
}

/// Returns a point on a path that stays within a metre along each axis and never quite repeats.
fn wander(seed: u32, seconds: f32) -> Vec3 {
    let wave = |axis: i32, pace: f32| {
        (seconds * pace * (0.7 + 0.6 * chance(seed, [axis])) + 40.0 * chance(seed, [axis, 1])).sin()
    };
    Vec3::from([0, 1, 2].map(|axis| 0.72 * wave(axis, 0.5) + 0.28 * wave(axis + 3, 1.7)))
}

fn over_meadow(
    ground: &Ground,
    (seed, share, reach): (u32, f32, f32),
    eye: Vec3,
    seconds: f32,
) -> Vec<Member> {
    let homes = haunts(&ground.land, seed, share, eye, reach)
        .filter(|(home, ..)| ground.land.turf(home.xz()) > 0.5 && ground.is_open(home.xz()));
    let member = |(home, size, seed): (Vec3, f32, u32)| {
        let [position, next] = [0.0, 0.1]
            .map(|ahead| home + Vec3::Y * 0.75 + wander(seed, seconds + ahead) * Vec3::new(1.25, 0.3, 1.25));
        Member { position, heading: next - position, size, seed }
    };
    homes.map(member).collect()
}

pub fn butterflies(ground: &Ground, eye: Vec3, seconds: f32) -> Vec<Member> {
    over_meadow(ground, (130, 0.45, 18.0), eye, seconds * 1.5)
}

/// Returns the fireflies near the eye. Each of the `layers` adds another set with homes of its own.
pub fn fireflies(ground: &Ground, eye: Vec3, seconds: f32, layers: u32) -> Vec<Member> {
    (0..layers)
        .flat_map(|layer| {
            over_meadow(ground, (140 + 3 * layer, 0.8, 12.0 + 7.0 * layers as f32), eye, seconds * 0.5)
        })
        .collect()
}

pub fn fish(land: &Land, eye: Vec3, seconds: f32) -> Vec<Member> {
    let school = |(bed, size, seed): (Vec3, f32, u32)| {
        (0..9).filter_map(move |index| {
            let place = |seconds: f32| {
                let own = seed + index;
                bed + around(seconds * 0.035 * if seed % 2 == 0 { 1.0 } else { -1.0 } + index as f32 * 0.016)
                    * 2.6
                    + wander(own, seconds * 0.5) * 0.55
            };
            let (at, next) = (place(seconds), place(seconds + 0.1));
            let (floor, top) = (land.height(at.xz()) + 0.5, land.sea_level() - land::CREST - 0.3);
            let position = at.with_y((at.y + 1.0 + 1.5 * chance(seed, [7])).max(floor).min(top));
            (floor < top).then(|| Member {
                position,
                heading: next - at,
                size: size * ramp(0.0, 0.5, top - floor),
                seed,
            })
        })
    };
    haunts(land, 150, 0.2, eye, 26.0).flat_map(school).collect()
}
